"""The inclinometer's path: from a sample to a steady heel that is known to be fresh. Pure."""

import math
from collections.abc import Callable, Sequence
from typing import TypeVar

from monitor.motion._bracket import Bracket
from monitor.motion.estimator import MotionEstimator
from monitor.motion.state import Motion
from monitor.sensors.samples import AttitudeSample, ImuSample
from monitor.watch.freshness import Freshness
from monitor.watch.screening import Screen

STALE_S = 0.5
_HEAVE_MEMORY_S = 20.0
_PLAIN_S = 2.5  # of each of two stages
_BROKEN_FOR_S, _RETRY_S = 30.0, 2.0
_UNKNOWN = Motion()
_Sample = TypeVar("_Sample", ImuSample, AttitudeSample)


class _PlainAverage:
    """Too simple to go wrong. It stands in if the estimates ever throw."""

    def __init__(self) -> None:
        self._first: complex | None = None  # heel, with trim as the imaginary part; in radians
        self._second = 0j

    def add(self, heel: float, trim: float, interval_s: float) -> None:
        angles, first = heel + trim * 1j, self._first
        if first is None:
            first = self._second = angles
        share = interval_s / (_PLAIN_S + interval_s)
        self._first = first + (angles - first) * share
        self._second += (first - self._second) * share

    def motion(self) -> Motion:
        if self._first is None:
            return _UNKNOWN
        heel_deg, trim_deg = math.degrees(self._second.real), math.degrees(self._second.imag)
        return Motion(heel_deg=heel_deg, trim_deg=trim_deg, heel_method_reason="an estimate failed")


class InclinometerChannel:
    def __init__(self, start_s: float, estimator: MotionEstimator, longest_interval_s: float) -> None:
        self.estimator = estimator
        self.freshness = Freshness(start_s, STALE_S, longest_interval_s)
        self.knocked_deg = 0.0  # for whoever holds the calibration to take
        self._screen = Screen()
        self._bracket = Bracket()
        self._plain = _PlainAverage()
        self._broken = (-math.inf, "")  # until when, and how
        self._retry_at_s = -math.inf
        self._gravity_variance = 0.0
        self._has_started = False

    @property
    def heave_fraction(self) -> float:
        """The crest of the recent swing in apparent gravity, as a fraction of it."""
        return 2 * math.sqrt(self._gravity_variance)

    def add_imu(self, sample: ImuSample) -> None:
        time_s = sample.time_s
        interval_s = self._heard(time_s)
        if time_s >= self._retry_at_s:
            try:
                self.knocked_deg += self._bracket.add(sample) or 0.0
            except Exception as error:
                self._break(time_s, error)
        passed, cause = self._screen.imu(sample, interval_s)
        self._note(time_s, passed, cause)
        for each in passed:
            _, ax, ay, az, _, _, _ = each
            weight_g = math.hypot(ay, az)
            self._plain.add(math.atan2(ay, az), math.atan2(ax, weight_g), interval_s)
            self._guarded(self.estimator.add_imu, each)
            off_g = math.hypot(ax, weight_g) - 1.0
            self._gravity_variance += (off_g * off_g - self._gravity_variance) * interval_s / _HEAVE_MEMORY_S

    def add_attitude(self, sample: AttitudeSample) -> None:
        interval_s = self._heard(sample.time_s)
        passed, cause = self._screen.attitude(sample, interval_s)
        self._note(sample.time_s, passed, cause)
        for each in passed:
            self._plain.add(math.radians(each.roll_deg), math.radians(each.pitch_deg or 0.0), interval_s)
            self._guarded(self.estimator.add_attitude, each)

    def read(self, now_s: float) -> tuple[Motion, str | None]:
        """Her motion as far as it is known, and the cause of any fault. None while a first one is awaited."""
        motion, cause = _UNKNOWN, self.freshness.failure(now_s)
        if self.freshness.is_fresh(now_s):
            motion = self._estimate(now_s)
            if now_s < self._broken[0]:
                cause = f"is only being averaged, after a fault in Heelwatch: {self._broken[1]}"
            elif motion.fault is not None:
                motion, cause = _UNKNOWN, f"cannot be trusted: {motion.fault}"
            elif motion.heel_deg is None and self._has_started:
                cause = "is settling: it needs a few seconds to tell heel from roll"
        self._has_started |= cause is not None or motion.heel_deg is not None
        return motion, cause

    def _estimate(self, now_s: float) -> Motion:
        if now_s < self._broken[0]:
            return self._plain.motion()
        try:
            motion = self.estimator.motion()
            if not math.isfinite((motion.heel_deg or 0.0) + (motion.trim_deg or 0.0)):
                raise ArithmeticError("steady heel is not a number")
        except Exception as error:
            self._break(now_s, error)
            return self._plain.motion()
        return motion

    def _guarded(self, add: Callable[[_Sample], None], sample: _Sample) -> None:
        if sample.time_s < self._retry_at_s:
            return
        try:
            add(sample)
        except Exception as error:
            self._break(sample.time_s, error)

    def _break(self, time_s: float, error: Exception) -> None:
        """The estimates start afresh, and are believed again once they have run for a while."""
        self._broken = (time_s + _BROKEN_FOR_S, repr(error)[:100])
        # Starting afresh is costly, so a fault that comes with every sample must not hold up the loop.
        self._retry_at_s = time_s + _RETRY_S
        self._bracket = Bracket()
        self.estimator.forget()

    def _heard(self, time_s: float) -> float:
        self.freshness.heard(time_s)
        interval_s = self.freshness.interval_s or 0.0
        return interval_s if interval_s < 1.0 else 1.0

    def _note(self, time_s: float, passed: Sequence[object], cause: str | None) -> None:
        if passed:
            self.freshness.good(time_s)
        elif cause is not None:
            self.freshness.bad(time_s, cause)
