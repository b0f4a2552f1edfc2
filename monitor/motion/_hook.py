"""Apparent gravity at the hook, from the boat's motion: how much heavier a hanging load seems just now.

The hook feels her heave, plus her roll and pitch accelerations times its distances from the inclinometer.
Those distances, and how late the indicator reports, are learnt from the load while one hangs.
"""

import math
from bisect import bisect_left
from collections import deque

import numpy as np
from numpy.typing import NDArray

from monitor.motion._scalar import clamp, greater, lesser

_Vector = NDArray[np.float64]

_RADIANS_BY_G = math.radians(1) / 9.80665
_WINDOW_S, _WINDOWS = 0.25, 3  # together they span an indicator's delay
_STALE_S = 0.25
_MEAN_GRAVITY_S = 30.0
_GREATEST_SWING = 0.5
_BEND_S = 0.55
_RELEARN_S = 300.0  # the derrick may be slewed, or another block used
_STILL_G = 0.005  # less is the sensor's own noise, which must not stir a load that hangs still
_NOISE = 0.01
_MISFIT_MEMORY_S = 2.0
_DOUBT_SIGMAS = 0.25

# Before anything is learnt: all of her heave, 0.3 s late, and levers of a few metres either way.
_USUAL_DELAY = np.array([0.3, 0.7, 0.0])
_ANY_DELAY = np.outer(_USUAL_DELAY, _USUAL_DELAY) + 0.3 * np.array([[1, 0, -1], [0, 0, 0], [-1, 0, 1]])
_EXPECTED = np.concatenate([_USUAL_DELAY, np.zeros(2 * _WINDOWS)])
_SPREAD = np.kron(np.diag([0.5**2, 2.5**2, 2.5**2]), _ANY_DELAY + 0.05 * np.eye(_WINDOWS))


class HookGravity:
    def __init__(self, scale_t: float) -> None:
        self._least_load_t = 0.05 * scale_t
        self._times_s: list[float] = []
        self._speeds: list[tuple[float, float, float]] = []  # of heave, roll and pitch, divided by g
        self._mean_g, self._felt_for_s = 1.0, 0.0
        self._gains, self._spread = _EXPECTED.copy(), _SPREAD.copy()
        self._loads: deque[tuple[float, float, _Vector]] = deque()
        self._misfit = 0.0

    def feel(self, time_s: float, gravity_g: float, roll_dps: float, pitch_dps: float) -> None:
        if not math.isfinite(time_s + gravity_g + roll_dps + pitch_dps):
            return
        step_s = time_s - self._times_s[-1] if self._times_s else math.inf
        heave = 0.0
        if 0.0 <= step_s <= _STALE_S:
            departure = clamp(gravity_g - self._mean_g, -_GREATEST_SWING, _GREATEST_SWING)
            self._felt_for_s += step_s
            memory_s = self._felt_for_s + 5.0
            self._mean_g += departure * step_s / (memory_s if memory_s < _MEAN_GRAVITY_S else _MEAN_GRAVITY_S)
            heave = self._speeds[-1][0] + departure * step_s
        else:
            self._times_s, self._speeds = [], []
        self._times_s.append(time_s)
        self._speeds.append((heave, roll_dps * _RADIANS_BY_G, pitch_dps * _RADIANS_BY_G))
        if len(self._times_s) > 1024:
            del self._times_s[:512], self._speeds[:512]

    def gravity_g(self, time_s: float, load_t: float) -> float | None:
        """On the low side while in doubt, so that the load errs heavy. None if her motion is unknown."""
        if load_t < self._least_load_t:
            self._loads.clear()
            return 1.0
        motion = self._motion(time_s)
        if motion is None:
            self._loads.clear()
            return None
        self._learn(time_s, load_t, motion)
        doubt = _DOUBT_SIGMAS * math.sqrt(greater(float(motion.dot(self._spread).dot(motion)), 0.0))
        gravity_g = _felt_g(float(self._gains.dot(motion))) * greater(1 - doubt, 0.8)
        return 1.0 if abs(gravity_g - 1) < _STILL_G else gravity_g

    def _motion(self, time_s: float) -> _Vector | None:
        """Mean accelerations in each window before this time."""
        times_s = self._times_s
        if not times_s or time_s - times_s[-1] > _STALE_S or time_s - times_s[0] < _WINDOWS * _WINDOW_S:
            return None
        speeds, newest = self._speeds, len(times_s) - 1
        later = bisect_left(times_s, time_s, 0, newest)
        accelerations = [0.0] * (3 * _WINDOWS)
        for window in range(_WINDOWS):
            earlier = bisect_left(times_s, time_s - (window + 1) * _WINDOW_S, 0, later)
            span_s = greater(times_s[later] - times_s[earlier], _WINDOW_S / 2)
            now, then = speeds[later], speeds[earlier]
            accelerations[window] = (now[0] - then[0]) / span_s
            accelerations[window + _WINDOWS] = (now[1] - then[1]) / span_s
            accelerations[window + 2 * _WINDOWS] = (now[2] - then[2]) / span_s
            later = earlier
        return np.array(accelerations)

    def _learn(self, time_s: float, load_t: float, motion: _Vector) -> None:
        """A Kalman filter on the bend through three readings, which is zero for any steady rise."""
        loads = self._loads
        step_s = time_s - loads[-1][0] if loads else 0.0
        if not 0 <= step_s < 1.5:
            loads.clear()
            return
        loads.append((time_s, load_t, motion))
        while len(loads) > 3 and time_s - loads[1][0] >= 2 * _BEND_S:
            loads.popleft()
        (first_s, first_t, first), (middle_s, middle_t, middle) = loads[0], loads[len(loads) // 2]
        if time_s - first_s < 2 * _BEND_S or not first_s < middle_s < time_s:
            return
        motions = np.array((first, middle, motion))
        first_g, middle_g, last_g = map(_felt_g, motions.dot(self._gains).tolist())
        first_t, middle_t, last_t = first_t / first_g, middle_t / middle_g, load_t / last_g
        share, scale = (time_s - middle_s) / (time_s - first_s), 6 / (first_t + middle_t + last_t)
        parts = scale * share * first_t, -scale * middle_t, scale * (1 - share) * last_t
        bend = sum(parts)
        slope = np.array((parts[0] / first_g, parts[1] / middle_g, parts[2] / last_g)).dot(motions)
        # A snatch or a bad reading bends far more than any swing, and so teaches next to nothing.
        self._misfit += (lesser(bend**2, 0.1) - self._misfit) * lesser(step_s / _MISFIT_MEMORY_S, 1.0)
        noise = (_NOISE**2 + self._misfit + bend**2) * greater(0.2 / greater(step_s, 0.01), 1)
        self._spread += (_SPREAD - self._spread) * (step_s / _RELEARN_S)
        leverage = self._spread.dot(slope)
        variance = float(slope.dot(leverage)) + noise
        self._gains += leverage * (bend / variance)
        self._spread -= leverage[:, None].dot(leverage[None]) / variance


def _felt_g(swing: float) -> float:
    return 1 + clamp(swing, -_GREATEST_SWING, _GREATEST_SWING)
