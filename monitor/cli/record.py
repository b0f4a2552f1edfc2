"""heelwatch record: the sensors, to a recording."""

import functools
import math
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, nullcontext, suppress
from pathlib import Path
from typing import TextIO

import click
import smbus2

from monitor.clock import Clock, SystemClock
from monitor.errors import InputError
from monitor.limits_cache import read_or_work_out
from monitor.logbook._origin import refuse_simulated
from monitor.outputs.gpio import real_pin_factory
from monitor.sensors.i2c import IN_USE
from monitor.sensors.samples import (
    BilgeSample,
    DepthSample,
    ImuSample,
    LoadSample,
    Sample,
    SensorFault,
    WaterFault,
)
from monitor.sensors.sources import open_all_sources
from monitor.service.readers import Feed, Readers
from monitor.service.recorder import Recorder
from monitor.setup.calibration import Calibration
from monitor.setup.desk import SetupDesk
from monitor.setup.store import load_calibration
from monitor.storage import default_data_dir
from monitor.vessel.load import load_vessel
from monitor.vessel.model import Vessel
from monitor.watch._draught import Draught

_FIRST_SAMPLE_S = 5.0
_LASTING_FAULT_S = 3.0
_BILGE_MENDED_S = 1.0
_FLUSH_S = 1.0


@click.command()
@click.argument("vessel_path", metavar="VESSEL", type=click.Path(path_type=Path))
@click.option("--output", type=click.Path(path_type=Path), help="A new file. Default: standard output.")
@click.option("--duration", "duration_s", type=float, metavar="SECONDS", help="Default: until Ctrl+C.")
@click.option("--data-dir", type=click.Path(path_type=Path), help="Where Set-up saved its calibration.")
def command(vessel_path: Path, output: Path | None, duration_s: float | None, data_dir: Path | None) -> None:
    """Record the sensors as CSV, for `replay`.

    It needs the sensors to itself, so stop the monitor first. There are no lamps or buzzer meanwhile.
    """
    if duration_s is not None and not duration_s > 0:
        raise InputError(f"--duration {duration_s:g} is no length of time. Give seconds, such as 3600")
    if output and output.exists():
        raise InputError(f"{output} exists, and would be lost. Give --output a new name")
    vessel = load_vessel(vessel_path, read_hull=False)
    data_dir = data_dir or default_data_dir()
    refuse_simulated(data_dir)
    calibration = _calibration(vessel, data_dir)
    depth_offset_m = _depth_offset_m(vessel, vessel_path, data_dir, calibration)
    sources = open_all_sources(vessel, functools.cache(real_pin_factory), smbus2.SMBus)
    clock = SystemClock()
    with closing(Readers(sources, clock)) as feed:
        start_s = _await_inclinometer(feed, clock)
        with _open(output) as file, suppress(KeyboardInterrupt):
            _say("Recording. THE LAMPS AND BUZZER ARE OFF until the monitor is started again.")
            recorder = Recorder(
                file, calibration, len(vessel.load_cells), start_s, depth_offset_m, vessel.bilges
            )
            flushed_s = start_s
            for batch in _batches(feed, clock, start_s + (duration_s or math.inf)):
                recorder.add(batch)
                if clock.now_s() - flushed_s >= _FLUSH_S:
                    file.flush()
                    flushed_s = clock.now_s()
    _say(f"Recorded {clock.now_s() - start_s:.0f} s. Start the monitor again: sudo systemctl start heelwatch")


def _say(text: str) -> None:
    click.echo(text, err=True)


def _open(output: Path | None) -> AbstractContextManager[TextIO]:
    return output.open("x", encoding="ascii") if output else nullcontext(sys.stdout)


def _calibration(vessel: Vessel, data_dir: Path) -> Calibration:
    calibration = SetupDesk(vessel, load_calibration(data_dir)).calibration
    if calibration.mounting is None:
        raise InputError(
            f"{data_dir} holds no levelling, so the boat's axes are unknown. Level her on the Set-up page, "
            "give the monitor's own --data-dir, or state forward and up under [inclinometer]"
        )
    if not calibration.levelled:
        _say("She has not been levelled: any tilt of the sensor will be recorded as a list.")
    for cell in range(len(vessel.load_cells)):
        if cause := calibration.cell_fault(cell):
            _say(f"{_sensor_name(cell)} {cause}.")
    return calibration


def _depth_offset_m(vessel: Vessel, path: Path, data_dir: Path, calibration: Calibration) -> float | None:
    if vessel.draught_sensor is None:
        return None
    table = read_or_work_out(path, data_dir, calibration.heel_measurement).limits.present
    if table is None or calibration.draught_zero is None:
        _say("The draught sensor is not zeroed: its readings will be recorded as they come.")
        return 0.0
    draught = Draught(vessel.draught_sensor, table, 0.0, None)
    draught.take_zero(table, calibration.draught_zero)
    return draught.zero_offset_m


def _source_of(sample: Sample) -> str:
    if isinstance(sample, BilgeSample | WaterFault) and sample.bilge is not None:
        return f"Bilge {sample.bilge + 1}"
    if isinstance(sample, DepthSample | WaterFault):
        return "The draught sensor"
    return _sensor_name(sample.cell if isinstance(sample, LoadSample | SensorFault) else None)


def _sensor_name(cell: int | None) -> str:
    return "The inclinometer" if cell is None else f"Load cell {cell + 1}"


def _await_inclinometer(feed: Feed, clock: Clock) -> float:
    """The time of its first sample."""
    cause = "has not reported: check its cable"
    give_up_s = clock.now_s() + _FIRST_SAMPLE_S
    while clock.now_s() < give_up_s:
        for sample in feed.next_batch():
            if isinstance(sample, ImuSample):
                return sample.time_s
            if isinstance(sample, SensorFault) and sample.cause == IN_USE:
                raise InputError(f"{_sensor_name(sample.cell)} {IN_USE}")
            if isinstance(sample, SensorFault) and sample.cell is None:
                cause = sample.cause
    raise InputError(f"{_sensor_name(None)} {cause}")


def _batches(feed: Feed, clock: Clock, end_s: float) -> Iterator[list[Sample]]:
    """Says, on the way, when a sensor fails and when it is back."""
    failing_s: dict[str, tuple[float, float]] = {}  # from when, and to when
    told: set[str] = set()
    while clock.now_s() < end_s:
        batch = feed.next_batch()
        for sample in batch:
            name = _source_of(sample)
            first_s, last_s = failing_s.get(name, (sample.time_s, math.inf))
            if isinstance(sample, SensorFault | WaterFault):
                failing_s[name] = first_s, sample.time_s
                if name not in told and sample.time_s - first_s > _LASTING_FAULT_S:
                    told.add(name)
                    _say(f"{name} {sample.cause}.")
            # A bilge's other signals go on while one has failed.
            elif not isinstance(sample, BilgeSample) or sample.time_s - last_s > _BILGE_MENDED_S:
                failing_s.pop(name, None)
                if name in told:
                    told.remove(name)
                    _say(f"{name} is back.")
        yield batch
