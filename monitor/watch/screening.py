"""Keeps inclinometer samples that no boat could have made away from the estimates. Pure.

Drivers catch what the registers show. This catches what only the numbers show, in recordings too.
"""

import math
from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from monitor.motion._scalar import lesser
from monitor.sensors.samples import AttitudeSample, ImuSample

_Sample = TypeVar("_Sample", ImuSample, AttitudeSample)

NOT_NUMBERS = "sends garbage, not numbers"
_GARBAGE = "sends garbage: check its cable and its mounting"
_FROZEN = "is frozen: its readings do not change"

# Beyond these she is falling off a wave or slamming, and the accelerometer says nothing of heel.
_LEAST_G, _GREATEST_G = 0.4, 1.8
_LONGEST_SLAM_S = 0.8
_RAILED_DPS = 240.0
_MEAN_G_TIME_S = 2.5
_LEAST_MEAN_G, _GREATEST_MEAN_G = 0.75, 1.3


class _SpikeGate(Generic[_Sample]):
    """Passes ordinary samples at once. A jump waits for the next sample to bear it out."""

    def __init__(self, jump: Callable[[_Sample, _Sample], float]) -> None:
        self._jump: Callable[[_Sample, _Sample], float] = jump  # 1 is the least that could be a spike
        self._passed: _Sample | None = None
        self._held: _Sample | None = None
        self._usual_jump = 0.0

    def sift(self, sample: _Sample, interval_s: float) -> tuple[Sequence[_Sample], bool]:
        """The samples now passed, and whether one was thrown away."""
        held, passed = self._held, self._passed
        wildest = 3.0 + 12.0 * interval_s
        allowed = 1.0 + 2.0 * interval_s + 6.0 * self._usual_jump
        if allowed > wildest:
            allowed = wildest
        from_passed = math.inf if passed is None else self._jump(passed, sample)
        from_held = math.inf if held is None else self._jump(held, sample)
        latest = from_passed if held is None else from_held
        if latest < math.inf:
            counted = latest if latest < 2.0 * allowed else 2.0 * allowed
            self._usual_jump += (counted - self._usual_jump) * (
                interval_s / 4.0 if interval_s > 0.2 else 0.05
            )

        if held is not None and from_held < from_passed and from_held <= lesser(3 * allowed, wildest):
            self._passed, self._held = sample, None
            return (held, sample), False
        if from_passed <= allowed:
            self._passed, self._held = sample, None
            return (sample,), held is not None
        self._held = sample
        return (), held is not None


def _imu_jump(a: ImuSample, b: ImuSample) -> float:
    _, ax, ay, az, gx, gy, gz = a
    _, bx, by, bz, hx, hy, hz = b
    felt, turned = math.hypot(ax - bx, ay - by, az - bz) / 0.2, math.hypot(gx - hx, gy - hy, gz - hz) / 20.0
    return turned if turned > felt else felt


def _attitude_jump(a: AttitudeSample, b: AttitudeSample) -> float:
    return max(abs(a.roll_deg - b.roll_deg), abs((a.pitch_deg or 0.0) - (b.pitch_deg or 0.0))) / 4.0


class _DeadStop:
    """A rounded angle may rightly stand still in harbour, but one that never repeated does not stop dead."""

    def __init__(self) -> None:
        self._changed: AttitudeSample | None = None
        self._repeated = False
        self._step_deg = 0.0
        self._turns_without_repeat = 0

    def is_frozen(self, sample: AttitudeSample) -> bool:
        last = self._changed
        if last is not None and sample[1:] == last[1:]:
            self._repeated = True
            return self._turns_without_repeat >= 6 and sample.time_s - last.time_s > 1.2
        step_deg = 0.0 if last is None else sample.roll_deg - last.roll_deg
        turned = step_deg * self._step_deg < 0
        self._turns_without_repeat = 0 if self._repeated else self._turns_without_repeat + turned
        self._changed, self._step_deg, self._repeated = sample, step_deg, False
        return False


class Screen:
    """Each method gives the samples that may be used, or else the cause of there being none."""

    def __init__(self) -> None:
        self._imu_gate = _SpikeGate(_imu_jump)
        self._attitude_gate = _SpikeGate(_attitude_jump)
        self._previous: tuple[float, ...] = ()
        self._last_felt: ImuSample | None = None
        self._mean_g = 1.0
        self._rejected_share = 0.0
        self._dead_stop = _DeadStop()

    def imu(self, sample: ImuSample, interval_s: float) -> tuple[Sequence[ImuSample], str | None]:
        values, previous = sample[1:], self._previous
        self._previous = values
        ax, ay, az, gx, gy, gz = values
        total_g = math.hypot(ax, ay, az)
        if not math.isfinite(total_g + gx + gy + gz):
            return self._reject(NOT_NUMBERS)
        spinning = abs(gx) > _RAILED_DPS or abs(gy) > _RAILED_DPS or abs(gz) > _RAILED_DPS
        if spinning or not _LEAST_G < total_g < _GREATEST_G:
            if not spinning and values != previous and self._can_coast(sample.time_s):
                return self._unless_garbage(*self._imu_gate.sift(self._coasting(sample), interval_s))
            if total_g <= _LEAST_G:
                return self._reject("reads zero: it may have lost power")
            railed = any(
                abs(now) > 1.5 and now == before for now, before in zip(values, previous, strict=False)
            )
            return self._reject("is saturated: it reads full scale" if railed else _GARBAGE)
        # Noise alone changes the last digit of a live chip.
        if values == previous:
            return (), _FROZEN
        share = interval_s / _MEAN_G_TIME_S
        self._mean_g += (total_g - self._mean_g) * (share if share < 0.2 else 0.2)
        if not _LEAST_MEAN_G < self._mean_g < _GREATEST_MEAN_G:
            return (), "does not read 1 g: it may have reset, or be another kind of chip"
        passed, dropped = self._imu_gate.sift(sample, interval_s)
        if passed:
            self._last_felt = passed[-1]
        return self._unless_garbage(passed, dropped)

    def attitude(
        self, sample: AttitudeSample, interval_s: float
    ) -> tuple[Sequence[AttitudeSample], str | None]:
        if not (abs(sample.roll_deg) <= 180 and abs(sample.pitch_deg or 0.0) <= 90):
            return self._reject(_GARBAGE)
        if self._dead_stop.is_frozen(sample):
            return (), _FROZEN
        return self._unless_garbage(*self._attitude_gate.sift(sample, interval_s))

    def _can_coast(self, time_s: float) -> bool:
        return self._last_felt is not None and time_s - self._last_felt.time_s < _LONGEST_SLAM_S

    def _coasting(self, sample: ImuSample) -> ImuSample:
        """The gyro carries on, with the last gravity that was felt."""
        return ImuSample(sample.time_s, *(self._last_felt or sample)[1:4], *sample[4:])

    def _reject(self, cause: str) -> tuple[tuple[()], str]:
        self._rejected_share += (1 - self._rejected_share) * 0.2
        return (), cause

    def _unless_garbage(
        self, passed: Sequence[_Sample], dropped: bool
    ) -> tuple[Sequence[_Sample], str | None]:
        """Among many bad samples, the odd plausible one is luck."""
        if passed or dropped:
            self._rejected_share += (dropped - self._rejected_share) * 0.2
        if self._rejected_share > 0.5:
            return (), _GARBAGE
        return passed, None
