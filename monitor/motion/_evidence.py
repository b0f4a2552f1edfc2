"""Cross-spectra of the last few minutes of rolling, in which older minutes count for less."""

import numpy as np

from monitor.motion._segment import (
    ACCELERATION,
    HEAVE,
    OMEGA,
    PITCH,
    RATE,
    SEGMENT_S,
    SWING,
    Complex,
    Segment,
)
from monitor.motion.history import Array

_INDEPENDENT_S = SEGMENT_S / 2  # tapered segments this far apart share little
_SLOW_BINS = 3  # 16 to 32 s


class Evidence:
    """Each segment counts equally however hard she rolled, so that one wake or one tack cannot rule."""

    def __init__(self) -> None:
        self.cross: Complex = np.zeros((len(OMEGA), PITCH, PITCH), complex)  # of the signals before PITCH
        self.power: Array = np.zeros((7, len(OMEGA)))  # of every signal
        self.age_s = 0.0
        self.heel_deg2 = self.swing_deg2 = 0.0  # mean squares of her steady heel, and of her swing about it
        self.heave_deg = 0.0  # RMS
        self.load_share = 0.0  # what hung meanwhile, as a share of her displacement
        self.unweighed_heel_deg = 0.0  # RMS of the heel that came and went while no load cell was read
        self._weight_s = 0.0
        self._squared_weights = 0.0

    @property
    def seconds(self) -> float:
        """How much rolling it is worth."""
        return self._weight_s**2 / self._squared_weights if self._weight_s else 0.0

    @property
    def segments(self) -> float:
        """How many independent segments it is worth."""
        return self.seconds / _INDEPENDENT_S + 0.5

    @property
    def rough_inertia_s2(self) -> float:
        """The hull law's b, with no allowance for anything else."""
        totals = self.power.sum(axis=1)
        return float(np.sqrt(totals[SWING] / totals[ACCELERATION]))

    def age(self, elapsed_s: float, memory_s: float) -> None:
        kept = 1 - elapsed_s / memory_s
        self._weight_s *= kept
        self._squared_weights *= kept**2
        self.age_s += elapsed_s

    def add(self, segment: Segment, load_share: float | None, elapsed_s: float) -> None:
        self._weight_s += elapsed_s
        self._squared_weights += elapsed_s
        share = elapsed_s / self._weight_s
        scale = share / float(segment.power[RATE].sum())
        bins = segment.bins[:PITCH].T
        self.cross *= 1 - share
        self.cross += (scale * bins)[:, :, None] * bins[:, None].conj()
        self.power = (1 - share) * self.power + scale * segment.power
        self.age_s += share * (SEGMENT_S / 2 - self.age_s)
        self.heel_deg2 += share * (segment.heel_deg**2 - self.heel_deg2)
        self.swing_deg2 += share * (segment.swing_deg2 - self.swing_deg2)
        self.heave_deg += share * (float(segment.power[HEAVE].sum()) ** 0.5 - self.heave_deg)
        self.load_share += share * ((load_share or 0.0) - self.load_share)
        slow_deg = sum(segment.power[SWING, :_SLOW_BINS].tolist()) ** 0.5 if load_share is None else 0.0
        self.unweighed_heel_deg += share * (slow_deg - self.unweighed_heel_deg)
