"""The significant height of the sea. A small boat rides the waves like a buoy: it is 4 √m₀ of her heave.

Speed moves the waves to other rhythms but leaves their variance alone, so it need not be known. Only in a
following sea does she rise much less than the waves, and her pitching shows by how much.
"""

import numpy as np

from monitor.motion._scalar import clamp
from monitor.motion._segment import FIRST_BIN, HEAVE, OMEGA, PITCH, ROLL, SEGMENT_S, Segment
from monitor.motion.history import GRAVITY_MPS2, Array
from monitor.motion.period import USUAL_BEAM_M

_LEAST_S = 600.0 - SEGMENT_S / 2
_MEMORY_S = 600.0  # which is worth twenty minutes, evenly weighted
_EVERY_S = 60.0
_SIGNALS = [HEAVE, ROLL, PITCH]
_BIN = np.arange(len(OMEGA)) + FIRST_BIN
# Into metres and radians. The taper spreads each wave over its neighbours, and 1/ω⁴ would gain by that.
_SCALES = np.radians([GRAVITY_MPS2 / OMEGA**2 / np.sqrt(1 + 3.3 / _BIN**2), *np.ones((2, len(OMEGA)))])
_SLOW_BINS = 3  # slower than any swell that she meets at rest
_LEVERS_TO_BEAM = np.array([0.15, 0.5])  # how far the sensor may be to one side, and fore or aft
_LEVER_CAUTION = 0.1  # roll and pitch also keep some real step with heave
_WAVE_NUMBERS = OMEGA**2 / GRAVITY_MPS2  # in rad/m, of waves met at rest
_BRIDGING, _MOST_BRIDGED = 0.8, 0.4


class Sea:
    def __init__(self, beam_m: float | None) -> None:
        self._beam_m = beam_m or USUAL_BEAM_M
        self._ridge = np.diag(_LEVER_CAUTION / (_LEVERS_TO_BEAM * self._beam_m) ** 2)
        self.forget()

    def forget(self) -> None:
        self._moments: Array = np.zeros((len(_SIGNALS), len(_SIGNALS), len(OMEGA)))
        self._seen_s, self._due_s = 0.0, _LEAST_S
        self.hs_m: float | None = None

    def add(self, segment: Segment, elapsed_s: float) -> None:
        self._seen_s += elapsed_s
        bins = segment.bins[_SIGNALS] * _SCALES
        share = elapsed_s / min(self._seen_s, _MEMORY_S)
        self._moments += share * ((bins[:, None] * bins.conj()).real - self._moments)
        if self._seen_s >= self._due_s:
            self._due_s, self.hs_m = self._seen_s + _EVERY_S, 4 * self._variance_m2() ** 0.5

    def _variance_m2(self) -> float:
        # Drift and tilt grow without limit towards the slowest rhythms. Waves begin where that ends.
        first = 1 + int(self._moments[0, 0, 1 : _SLOW_BINS + 1].argmin())
        moments = self._moments[:, :, first:].sum(axis=2)
        # Off her centre, the sensor also rises and falls as she rolls and pitches.
        heave_m2, shared = moments[0, 0] + 1e-12, moments[0, 1:]
        levers_m = np.linalg.solve(moments[1:, 1:] + heave_m2 * self._ridge, shared)
        # Waves that she runs with are steeper than their rhythm says. Her hull bridges the shorter ones,
        # and she meets them too slowly for her own bounce to make that up.
        by_pitch = (moments[2, 2] / heave_m2) ** 0.5
        by_rhythm = self._moments[0, 0, first:] @ _WAVE_NUMBERS[first:] / heave_m2
        bridged = clamp(_BRIDGING * self._beam_m * float(by_pitch - by_rhythm), 0.0, _MOST_BRIDGED)
        return max(float(heave_m2 - levers_m @ shared), 0.0) * (1 + bridged) ** 2
