"""What may and may not be set aside, outlast a restart, or be excused. The box of test_draught."""

import math

import msgspec
import pytest

from monitor.motion.reading import PeriodReading
from monitor.motion.state import Motion
from monitor.sensors.samples import AttitudeSample, DepthSample, ImuSample
from monitor.stability.limits import compute_limits
from monitor.watch.pipeline import Pipeline
from monitor.watch.remembered import Held, Memory
from tests.stability.hulls import BOX, DERRICK, condition, load_box, table
from tests.watch.recorded import between, zones
from tests.watch.test_draught import DEPTH_M, SENSOR, TONNES_PER_M, ramp, sail, start

HOLD, DECK = (
    table("catch", name="Hold", kind="hold", height_m=1.2),
    table("catch", name="Deck", kind="deck", height_m=2.65),
)
GM_M = BOX.km_m(77.5) - 1.55
PERIOD_S = math.tau * 0.4 * 4.5 / math.sqrt(9.81 * GM_M)


def built(folders, *tables):
    vessel = load_box(folders.mktemp("box"), condition(), DERRICK, HOLD, DECK, *tables)
    return vessel, compute_limits(vessel)


@pytest.fixture(scope="module")
def bare(tmp_path_factory):
    return built(tmp_path_factory)


@pytest.fixture(scope="module")
def box(tmp_path_factory):
    return built(tmp_path_factory, SENSOR)


def restarted(boat, pipeline):
    stored = msgspec.json.encode(Memory(held=pipeline.slow.condition.held))
    return start(boat, memory=msgspec.json.decode(stored, type=Memory))


def trimmed(pipeline, from_s, to_s, trim_deg=-4.5):
    return sail(pipeline, from_s, to_s, lambda _: None, trim_deg=trim_deg)


def condition_zones(run):
    return {status.condition.zone for status in run}


def test_a_trim_that_she_still_has_outlasts_an_explanation_and_a_restart(bare):
    pipeline = start(bare)
    (zone,) = condition_zones(trimmed(pipeline, 0, 130)[-5:])
    assert zone != "green"
    pipeline.explain(130, "Catch landed")
    assert condition_zones(trimmed(pipeline, 130, 150)) == {zone}
    again = restarted(bare, pipeline)
    assert condition_zones(trimmed(again, 0, 150)) == {zone}
    assert trimmed(again, 150, 360, 0.0)[-1].zone == "green"


def test_lifts_can_be_explained_only_once_they_have_faded(bare):
    pipeline = start(bare)
    for stiffness_tm in (30, 30, 30, 10, 10):
        pipeline.advice.stiffness.add(stiffness_tm)
    assert trimmed(pipeline, 0, 10, 0.0)[-1].zone == "red"
    pipeline.explain(10, "Ice cleared")
    run = trimmed(pipeline, 10, 620, 0.0)
    assert zones(run, 0) == {"red"}
    assert (run[20].condition.held, run[-1].condition.held) == (False, True)
    pipeline.explain(620, "Ice cleared")
    assert trimmed(pipeline, 620, 630, 0.0)[-1].zone == "green"


def test_settling_can_be_explained_only_once_it_has_stopped(box):
    def deeper_m(time_s):
        return 0.13 * ramp(time_s, 60, 50)

    pipeline = start(box)
    assert "Settling fast" in sail(pipeline, 0, 125, deeper_m)[-1].reasons[0]
    pipeline.explain(125, "Pumped out")
    run = sail(pipeline, 125, 240, deeper_m)
    assert zones(run, 0) == {"red"}
    assert run[-1].condition.held
    pipeline.explain(240, "Pumped out")
    assert sail(pipeline, 240, 245, deeper_m)[-1].zone != "red"


def roll(pipeline, from_s, to_s, deeper_m, amplitude_deg=4.0, heave_g=0.05, heel_deg=lambda _: 0.0):
    """About her waterline, where her inclinometer is."""
    run, rate = [], math.tau / PERIOD_S
    for count in range(5 * from_s, 5 * to_s):
        time_s = count / 5
        angle = math.radians(amplitude_deg * math.sin(rate * time_s))
        up_g, turning_dps = (
            1 + heave_g * math.sin(1.3 * time_s),
            amplitude_deg * rate * math.cos(rate * time_s),
        )
        pipeline.add(
            ImuSample(time_s, 0.0, up_g * math.sin(angle), up_g * math.cos(angle), turning_dps, 0.0, 0.0)
        )
        depth_m = (DEPTH_M + deeper_m(time_s)) * math.cos(angle) + 1.5 * math.sin(angle)
        pipeline.add(DepthSample(time_s, depth_m + 0.1 * math.sin(1.3 * time_s)))
        if count % 5 == 0:
            run.append(pipeline.decide(time_s))
    return run


