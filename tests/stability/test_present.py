"""Her present condition, against the exact geometry of a box."""

import math
from functools import cache
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from monitor.stability._evidence import Evidence, Measured, Stiffness
from monitor.stability._present import estimate
from monitor.stability.in_force import limits_in_force
from monitor.stability.limits import compute_limits
from monitor.vessel.load import parse_vessel
from tests.stability.hulls import BOX, BOX_HULL, DENSITY, DERRICK, condition, load_box, table

BOAT = (77.5, 1.55, 0)
GM_M = BOX.km_m(77.5) - 1.55
RADIUS_M = 0.4 * 4.5
PERIOD_S = math.tau * RADIUS_M / math.sqrt(9.81 * GM_M)
TONNES_PER_M = DENSITY * 12 * 4.5


@pytest.fixture(scope="module")
def limits(tmp_path_factory):
    hold = table("catch", name="Hold", kind="hold", height_m=1.2)
    return compute_limits(load_box(tmp_path_factory.mktemp("box"), condition(), DERRICK, hold))


def judged(limits, **evidence):
    return estimate(
        limits.present, Evidence(**{"baseline_period_s": PERIOD_S} | evidence), limits.seastate_m, "green"
    )


def gm_with_m(tonnes, height_m):
    return BOX.km_m(77.5 + tonnes) - (77.5 * 1.55 + tonnes * height_m) / (77.5 + tonnes)


def by_roll(tonnes, height_m):
    """The weight is spread right across her."""
    inertia = 1 + tonnes * ((height_m - 1.55) ** 2 + 4.5**2 / 12) / (77.5 * RADIUS_M**2)
    return Stiffness((77.5 + tonnes) * gm_with_m(tonnes, height_m) / (77.5 * GM_M) / inertia, 0.01)


@cache
def exact_m(tonnes, height_m):
    return BOX.critical_seastate_m([BOAT, (tonnes, height_m, 0)])


def test_with_no_evidence_she_is_the_boat_in_her_file(limits):
    found = judged(limits)
    assert not found.differs
    assert (found.displacement_t.value, found.gm_m.value) == pytest.approx((77.5, GM_M), abs=0.005)
    assert found.seastate_m == pytest.approx(2.318, rel=0.03)


@pytest.mark.parametrize("tonnes", [5, 11])
def test_her_roll_alone_finds_catch_on_deck(limits, tonnes):
    found = judged(limits, by_roll=by_roll(tonnes, 2.65))
    assert found.softer
    assert found.displacement_t.value == pytest.approx(77.5 + tonnes, abs=0.1 * tonnes)
    assert found.gm_m.value == pytest.approx(gm_with_m(tonnes, 2.65), abs=0.01)
    assert found.seastate_m == pytest.approx(exact_m(tonnes, 2.65), rel=0.1)


def test_ice_is_taken_for_weight_on_deck_which_is_worse(limits):
    assert 0.5 < judged(limits, by_roll=by_roll(2.5, 4.5)).seastate_m / exact_m(2.5, 4.5) < 1


@pytest.mark.parametrize(("tonnes", "height_m"), [(14, 1.2), (8, 2.5), (4, 4.5)])
def test_with_her_draught_too_the_weight_is_placed(limits, tonnes, height_m):
    found = judged(
        limits, by_roll=by_roll(tonnes, height_m), sinkage_m=Measured(tonnes / TONNES_PER_M, 0.005)
    )
    assert found.weighed_t == pytest.approx(tonnes, abs=0.1)
    assert found.gm_m.value == pytest.approx(gm_with_m(tonnes, height_m), abs=0.015)
    assert found.seastate_m == pytest.approx(exact_m(tonnes, height_m), rel=0.1)


def test_catch_that_was_entered_is_no_news(limits):
    evidence = {"by_roll": by_roll(14, 1.2), "sinkage_m": Measured(14 / TONNES_PER_M, 0.005)}
    assert not judged(limits, catch_by_place_t={"Hold": 14}, **evidence).differs
    assert judged(limits, catch_by_place_t={"Hold": 5}, **evidence).weighed_t == pytest.approx(9, abs=0.1)


def test_one_vague_reading_or_a_lift_that_her_roll_contradicts_proves_nothing(limits):
    assert not judged(limits, by_roll=Stiffness(0.75, 0.2)).differs
    assert not judged(limits, by_roll=Stiffness(1.0, 0.04), by_lifts=Stiffness(0.75, 0.08)).differs
    assert judged(limits, by_lifts=Stiffness(0.75, 0.08)).softer


