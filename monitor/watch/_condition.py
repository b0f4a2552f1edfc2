"""Turns the estimate of her present condition into a zone, limits, and what a restart begins with. Pure."""

import math

from monitor.motion.estimator import MotionEstimator
from monitor.motion.state import Motion
from monitor.motion.stiffness import StiffnessWatch
from monitor.stability._evidence import Evidence, Measured
from monitor.stability._present import CLEARS_AT, Estimate, estimate
from monitor.stability.zones import zone_below
from monitor.status.band import Band, by_zone
from monitor.status.condition import PresentCondition
from monitor.status.limits import BestZone
from monitor.status.message import Message
from monitor.watch import _condition_words as words
from monitor.watch._gathered import Gathered
from monitor.watch._sinking import Settling
from monitor.watch._tightened import AS_FILED, Tightening
from monitor.watch._water import Water
from monitor.watch.alerts import RANK, Alert
from monitor.watch.loading import Loading
from monitor.watch.remembered import Held

_ESTIMATE_EVERY_S = 5.0
_CLEARS_AFTER_S = 90.0
_LIMIT_STEP, _SINKAGE_STEP_M = 0.06, 0.015  # less is not worth changing her limits for
_HELD_STEP = 0.03  # of her stiffness, or metres
_TRIM_STEP_DEG, _LIST_STEP_DEG = 0.3, 1.5


