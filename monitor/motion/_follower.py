"""Follows her natural period as she is loaded, from the minutes that are fit to judge GM by."""

from collections import deque
from math import pi
from typing import NamedTuple

from monitor.motion._axis import Axis
from monitor.motion._evidence import Evidence
from monitor.motion._roll_equation import Stiffness
from monitor.motion._segment import RATE, ROLL, YAW_RATE, Segment
from monitor.motion.period import LEAST_S, LONGEST_S, USUAL_BEAM_M, Period, as_period, is_sure, upright
from monitor.motion.reading import PeriodReading
from monitor.motion.spectra import EVERY_S

_MEMORY_S = 120.0
_FORGOTTEN_AFTER_S = 400.0  # with nothing added
_SHOWN_FOR_S = 120.0
_LEAST_ROLL_DEG = 0.1  # RMS
_LOST_ROLL_DEG = 0.5  # in less, it is no wonder if she gives no period
_UPRIGHT_DEG, _GREATEST_HEEL_DEG = 8.0, 15.0
_WORST_JERKINESS = 5.0
_TURNING_DPS = 0.4
_WORST_UNCERTAINTY = 0.5
_VAGUE_UNCERTAINTY = 0.25
_TREND_UNCERTAINTY = 0.11
_LEAST_BOUND_S = 10.0
_TREND_S, _FALL_S = 128.0, 480.0
_NOISE_SHARE, _WORST_LAG_SHARE, _WORST_FALL_SHARE = 0.03, 0.13, 0.4  # of her stiffness
_SETTLED_FALL_SHARE = 0.1
_ROUGH_UNCERTAINTY, _ROUGH_LEAN = 0.05, 1.2
_TREND = round(_TREND_S / EVERY_S) + 1
_REFIT_S, _REFIT_AT_SHARE = 64.0, 0.04


class _Fit(NamedTuple):
    stiffness: Stiffness
    time_s: float
    age_s: float
    rough_inertia_s2: float

    def stands(self, time_s: float, rough_inertia_s2: float) -> bool:
        """Fitting is costly, and for most of the day nothing changes."""
        same = abs(rough_inertia_s2 / self.rough_inertia_s2 - 1) < _REFIT_AT_SHARE
        return same and time_s - self.time_s < _REFIT_S - EVERY_S / 2


