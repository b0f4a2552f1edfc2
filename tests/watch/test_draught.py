"""A box with a draught sensor: 55.35 t sinks her a metre, and she is amber with 12.6 t at 1.43 m."""

import math

import pytest

from monitor.sensors.samples import AttitudeSample, BilgeSample, DepthSample, LoadSample
from monitor.setup.calibration import Calibration, DraughtZero, already_level
from monitor.stability.limits import compute_limits
from monitor.watch.pipeline import Pipeline
from monitor.watch.remembered import Memory
from tests.stability.hulls import BOX_HULL, DERRICK, condition, load_box, table
from tests.watch.recorded import between, zones

SENSOR = "[draught_sensor]\nfrom_stern_m = 2\nto_starboard_m = 1.5\nheight_m = 0.4\n"
CELL = table("load_cell", port="/dev/ttyUSB0")
TONNES_PER_M, DEPTH_M = 55.35, 1.0


@pytest.fixture(scope="module")
def boat(tmp_path_factory):
    def make(*tables, **parts):
        vessel = load_box(tmp_path_factory.mktemp("box"), *tables, **parts)
        return vessel, compute_limits(vessel)

    return make


@pytest.fixture(scope="module")
def box(boat):
    return boat(condition(), DERRICK, table("catch", name="Hold", kind="hold", height_m=1.2), SENSOR)


def ramp(time_s, at_s, over_s):
    return min(max((time_s - at_s) / over_s, 0), 1)


def sail(pipeline, from_s, to_s, deeper_m, heel_deg=0.0, trim_deg=0.0, others=lambda _: ()):
    """`deeper_m` is a function of time. None from it is no reading."""
    run = []
    for count in range(2 * from_s, 2 * to_s):
        time_s = count / 2
        pipeline.add(AttitudeSample(time_s, heel_deg, trim_deg))
        if (sunk_m := deeper_m(time_s)) is not None:
            heel, trim = math.radians(heel_deg), math.radians(trim_deg)
            waves_m = 0.15 * math.sin(1.3 * time_s) + 0.1 * math.sin(0.7 * time_s)
            depth_m = (DEPTH_M + sunk_m) * math.cos(heel) + 1.5 * math.sin(heel) + 4 * math.sin(trim)
            pipeline.add(DepthSample(time_s, depth_m + waves_m))
        for sample in others(time_s):
            pipeline.add(sample)
        run.append(pipeline.decide(time_s))
        pipeline.annunciator.acknowledge(time_s)
    return run


def start(boat, calibration=None, **options):
    return Pipeline(*boat, calibration or already_level(), 0.0, slowest_imu_s=1.0, **options)


def test_catch_that_nobody_enters_is_weighed_and_her_freeboard_measured(box):
    run = sail(start(box), 0, 150, lambda _: 9 / TONNES_PER_M)
    status = run[-1]
    assert status.condition.displacement_t == pytest.approx(86.5, abs=0.3)
    assert status.freeboard_m == pytest.approx(0.8 - 9 / TONNES_PER_M, abs=0.02)
    assert status.freeboard_measured
    assert (status.zone, status.reasons[0]) == ("amber", "About 9 t more aboard than entered")
    assert status.limits.load_t.red < 0.6 * box[1].lifts[0].load_t.red
    assert status.alarms == 1


def test_entering_it_in_the_hold_gives_the_lamp_of_her_notice(box):
    pipeline = start(box)
    sail(pipeline, 0, 60, lambda _: 9 / TONNES_PER_M)
    pipeline.loading.set_catch(9, "Hold", add=False)
    status = sail(pipeline, 60, 170, lambda _: 9 / TONNES_PER_M)[-1]
    assert (status.zone, status.condition_reasons) == ("green", ())


def test_heel_trim_and_a_hanging_load_are_no_weight_aboard(boat):
    pipeline = start(boat(condition(), table("lift", name="Gantry", load_t=(5, 7)), SENSOR, CELL))
    run = sail(
        pipeline, 0, 90, lambda _: 4 / TONNES_PER_M, 4, 1.5, lambda time_s: [LoadSample(time_s, 0, 4.0)]
    )
    assert run[-1].condition.displacement_t == pytest.approx(77.5, abs=1.2)
    assert not any(status.condition_reasons for status in run)


def test_suction_at_speed_does_not_lighten_her_and_slowing_is_no_flood(box):
    def deeper_m(time_s):
        return 0.17 - 0.2 * (ramp(time_s, 100, 40) - ramp(time_s, 500, 60))

    run = sail(start(box), 0, 650, deeper_m)
    assert zones(run, 30) == {"amber"}
    assert between(run, 400)[0].condition.held
    assert not run[-1].condition.held


def test_catch_that_is_landed_is_believed(box):
    run = sail(start(box), 0, 900, lambda time_s: 0.17 * (1 - ramp(time_s, 60, 700)))
    assert (between(run, 60)[0].zone, run[-1].zone, run[-1].condition_reasons) == ("amber", "green", ())