def test_heavy_rolling_does_not_lighten_her(box):
    status = roll(start(box), 0, 100, lambda _: 0.1, amplitude_deg=17)[-1]
    assert status.condition.displacement_t == pytest.approx(77.5 + 0.1 * TONNES_PER_M, abs=0.4)


@pytest.mark.parametrize("said", ["moored", "landed"])
@pytest.mark.parametrize(("amplitude_deg", "weighed_t"), [(4.0, 9.4), (0.2, 0.0)], ids=["at sea", "in port"])
def test_the_crew_s_word_ends_a_hold_for_suction_only_in_flat_water(box, said, amplitude_deg, weighed_t):
    def deeper_m(time_s):
        return 0.17 * (1 - ramp(time_s, 100, 30))

    pipeline = start(box)
    pipeline.loading.set_catch(0.1, "Hold", add=False)
    roll(pipeline, 0, 170, deeper_m, amplitude_deg)
    if said == "moored":
        pipeline.mark_moored(170, True, "the button")
    else:
        pipeline.loading.set_catch(0, None, add=False)
    status = roll(pipeline, 170, 250, deeper_m, amplitude_deg)[-1]
    assert status.condition.unentered_t == pytest.approx(weighed_t, abs=0.6)


class Told(Pipeline):
    """Her roll period is given, and her baseline learnt from it after a minute."""

    def __init__(self, boat, period_s, amplitude_deg=0.0):
        super().__init__(*boat, start(boat).desk.calibration, 0.0, slowest_imu_s=1.0)
        self._period_s, self._amplitude_deg = period_s, amplitude_deg

    def _follow_slowly(self, now_s, sensed):
        if now_s % 10 == 0:
            period_s = self._period_s(now_s)
            self.senses.estimator._slow._follower.reading = PeriodReading(
                now_s, 60.0, period_s, 0.01 * period_s
            )
        if now_s == 60:
            self.senses.estimator._tenderness.learnt_baseline_s = self._period_s(0)
        motion = sensed.motion._replace(
            roll_port_deg=self._amplitude_deg,
            roll_starboard_deg=self._amplitude_deg,
        )
        super()._follow_slowly(now_s, sensed._replace(motion=motion))


def test_gm_is_marked_as_measured_and_follows_a_loss_too_small_to_count(bare):
    run = trimmed(Told(bare, lambda time_s: PERIOD_S * (1 + 0.07 * (time_s > 70))), 0, 300, 0.0)
    assert (run[20].condition.gm_m, run[20].condition.gm_measured) == (pytest.approx(GM_M, abs=0.005), False)
    assert (run[-1].zone, run[-1].condition.gm_measured) == ("green", True)
    assert run[-1].condition.gm_m == pytest.approx(GM_M / 1.07**2, rel=0.04)


def test_a_baseline_learnt_with_weight_aboard_does_not_put_that_weight_below(box):
    pipeline = Told(box, lambda _: 1.2 * PERIOD_S)
    assert zones(sail(pipeline, 0, 320, lambda _: 9 / TONNES_PER_M), 40) == {"amber"}
    assert restarted(box, pipeline).slow.condition.held.baseline_share < 0.9


def test_a_baseline_learnt_with_catch_entered_does_not_hide_a_further_loss(bare):
    pipeline = Told(bare, lambda time_s: PERIOD_S * (1.2 if time_s < 70 else 1.45))
    pipeline.loading.set_catch(5, "Deck", add=False)
    run = trimmed(pipeline, 0, 260, 0.0)
    assert between(run, 65)[0].condition_reasons == ()
    assert run[-1].condition_reasons[0].startswith("GM down")


@pytest.mark.parametrize("laden", [1.15, 1.0], ids=["the catch was there", "the entry was stale"])
def test_a_baseline_learnt_with_catch_entered_is_put_right_once_it_is_landed(bare, laden):
    pipeline = Told(bare, lambda time_s: PERIOD_S * (laden if time_s < 70 else 1 if time_s < 500 else 1.3))
    pipeline.loading.set_catch(5, "Deck", add=False)
    trimmed(pipeline, 0, 70, 0.0)
    pipeline.loading.set_catch(0, None, add=False)
    run = trimmed(pipeline, 70, 800, 0.0)
    assert not any(status.condition_reasons for status in between(run, 70, 500))
    assert between(run, 490)[0].condition.gm_m == pytest.approx(GM_M, rel=0.1)
    assert run[-1].zone == "amber"


