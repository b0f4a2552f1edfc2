"""One quantity against one pair of limits: quick to get worse, slow to get better."""

import math
from typing import NamedTuple

from monitor.motion._scalar import greater
from monitor.status.band import Band

GREEN, AMBER, RED = 0, 1, 2

CLEAR_S = 3.0
# A value that hovers at a limit waits out a whole wave, or every crest would be a new alarm.
HOVERING_CLEAR_S = 8.0
# A zone that comes back within this long then waits as long to clear, so that the lamps do not flicker.
_CAME_BACK_S = 30.0


class Reading(NamedTuple):
    """When not fresh, `value` is the last one seen. That may keep a zone bad, but never make it good."""

    value: float | None
    fresh: bool


class Finding(NamedTuple):
    quantity: str
    level: int
    reading: Reading
    limit: float | None  # of the level that it is at
    excess: float  # how far past that limit, in margins; negative while it waits to clear


class Gauge:
    def __init__(self, quantity: str, least_margin: float, *, less_is_worse: bool = False) -> None:
        self._quantity = quantity
        self._least_margin = least_margin
        self._less_is_worse = less_is_worse
        self._past_at_s = [-math.inf] * 3
        self._near_at_s = [-math.inf] * 3
        self._left_at_s = [-math.inf] * 3
        self._came_back = [False] * 3
        self._level = GREEN
        self._green = Finding(quantity, GREEN, Reading(None, True), None, 0.0)
        self._level_at_failure: int | None = None

    def judge(self, now_s: float, reading: Reading, band: Band, red_stays_s: float = 0.0) -> Finding:
        """`red_stays_s` is for a boat that is losing stability, whose red is expected back."""
        if reading.fresh:
            self._level_at_failure = None
            if self._level == GREEN and self._inside(reading.value, band):
                return self._green
        elif self._level_at_failure is None:
            self._level_at_failure = self._level

        finding = Finding(self._quantity, GREEN, reading, None, 0.0)
        for level, limit in ((AMBER, band.amber), (RED, band.red)):
            excess = self._excess(reading.value, limit)
            # As on a notice: "4.5 to 7.5 t" is amber at both ends, and "at least 47 cm" is green.
            past = excess > 0 or (excess == 0 and level == AMBER and not self._less_is_worse)
            if past or level <= (self._level_at_failure or GREEN):
                self._past_at_s[level] = now_s
            if excess > -1:
                self._near_at_s[level] = now_s
            hovering = now_s - self._near_at_s[level] < CLEAR_S
            if self._level < level:
                self._came_back[level] = past and now_s - self._left_at_s[level] < _CAME_BACK_S
            wait_s = _CAME_BACK_S if self._came_back[level] else HOVERING_CLEAR_S if hovering else CLEAR_S
            if level == self._level == RED:
                wait_s = greater(wait_s, red_stays_s)
            if now_s - self._past_at_s[level] < wait_s:
                finding = Finding(self._quantity, level, reading, limit, excess)
                self._left_at_s[level] = now_s
        self._level = finding.level
        return finding

    def _inside(self, value: float | None, band: Band) -> bool:
        """The usual case, and so worth answering quickly."""
        amber, red = band.amber, band.red
        if value is None:
            return False
        if self._less_is_worse:
            return (amber is None or value > amber) and (red is None or value > red)
        return (amber is None or -amber < value < amber) and (red is None or -red <= value <= red)

    def _excess(self, value: float | None, limit: float | None) -> float:
        if value is None or limit is None:
            return -math.inf
        if self._less_is_worse:
            return (limit - value) / self._least_margin
        return (abs(value) - limit) / greater(self._least_margin, 0.1 * limit)