@pytest.mark.parametrize("failed_m", [None, -1.3, 50], ids=["silent", "dry", "absurd"])
def test_when_it_fails_the_last_worse_value_holds_through_a_restart_until_the_skipper_says_why(box, failed_m):
    pipeline = start(box)
    run = sail(pipeline, 0, 240, lambda time_s: 0.45 if time_s < 80 else failed_m)
    assert zones(run, 30) == {"red"}
    assert run[-1].condition.held
    again = start(box, memory=Memory(held=pipeline.slow.condition.held))
    assert zones(sail(again, 0, 30, lambda _: failed_m), 3) == {"red"}
    again.explain(30, "Catch landed")
    assert sail(again, 30, 45, lambda _: failed_m)[-1].zone != "red"
    assert any("Catch landed" in event.text for event in again.events)


def test_saying_why_cannot_clear_what_is_still_measured(box):
    pipeline = start(box)
    sail(pipeline, 0, 60, lambda _: 0.45)
    pipeline.explain(60, "Catch landed")
    assert zones(sail(pipeline, 60, 90, lambda _: 0.45), 0) == {"red"}


def test_she_is_red_within_a_minute_of_a_fast_flood_but_not_for_a_bag_of_fish(box):
    flood = sail(pipeline := start(box), 0, 130, lambda time_s: 0.6 * ramp(time_s, 60, 240))
    restarted = start(box, memory=Memory(held=pipeline.slow.condition.held))
    assert zones(sail(restarted, 0, 100, lambda time_s: 0.1 + time_s / 2000), 0) == {"red"}
    assert zones(flood, 120) == {"red"}
    assert flood[-1].action == "Find the water, lifejackets on"
    bags = sail(start(box), 0, 400, lambda time_s: 0.05 * (ramp(time_s, 60, 8) + ramp(time_s, 200, 8)))
    assert "red" not in zones(bags, 0)


def test_it_is_a_fault_until_zeroed_and_then_goes_by_the_tape(box):
    unzeroed = Calibration(already_level().mounting)
    assert sail(start(box, unzeroed), 0, 20, lambda _: 0.3)[-1].reasons == (
        "The draught sensor is not zeroed",
    )
    zeroed = Calibration(unzeroed.mounting, draught_zero=DraughtZero(DEPTH_M + 0.3, freeboard_m=0.74))
    assert sail(start(box, zeroed), 0, 90, lambda _: 0.3)[-1].freeboard_m == pytest.approx(0.74, abs=0.02)


def test_in_fresh_water_the_same_pressure_is_a_greater_depth(boat):
    lake = boat(condition(), SENSOR + "fresh_water = true\n")
    assert sail(start(lake), 0, 90, lambda _: 0.2)[-1].freeboard_m == pytest.approx(
        1.8 - 1.2 * 1.025, abs=0.016
    )


def test_a_typed_limit_on_catch_counts_what_is_weighed(boat):
    hold = table("catch", name="Hold", kind="hold", catch_t=(2, 3))
    typed = boat(hold, SENSOR, hull=BOX_HULL, stability="")
    status = sail(start(typed), 0, 60, lambda _: 0.1)[-1]
    assert (status.zones["catch"], status.catch_t) == ("red", 0)


def test_high_water_has_its_own_sound_even_moored_and_again_after_ten_minutes(boat):
    pipeline = start(boat(table("bilge", name="Hold"), hull=BOX_HULL, stability=""))
    pipeline.mark_moored(0, True, "the button")
    run = sail(pipeline, 0, 700, lambda _: None, others=lambda time_s: [BilgeSample(time_s, 0, time_s > 30)])
    assert zones(run, 12, 30) == {"green"}
    assert zones(run, 40) == {"amber"}
    assert [status.sound for status in run if status.sound] == ["water", "water"]
    assert run[-1].reasons == ("High water: Hold",)


def test_silencing_red_does_not_answer_high_water_that_it_drowned(boat):
    pipeline = start(boat(table("bilge", name="Hold"), hull=BOX_HULL, stability=""))
    for time_s in range(40):
        pipeline.add(AttitudeSample(time_s, 25.0, 0.0))
        pipeline.add(BilgeSample(time_s, 0, time_s > 15))
        pipeline.decide(time_s)
    assert pipeline.annunciator.sound == "red"
    pipeline.annunciator.acknowledge(39)
    assert pipeline.decide(39.1).sound == "water"


@pytest.mark.parametrize(("since_s", "zone"), [(0, "amber"), (150, "red")])
def test_weight_that_comes_with_high_water_is_water(boat, since_s, zone):
    pipeline = start(boat(condition(), SENSOR, table("bilge", name="Hold")))
    run = sail(
        pipeline,
        0,
        240,
        lambda time_s: 0.07 * (time_s >= since_s),
        others=lambda time_s: [BilgeSample(time_s, 0, time_s > 140)],
    )
    assert run[-1].zone == zone


def test_a_deck_edge_under_water_is_amber_at_least_and_an_end_red(box):
    limits = sail(start(box), 0, 60, lambda _: 0.75)[-1].limits
    assert min(limits.freeboard_m.amber, limits.quarter_freeboard_m.red) >= 0
    assert limits.freeboard_m.red >= 0.05 - 2.25 * math.sin(math.radians(4.6))
