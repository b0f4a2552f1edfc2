"""Flow past the hull changes the pressure by some tenths of V²/2g, and there is no speed log. Pure.

It is usually suction, which would make her look light. Speed changes quickly and weight slowly, so a quick
fall is taken for speed, and the level from before it holds. A slow rise after that may be weight, or only
her easing down, or the tide. Those two end at the old level, so it is weight once it goes on past it or,
at sea, for longer than any boat takes to ease down.

Where the flow rams the port instead, a quick rise is excused only if she was seen to gain speed.
"""

import math
from collections import deque

_FALL_S, _FALL_M = 60, 0.025  # more than a crane or a pump lands in that time
_RISE_S, _RISE_M = 12, 0.015
_SAME_M, _NEAR_M = 0.02, 0.035
_PAST_M = 0.08  # a haul or two may have come aboard unseen before she eased down
_SPELL_S, _SPELLS, _SPELL_M, _STEADY_M = 100, 5, 0.005, 0.05  # a rise in each spell, and in all remembered
_GAINS_S = 900
_LANDING_S = 200  # no boat gains speed for so long in flat water
_BACK_S = 300  # lying at the old level, after which nothing was hidden
_FUEL_MPS = 0.01 / 3600  # the pace at which a held level may fall
_RAM_SHARE = 0.3  # of V²/2g
_HULL_SPEED_HEAD = 0.08  # V²/2g at hull speed, as a share of her length
_SPEED_CHANGE_MPS = 0.7
_LINGERS_S = 40  # as long as the level lags


class Flow:
    """Called once a second."""

    def __init__(self, length_m: float) -> None:
        self._most_ram_m = _RAM_SHARE * _HULL_SPEED_HEAD * length_m
        self._floor_m, self._back_at_m, self._is_weight = -math.inf, math.inf, False
        self.forget()

    @property
    def holding(self) -> bool:
        return self._floor_m > -math.inf

    @property
    def undecided_m(self) -> float:
        """A slow rise at speed, which may yet turn out to be weight."""
        return 0.0 if self._is_weight else max(self._gained_m, 0.0)

    def forget(self) -> None:
        self._release()
        self._ram_m = self._ram_before_slowing_m = 0.0
        self._lasting_m: deque[float] = deque(maxlen=_FALL_S)
        self._levels_m: deque[float] = deque(maxlen=_FALL_S)
        self._speeding_s = self._slowing_s = self._falling_s = 0

    def begin_at_sea(self, known_m: float) -> None:
        """She may be under way already, so a reading lighter than this is taken for suction."""
        self._floor_m = max(self._floor_m, known_m)

    def without(self, level_m: float, scatter_m: float, speed_change_mps: float, calm: bool = False) -> float:
        levels_m, lasting_m = self._levels_m, self._lasting_m
        first, step_m = not levels_m, level_m - levels_m[-1] if levels_m else 0.0
        levels_m.append(level_m)
        falling = levels_m[0] - level_m > max(_FALL_M, 4 * scatter_m)
        rising = level_m - levels_m[max(-_RISE_S, -len(levels_m))] > _RISE_M + 4 * scatter_m
        self._follow_ram(level_m, step_m, rising, falling, speed_change_mps)
        own_m = level_m - self._ram_m

        self._falling_s = self._falling_s + 1 if falling and calm else 0
        if self._falling_s > _LANDING_S:
            self._release()
            lasting_m.clear()
        elif falling and lasting_m[0] - own_m > _SAME_M and lasting_m[0] > self._floor_m:
            self._floor_m = lasting_m[0]
            if self._is_weight:
                self._gained_m, self._is_weight = 0.0, False  # it is in the new floor
                self._gains_m.clear()
        if self.holding:
            self._floor_m -= _FUEL_MPS
            if not (rising or falling):
                self._gained_m = max(self._gained_m + step_m, -_SAME_M)
            self._gains_m.append(self._gained_m)
            if not (calm or self._is_weight) and self._has_risen_steadily(scatter_m):
                self._gained_m, self._is_weight = self._gained_m - max(self._gains_m[0], 0.0), True
            self._settle(own_m, rising or first)
        held_m = max(own_m, self._floor_m + self._gained_m * self._is_weight)
        # What came quickly may leave quickly: a sea on deck, or a lift that no cell weighs.
        lasting = lasting_m and held_m > self._floor_m + self._gained_m * self._is_weight
        lasting_m.append(min(held_m, lasting_m[-1] + _FALL_M / _FALL_S) if lasting else held_m)
        return held_m

    def _has_risen_steadily(self, scatter_m: float) -> bool:
        gains_m, span_s = self._gains_m, _SPELLS * _SPELL_S
        if len(gains_m) <= span_s or gains_m[-1] - gains_m[0] < _STEADY_M + 4 * scatter_m:
            return False
        backs_s = range(1, span_s, _SPELL_S)
        return all(gains_m[-back] - gains_m[-back - _SPELL_S] > _SPELL_M for back in backs_s)

    def _settle(self, own_m: float, rising: bool) -> None:
        held_m = self._floor_m + self._gained_m * self._is_weight
        back = own_m > held_m - _NEAR_M or abs(own_m - self._floor_m) < _SAME_M
        if not back or abs(own_m - self._back_at_m) > _SAME_M:
            self._back_s, self._back_at_m = 0, own_m
        self._back_s += 1
        if (rising and own_m > held_m - _SAME_M) or self._back_s > _BACK_S:
            self._release()
        elif own_m > self._floor_m + _PAST_M:
            self._is_weight = True

    def _release(self) -> None:
        self._floor_m, self._gained_m, self._is_weight, self._back_s = -math.inf, 0.0, False, 0
        self._back_at_m = math.inf
        self._gains_m: deque[float] = deque(maxlen=_GAINS_S)

    def _follow_ram(
        self, level_m: float, step_m: float, rising: bool, falling: bool, change_mps: float
    ) -> None:
        if change_mps < -_SPEED_CHANGE_MPS and not self._slowing_s:
            self._ram_before_slowing_m = self._ram_m
        if self._slowing_s == 1 and self._ram_m >= self._ram_before_slowing_m:
            self._ram_m = 0.0  # she has slowed and it has not fallen, so it was weight after all
        self._slowing_s = _LINGERS_S if change_mps < -_SPEED_CHANGE_MPS else max(self._slowing_s - 1, 0)
        self._speeding_s = _LINGERS_S if change_mps > _SPEED_CHANGE_MPS else max(self._speeding_s - 1, 0)
        if self._speeding_s and rising and not (self.holding or self._slowing_s):
            self._ram_m = min(max(self._ram_m + step_m, 0.0), self._most_ram_m)
        elif self._ram_m and falling:
            self._ram_m = max(min(self._ram_m + step_m, level_m - next(iter(self._lasting_m), 0.0)), 0.0)
