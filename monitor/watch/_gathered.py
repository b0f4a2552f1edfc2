"""Gathers the evidence of her present condition, and knows which of it has faded. Pure."""

import math
from collections import deque
from statistics import fmean
from typing import NamedTuple

from monitor.motion.estimator import MotionEstimator
from monitor.motion.state import Motion
from monitor.motion.stiffness import StiffnessWatch
from monitor.stability._evidence import Evidence, Stiffness
from monitor.stability._laden import lost_to_dipping, possible_period_s
from monitor.stability._present_table import PresentTable
from monitor.watch._baseline import Baseline
from monitor.watch._draught import Draught
from monitor.watch._lying import EVERY_S, Lying
from monitor.watch._softening import Softening
from monitor.watch.loading import Loading
from monitor.watch.remembered import Held

_WELL = 0.85  # of her baseline
_LIFT_ERROR = 0.09
_LIFTS_FADE_S = 600.0
_MOMENTS = 60  # five minutes
_WATER_M = 0.03
_USUAL_TO_GREATEST_ROLL = 0.7
_ROLLING_DEG, _FIRST_PERIOD_S = 1.0, 300.0


class _Moment(NamedTuple):
    weighed_t: float | None
    undecided_t: float  # that her speed may be hiding
    dipped: float


class Gathered:
    def __init__(self, loading: Loading, held: Held) -> None:
        self.roll = Softening(held.roll and Stiffness(*held.roll))
        self.baseline = Baseline(held)
        self.lying = Lying(held.lying_deg)
        self.dipping = False  # she rolls her deck edge under
        self._loading = loading
        self._lifts = held.lifts and Stiffness(*held.lifts)
        self._lifts_seen, self._lifted_at_s = 0, -math.inf
        self._moments: deque[_Moment] = deque(maxlen=_MOMENTS)
        self._dry_t = 0.0
        self._due_s, self._start_s = -math.inf, math.inf
        self._rolling = False

    def stiffness_is_held(self, now_s: float) -> bool:
        return self.roll.is_held(now_s) and self._lifts_are_held(now_s) and not self._awaits_period(now_s)

    def forget_held(self, now_s: float) -> None:
        """What is still being measured stands."""
        if self.roll.is_held(now_s) and not self._awaits_period(now_s):
            self.roll.forget()
        if self._lifts_are_held(now_s) and not self._awaits_period(now_s):
            self._lifts = None
        if self.lying.is_held(now_s):
            self.lying.forget()

    def each_second(
        self, now_s: float, table: PresentTable, motion: Motion, draught: Draught | None, at_ease: bool
    ) -> None:
        if now_s < self._due_s:
            return
        self._due_s, self._start_s = now_s + EVERY_S - 0.5, min(self._start_s, now_s)
        weighed_m = draught.sinkage_m.value if draught and draught.sinkage_m else None
        sinkage_m = self._loading.catch_t * table.sinkage_m_per_t if weighed_m is None else weighed_m
        greatest_deg = ((motion.roll_port_deg or 0.0) + (motion.roll_starboard_deg or 0.0)) / 2
        self._rolling = greatest_deg > _ROLLING_DEG
        self.dipping = greatest_deg > table.deck_edge_deg(sinkage_m)
        self._moments.append(
            _Moment(
                None if weighed_m is None else table.tonnes_for(weighed_m),
                draught.flow.undecided_m / table.sinkage_m_per_t if draught else 0.0,
                lost_to_dipping(table, sinkage_m, _USUAL_TO_GREATEST_ROLL * greatest_deg),
            )
        )
        if at_ease and motion.heel_deg is not None:
            self.lying.add(now_s, motion.heel_deg, self._loading.own_trim_deg(motion.trim_deg or 0.0))

    def evidence(
        self,
        now_s: float,
        table: PresentTable,
        estimator: MotionEstimator,
        lifts: StiffnessWatch,
        draught: Draught | None,
        *,
        high_water: bool,
        roll_tested: bool,
        softer: bool,
    ) -> Evidence:
        sinkage_m = draught.sinkage_m if draught else None
        if draught and sinkage_m and softer:
            # A rise at speed that comes with a loss of GM is not her easing down.
            sinkage_m = sinkage_m._replace(value=sinkage_m.value + draught.flow.undecided_m)
        weighed_t = None if sinkage_m is None else table.tonnes_for(sinkage_m.value)
        self._follow_roll(estimator, self._possible_s(table, estimator), weighed_t)
        self._follow_lifts(now_s, lifts, weighed_t)
        evidence = Evidence(
            self._loading.catch_by_place_t,
            estimator.baseline_period_s,
            sinkage_m,
            self._by_roll(now_s, bool(draught)),
            self._lifts,
            *(self.lying.lasting_deg or (0.0, 0.0)),
            self._has_flooded(table, high_water, weighed_t),
            self._loading.in_force.catch_t.applies,
        )
        share = self.baseline.follow(now_s, table, evidence, self.roll, roll_tested)
        return evidence._replace(baseline_period_s=self._possible_s(table, estimator), baseline_share=share)

    def _possible_s(self, table: PresentTable, estimator: MotionEstimator) -> float | None:
        period_s = estimator.baseline_period_s
        return period_s and possible_period_s(table, period_s, self.baseline.share)

    def _follow_roll(self, estimator: MotionEstimator, baseline_s: float | None, now_t: float | None) -> None:
        reading, moments = estimator.period_reading, self._moments
        then_t, undecided_t, _ = moments[
            -min(round(reading.age_s / EVERY_S) + 1, len(moments)) if reading else -1
        ]
        if then_t is not None and now_t is not None:
            then_t = max(then_t, min(then_t + undecided_t, now_t))
        dipped = fmean(each.dipped for each in moments)
        self.roll.follow(reading, estimator.period_lost_s, baseline_s, then_t, dipped)

    def _by_roll(self, now_s: float, by_draught: bool) -> Stiffness | None:
        by_roll = self.roll.stiffness
        if by_roll is None or not self.roll.is_held(now_s):
            return by_roll
        # A roll from before the hauling began must not outvote what the lifts show now.
        outvoted = self._lifts is not None and self._lifts.share < by_roll.share
        # Nor does one that found her well vouch for a trim that has come since.
        return None if outvoted or (not by_draught and by_roll.share > _WELL) else by_roll

    def _awaits_period(self, now_s: float) -> bool:
        """After a restart at sea nothing has faded: she is about to be measured again."""
        return self._rolling and now_s - self._start_s < _FIRST_PERIOD_S

    def _lifts_are_held(self, now_s: float) -> bool:
        return now_s - self._lifted_at_s > _LIFTS_FADE_S

    def _follow_lifts(self, now_s: float, lifts: StiffnessWatch, weighed_t: float | None) -> None:
        if lifts.count != self._lifts_seen:
            self._lifts_seen, self._lifted_at_s = lifts.count, now_s
            if (share := lifts.share) is not None:
                self._lifts = Stiffness(share, _LIFT_ERROR * max(share, 0.5), weighed_t)
        elif self.roll.seen_at_s > self._lifted_at_s + _LIFTS_FADE_S:
            self._lifts = None  # she has been measured since

    def _has_flooded(self, table: PresentTable, high_water: bool, weighed_t: float | None) -> bool:
        """Weight that came with high water is water. What was aboard well before it may be catch."""
        if not high_water:
            known_t = [each.weighed_t for each in self._moments if each.weighed_t is not None]
            self._dry_t = min(known_t) if len(known_t) > _MOMENTS / 10 else 0.0
        return high_water and (weighed_t or 0.0) - self._dry_t > table.tonnes_for(_WATER_M)
