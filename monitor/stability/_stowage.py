"""From the evidence to how much is aboard, and how high. Pure.

Her file and the catch entered say what to expect. Evidence counts once it is surely worse than that. What
it leaves open is supposed to be the worst ordinary cause, which is weight on deck.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from monitor.stability._evidence import Evidence, Measured, Stiffness
from monitor.stability._laden import Boat, Laden
from monitor.stability._present_table import PresentTable, Stowed
from monitor.status.condition import Evidence as Kind
from monitor.vessel.booklet import interpolate

# A period can read a tenth long for minutes, on one heading. So a loss of stiffness counts from this share
# and this many deviations, and is let in by degrees between the two shares that follow.
_LEAST_LOSS, _SURE = 0.2, 2.0
_DOUBTED_LOSS = (0.18, 0.29)
_CAUTION = 0.5  # deviations, toward the worse
_LEAST_SINKAGE_M = 0.035
_LEAST_BY_TRIM = 0.05  # of her displacement
# As much comes and goes in any day. Tanks are mostly aft, so she trims by the head as they empty.
FUEL_TRIM_DEG, _FUEL_HEAD_TRIM_DEG = 0.5, 1.5
_USUAL_ARM = 0.2  # of her length from amidships: where a weight that trims her is likely to lie
_BILGE_SURFACE = 0.02  # of length × beam³: the free-surface moment of water across half a hold
_FOLLOWS = 0.5  # how far new weight is trusted to have gone below, after weight that was measured there


class Stowage(NamedTuple):
    entered: Laden
    weighed_t: Measured  # more than that, by her draught or, failing that, at least by her trim
    likely: Laden
    cautious: Laden
    measured_gm_m: float | None = None  # by her roll and lifts, even where the loss is too small to count
    softer: bool = False
    kinds: tuple[Kind, ...] = ()  # what shows her GM


def stowage(boat: Boat, evidence: Evidence, doubt: float = 1.0) -> Stowage:
    """`doubt` scales the loss of stiffness that is put down to error."""
    found = _placed(boat, evidence, *_entered(boat, evidence.catch_by_place_t), doubt)
    # Where nothing else judges the catch, entering it must not explain a measured loss away.
    unjudged = found.entered.added_t and not evidence.catch_is_limited
    if unjudged and (whole := _placed(boat, evidence, Laden(), 0.0, doubt)).softer:
        found = whole._replace(entered=found.entered, weighed_t=found.weighed_t)
    if found.weighed_t.value and evidence.sinkage_m is None and not found.kinds:
        found = _by_trim_alone(boat, found)
    return _as_water(boat, found) if evidence.flooded and found.weighed_t.value else found


def expected(boat: Boat, evidence: Evidence) -> Laden:
    """Her loading, as far as it is known without her roll or her lifts."""
    catch_t = evidence.catch_by_place_t if evidence.catch_is_limited else {}
    unmeasured = evidence._replace(catch_by_place_t=catch_t, by_roll=None, by_lifts=None, trim_deg=0.0)
    return stowage(boat, unmeasured).likely


def _entered(boat: Boat, by_place_t: Mapping[str, float]) -> tuple[Laden, float]:
    """And the trim that it would give her."""
    table, laden, trimming_tm = boat.table, Laden(), 0.0
    for name, tonnes in by_place_t.items():
        place = table.places.get(name) or Stowed(boat.on_deck_m, 0.0, table.length_m / 3)
        laden = Laden(laden.added_t, laden.vertical_tm + place.free_surface_tm).plus(tonnes, place.height_m)
        trimming_tm += tonnes * max(place.aft_m, 0.0)
    return laden, trimming_tm / table.trim_tm_per_deg


def _weighed_t(
    table: PresentTable, evidence: Evidence, entered_t: float, entered_trim_deg: float
) -> Measured:
    """More than was entered; 0 unless that is sure."""
    if evidence.sinkage_m is None:
        by_stern_deg = evidence.trim_deg - entered_trim_deg - FUEL_TRIM_DEG
        by_head_deg = -evidence.trim_deg - _FUEL_HEAD_TRIM_DEG
        trimming_tm = max(
            by_stern_deg * table.trim_tm_per_deg,
            by_head_deg * table.trim_tm_per_deg - entered_t * _USUAL_ARM * table.length_m,
        )
        least_t = min(trimming_tm / (table.length_m / 2), table.added_t[-1] / 2)
        return Measured(least_t if least_t > _LEAST_BY_TRIM * table.displacement_t else 0.0, 0.0)
    sinkage_m, error_m = evidence.sinkage_m
    total_t = table.tonnes_for(sinkage_m)
    sure = table.tonnes_for(sinkage_m - max(_LEAST_SINKAGE_M, _SURE * error_m)) > entered_t
    return Measured(total_t - entered_t if sure else 0.0, table.tonnes_for(sinkage_m + error_m) - total_t)


def _placed(boat: Boat, evidence: Evidence, entered: Laden, entered_trim_deg: float, doubt: float) -> Stowage:
    table, by_draught = boat.table, evidence.sinkage_m is not None
    weighed = _weighed_t(table, evidence, entered.added_t, entered_trim_deg)
    known = entered.plus(weighed.value, table.depth_m if by_draught else boat.on_deck_m)
    heavier_t = _CAUTION * weighed.uncertainty * bool(weighed.value)
    shown = _shown(boat, evidence, entered, known)
    if not shown:
        return Stowage(entered, weighed, known, known.plus(heavier_t, table.depth_m))

    loss, on_deck = (_combined(each) for each in zip(*shown.values(), strict=True))
    measured_m = boat.gm_m(_loaded(boat, known, on_deck.value, by_draught))
    softer = (
        loss.value > max(doubt * _LEAST_LOSS, _SURE * loss.uncertainty) and on_deck.value > -weighed.value
    )
    if not (softer or weighed.value):
        return Stowage(entered, weighed, known, known, measured_m, False, tuple(shown))
    lowest_t = -weighed.value * (table.depth_m - boat.lowest_m) / boat.on_deck_m * by_draught
    heaped_t = weighed.value * (1 - table.depth_m / boat.on_deck_m) * by_draught  # no more than is ordinary
    cautious_t = on_deck.value + _CAUTION * on_deck.uncertainty
    believed_t = min(
        cautious_t, max(interpolate(loss.value / doubt, _DOUBTED_LOSS, (0, 1)) * cautious_t, heaped_t)
    )
    likely, cautious = (
        _loaded(boat, known, max(t, lowest_t), by_draught) for t in (on_deck.value, believed_t)
    )
    softer = softer and boat.gm_m(likely) < (1 - _LEAST_LOSS / 4) * boat.gm_m(entered)
    cautious = cautious.plus(heavier_t, table.depth_m)
    return Stowage(entered, weighed, likely, cautious, boat.gm_m(likely), softer, tuple(shown))


def _loaded(boat: Boat, start: Laden, on_deck_t: float, by_draught: bool) -> Laden:
    """Where her weight is known, or there is no room for more, it is only moved upward."""
    room_t = max(boat.table.added_t[-1] - start.added_t, 0.0) * 0.999
    new_t = 0.0 if by_draught else min(max(on_deck_t, -start.added_t), room_t)
    return Laden(start.added_t + new_t, start.vertical_tm + on_deck_t * boat.on_deck_m)


def _shown(
    boat: Boat, evidence: Evidence, entered: Laden, known: Laden
) -> dict[Kind, tuple[Measured, Measured]]:
    """By her roll and by her lifts: the share of stiffness lost, and the weight on deck that would do it."""
    kinds: tuple[tuple[Kind, Stiffness | None, Callable[[Laden], float], float], ...] = (
        ("roll period", evidence.by_roll, boat.roll_share, evidence.baseline_share),
        ("lifts", evidence.by_lifts, boat.lift_share, 1.0),
    )
    shown = {}
    for kind, seen, share_of, at_baseline in kinds:
        if seen is not None:
            of_filed = Stiffness(seen.share * at_baseline, seen.uncertainty * at_baseline, seen.weighed_t)
            # What is only supposed of the weight that she had at her baseline is no measured loss.
            expected_share = min(share_of(entered), max(share_of(known), at_baseline), 1.0)
            shown[kind] = (
                Measured(expected_share - of_filed.share, of_filed.uncertainty),
                _on_deck_t(boat, evidence.sinkage_m, entered, known, of_filed, share_of),
            )
    return shown


def _on_deck_t(
    boat: Boat,
    sinkage_m: Measured | None,
    entered: Laden,
    known: Laden,
    seen: Stiffness,
    share_of: Callable[[Laden], float],
) -> Measured:
    """Stiffness is minutes old when it is read, so it speaks of the weight that she had then."""
    table, by_draught, then = boat.table, sinkage_m is not None, known
    if by_draught and seen.weighed_t is not None:
        then = entered.plus(max(seen.weighed_t - entered.added_t, 0.0), table.depth_m)
    best_t, worse_t = (
        _solve(lambda t: share_of(_loaded(boat, then, t, by_draught)), share, table.displacement_t)
        for share in (seen.share, seen.share - seen.uncertainty)
    )
    kept = 1.0
    if sinkage_m is not None and (then_t := then.added_t - entered.added_t) > 0:
        # Weight that has surely left her since takes its share of the moment along.
        most_t = table.tonnes_for(sinkage_m.value + 2 * _LEAST_SINKAGE_M) - entered.added_t
        kept = min(max(most_t, 0.0) / then_t, 1.0)
        if best_t < 0:
            now_t = known.added_t - entered.added_t
            kept = min(now_t / then_t, 1 + _FOLLOWS * (worse_t < 0) * min(max(now_t / then_t - 1, 0.0), 0.5))
    return Measured(best_t * kept, max(worse_t - best_t, 1e-3))


def _by_trim_alone(boat: Boat, found: Stowage) -> Stowage:
    """Her trim shows only the least that the weight can be, and nothing shows her GM."""
    room_t = 0.99 * boat.table.added_t[-1] - found.likely.added_t
    more_t = min(found.weighed_t.value * (0.5 / _USUAL_ARM - 1), room_t)
    laden = found.likely.plus(max(more_t, 0.0), boat.on_deck_m)
    return found._replace(likely=laden, cautious=laden)


def _as_water(boat: Boat, found: Stowage) -> Stowage:
    surface_tm = _BILGE_SURFACE * boat.table.length_m * boat.table.beam_m**3
    least_tm = found.entered.vertical_tm + found.weighed_t.value * boat.lowest_m + surface_tm
    return found._replace(cautious=Laden(found.cautious.added_t, max(found.cautious.vertical_tm, least_tm)))


def _combined(each: tuple[Measured, ...]) -> Measured:
    weight = sum(error**-2 for _, error in each)
    return Measured(sum(value * error**-2 for value, error in each) / weight, weight**-0.5)


def _solve(falling: Callable[[float], float], wanted: float, span_t: float) -> float:
    low_t, high_t = -span_t / 2, span_t
    for _ in range(12):
        middle_t = (low_t + high_t) / 2
        low_t, high_t = (middle_t, high_t) if falling(middle_t) > wanted else (low_t, middle_t)
    return (low_t + high_t) / 2
