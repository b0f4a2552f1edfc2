"""The lamps, the buzzer, the button and the heartbeat, on GPIO pins."""

import contextlib
import functools
import math
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from gpiozero import InputDevice, OutputDevice

from monitor.errors import InputError
from monitor.outputs._pulses import PulseCheck, lgpio_factory
from monitor.status.signal import Signal
from monitor.status.values import Pins
from monitor.vessel.output_wiring import Outputs

PinFactory = Any  # gpiozero has no type hints

_HEADER_CHIP_LABELS = ("pinctrl-rp1", "pinctrl-bcm2711", "pinctrl-bcm2835")
_LAMP_PWM_HZ = 200
_REOPEN_S = 2.0
_BRIGHT_AFTER_TONE_S = 1.0  # longer than the rests in a tune, so that a lamp does not flicker in time with it
_TRY_THE_DEMO = "To try Heelwatch without a Raspberry Pi, run `heelwatch demo`"


def pin_factory_name() -> str:
    return os.environ.get("GPIOZERO_PIN_FACTORY", "lgpio").lower()


def real_pin_factory() -> PinFactory:
    """lgpio on the header's chip. Left to itself, gpiozero falls back to factories that fail on a Pi 5."""
    named = pin_factory_name()
    if named == "mock":
        from gpiozero.pins.mock import MockFactory, MockPWMPin

        return MockFactory(pin_class=MockPWMPin)
    if named != "lgpio":
        raise InputError(
            f"GPIOZERO_PIN_FACTORY is {named!r}, but only lgpio is trusted with the GPIO lamps. "
            f"Unset it, or set it to lgpio. {_TRY_THE_DEMO}"
        )
    chips = sorted(int(path.name.removeprefix("gpiochip")) for path in Path("/dev").glob("gpiochip[0-9]*"))
    if not chips:
        raise InputError(f"This machine has no GPIO, so it cannot drive the lamps. {_TRY_THE_DEMO}")
    try:
        import lgpio
    except (ImportError, OSError) as error:
        raise InputError(
            f"The GPIO library lgpio cannot be loaded ({error}). On a Pi, install it with "
            f"`sudo apt install python3-lgpio` and start from a writable folder. {_TRY_THE_DEMO}"
        ) from error
    # The header's chip number has changed between kernels; its label has not.
    for chip in chips:
        with contextlib.suppress(lgpio.error):
            handle = lgpio.gpiochip_open(chip)
            label = lgpio.gpio_get_chip_info(handle)[3]
            lgpio.gpiochip_close(handle)
            if label in _HEADER_CHIP_LABELS:
                return lgpio_factory(chip)
    raise InputError(
        f"No Raspberry Pi GPIO header could be opened. On a Pi, add this user to the gpio group. "
        f"{_TRY_THE_DEMO}"
    )


class _Line:
    """One pin. It fails alone, so a lost button or lamp leaves the rest working, and it is claimed afresh."""

    def __init__(self, name: str, pin: int, claim: Callable[[int], Any]) -> None:
        self.fault: str | None = None
        self.pulses = PulseCheck()
        self.name = f"{name} on GPIO {pin}"
        self._claim = functools.partial(claim, pin)
        self._device: Any = None
        self._pin: Any = None  # the device's
        self._driven: tuple[float, int | None] = (0.0, None)
        self._retry_at_s = -math.inf

    def use(self, now_s: float, duty: float | None = None, frequency_hz: int | None = None) -> bool:
        """Drive it, if given a duty. Gives whether the pin is high, or is pulsing."""
        try:
            if self._device is None:
                if now_s < self._retry_at_s:
                    return False
                self._device, self._driven = self._claim(), (0.0, None)
                self._pin = self._device.pin
            pin = self._pin
            high = bool(pin.state) if duty is None else self._drive(pin, duty, frequency_hz)
        except Exception as error:  # each pin factory raises its own kinds
            self.fault = f"{self.name}: {str(error) or type(error).__name__}"
            self._retry_at_s = now_s + _REOPEN_S
            self.close()
            return False
        self.fault = None
        return high

    def _drive(self, pin: Any, duty: float, frequency_hz: int | None) -> bool:
        """Pulses only when it must: software PWM costs CPU even at 0 %."""
        frequency_hz = frequency_hz if 0.0 < duty < 1.0 else None
        if (duty, frequency_hz) != self._driven:
            if frequency_hz != self._driven[1]:
                pin.frequency = frequency_hz
            pin.state = duty
            self._driven = (duty, frequency_hz)
        if frequency_hz and hasattr(pin, "read_level"):
            self.pulses.look(pin.read_level, frequency_hz)
            return not self.pulses.stuck
        self.pulses.pause()
        high = duty > 0.0
        if bool(pin.state) != high:
            pin.state = duty
            if bool(pin.state) != high:
                raise OSError(f"it stays {'low' if high else 'high'}. Look for a short in its wiring")
        return high

    def close(self) -> None:
        device, self._device = self._device, None
        if device is not None:
            with contextlib.suppress(Exception):
                self._drive(device.pin, 0.0, None)
            with contextlib.suppress(Exception):
                device.close()


