"""Catch comes aboard in steps, or slowly. Water comes without a pause. Pure."""

import math
from collections import deque
from typing import NamedTuple


class Settling(NamedTuple):
    deeper_m: float
    within_s: float


class _Rule(NamedTuple):
    """She has sunk by `each_m` in every one of the last spells, and by `whole_m` in all."""

    spells: int
    spell_s: int
    each_m: float
    whole_m: float


_RULES = (_Rule(3, 15, 0.012, 0.07), _Rule(4, 45, 0.025, 0.16))
_WITH_HIGH_WATER = (_Rule(2, 15, 0.005, 0.02), _Rule(3, 60, 0.006, 0.03))
_GAINING_M = 0.015
_GREATEST_STEP_M = 0.03  # in a second
_STOPPED_S, _PAUSED_S, _STOPPED_M = 300, 90, 0.01


class Sinking:
    """Called once a second."""

    def __init__(self, before_restart: tuple[float, float] | None = None) -> None:
        self.found = before_restart and Settling(*before_restart)
        self._levels_m: deque[float] = deque(maxlen=181)
        self._from: tuple[float, float] | None = None  # time and level
        self._deepest_m, self._stopped_s, self._blind_s = 0.0, 0, 0

    @property
    def is_held(self) -> bool:
        """It was found, but she is not now seen to be sinking."""
        return self.found is not None and (self._blind_s > _PAUSED_S or self._stopped_s > _PAUSED_S)

    def is_gaining(self, scatter_m: float, expected_m: float) -> bool:
        """Something that nobody has entered has been coming aboard in the last minutes."""
        levels_m = self._levels_m
        least_m = max(min(levels_m, default=0.0), expected_m)
        return bool(levels_m) and levels_m[-1] - least_m > max(_GAINING_M, 3 * scatter_m)

    def forget(self) -> None:
        self.found = None

    def follow(
        self, now_s: float, level_m: float | None, scatter_m: float, expected_m: float, high_water: bool
    ) -> None:
        """`expected_m` is where the catch entered would put her. With no level, what was found holds."""
        self._blind_s = self._blind_s + 1 if level_m is None else 0
        if level_m is None:
            self._levels_m.clear()
            return
        if self._levels_m and (jump_m := level_m - self._levels_m[-1]) > _GREATEST_STEP_M:
            # No average moves so fast: weight that her speed had hidden has just been counted.
            self._levels_m = deque((each + jump_m for each in self._levels_m), self._levels_m.maxlen)
        # Coming back to where she should be is only the end of a run at speed.
        self._levels_m.append(max(level_m, expected_m - 0.02) if not high_water else level_m)
        if self.found is None:
            rules = _RULES + _WITH_HIGH_WATER if high_water else _RULES
            if (rule := next((each for each in rules if self._meets(each, scatter_m)), None)) is None:
                return
            span_s = rule.spells * rule.spell_s
            self._from, self._deepest_m = (now_s - span_s, self._levels_m[-1 - span_s]), -math.inf
        elif self._from is None:
            self._from, self._deepest_m = (
                (now_s - self.found.within_s, level_m - self.found.deeper_m),
                level_m,
            )
        if level_m > self._deepest_m + _STOPPED_M:
            self._deepest_m, self._stopped_s = level_m, 0
            self.found = Settling(level_m - self._from[1], now_s - self._from[0])
        self._stopped_s += 1
        risen_again = level_m < (self._from[1] + self._deepest_m) / 2 and self._stopped_s > 60
        if risen_again or self._stopped_s > _STOPPED_S:
            self.found = None

    def _meets(self, rule: _Rule, scatter_m: float) -> bool:
        levels_m, span_s = self._levels_m, rule.spells * rule.spell_s
        if len(levels_m) <= span_s or levels_m[-1] - levels_m[-1 - span_s] < max(rule.whole_m, 6 * scatter_m):
            return False
        return all(
            levels_m[-1 - back] - levels_m[-1 - back - rule.spell_s] > rule.each_m
            for back in range(0, span_s, rule.spell_s)
        )
