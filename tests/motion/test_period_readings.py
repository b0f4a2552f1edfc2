"""The readings that her GM is judged by, on the linear hull, whose period is known exactly."""

import numpy as np
import pytest

from monitor.motion._axis import Axis
from monitor.motion._roll_equation import Stiffness
from monitor.motion.estimator import MotionEstimator
from monitor.motion.history import History
from monitor.motion.period import Period, natural_period
from monitor.motion.spectra import Spectra
from monitor.motion.tenderness import Tenderness
from monitor.sensors.samples import ImuSample
from tests.motion.hull import between, follow, ramps, sail


def gusts(rms_deg):
    def heel(time_s):
        hz = np.fft.rfftfreq(len(time_s), time_s[1])
        phases = np.exp(2j * np.pi * np.random.default_rng(1).random(len(hz)))
        wind = np.fft.irfft((1 + 50 * hz) ** (-5 / 6) * phases * (hz > 0), len(time_s))
        return wind * rms_deg / wind.std()

    return heel


def readings(rows, estimator, load=None):
    found = []
    for row in rows.tolist():
        estimator.add_imu(ImuSample(*row))
        if load:
            estimator.note_load(row[0], load(row[0]))
        if (reading := estimator.period_reading) and reading not in found[-1:]:
            found.append(reading)
    return found


def one_after_another(*voyages):
    rows = np.vstack([voyage.rows for voyage in voyages])
    rows[:, 0] = np.arange(len(rows)) * rows[1, 0]
    return rows


@pytest.mark.parametrize(("period_s", "told_m"), [(8.5, 2.5), (11.3, None), (15.0, 1.5)])
def test_a_tender_boat_gives_her_own_period_and_never_the_sea_s(period_s, told_m):
    rows = sail(400, period_s=period_s, peak_s=5.9, width=0.2, heel=gusts(0.6), rate_hz=5).rows
    seen = follow(rows, MotionEstimator(20.0, told_m, beam_m=5.0))
    assert np.nanmin(seen.roll_period_s) > 0.85 * period_s
    assert seen.roll_period_s[-1] == pytest.approx(period_s, rel=0.12)


def test_a_boat_too_slow_to_measure_gives_a_lower_bound_and_shows_no_period():
    estimator = MotionEstimator(20.0, 2.0, beam_m=5.0)
    last = readings(sail(400, period_s=26, heel=gusts(0.4), rate_hz=5).rows, estimator)[-1]
    assert last.at_least and 12 < last.seconds < 26
    assert estimator.motion().roll_period_s is None


def test_a_change_is_half_followed_within_three_minutes():
    rows = one_after_another(sail(500, period_s=5, rate_hz=5), sail(420, period_s=7, rate_hz=5, seed=1))
    found = readings(rows, MotionEstimator(20.0, 2.0, beam_m=5.0))
    assert 500 < next(each.time_s for each in found if each.seconds > 5.75) < 680
    assert abs(found[-1].seconds - 7) < 2 * found[-1].uncertainty_s < 1
    assert all(60 < each.age_s < 200 for each in found)


def test_pots_give_readings_and_a_heavy_lift_gives_none():
    estimator = MotionEstimator(20.0, 2.0, beam_m=4.0)
    found = readings(sail(500, rate_hz=5).rows, estimator, lambda time_s: 0.2 if time_s < 300 else 1.5)
    assert 280 < found[-1].time_s <= 300 and found[-1].seconds == pytest.approx(4.5, rel=0.05)
    assert estimator.period_lost_s == 0


def test_with_no_load_cell_a_sudden_heel_is_a_lift_until_it_has_lasted():
    rows = sail(800, heel=ramps((300, 0), (310, 9)), rate_hz=5).rows
    found = readings(rows, MotionEstimator(20.0, 2.0, beam_m=4.0))
    assert not [each for each in found if 350 < each.time_s < 600]
    upright = [each for each in found if each.time_s < 300][-1]
    assert found[-1].time_s > 750 and found[-1].uncertainty_s > 1.5 * upright.uncertainty_s


def test_slow_pushes_in_a_flat_calm_are_not_a_slow_roll():
    draw = np.random.default_rng(2)
    pushes = ramps(*zip(np.cumsum(draw.uniform(5, 12, 90)), draw.uniform(-1.5, 1.5, 90), strict=True))
    rows = sail(600, period_s=3.5, slope_deg=0.01, heel=pushes, rate_hz=5).rows
    assert all(each.seconds < 4 for each in readings(rows, MotionEstimator(20.0, 2.0, beam_m=4.0)))


