"""Failures that other people have met with the same parts, by their symptoms."""

import errno
import os
import random
import termios

import pytest

from hw_sim.devices.i2c import bus_error
from tests.sensors.bench import HEELED, faults, longest_gap_s, readings, running_imu


def test_mpu_6050_reads_all_zeros_after_a_reset():
    """raspberrypi/pico-examples#352"""
    bench = running_imu("MPU-6050")
    bench.device.write(0x6B, 0x80)
    assert bench.device.read(0x3B, 14) == bytes(14)
    samples = bench.run(2)
    assert faults(samples)
    assert readings(samples)[0].az_g == pytest.approx(HEELED[2], abs=0.001)


def test_pi_5_loses_arbitration_then_times_out_each_second(monkeypatch):
    """astro-pi/python-sense-hat#142"""
    bench = running_imu()
    errors = [errno.EAGAIN]

    def failing(address):
        number = errors.pop() if errors else errno.ETIMEDOUT
        bench.now_s += number == errno.ETIMEDOUT
        raise bus_error(number)

    with monkeypatch.context() as patch:
        patch.setattr(bench.bus, "device_at", failing)
        for _ in range(10):
            start_s = bench.now_s
            (fault,) = bench.poll()
            assert "jammed its bus" in fault.cause
            assert bench.now_s - start_s < 1.1  # a timeout is not tried again at once
    assert readings(bench.run(2))


def test_a_device_holds_sda_low_until_its_power_is_cut():
    """raspberrypi/linux#6043"""
    culprit = running_imu("MPU-6050").device
    bench = running_imu(others=[culprit])
    culprit.set_fault("stuck-bus")
    assert {sample.cause.partition(": ")[2] for sample in bench.run(60)} == {
        "switch the monitor's power off and on again"
    }


@pytest.mark.parametrize("stuck_axes", [(0, 1, 2), (1,), (3,)])
def test_acceleration_sticks_while_the_rest_goes_on(monkeypatch, stuck_axes):
    """tockn/MPU6050_tockn#51"""
    bench = running_imu("MPU-6050")
    convert = bench.device._convert

    def sticking(values):
        return [0 if axis in stuck_axes else count for axis, count in enumerate(convert(values))]

    monkeypatch.setattr(bench.device, "_convert", sticking)
    bench.run(1.15)
    assert not readings(bench.run(10))
    monkeypatch.undo()
    assert readings(bench.run(2.5))


def test_an_mpu_6050_board_answers_0x98():
    """ElectronicCats/mpu6050#21"""
    assert "ID 0x98" in running_imu("MPU-6050", chip_id=0x98).source.description


@pytest.mark.parametrize("register", [0x3B, 0x3D, 0x3F, 0x43, 0x45, 0x47])
def test_a_top_bit_is_set_with_no_bus_error(register):
    """fivdi/i2c-bus#46"""
    bench = running_imu("MPU-6050")
    start_s = bench.now_s
    bench.device.feed(start_s + 0.02, HEELED)
    bench.device.registers[register] ^= 0x80
    samples = bench.poll() + bench.run(1)
    assert all(sample[1:] == pytest.approx(HEELED, abs=0.03) for sample in readings(samples))
    assert longest_gap_s(samples, start_s, bench.now_s) < 0.11


@pytest.mark.parametrize(("style", "call"), [("st-gs", "fileno"), ("modbus", "reset_input_buffer")])
def test_unplugging_raises_termios_error(cell_bench, monkeypatch, style, call):
    """pyserial/pyserial#417"""

    def unplugged(*arguments):
        raise termios.error(errno.EIO, "Input/output error")

    bench = cell_bench(style)
    bench.run(1)
    with monkeypatch.context() as patch:
        patch.setattr(f"serial.Serial.{call}", unplugged)
        assert "is unplugged" in bench.poll()[0].cause
    assert readings(bench.run(2))


def test_a_replugged_device_gets_a_new_name(cell_bench):
    """pyserial/pyserial#36"""
    bench = cell_bench()
    bench.run(1)
    link = bench.device.link_path
    old_name = link.readlink()
    holder = os.open(link, os.O_RDONLY | os.O_NOCTTY)  # keeps the old name taken
    try:
        bench.device.set_fault("unplugged")
        bench.poll()
        assert bench.source._port.serial is None
        bench.device.set_fault(None)
        assert link.readlink() != old_name
        assert readings(bench.run(2))
    finally:
        os.close(holder)


def test_a_link_moved_to_another_device_is_followed_though_the_old_one_gives_no_error(cell_bench):
    bench, other = cell_bench(load_t=1.0), cell_bench()
    bench.run(1)
    other.source.close()
    bench.device.link_path.unlink()
    bench.device.link_path.symlink_to(other.device.link_path)
    other.source, other.now_s = bench.source, bench.now_s
    assert readings(other.run(4))[-1].load_t == 2.5


def test_a_slow_reader_builds_a_backlog(cell_bench):
    """OpenAgricultureFoundation/openag_brain#305"""
    bench = cell_bench()
    (sample,) = bench.hear(b"".join(b"ST,GS,+%07dkg\r\n" % kg for kg in range(1, 201)))
    assert sample.load_t == pytest.approx(0.2)
    assert bench.poll() == []


def test_opening_the_port_resets_the_arduino(cell_bench):
    """pyserial/pyserial#124"""
    bench = cell_bench("openscale")
    opened = bench.source._port.serial
    bench.device.set_fault("reboot")
    assert readings(bench.run(7))[-1].load_t == pytest.approx(2.5, abs=0.001)
    bench.device.set_fault("silent")
    bench.run(120)
    assert bench.source._port.serial is opened


@pytest.mark.parametrize("line", [b"1234.5 kg\r\n", b"ST,GS,+01234.5kg\r\n", b"77,1234.50,kg,21.44,\r\n"])
def test_half_frames_give_wrong_weights(cell_bench, line):
    """pyserial/pyserial#668"""
    for cut in range(1, len(line)):
        bench = cell_bench()
        heard = [line[cut:], line, line, line[cut:], line]
        loads_t = [sample.load_t for data in heard for sample in readings(bench.hear(data))]
        assert len(loads_t) >= 2
        assert loads_t == pytest.approx([1.2345] * len(loads_t))


def test_some_hx711_readings_are_all_ones(cell_bench):
    """bogde/HX711#83. They are lone spikes, marked for the monitor to rule out."""
    bench, chance = cell_bench(capacity_t=2), random.Random(83)
    samples = []
    for ms in range(1000, 21000, 50):
        kg = chance.choice([4194.303, 8388.607]) if chance.random() < 0.05 else 500 + chance.random()
        samples += bench.hear(b"%d,%.2f,kg,21.44,\r\n" % (ms, kg))
    assert {sample.overload for sample in samples} == {True, False}
    assert all(sample.overload or 0.5 <= sample.load_t <= 0.501 for sample in samples)


@pytest.mark.parametrize(("raw", "believed_s"), [(b"8388607,", 0), (b"", 1.0)])
def test_the_reading_sits_at_full_scale_whatever_the_load(cell_bench, raw, believed_s):
    """bogde/HX711#162. With neither raw counts nor a capacity, only its stillness gives it away."""
    bench = cell_bench()
    samples = [
        sample
        for ms in range(1000, 6000, 50)
        for sample in bench.hear(b"%d,8388.61,kg,%s21.44,\r\n" % (ms, raw))
    ]
    assert sum(not sample.overload for sample in readings(samples)) * 0.05 <= believed_s + 0.05
    assert len(samples) > 90
    assert all(sample.overload if raw else "stuck" in sample.cause for sample in samples[30:])