def test_a_lasting_trim_shows_the_least_weight_that_could_cause_it(limits):
    trim_deg = math.degrees(9 * 6 / (DENSITY * 4.5 * 12**3 / 12))  # 9 t at the transom
    assert 4.5 < judged(limits, trim_deg=trim_deg).weighed_t <= 9
    assert judged(limits, trim_deg=trim_deg).seastate_m < limits.seastate_m.red
    assert 3 < judged(limits, trim_deg=-trim_deg).weighed_t <= 9
    assert not judged(limits, trim_deg=1.0).differs
    assert not judged(limits, trim_deg=-3.0).differs
    assert not judged(limits, trim_deg=-trim_deg, catch_by_place_t={"Hold": 12}).differs


@pytest.mark.parametrize(("tonnes", "height_m"), [(4, 2.5), (6, 1.2)])
def test_what_is_left_of_a_limit_is_a_little_under_the_truth(limits, tonnes, height_m):
    left = judged(
        limits, by_roll=by_roll(tonnes, height_m), sinkage_m=Measured(tonnes / TONNES_PER_M, 0.005)
    ).load_left
    red_t = left.red * limits.lifts[0].load_t.red
    lifting_m = [
        BOX.critical_seastate_m([BOAT, (tonnes, height_m, 0), (each, 5.5, 3.0)])
        for each in (red_t, 1.3 * red_t)
    ]
    assert lifting_m[0] > limits.seastate_m.red > lifting_m[1]


@pytest.mark.parametrize(("place", "tonnes", "height_m"), [("Deck", 5, 2.65), ("Hold", 14, 1.2)])
def test_what_is_left_of_her_heel_is_near_what_the_solver_gives_for_that_catch(
    tmp_path, place, tonnes, height_m
):
    catch = table("catch", name=place, height_m=height_m, from_stern_m=6)
    limits = compute_limits(load_box(tmp_path, condition(), DERRICK, catch))
    evidence = {"by_roll": by_roll(tonnes, height_m), "sinkage_m": Measured(tonnes / TONNES_PER_M, 0.005)}
    red_deg = judged(limits, **evidence).heel_left.red * limits.lifts[0].heel_deg.red
    assert 0.7 < red_deg / limits_in_force(limits, None, {place: tonnes}).heel_deg.red < 1.05


def test_a_boat_with_no_data_is_judged_on_a_usual_hull():
    limits = compute_limits(parse_vessel(BOX_HULL.encode(), Path("vessel.toml")))
    found = [
        judged(limits, baseline_period_s=4.5, by_roll=Stiffness(share, 0.03)) for share in (0.95, 0.5, 0.2)
    ]
    assert found[0].baseline_gm_m == pytest.approx((0.8 * 4.5 / 4.5) ** 2)
    assert found[0].seastate_m > limits.seastate_m.amber > found[1].seastate_m
    assert found[2].seastate_m < limits.seastate_m.red


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.floats(0, 3), st.floats(0.01, 0.5), st.none() | st.floats(-1, 2), st.floats(-40, 40), st.floats(-9, 9)
)
def test_no_evidence_leaves_more_than_the_whole_of_a_limit(
    limits, share, error, sinkage_m, list_deg, trim_deg
):
    found = judged(
        limits,
        by_roll=Stiffness(share, error),
        sinkage_m=None if sinkage_m is None else Measured(sinkage_m, 0.01),
        list_deg=list_deg,
        trim_deg=trim_deg,
    )
    assert all(0 <= left.amber <= left.red <= 1 for left in (found.load_left, found.heel_left))
    assert math.isfinite(found.seastate_m + found.gm_m.uncertainty + found.displacement_t.uncertainty)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.floats(0, 0.4), st.none() | st.floats(-0.3, 0.7), st.none() | st.floats(-10, 35) | st.floats(0, 0.1)
)
def test_with_most_of_her_stiffness_gone_she_is_never_green_whatever_her_draught(
    limits, share, sinkage_m, then_t
):
    if sinkage_m is not None and then_t is not None:
        then_t = min(then_t, sinkage_m * TONNES_PER_M + 1)  # weight that has left her is another matter
    by_draught = None if sinkage_m is None else Measured(sinkage_m, 0.01)
    found = judged(limits, by_roll=Stiffness(share, 0.05, then_t), sinkage_m=by_draught)
    assert found.differs
    assert found.seastate_m < limits.seastate_m.amber


def test_where_her_file_has_no_limit_on_catch_entering_it_does_not_explain_a_loss_away(limits):
    unlimited = {"by_roll": by_roll(11, 2.65), "catch_is_limited": False}
    entered = judged(limits, catch_by_place_t={"": 15}, **unlimited)
    assert entered.softer
    assert entered.seastate_m == judged(limits, **unlimited).seastate_m < limits.seastate_m.amber