class Follower:
    def __init__(self, height_m: float | None, beam_m: float | None) -> None:
        self._beam_m = beam_m or USUAL_BEAM_M
        self._axis = Axis(height_m)
        self.reading: PeriodReading | None = None
        self.begin()

    def begin(self) -> None:
        self._evidence = Evidence()
        self._recent: deque[float] = deque(maxlen=round(_FALL_S / EVERY_S))
        self._fit: _Fit | None = None
        self._falling = False
        self._idle_s = self.lost_s = 0.0
        self.period: Period | None = None  # only if it is sure enough to show

    def skip(self) -> None:
        """This minute says nothing, and could not be expected to."""
        self._idle()
        self.lost_s = 0.0

    def add(
        self, segment: Segment, time_s: float, load_share: float | None, fastest_hz: float
    ) -> Period | None:
        """Gives the period if it is new and sure."""
        roll_deg = float(segment.power[ROLL, 1:].sum()) ** 0.5
        if roll_deg < _LEAST_ROLL_DEG or abs(segment.heel_deg) > _GREATEST_HEEL_DEG or _is_a_shift(segment):
            self.skip()
            return None
        self._idle_s = 0.0
        evidence = self._evidence
        evidence.age(EVERY_S, _MEMORY_S)
        evidence.add(segment, load_share, EVERY_S)
        expected = roll_deg > _LOST_ROLL_DEG and abs(segment.heel_deg) < _UPRIGHT_DEG
        self.lost_s = self.lost_s + EVERY_S if expected else 0.0
        if evidence.seconds < LEAST_S:
            return None
        fit, inertia_s2 = self._fit, evidence.rough_inertia_s2
        if not (fit and self._is_steady() and fit.stands(time_s, inertia_s2)):
            elapsed_s = min(time_s - fit.time_s, _REFIT_S) if fit else EVERY_S
            shown = self._axis.stiffness(evidence, fastest_hz, elapsed_s)
            fit = shown and _Fit(upright(shown, evidence, self._beam_m), time_s, evidence.age_s, inertia_s2)
        self._fit, self.period = fit, None
        return self._report(fit, time_s) if fit else None

    def _report(self, fit: _Fit, time_s: float) -> Period | None:
        if reading := _reading(fit.stiffness, time_s, fit.age_s + time_s - fit.time_s):
            self.reading, self.lost_s = reading, 0.0
        period = as_period(fit.stiffness)
        if period.uncertainty_s < _TREND_UNCERTAINTY * period.seconds:
            self._note(fit.stiffness.mean)
        if not is_sure(period):
            return None
        self.period = self._by_now(fit.stiffness)
        return period

    def _note(self, stiffness: float) -> None:
        """A fall that seems to slacken may only be her period passing out of reach."""
        self._recent.append(stiffness)
        worst_share = _SETTLED_FALL_SHARE if self._falling else _WORST_FALL_SHARE
        self._falling = max(self._recent) - stiffness > worst_share * stiffness

    def _is_steady(self) -> bool:
        recent = list(self._recent)[-_TREND:]
        return (
            bool(self.period) and len(recent) == _TREND and recent[-1] > (1 - _REFIT_AT_SHARE) * max(recent)
        )

    def _idle(self) -> None:
        self._idle_s += EVERY_S
        self._evidence.age(EVERY_S, 2 * _MEMORY_S)
        if self._idle_s > _SHOWN_FOR_S:
            self.period = None
        if self._idle_s > _FORGOTTEN_AFTER_S and self._evidence.seconds:
            self.begin()

    def _by_now(self, stiffness: Stiffness) -> Period | None:
        """While she loses stiffness, the period of two minutes ago would flatter her."""
        mean, spread = stiffness
        recent = list(self._recent)
        lost = (max(recent[-_TREND:]) - recent[-1]) * self._evidence.age_s / _TREND_S
        if lost > _WORST_LAG_SHARE * mean or self._falling:
            return None
        seconds, uncertainty_s = as_period(Stiffness(mean - max(lost - _NOISE_SHARE * mean, 0.0), spread))
        # Too short is the dangerous error, so a rough period leans the other way.
        lean_s = _ROUGH_LEAN * max(uncertainty_s - _ROUGH_UNCERTAINTY * seconds, 0.0)
        return Period(seconds + lean_s, uncertainty_s)


def _is_a_shift(segment: Segment) -> bool:
    """In quiet water a turn, or one movement to a new heel, has the spectrum of a slow roll, and is none."""
    rate_dps2 = float(segment.power[RATE].sum())
    turning = segment.turn_dps**2 + segment.power[YAW_RATE, 0] > max(rate_dps2, _TURNING_DPS**2)
    return bool(turning or segment.jerkiness > _WORST_JERKINESS or segment.power[RATE, 0] > 0.4 * rate_dps2)


def _reading(stiffness: Stiffness, time_s: float, age_s: float) -> PeriodReading | None:
    seconds, uncertainty_s = as_period(stiffness)
    if seconds > LONGEST_S or uncertainty_s > _VAGUE_UNCERTAINTY * seconds:
        bound_s = min(2 * pi / (stiffness.mean + 2 * stiffness.spread) ** 0.5, LONGEST_S)
        if bound_s >= _LEAST_BOUND_S:
            return PeriodReading(time_s, age_s, bound_s, 0.05 * bound_s, at_least=True)
    usable = uncertainty_s <= _WORST_UNCERTAINTY * seconds
    return PeriodReading(time_s, age_s, seconds, uncertainty_s) if usable else None