def test_rolling_that_gives_no_period_is_counted_and_a_calm_is_not():
    time_s = np.arange(0, 400, 0.2)
    roll = np.radians(4 * gusts(1)(time_s) * (time_s < 300))
    roll = np.convolve(roll, np.hanning(15) / 7, "same")
    zero = 0 * time_s
    rate_dps = np.degrees(np.gradient(roll, time_s))
    rows = np.column_stack([time_s, zero, np.sin(roll), np.cos(roll), rate_dps, zero, zero])
    estimator = MotionEstimator(20.0, 2.0, beam_m=4.0)
    assert not readings(rows[time_s < 300], estimator, lambda _: 0.0)
    assert estimator.period_lost_s > 100
    readings(rows[time_s >= 300], estimator, lambda _: 0.0)
    assert estimator.period_lost_s == 0


def baseline_after(*spells):
    tenderness = Tenderness()
    for minutes, period_s in spells:
        for _ in range(round(minutes * 6)):
            tenderness.add(Period(period_s, 0.03 * period_s), 10.0)
    return tenderness.baseline_s


def test_the_baseline_never_lengthens():
    assert baseline_after((5, 5.0), (120, 7.0)) == 5.0


def test_the_baseline_shortens_only_when_she_is_lastingly_and_surely_stiffer():
    assert baseline_after((5, 7.0), (25, 5.0)) == pytest.approx(5.0, rel=0.04)
    assert baseline_after((5, 5.0), (600, 4.45)) == 5.0  # a full hold
    assert baseline_after((5, 5.0), (10, 3.5), (30, 5.0), (10, 3.5)) == 5.0


def test_spectra_alone_give_a_period_as_they_did_in_the_first_release():
    history, spectra = History(65.0), Spectra()
    for _, _, ay, az, rate_dps, _, _ in sail(300, rate_hz=10).rows.tolist():
        heel_deg, heave_deg = np.degrees([np.arctan2(ay, az), np.hypot(ay, az) - 1])
        history.append((heel_deg, rate_dps, 0, 0, heave_deg, 0, 0, 0, heel_deg, 0, 0, 0, rate_dps))
        if history.seen >= 640 and history.seen % 160 == 0:
            assert spectra.add(history, has_gyro=True, loaded=False)
    assert natural_period(spectra, 2.0, 4.5).seconds == pytest.approx(4.5, rel=0.05)


def test_heel_that_comes_and_goes_is_taken_for_pots_unless_a_load_cell_says_otherwise():
    pots = ramps(
        *[(50 * n + at_s, deg) for n in range(7) for at_s, deg in ((0, 0), (8, 4), (28, 4), (31, 0))]
    )
    rows = sail(260, period_s=3.6, heel=pots, rate_hz=5).rows
    unweighed, bare = (
        readings(rows, MotionEstimator(20.0, 2.0, beam_m=3.7), load)[-1] for load in (None, lambda _: 0.0)
    )
    assert bare.seconds == pytest.approx(3.6, rel=0.03)
    # It may be water on deck instead, so only a little is excused.
    assert 1.03 < (bare.seconds / unweighed.seconds) ** 2 < 1.07
    assert unweighed.uncertainty_s > 1.1 * bare.uncertainty_s


def test_a_period_that_was_lengthening_stays_withheld_when_it_seems_to_stop(monkeypatch):
    """With no wind, the fit can stall while she goes on softening."""
    stiffnesses = [*np.linspace(0.9, 0.4, 40), *[0.4] * 32]
    fits = iter(stiffnesses)
    monkeypatch.setattr(Axis, "stiffness", lambda *_: Stiffness(next(fits, 0.4), 0.01))
    seen = follow(sail(144 + 16 * len(stiffnesses), period_s=9, rate_hz=4).rows)
    stopped_s = 144 + 16 * 40
    assert np.isnan(seen.roll_period_s[between(seen, stopped_s, stopped_s + 400)]).all()
    assert seen.roll_period_s[-1] == pytest.approx(2 * np.pi / 0.4**0.5, rel=0.03)


@pytest.mark.parametrize("gusts_deg", [0, 1])
def test_what_a_short_sea_adds_does_not_pass_for_stiffness(gusts_deg):
    rows = sail(400, period_s=14, peak_s=4, heel=gusts(gusts_deg), rate_hz=5, sideways_drag=0.8).rows
    shown_s = follow(rows, MotionEstimator(20.0, 2.0, beam_m=3.0)).roll_period_s
    assert not (shown_s < 0.85 * 14).any()
    assert not gusts_deg or (abs(shown_s - 14) < 0.12 * 14).any()
