"""The last minute of her motion, rhythm by rhythm."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from monitor.motion import history as h
from monitor.motion.history import TICK_S, Array, History, ticks

Complex = NDArray[np.complex128]

SEGMENT_S = 64.0
FIRST_BIN = 2
_BINS = slice(FIRST_BIN, 56)
OMEGA = 2 * np.pi * np.arange(_BINS.start, _BINS.stop) / SEGMENT_S

# The signals, in degrees and seconds. Heave is vertical acceleration, as the wave slope that goes with it.
ACCELERATION, SWING, RATE, ROLL, YAW_RATE, PITCH, HEAVE = range(7)

_TICKS = ticks(SEGMENT_S)
_COLUMNS = [h.APPARENT_HEEL, h.SWING, h.ROLL_RATE, h.APPARENT_TRIM, h.YAW_RATE, h.BOW_UP_RATE, h.HEAVE]
_HANN = np.hanning(_TICKS + 1)[:-1]
_MEAN = _HANN / _HANN.sum()
_TAPER = _HANN * (2 / (_HANN @ _HANN) / _TICKS) ** 0.5  # so that the bins' powers add up to the variance
_RAMP = np.linspace(-1.0, 1.0, _TICKS)
_LINE = np.array([np.full(_TICKS, _TICKS**-0.5), _RAMP / np.linalg.norm(_RAMP)])
_ONE_G_DEG = np.degrees(1.0)


class Segment(NamedTuple):
    bins: Complex  # by signal, then by OMEGA
    power: Array  # likewise
    heel_deg: float
    trim_deg: float
    turn_dps: float
    swing_deg2: float  # the variance of her heel to the water
    jerkiness: float  # the kurtosis of her rate of roll: 3 or less in a sea, far more in one lone heave


def last_segment(history: History) -> Segment:
    signals = history.last(_TICKS).T[_COLUMNS]
    _, heel_deg, _, trim_deg, turn_dps, *_ = (signals @ _MEAN).tolist()
    apparent = signals[[0, 3]]
    # Differentiated and integrated before the taper, which would otherwise blur the law between them.
    rate, rates = signals[RATE], signals[RATE : PITCH + 1 : PITCH - RATE]
    signals[ROLL : PITCH + 1 : 2] = (rates.cumsum(axis=1) - rates / 2) * TICK_S
    signals[ACCELERATION, 1:-1] = (rate[2:] - rate[:-2]) / (2 * TICK_S)
    signals[ACCELERATION, :: _TICKS - 1] = 0.0
    # Sway and surge add to the weight that the sensor feels, slowly enough to pass for a long swell.
    tilts = apparent - signals[ROLL : PITCH + 1 : 2]
    tilts -= tilts @ _LINE.T @ _LINE
    signals[HEAVE] -= (tilts * tilts).sum(axis=0) * (_ONE_G_DEG + signals[HEAVE]) / (2 * _ONE_G_DEG**2)
    signals -= signals @ _LINE.T @ _LINE
    swing_deg2 = float(signals[SWING] ** 2 @ _MEAN)
    rate2 = signals[RATE] ** 2
    jerkiness = float(rate2**2 @ _MEAN / (rate2 @ _MEAN + 1e-12) ** 2)
    bins = np.fft.rfft(signals * _TAPER)[:, _BINS]
    return Segment(bins, np.abs(bins) ** 2, heel_deg, trim_deg, turn_dps, swing_deg2, jerkiness)