class Panel:
    """Never raises: trouble goes to `fault`."""

    def __init__(self, wiring: Outputs, open_factory: Callable[[], PinFactory]) -> None:
        def output(name: str, pin: int) -> _Line:
            return _Line(name, pin, lambda pin: OutputDevice(pin, pin_factory=open_factory()))

        self.pins = Pins()
        self.button_down = False
        self._passive = wiring.buzzer == "passive"
        self._bright_until_s = -math.inf
        self._pulses_stuck = False
        self._planned: tuple[Signal, bool] | None = None
        self._plan: list[tuple[_Line, float, int]] = []
        self._green = output("green lamp", wiring.green_pin)
        self._amber = output("amber lamp", wiring.amber_pin)
        self._red = output("red lamp", wiring.red_pin)
        self._buzzer = output("buzzer", wiring.buzzer_pin)
        self._button = _Line(
            "button",
            wiring.button_pin,
            lambda pin: InputDevice(pin, pull_up=True, pin_factory=open_factory()),
        )
        self._heartbeat = None if wiring.heartbeat_pin is None else output("heartbeat", wiring.heartbeat_pin)
        self._lines = [self._red, self._buzzer, self._amber, self._green, self._button]
        self._lines += [self._heartbeat] if self._heartbeat else []

    @property
    def fault(self) -> str | None:
        for line in self._lines:
            if line.fault:
                return line.fault
        if self._buzzer.pulses.stuck:
            return f"{self._buzzer.name}: it gets no tone. Check its wiring, and restart the monitor"
        return None

    def notice(self) -> str | None:
        if self._pulses_stuck:
            return "The lamps cannot be dimmed until the monitor is restarted"
        return None

    def show(self, now_s: float, signal: Signal) -> None:
        """Drive the outputs, then read them and the button back."""
        if self._passive and signal.tone_hz:
            self._bright_until_s = now_s + _BRIGHT_AFTER_TONE_S
        wanted = signal, now_s >= self._bright_until_s and not self._pulses_stuck
        if wanted != self._planned:
            self._planned, self._plan = wanted, self._in_order(*wanted)
        high, stuck = {}, False
        for line, duty, frequency_hz in self._plan:
            high[line] = line.use(now_s, duty, frequency_hz)
            stuck |= line.pulses.stuck
        self._pulses_stuck = stuck
        self.pins = Pins(high[self._green], high[self._amber], high[self._red], high[self._buzzer])
        self.button_down = not self._button.use(now_s) and self._button.fault is None
        if self._heartbeat is not None:
            self._heartbeat.use(now_s, float(now_s % 0.5 < 0.25))

    def _in_order(self, signal: Signal, may_dim: bool) -> list[tuple[_Line, float, int]]:
        """One pin pulses at most: with two, lgpio's timing thread can hang for good. A tone wins."""
        duties = {self._buzzer: (0.5 if self._passive else 1.0) * bool(signal.tone_hz)}
        for line, duty in ((self._green, signal.green), (self._amber, signal.amber), (self._red, signal.red)):
            duties[line] = duty if may_dim else float(duty > 0)
            may_dim = may_dim and not 0 < duty < 1
        # What goes out goes first, so that green is out before another is lit. What pulses goes last.
        lines = sorted(duties, key=lambda line: (0 < duties[line] < 1, duties[line]))
        return [
            (line, duties[line], signal.tone_hz if line is self._buzzer else _LAMP_PWM_HZ) for line in lines
        ]

    def close(self) -> None:
        self.pins, self.button_down = Pins(), False
        for line in self._lines:
            line.close()
