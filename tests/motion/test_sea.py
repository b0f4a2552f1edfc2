"""Hs of a regular wave of amplitude a is 4·a/√2."""

import numpy as np
import pytest

from monitor.motion.estimator import MotionEstimator
from tests.motion.hull import G, between, follow


def riding(amplitude_m, period_s, roll_deg=0.0, to_port_m=0.0, height_m=0.0):
    time_s = np.arange(0, 700, 0.2)
    omega, own = 2 * np.pi / period_s, 2 * np.pi / 4.3
    roll = np.radians(roll_deg) * np.sin(own * time_s)
    up = 1 - (amplitude_m * omega**2 * np.sin(omega * time_s) + to_port_m * own**2 * roll) / G
    across, zero = height_m * own**2 * roll / G, 0 * time_s
    ay, az = across * np.cos(roll) + up * np.sin(roll), up * np.cos(roll) - across * np.sin(roll)
    return np.column_stack([time_s, zero, ay, az, roll_deg * own * np.cos(own * time_s), zero, zero])


@pytest.mark.parametrize("period_s", [3.5, 12.0])
def test_it_is_given_after_ten_minutes(period_s):
    seen = follow(riding(0.5, period_s))
    assert np.isnan(seen.hs_m[between(seen, 0, 600)]).all()
    assert seen.hs_m[between(seen, 640)] == pytest.approx(2**0.5, rel=0.04)


def test_the_sensor_s_own_swing_is_mostly_taken_out():
    """Left in, it would add 70 %."""
    rows = riding(0.15, 7.0, roll_deg=12, to_port_m=1.0, height_m=3.0)
    seen = follow(rows, MotionEstimator(20.0, beam_m=5.0))
    assert seen.hs_m[-1] == pytest.approx(0.6 / 2**0.5, rel=0.2)


def test_a_gap_only_delays_it():
    rows = riding(0.5, 8.0)
    rows[:, 0] += 30 * (rows[:, 0] > 300)
    assert follow(rows).hs_m[-1] == pytest.approx(2**0.5, rel=0.04)


def test_a_following_sea_counts_in_full_though_her_hull_bridges_its_shorter_waves():
    """A barge of 12 m at 6 knots, in Bretschneider's sea of Hs 1.5 m and Tz 4.5 s."""
    omega = np.linspace(0.6, 2.5, 80)[:, None]
    power = omega**-5 * np.exp(-((2 * np.pi / 4.5 / omega) ** 4) / np.pi)
    number = omega**2 / G
    half, met = 6 * number, omega - 3.1 * number
    at_keel_m = 1.5 / 4 * np.sqrt(2 * power / power.sum()) * np.exp(-0.6 * number)
    heave_m = at_keel_m * np.sin(half) / half
    pitch_deg = np.degrees(at_keel_m * number * 3 * (np.sin(half) - half * np.cos(half)) / half**3)
    time_s = np.arange(0, 640, 0.25)
    waves = np.sin(met * time_s + np.random.default_rng(0).uniform(0, 2 * np.pi, omega.shape))
    rows = np.zeros((len(time_s), 7))
    rows[:, 0], rows[:, 3], rows[:, 5] = (
        time_s,
        1 - (heave_m * met**2).T @ waves / G,
        (pitch_deg * met).T @ waves,
    )
    assert follow(rows, MotionEstimator(20.0, beam_m=4.5)).hs_m[-1] == pytest.approx(1.5, rel=0.15)
