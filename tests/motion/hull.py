"""A linear hull, solved exactly in the frequency domain, and a way to run the estimator over it."""

from types import SimpleNamespace

import numpy as np

from monitor.motion.estimator import MotionEstimator
from monitor.motion.state import Motion
from monitor.sensors.samples import AttitudeSample, ImuSample

G = 9.81


def ramps(*points):
    """Steady heel through these (time, degrees) points."""
    return lambda time_s: np.interp(time_s, *zip(*points, strict=True))


def sail(
    seconds,
    *,
    heel=None,
    period_s=4.5,
    slope_deg=2.5,
    peak_s=6.0,
    width=0.35,
    height_m=2.0,
    rate_hz=20,
    seed=0,
    sideways_drag=0.0,
):
    """IMU rows of a boat with φ'' + 2ζω(φ' − α') + ω²(φ − α) = ω²·heel. `slope_deg` is α's RMS.

    `sideways_drag` times ∫α adds to φ'': what resists her sway acts below G.
    """
    random = np.random.default_rng(seed)
    count = round((seconds + 100) * rate_hz)  # the spare time lets the end of the heel wrap round unseen
    time_s = np.arange(count) / rate_hz
    omega = 2 * np.pi * np.fft.rfftfreq(count, 1 / rate_hz)
    shape = np.exp(-(np.log(np.maximum(omega, 1e-3) * peak_s / (2 * np.pi)) ** 2) / (4 * width**2))
    slope = shape * np.exp(2j * np.pi * random.random(len(omega)))
    slope *= slope_deg / np.fft.irfft(slope, count).std()
    true_deg = heel(np.where(time_s < seconds + 20, time_s, 0)) if heel else np.zeros(count)
    ratio = omega * period_s / (2 * np.pi)
    dragged = sideways_drag * slope / (1j * np.maximum(omega, 0.1)) * (period_s / (2 * np.pi)) ** 2
    roll = (slope * (1 + 0.16j * ratio) + dragged + np.fft.rfft(true_deg)) / (1 - ratio**2 + 0.16j * ratio)
    roll_deg, rate_dps, acceleration, slope_now, heave = (
        np.fft.irfft(each, count) for each in (roll, 1j * omega * roll, -(omega**2) * roll, slope, 1j * slope)
    )
    relative, weight = np.radians(roll_deg - slope_now), 1 + np.radians(heave)
    sideways = weight * np.sin(relative) - height_m / G * np.radians(acceleration)
    zero = np.zeros(count)
    rows = np.column_stack([time_s, zero, sideways, weight * np.cos(relative), rate_dps, zero, zero])
    rows[:, 1:] += random.normal(size=(count, 6)) * np.repeat([0.002, 0.05], 3)
    kept = time_s < seconds
    return SimpleNamespace(rows=rows[kept], roll_deg=roll_deg[kept], true_deg=true_deg[kept], heel=heel)


def attitude_rows(voyage):
    return np.column_stack([voyage.rows[:, 0], voyage.roll_deg])


def follow(rows, estimator=None, load=None):
    """Every field of Motion as an array, one value a row, with nan for None. Short rows are attitude."""
    estimator = estimator or MotionEstimator(20.0)
    motions = []
    for row in rows.tolist():
        if len(row) == 7:
            estimator.add_imu(ImuSample(*row))
        else:
            estimator.add_attitude(AttitudeSample(*row))
        if load:
            estimator.note_load(row[0], load(row[0]))
        motions.append(estimator.motion())
    texts = ("heel_method", "heel_method_reason", "fault")
    fields = zip(Motion._fields, zip(*motions, strict=True), strict=True)
    seen = {name: np.array(values, object if name in texts else float) for name, values in fields}
    subtracting = seen["heel_method"] == "waves subtracted"
    return SimpleNamespace(time_s=rows[:, 0], estimator=estimator, subtracting=subtracting, **seen)


def between(seen, start_s, end_s=np.inf):
    return (seen.time_s >= start_s) & (seen.time_s < end_s)


def rms(values):
    return np.sqrt(np.mean(np.square(values)))


def plain_average(rows):
    time_s, sums = rows[:, 0], np.concatenate([[0], np.degrees(np.arctan2(rows[:, 2], rows[:, 3])).cumsum()])
    starts, ends = np.searchsorted(time_s, time_s - 20), np.arange(1, len(rows) + 1)
    return (sums[ends] - sums[starts]) / (ends - starts)
