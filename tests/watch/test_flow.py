"""The level that a draught sensor reads, less what her speed does to it."""

import pytest

from monitor.watch._flow import Flow
from monitor.watch._sinking import Sinking
from tests.watch.test_draught import ramp


def believed_m(level_m, to_s, speed_change_mps=lambda _: 0.0, calm=lambda _: False):
    flow = Flow(12.0)
    return [
        flow.without(level_m(time_s), 0.002, speed_change_mps(time_s), calm(time_s)) for time_s in range(to_s)
    ]


@pytest.mark.parametrize(("easing_s", "in_port"), [(30, False), (300, False), (1200, True)])
def test_easing_down_or_floating_off_invents_no_weight(easing_s, in_port):
    def level_m(time_s):
        return 0.3 * (ramp(time_s, 400, easing_s) - ramp(time_s, 100, 40)) + 0.1 * ramp(time_s, 2400, 400)

    run = believed_m(level_m, 3000, calm=lambda _: in_port)
    assert max(map(abs, run[:2400])) < 0.03
    assert run[-1] == pytest.approx(0.1, abs=0.01)


def test_weight_that_comes_aboard_at_speed_counts_whole_and_outlasts_a_change_of_speed():
    def level_m(time_s):
        flow_m = -0.15 * ramp(time_s, 100, 30) - 0.06 * ramp(time_s, 1500, 20) + 0.21 * ramp(time_s, 1800, 30)
        return flow_m + 0.3 * ramp(time_s, 300, 1000)

    assert believed_m(level_m, 2100)[1300:] == pytest.approx([0.3] * 800, abs=0.035)


def test_a_rise_as_she_gains_speed_is_ram_until_she_slows():
    def level_m(time_s):
        return 0.15 * (ramp(time_s, 100, 30) - ramp(time_s, 500, 30)) + 0.1 * ramp(time_s, 800, 300)

    run = believed_m(level_m, 1200, lambda time_s: 2.0 * (90 < time_s < 110) - 2.0 * (490 < time_s < 510))
    assert max(run[:800]) < 0.03
    assert run[-1] == pytest.approx(0.1, abs=0.01)


def test_dashing_between_strings_hides_no_weight():
    run = believed_m(
        lambda time_s: 0.3 * ramp(time_s, 0, 1000),
        1000,
        lambda time_s: {0: 2.0, 5: -2.0}.get(time_s % 100 // 10, 0),
    )
    assert run[-1] == pytest.approx(0.3, abs=0.01)


@pytest.mark.parametrize(("calm", "left_m"), [(True, 0.0), (False, 0.3)])
def test_a_long_quick_fall_is_a_landing_only_in_flat_water(calm, left_m):
    flow = Flow(12.0)
    run = [flow.without(0.3 * (1 - ramp(time_s, 100, 360)), 0.002, 0.0, calm) for time_s in range(700)]
    assert run[-1] == pytest.approx(left_m, abs=0.03)


def test_a_haul_stowed_at_speed_does_not_make_easing_down_look_like_weight():
    def level_m(time_s):
        return 0.1 * (ramp(time_s, 900, 300) - ramp(time_s, 100, 30)) + 0.05 * ramp(time_s, 300, 200)

    assert max(believed_m(level_m, 1800)) < 0.06


@pytest.mark.parametrize(("rate_mps", "settling"), [(0.0009, False), (0.003, True)])
def test_weight_that_speed_had_hidden_is_no_flood_when_it_is_counted(rate_mps, settling):
    sinking = Sinking()
    for time_s in range(100):
        sinking.follow(time_s, rate_mps * time_s + 0.12 * (time_s > 60), 0.002, 0.0, False)
    assert bool(sinking.found) == settling


def test_at_sea_a_rise_that_goes_on_is_weight_long_before_it_outgrows_the_suction():
    def level_m(time_s):
        return 0.2 * ramp(time_s, 400, 1200) - 0.3 * ramp(time_s, 100, 30)

    run = believed_m(level_m, 2000)
    assert (run[900], run[-1]) == pytest.approx((0.083, 0.2), abs=0.02)


def test_a_very_slow_easing_at_sea_passes_for_weight_only_until_it_ends_at_the_old_level():
    run = believed_m(lambda time_s: 0.2 * (ramp(time_s, 400, 900) - ramp(time_s, 100, 30)), 1800)
    assert run[-1] == pytest.approx(0, abs=0.01)
