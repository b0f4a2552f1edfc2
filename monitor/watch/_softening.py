"""How stiff she is now, from a roll period that is minutes old. Pure."""

import math
from collections import deque

from monitor.motion.reading import PeriodReading
from monitor.stability._evidence import Stiffness

_SMOOTHING_S = 40.0
_LASTING_S = 60.0  # a loss must show for this long
_TREND_S, _LEAST_TREND_S = 360.0, 150.0
_TREND_FROM, _LEAST_FALL = 0.78, 0.08  # shares of her baseline
_LOST_FOR_S = 240.0  # a period that was lengthening and is then lost is taken to go on so, for this long
_BASELINE_ERROR = 0.035
_FADED_S = 300.0


class Softening:
    """Her baseline period squared, over the present one's. The last value stands until there is another."""

    def __init__(self, held: Stiffness | None) -> None:
        self.stiffness = held
        self.seen_at_s = -math.inf
        self._reading: PeriodReading | None = None
        self._levels: deque[tuple[float, float]] = deque()  # time, and 1/period²
        self._error = self._slope_per_s = 0.0
        self._weighed_t: float | None = None

    def is_held(self, now_s: float) -> bool:
        return now_s - self.seen_at_s > _FADED_S

    def forget(self) -> None:
        self.stiffness = None
        self._levels.clear()

    def follow(
        self,
        reading: PeriodReading | None,
        lost_s: float,
        baseline_s: float | None,
        weighed_t: float | None,
        dipped: float = 0.0,
    ) -> None:
        """While the reading's evidence was gathered: what her draught showed, and her loss to dipping."""
        if reading is not None and reading is not self._reading:
            self._reading = reading
            self._add(reading, baseline_s, dipped / baseline_s**2 if baseline_s else 0.0)
            self._weighed_t = weighed_t
        levels = self._levels
        if not (baseline_s and reading and levels) or levels[-1][0] - levels[0][0] < _LASTING_S:
            return
        self.seen_at_s = levels[-1][0]
        lately = max(level for at_s, level in levels if self.seen_at_s - at_s <= _LASTING_S)
        # Only a steady fall is carried forward. Anything else counts as far as it has lasted.
        ahead_s = reading.age_s + _SMOOTHING_S + min(lost_s, _LOST_FOR_S)
        level = levels[-1][1] + self._slope_per_s * ahead_s if self._slope_per_s else lately
        share = max(level * baseline_s**2, 0.0)
        error = math.hypot(_BASELINE_ERROR, self._error) * max(share, 0.3)
        self.stiffness = Stiffness(share, error, self._weighed_t)

    def _add(self, reading: PeriodReading, baseline_s: float | None, dipped_level: float) -> None:
        levels, level = self._levels, reading.seconds**-2 + dipped_level
        error = 2 * reading.uncertainty_s / reading.seconds
        while levels and reading.time_s - levels[0][0] > _TREND_S:
            levels.popleft()
        if reading.at_least and levels:
            level = min(level, levels[-1][1])
        if levels:
            fresh = 1 - math.exp((levels[-1][0] - reading.time_s) / _SMOOTHING_S)
            # A vague reading moves a sure one only a little.
            fresh *= min((self._error + 0.02) / (error + 0.02), 1.0) ** 2
            level = levels[-1][1] + fresh * (level - levels[-1][1])
            error = self._error + max(fresh, 0.1) * (error - self._error)
        levels.append((reading.time_s, level))
        self._error, self._slope_per_s = error, 0.0
        span_s = reading.time_s - levels[0][0]
        if baseline_s is None or span_s < _LEAST_TREND_S or level * baseline_s**2 > _TREND_FROM:
            return
        first, middle = levels[0][1], levels[len(levels) // 2][1]
        if (first - level) * baseline_s**2 > _LEAST_FALL:
            self._slope_per_s = -2 * max(min(first - middle, middle - level), 0.0) / span_s
