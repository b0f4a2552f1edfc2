"""Her present condition: one estimate of displacement, trim and GM, put through Deakin's measure. Pure."""

import math
from typing import NamedTuple

from monitor.stability._evidence import Evidence, Measured, Stiffness
from monitor.stability._laden import Boat
from monitor.stability._present_table import PresentTable
from monitor.stability._stowage import FUEL_TRIM_DEG, Stowage, expected, stowage
from monitor.status.band import Band, LimitZone, by_zone
from monitor.status.condition import Evidence as Kind
from monitor.vessel.booklet import interpolate

_FILED_GM_ERROR, _GUESSED_GM_ERROR = 0.05, 0.22  # the latter is from her period and beam alone
# A boat with no data is taken to leave port at least so far inside her zone, and at most so far from amber.
_USUAL_MARGIN, _GREATEST_MARGIN = 1.6, 2.0
_WIND_LIST_DEG = 3.0
CLEARS_AT = 1.15  # of a zone's sea
# The less she has in hand, the less loss is put down to error: an amber is then not far wrong in any case.
_MARGINS, _DOUBTS = (1.35, _USUAL_MARGIN), (0.3, 1.0)
_SOFTEST = 0.5  # of her stiffness. Below it, her levers at the limit no longer go as her GM


class Estimate(NamedTuple):
    displacement_t: Measured
    gm_m: Measured | None  # None: she has no data, and has not rolled
    baseline_gm_m: float | None
    expected_gm_m: float  # with the catch entered
    weighed_t: float  # more than was entered, by her draught or, failing that, at least by her trim
    softer: bool  # her GM is measured to be less than expected
    seastate_m: float  # critical, at the cautious end
    load_left: Band  # the share of each limit that remains
    heel_left: Band
    evidence: tuple[Kind, ...]

    @property
    def differs(self) -> bool:
        return self.softer or self.weighed_t > 0


def estimate(table: PresentTable, evidence: Evidence, zones_m: Band, best_zone: str) -> Estimate:
    """`zones_m` has the seas at which amber and red begin, and `best_zone` is hers by her file."""
    boat = _boat(table, evidence)
    found = _judged(boat, evidence, stowage(boat, evidence), zones_m, best_zone)
    if not (evidence.by_roll or evidence.by_lifts):
        return found
    # A loss too small to tighten her limits for may still be enough to change her zone.
    next_m = zones_m.of("amber" if best_zone == "green" else "red") or 0.0
    unmeasured = evidence._replace(by_roll=None, by_lifts=None)
    margin = _judged(boat, unmeasured, stowage(boat, unmeasured), zones_m, best_zone).seastate_m / next_m
    if (doubt := interpolate(margin, _MARGINS, _DOUBTS)) >= 1:
        return found
    wary = _judged(boat, evidence, stowage(boat, evidence, doubt), zones_m, best_zone)
    return wary if wary.softer and wary.seastate_m < CLEARS_AT * next_m else found


def _judged(boat: Boat, evidence: Evidence, found: Stowage, zones_m: Band, best_zone: str) -> Estimate:
    table, added_t, gm_m = boat.table, found.cautious.added_t, boat.gm_m(found.cautious)
    trim_deg = max(evidence.trim_deg - FUEL_TRIM_DEG, 0.0)
    list_deg = max(abs(evidence.list_deg) - _WIND_LIST_DEG, 0.0)

    baseline_m = table.seastate_m(0.0, boat.baseline_gm_m)
    scale = 1.0
    if table.gm_m is None and best_zone != "red":
        least_m = _USUAL_MARGIN * (zones_m.of("amber" if best_zone == "green" else "red") or 0.0)
        most_m = _GREATEST_MARGIN * (zones_m.amber or math.inf)
        scale = min(max(least_m, baseline_m), most_m) / max(baseline_m, 0.01)
    # Heel limits are counted from upright, so her list must not be taken off them as well.
    upright_m = scale * table.seastate_m(added_t, gm_m, trim_deg)
    limited_m = scale * min(baseline_m, table.weakest_seastate_m or math.inf)

    def left(zone: LimitZone, stiffness: float = 1.0) -> float:
        """A load goes as the sea that she has in hand, and a deeper boat dips her deck edge sooner."""
        zone_m = zones_m.of(zone) or 0.0
        in_hand = (upright_m - zone_m) / (limited_m - zone_m) if limited_m > zone_m else upright_m / zone_m
        return min(
            max(in_hand * table.displacement_t / (table.displacement_t + added_t) / stiffness, 0.0), 1.0
        )

    gm_known = table.gm_m is not None or evidence.baseline_period_s is not None
    others: dict[Kind, object] = {
        "catch": found.entered.added_t,
        "draught": evidence.sinkage_m,
        "trim": trim_deg or (found.weighed_t.value and not evidence.sinkage_m),
        "list": list_deg,
    }
    return Estimate(
        _displacement_t(table, evidence, found),
        _gm_m(boat, evidence, found) if gm_known else None,
        boat.baseline_gm_m if gm_known else None,
        boat.gm_m(found.entered),
        found.weighed_t.value,
        found.softer,
        scale * table.seastate_m(added_t, gm_m, trim_deg, list_deg),
        by_zone(left),
        by_zone(lambda zone: left(zone, max(boat.lift_share(found.cautious), _SOFTEST))),
        (*found.kinds, *(kind for kind, seen in others.items() if seen)),
    )


def expected_roll_share(table: PresentTable, evidence: Evidence) -> float:
    """Of her stiffness as filed, by the weight that is known to be aboard."""
    boat = _boat(table, evidence)
    return boat.roll_share(expected(boat, evidence))


def _boat(table: PresentTable, evidence: Evidence) -> Boat:
    period_s = evidence.baseline_period_s
    return Boat(table, period_s and period_s * math.sqrt(evidence.baseline_share))


def _displacement_t(table: PresentTable, evidence: Evidence, found: Stowage) -> Measured:
    likely_t, sinkage_m = found.likely.added_t, evidence.sinkage_m
    supposed_t = max(likely_t - found.entered.added_t - found.weighed_t.value, 0.0)
    return Measured(
        table.displacement_t + (likely_t if sinkage_m is None else table.tonnes_for(sinkage_m.value)),
        math.hypot(table.displacement_error_t, found.weighed_t.uncertainty, supposed_t / 2),
    )


def _gm_m(boat: Boat, evidence: Evidence, found: Stowage) -> Measured:
    gm_m = boat.gm_m(found.likely) if found.measured_gm_m is None else found.measured_gm_m
    share_error = math.hypot(
        (evidence.by_roll or evidence.by_lifts or Stiffness(1, 0)).uncertainty,
        _GUESSED_GM_ERROR if boat.table.gm_m is None else _FILED_GM_ERROR,
    )
    return Measured(gm_m, abs(gm_m) * share_error)