class Condition:
    def __init__(self, loading: Loading, held: Held) -> None:
        self.present: PresentCondition | None = None
        self.alert: Alert | None = None
        self.why: tuple[tuple[str, Message], ...] = ()
        self.softer = False
        self.expected_share = 1.0  # of her baseline GM, with the catch entered
        self.expected_sinkage_m = 0.0
        self.held = held  # what a restart should begin with
        self._loading = loading
        self._gathered = Gathered(loading, held)
        self._zone: BestZone = held.zone
        self._settling: Settling | None = None
        self._clear_since_s, self._due_s = math.inf, -math.inf
        self._evidence: Evidence | None = None
        self._limits = loading.limits

    @property
    def dipping(self) -> bool:
        return self._gathered.dipping

    def roll_is_held(self, now_s: float) -> bool:
        return self._gathered.roll.is_held(now_s)

    def forget_held(self, now_s: float) -> None:
        """The skipper has said why, so a better zone need not wait."""
        self._gathered.forget_held(now_s)
        self._clear_since_s = self._due_s = -math.inf

    def each_second(
        self,
        now_s: float,
        motion: Motion,
        estimator: MotionEstimator,
        lifts: StiffnessWatch,
        water: Water,
        *,
        at_ease: bool,
        roll_tested: bool,
    ) -> None:
        """`at_ease`: nothing hangs and she is not running, so her list and trim are her own."""
        loading, table, gathered = self._loading, self._loading.limits.present, self._gathered
        if table is None:
            return
        draught, before = water.draught, self._evidence
        gathered.each_second(now_s, table, motion, draught, at_ease)
        self._settling = water.settling
        moved = bool(water.settling) != bool(self.held.settling)
        moved |= before is None or before.catch_by_place_t is not loading.catch_by_place_t
        moved |= bool(before and draught and _has_moved(before.sinkage_m, draught.sinkage_m))
        if now_s < self._due_s and not moved and loading.limits is self._limits:
            return
        self._due_s, self._limits = now_s + _ESTIMATE_EVERY_S - 0.5, loading.limits

        self._evidence = gathered.evidence(
            now_s,
            table,
            estimator,
            lifts,
            draught,
            high_water=water.high,
            roll_tested=roll_tested,
            softer=self.softer,
        )
        found = estimate(table, self._evidence, loading.limits.seastate_m, loading.in_force.best_zone)
        weight_is_held = draught.held if draught else gathered.lying.is_held(now_s)
        held = (found.softer and gathered.stiffness_is_held(now_s)) or (
            found.weighed_t > 0 and weight_is_held
        )
        self._take_up(now_s, found, self._evidence, held or water.settling_is_held)

    def _take_up(self, now_s: float, found: Estimate, evidence: Evidence, held: bool) -> None:
        loading, table = self._loading, self._loading.limits.present
        assert table is not None
        differs, self.softer = found.differs, found.softer
        self._follow_zone(now_s, found.seastate_m if differs else math.inf, loading.limits.seastate_m)
        self.expected_share = found.expected_gm_m / (found.baseline_gm_m or math.inf) or 1.0
        self.expected_sinkage_m = loading.catch_t * table.sinkage_m_per_t
        self.why = words.why(found, evidence.sinkage_m is not None, evidence.list_deg)
        self.alert = None
        if RANK[self._zone] > RANK[loading.in_force.best_zone]:
            limit_m = loading.limits.seastate_m.of("red" if self._zone == "red" else "amber") or 1.0
            self.alert = words.alert(self._zone, self.why, found, (1 - found.seastate_m / limit_m) / 0.2)
        self._tighten(found, evidence)
        self._keep(found, evidence)
        gm_m = found.gm_m or (None, None)
        lasting = self._gathered.lying.lasting_deg is not None
        self.present = PresentCondition(
            zone=self._zone,
            displacement_t=found.displacement_t.value,
            displacement_uncertainty_t=found.displacement_t.uncertainty,
            unentered_t=found.weighed_t,
            trim_deg=evidence.trim_deg if lasting else None,
            list_deg=evidence.list_deg if lasting else None,
            gm_m=gm_m[0],
            gm_uncertainty_m=gm_m[1],
            gm_measured=bool(found.gm_m and (evidence.by_roll or evidence.by_lifts)),
            baseline_gm_m=found.baseline_gm_m,
            critical_seastate_m=found.seastate_m if found.gm_m or differs else None,
            evidence=found.evidence,
            held=held,
        )

    def _follow_zone(self, now_s: float, seastate_m: float, zones_m: Band) -> None:
        zone = zone_below(seastate_m, zones_m)
        cleared = zone_below(seastate_m / CLEARS_AT, zones_m)
        if RANK[cleared] >= RANK[self._zone]:
            self._clear_since_s = math.inf
        else:
            self._clear_since_s = min(self._clear_since_s, now_s)
            if now_s - self._clear_since_s >= _CLEARS_AFTER_S:
                self._zone, self._clear_since_s = cleared, math.inf
        if RANK[zone] > RANK[self._zone]:
            self._zone = zone

    def _tighten(self, found: Estimate, evidence: Evidence) -> None:
        loading, table = self._loading, self._loading.limits.present
        assert table is not None
        before, deeper_m = loading.tightening, 0.0
        if evidence.sinkage_m is not None:
            deeper_m = evidence.sinkage_m.value + loading.filed_freeboard_m - table.freeboard_m
            deeper_m = max(deeper_m - loading.catch_t / loading.freeboard.tonnes_per_m, 0.0)
        left = found if found.differs else AS_FILED
        trim_deg = max(evidence.trim_deg, 0.0) if found.differs else 0.0
        now = Tightening(
            _stepped(before.load_left, left.load_left),
            _stepped(before.heel_left, left.heel_left),
            before.deeper_m if deeper_m and abs(deeper_m - before.deeper_m) < _SINKAGE_STEP_M else deeper_m,
            before.weighed_t,
            before.trim_deg if trim_deg and abs(trim_deg - before.trim_deg) < _TRIM_STEP_DEG else trim_deg,
        )
        if now.deeper_m != before.deeper_m or bool(found.weighed_t) != bool(before.weighed_t):
            now = now._replace(weighed_t=found.weighed_t if evidence.sinkage_m else 0.0)
        if now != before:
            loading.tighten(now)

    def _keep(self, found: Estimate, evidence: Evidence) -> None:
        """Each change is a write to the card."""
        softer, sinkage_m = found.softer or self._zone != "green", evidence.sinkage_m
        held = Held(
            evidence.by_roll if softer else None,
            evidence.by_lifts if softer else None,
            sinkage_m.value if sinkage_m and found.weighed_t else None,
            self._settling,
            self._zone,
            self._gathered.lying.lasting_deg if found.differs else None,
            self._gathered.baseline.share,
            self._gathered.baseline.tested_at_share,
        )
        changed = _kinds(held) != _kinds(self.held)
        if changed or math.dist(_figures(held), _figures(self.held)) > _HELD_STEP:
            self.held = held


def _kinds(held: Held) -> tuple[object, ...]:
    return held.zone, bool(held.settling), bool(held.lying_deg), held.baseline_share < 1


def _figures(held: Held) -> list[float]:
    list_deg, trim_deg = held.lying_deg or (0.0, 0.0)
    return [
        *(each[0] if each else 2.0 for each in (held.roll, held.lifts)),
        held.sinkage_m or 0.0,
        held.baseline_share,
        held.baseline_tested_at_share,
        _HELD_STEP * list_deg / _LIST_STEP_DEG,
        _HELD_STEP * trim_deg / _TRIM_STEP_DEG,
    ]


def _has_moved(before: Measured | None, now: Measured | None) -> bool:
    return now is not None and (before is None or abs(now.value - before.value) > _SINKAGE_STEP_M)


def _stepped(before: Band, now: Band) -> Band:
    """Down in small steps, and up in larger ones."""

    def share(was: float, is_now: float) -> float:
        return is_now if is_now in (0, 1) or not -_LIMIT_STEP < is_now - was < 2 * _LIMIT_STEP else was

    return by_zone(lambda zone: share(before.of(zone) or 0.0, now.of(zone) or 0.0))
