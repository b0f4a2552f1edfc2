"""What the crew have said is going on, and the limits that follow from it. Pure."""

import math
from collections.abc import Mapping, Sequence

from monitor.errors import InputError
from monitor.stability.freeboard import freeboard_model, tonnes_per_m
from monitor.stability.in_force import limits_in_force
from monitor.stability.limits import VesselLimits
from monitor.status.band import Band, LimitZone, by_zone
from monitor.vessel.model import CatchPlace, Vessel
from monitor.watch._catch_entry import CatchEntry
from monitor.watch._floors import with_floors
from monitor.watch._tightened import AS_FILED, Tightening, tightened
from monitor.watch._unweighed import unweighed
from monitor.watch.remembered import Memory

LIFT_CHOICE_LASTS_S = 3600.0
ANY_PLACE = ""
_MOST_STATES = 500
_SEARCHED_DEG, _FOUND_WITHIN_DEG = 90.0, 0.02


class Loading:
    def __init__(
        self, vessel: Vessel, limits: VesselLimits, catch_by_place_t: Mapping[str, float], catch_lost: bool
    ) -> None:
        self.limits = limits
        self.catch_lost = catch_lost  # until the crew give it again
        self.entry = CatchEntry(Memory(), 0.0)
        self.lift_names = tuple(lift.name for lift in vessel.lifts)
        self.lift: str | None = None
        self.tightening = AS_FILED
        self.catch_by_place_t: dict[str, float] = {}
        # The places and the catch in them, from before a change of her description took one away.
        self.as_entered: tuple[Sequence[CatchPlace], dict[str, float]] | None = None
        # A place that the vessel file no longer has still holds its weight, in the strictest place.
        for place, catch_t in catch_by_place_t.items():
            known = place if place in limits.catch_places else ANY_PLACE
            self.catch_by_place_t[known] = self.catch_by_place_t.get(known, 0.0) + catch_t
        self._vessel = vessel
        self._heel_limits: dict[tuple[float, float, bool], Band] = {}
        self._lift_needed_at_s = 0.0
        self._apply()

    def choose_lift(self, now_s: float, name: str | None) -> None:
        if name is not None and name not in self.lift_names:
            choices = ", ".join(map(repr, self.lift_names)) or "none"
            raise InputError(f"There is no lift named {name[:80]!r}. This boat has: {choices}")
        self.lift, self._lift_needed_at_s = name, now_s
        self._apply()

    def take_limits(self, limits: VesselLimits) -> None:
        """For the same boat. The lift in use and the catch aboard stay as they are."""
        self.limits = limits
        self._apply()

    def tighten(self, tightening: Tightening) -> None:
        """For the boat as she is measured to be."""
        self.tightening = tightening
        self._apply()

    def own_trim_deg(self, trim_deg: float) -> float:
        """Less what a fast boat takes at speed."""
        return max(trim_deg - self._vessel.running_trim_deg, 0.0) if trim_deg > 0 else trim_deg

    def lift_choice_lapsed(self, now_s: float, loaded: bool) -> bool:
        if loaded:
            self._lift_needed_at_s = now_s
        if self.lift is None or now_s - self._lift_needed_at_s < LIFT_CHOICE_LASTS_S:
            return False
        self.choose_lift(now_s, None)
        return True

    def set_catch(self, catch_t: float, place: str | None, add: bool) -> None:
        """With no place, setting gives the whole catch aboard."""
        if place and place not in self.limits.catch_places:
            choices = ", ".join(map(repr, self.limits.catch_places)) or "none"
            raise InputError(f"There is no place for catch named {place[:80]!r}. This boat has: {choices}")
        key = place or ANY_PLACE
        aboard_t = dict(self.catch_by_place_t) if add or place else {}
        aboard_t[key] = round(catch_t + (aboard_t.get(key, 0.0) if add else 0.0), 6)
        # No hull is deeper than it is wide.
        most_t = self._vessel.length_m * self._vessel.beam_m**2
        if not (aboard_t[key] >= 0 and sum(aboard_t.values()) <= most_t):
            raise InputError(
                f"A catch of {aboard_t[key]:g} t is not possible on this boat. "
                f"Give it in tonnes, from 0 to {most_t:.0f}"
            )
        self.catch_by_place_t = {name: weight_t for name, weight_t in aboard_t.items() if weight_t}
        self.catch_lost, self.as_entered = self.catch_lost and add, None
        self._apply()

    def freeboards_m(
        self, heel_deg: float, trim_deg: float, load_t: float, *, lifting: bool
    ) -> tuple[float, float, Band]:
        """The least along her side, the least at her ends, and the limits for the latter."""
        if not lifting:
            trim_deg = self.own_trim_deg(trim_deg)
        added_t, band = self.aboard_t + load_t, self.in_force.quarter_freeboard_m
        side_m, ends_m = self.freeboard.side_and_ends_m(heel_deg, trim_deg, added_t)
        if band.amber is not None and ends_m < band.amber:
            _, upright_m = self.freeboard.side_and_ends_m(0.0, trim_deg, added_t)
            band = self.in_force.at_heeled_quarter(upright_m - ends_m)
        return side_m, ends_m, band

    def is_green_as_filed(self, heel_deg: float, trim_deg: float, load_t: float) -> bool:
        """By her heel and her side, with only the catch that was entered."""
        side_m, _ = self.freeboard.side_and_ends_m(heel_deg, trim_deg, self.catch_t + load_t)
        heels_deg, sides_m = self._as_filed.heel_deg, self._as_filed.freeboard_m
        return all(
            limit is None or abs(heel_deg) < limit for limit in (heels_deg.amber, heels_deg.red)
        ) and all(limit is None or side_m > limit for limit in (sides_m.amber, sides_m.red))

    def freeboard_heel_deg(self, trim_deg: float, load_t: float, *, lifting: bool) -> Band:
        """The heel at which her side or an end reaches each limit. It is 0 if one has already."""
        # Rounded finer than a dial shows, so that most passes need no search.
        state = round(trim_deg, 1), round(load_t * 20) / 20, lifting
        if state not in self._heel_limits:
            if len(self._heel_limits) > _MOST_STATES:
                self._heel_limits.clear()
            self._heel_limits[state] = by_zone(lambda zone: self._heel_at_deg(zone, *state))
        return self._heel_limits[state]

    def _heel_at_deg(self, zone: LimitZone, trim_deg: float, load_t: float, lifting: bool) -> float | None:
        def is_past(heel_deg: float) -> bool:
            side_m, ends_m, ends_band = self.freeboards_m(heel_deg, trim_deg, load_t, lifting=lifting)
            pairs = (side_m, self.in_force.freeboard_m.of(zone)), (ends_m, ends_band.of(zone))
            return any(limit_m is not None and has_m < limit_m for has_m, limit_m in pairs)

        within_deg, past_deg = 0.0, _SEARCHED_DEG
        if is_past(within_deg):
            return within_deg
        if not is_past(past_deg):
            return None
        while past_deg - within_deg > _FOUND_WITHIN_DEG:
            middle_deg = (within_deg + past_deg) / 2
            within_deg, past_deg = (within_deg, middle_deg) if is_past(middle_deg) else (middle_deg, past_deg)
        return within_deg

    def _plausible_catch_t(self) -> float:
        """The least of what would halve her freeboard, half her own weight, and twice her red limit."""
        vessel, red_t = self._vessel, self.in_force.catch_t.red
        bounds_t = [tonnes_per_m(vessel) * vessel.freeboard_m / 2, *([2 * red_t] if red_t else [])]
        return min(bounds_t + [condition.displacement_t / 2 for condition in vessel.conditions])

    def _with_weighed_catch_t(self) -> dict[str, float]:
        """Weight that nobody entered counts against a typed limit on catch, where she may carry most."""
        by_place_t, weighed_t = self.catch_by_place_t, self.tightening.weighed_t
        roomiest = max(self.limits.catch, key=lambda each: each.alone.catch_t.red or math.inf, default=None)
        kinds = {place.name: place.kind for place in self._vessel.catch_places}
        if not (weighed_t and roomiest and roomiest.typed and kinds[roomiest.name] in ("hold", None)):
            return by_place_t
        return by_place_t | {roomiest.name: by_place_t.get(roomiest.name, 0.0) + weighed_t}

    def _apply(self) -> None:
        self._heel_limits.clear()
        self.catch_t = sum(self.catch_by_place_t.values(), 0.0)
        self.freeboard = freeboard_model(self._vessel, self.lift)
        self.filed_freeboard_m = self.freeboard.side_and_ends_m(0.0, 0.0, 0.0)[0]
        self.aboard_t = self.catch_t + self.tightening.deeper_m * self.freeboard.tonnes_per_m
        judged_t = self._with_weighed_catch_t()
        self.judged_catch_t = sum(judged_t.values(), 0.0)
        self.in_force = limits_in_force(self.limits, self.lift, judged_t)
        unladen = limits_in_force(self.limits, self.lift)
        if not self._vessel.load_cells:
            self.in_force = unweighed(self.in_force, unladen, self.limits, self.catch_t)
        if self.catch_t:
            self.in_force = with_floors(self.in_force, unladen, self.freeboard, self.catch_t)
        self._as_filed = self.in_force
        if self.tightening != AS_FILED:
            self.in_force = tightened(
                self.in_force, unladen, self.limits, self.tightening, self.freeboard, self.aboard_t
            )
        self.plausible_catch_t = self._plausible_catch_t()