def test_entering_half_of_the_catch_does_not_hide_the_rest(bare):
    pipeline = Told(bare, lambda time_s: PERIOD_S * (1 if time_s < 70 else 1.27))
    trimmed(pipeline, 0, 70, 0.0)
    pipeline.loading.set_catch(4.5, "Deck", add=False)
    assert trimmed(pipeline, 70, 600, 0.0)[-1].condition.zone == "amber"


@pytest.mark.parametrize(("slower", "zone"), [(1.3, "green"), (2.1, "red")])
def test_a_first_period_that_her_file_cannot_account_for_is_no_baseline(bare, slower, zone):
    assert trimmed(Told(bare, lambda _: slower * PERIOD_S), 0, 150, 0.0)[-1].zone == zone


def test_a_restart_at_sea_does_not_let_a_loss_be_explained_before_she_is_measured_again(bare):
    pipeline = start(bare, memory=Memory(held=Held(roll=(0.3, 0.03, None), zone="red")))
    roll(pipeline, 0, 20, lambda _: 0.0)
    pipeline.explain(20, "Ice cleared")
    assert zones(roll(pipeline, 20, 30, lambda _: 0.0), 0) == {"red"}


@pytest.mark.parametrize(("amplitude_deg", "softer"), [(3.0, True), (28.0, False)])
def test_a_period_slowed_by_rolling_her_deck_edge_under_is_not_lost_gm(bare, amplitude_deg, softer):
    pipeline = Told(bare, lambda time_s: PERIOD_S * (1 if time_s < 70 else 1.07), amplitude_deg)
    trimmed(pipeline, 0, 65, 0.0)
    pipeline.loading.set_catch(20, "Hold", add=False)
    assert bool(trimmed(pipeline, 65, 330, 0.0)[-1].condition_reasons) == softer


def test_weight_that_speed_may_be_hiding_counts_once_she_has_softened(box):
    def deeper_m(time_s):
        return 0.12 * ramp(time_s, 150, 400) - 0.25 * ramp(time_s, 70, 20)

    steady = sail(Told(box, lambda _: PERIOD_S), 0, 560, deeper_m)[-1]
    slowing = sail(
        Told(box, lambda time_s: PERIOD_S * (1 + 0.25 * ramp(time_s, 150, 300))), 0, 560, deeper_m
    )[-1]
    assert (steady.zone, steady.condition.unentered_t) == ("green", 0)
    assert slowing.condition.unentered_t == pytest.approx(0.12 * TONNES_PER_M, rel=0.25)


def heeling(pipeline, to_s, deeper_m, heel_deg):
    run = []
    for count in range(5 * to_s):
        time_s = count / 5
        pipeline.add(AttitudeSample(time_s, heel_deg(time_s), 0.0))
        heel = math.radians(heel_deg(time_s))
        pipeline.add(
            DepthSample(time_s, (DEPTH_M + deeper_m(time_s)) * math.cos(heel) + 1.5 * math.sin(heel))
        )
        run.append(pipeline.decide(time_s))
    return run


@pytest.mark.parametrize(("gained_m", "zone"), [(0.0, "green"), (0.03, "red")])
def test_a_red_that_passes_is_kept_half_a_minute_while_she_is_getting_heavier(box, gained_m, zone):
    run = heeling(
        start(box),
        150,
        lambda time_s: gained_m * ramp(time_s, 35, 40),
        lambda time_s: 16.0 * (90 < time_s < 100),
    )
    assert zones(run, 97, 100) == {"red"}
    assert zones(run, 122, 128) == {zone}
    assert run[-1].zone == "green"


def test_landing_a_catch_that_explained_her_tenderness_is_no_news(bare):
    advice = start(bare).advice

    def warnings(expected_share, loss):
        advice.expected_share = expected_share
        return advice.warnings(0.0, Motion(heel_deg=0.0, gm_loss_fraction=loss), [], red=False)

    assert not any((warnings(0.75, 0.24), warnings(1.0, 0.24), warnings(1.0, None)))
    assert "tender" in warnings(1.0, 0.24)
