"""The natural roll period, and how sure it is."""

from math import hypot, pi, radians
from typing import NamedTuple

from monitor.motion._axis import Axis
from monitor.motion._evidence import Evidence
from monitor.motion._roll_equation import Stiffness, reach
from monitor.motion._segment import OMEGA, ROLL
from monitor.motion.spectra import Spectra

LEAST_S = 90.0  # of rolling, before there is a period
LONGEST_S = 17.5
USUAL_BEAM_M = 4.0

# However much is seen, ω₀² is unsure by this share, and by this over beam²: a centimetre or so of GM.
_MODEL_SHARE, _MODEL_M2_S2 = 0.035, 0.16
# And by this, if she is slow and less than this share of her rolling is slower still.
_UNRUNG_M2_S2, _RUNG_SHARE = 0.8, 0.15
_SLOW_RAD2_S2, _QUICK_RAD2_S2 = 0.6, 1.0
_STEEPNESS = 8  # of the edge between slower rhythms and her own
_STEEP_OMEGA = OMEGA**_STEEPNESS
_WORST_UNCERTAINTY = 0.05
_WORST_TENDER_UNCERTAINTY, _TENDER_S = 0.07, 7.5
_WORST_SLOW_UNCERTAINTY, _SLOW_S = 0.1, 10.0
# A load 0.8 of her beam above G takes this over her beam from ω₀², for each share of her displacement.
# Out at the block, and swinging in step with her, it adds to her inertia many times its share.
_HUNG_M_S2, _HUNG_INERTIA = 49.0, 8.0
# Heel that comes and goes, times ω₀² and her beam: the most from gusts, and that from hauling her own weight.
_GUSTS_DEG_M_S2, _HAULING_DEG_M_S2 = 1.2, 700.0
_MOST_UNWEIGHED = 0.1  # of her stiffness. Water on deck heels her to and fro too, and must not be excused
# At an angle φ, a hull's stiffness is GM ± 0.3 · beam · φ², and her gyradius is 0.4 of her beam.
_CURVATURE_M_S2 = 18.0
_SWING_SHARE = 0.5  # a roll passes through the changes of a hull's shape, and evens them out
_DECK_EDGE_DEG = 12.0  # about here it may go under, and the doubt doubles


class Period(NamedTuple):
    seconds: float
    uncertainty_s: float  # one standard deviation


def natural_period(spectra: Spectra, height_m: float | None, fastest_hz: float) -> Period | None:
    """From these spectra alone, with nothing learnt before them."""
    evidence = spectra.evidence
    stiffness = Axis(height_m).stiffness(evidence, fastest_hz, 0.0) if evidence.seconds >= LEAST_S else None
    period = stiffness and as_period(upright(stiffness, evidence, USUAL_BEAM_M))
    return period if period and is_sure(period) else None


def upright(stiffness: Stiffness, evidence: Evidence, beam_m: float) -> Stiffness:
    """What she showed at an angle, or with a light load hanging, says less of her upright and bare."""
    heel_deg2 = evidence.heel_deg2 * (1 + evidence.heel_deg2 / _DECK_EDGE_DEG**2)
    angle2 = (heel_deg2 + _SWING_SHARE * evidence.swing_deg2) * radians(1) ** 2
    by_share = _HUNG_M_S2 / beam_m + _HUNG_INERTIA * stiffness.mean
    unweighed = _unweighed_share(stiffness, evidence, beam_m) * by_share
    hung = evidence.load_share * by_share + min(unweighed, _MOST_UNWEIGHED * stiffness.mean)
    spread = hypot(
        stiffness.spread,
        _MODEL_SHARE * stiffness.mean,
        _MODEL_M2_S2 / beam_m**2,
        _UNRUNG_M2_S2 / min(beam_m, USUAL_BEAM_M) ** 2 * _unrung(stiffness, evidence),
        _CURVATURE_M_S2 / beam_m * angle2,
        0.5 * hung,
    )
    return Stiffness(stiffness.mean + 0.6 * hung, spread)


def _unweighed_share(stiffness: Stiffness, evidence: Evidence, beam_m: float) -> float:
    """With no load cell, hauling pots shows as heel that comes and goes."""
    hauling = evidence.unweighed_heel_deg * stiffness.mean * beam_m - _GUSTS_DEG_M_S2
    return max(hauling / _HAULING_DEG_M_S2, 0.0)


def _unrung(stiffness: Stiffness, evidence: Evidence) -> float:
    """From 0 to 1. With no gusts to ring a slow boat, her rhythm is only inferred from quicker waves."""
    if stiffness.mean >= _QUICK_RAD2_S2:
        return 0.0
    edge, roll = (0.85 * stiffness.mean**0.5) ** _STEEPNESS, evidence.power[ROLL]
    share = float(roll @ (edge / (edge + _STEEP_OMEGA)) / roll[: reach(stiffness)].sum())
    slow = min((_QUICK_RAD2_S2 - stiffness.mean) / (_QUICK_RAD2_S2 - _SLOW_RAD2_S2), 1.0)
    return slow * max(1 - share / _RUNG_SHARE, 0.0)


def as_period(stiffness: Stiffness) -> Period:
    seconds = 2 * pi / stiffness.mean**0.5
    return Period(seconds, seconds * stiffness.spread / stiffness.mean / 2)


def is_sure(period: Period) -> bool:
    """Enough to show. A tender boat's is worth showing though rougher."""
    worst = _WORST_TENDER_UNCERTAINTY if period.seconds > _TENDER_S else _WORST_UNCERTAINTY
    worst = _WORST_SLOW_UNCERTAINTY if period.seconds > _SLOW_S else worst
    return period.seconds <= LONGEST_S and period.uncertainty_s <= worst * period.seconds
