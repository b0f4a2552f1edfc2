"""How high the sensor is above the axis that she rolls about.

The roll equation gives b = 1/ω₀² + h/g quickly and closely, but cannot part the two. Her resonance gives ω₀
alone, slowly. So the height, which hardly changes, is learnt from the two over a quarter of an hour, and the
period can then follow a loading as fast as b does.
"""

import numpy as np

from monitor.motion._evidence import Evidence
from monitor.motion._peak import PERIODS_S, peak_misfit
from monitor.motion._roll_equation import Stiffness, fit_stiffness
from monitor.motion._segment import OMEGA, RATE
from monitor.motion.history import GRAVITY_MPS2, Array

_USUAL_HEIGHT_M, _USUAL_SPREAD_M = 2.0, 1.3
_GIVEN_SPREAD_M = 0.4  # it is roughly measured, and she does not roll about the waterline exactly
_LEAST_SPREAD_M = 0.1
_OFFSETS_M = np.linspace(-4.0, 6.0, 201)
_MEMORY_S = 900.0
_LOOK_EVERY_S, _SETTLED_LOOK_EVERY_S = 32.0, 96.0
_SETTLED_AFTER_S = 400.0
_SLOWEST_PEAK_S = 8.0  # beyond it the height hardly matters, and swell is easily taken for her resonance
_WORST_MISFIT = 25.0  # one look is never surer than five standard deviations
_QUIET_DEG = 0.3  # of heave, which is 0.005 g
_PEAK_INVERSE_S2 = (PERIODS_S / (2 * np.pi)) ** 2


class Axis:
    def __init__(self, height_m: float | None) -> None:
        self._height_m = _USUAL_HEIGHT_M if height_m is None else height_m
        self._spread_m = _USUAL_SPREAD_M if height_m is None else _GIVEN_SPREAD_M
        self._heights_m = self._height_m + _OFFSETS_M
        self._prior = 9 * np.log1p((_OFFSETS_M / self._spread_m) ** 2 / 8)  # Student's t
        self._misfit = np.zeros(len(_OFFSETS_M))
        self._looked_s = self._waited_s = 0.0
        self._last: Stiffness | None = None

    def stiffness(self, evidence: Evidence, fastest_hz: float, elapsed_s: float) -> Stiffness | None:
        """With the doubt about the height in its spread. None if no hull would roll so."""
        count = int(OMEGA.searchsorted(2 * np.pi * fastest_hz))
        if count < 8:
            return None
        # On a stiff boat, too great a height would take away more than the whole of b.
        assumed_m = min(self._height_m, 0.75 * GRAVITY_MPS2 * evidence.rough_inertia_s2)
        self._last = fit = fit_stiffness(evidence, assumed_m, count, self._last)
        if evidence.heave_deg < _QUIET_DEG and not _rings(evidence.power[RATE, :count], fit.mean**0.5):
            self._last = None
            return None
        inertia_s2 = 1 / fit.mean + assumed_m / GRAVITY_MPS2
        self._waited_s += elapsed_s
        every_s = _LOOK_EVERY_S if self._looked_s < _SETTLED_AFTER_S else _SETTLED_LOOK_EVERY_S
        among_waves = fit.mean > (2 * np.pi / _SLOWEST_PEAK_S) ** 2 and fit.spread < 0.12 * fit.mean
        if among_waves and (self._waited_s >= every_s or not self._looked_s):
            self._look(evidence, count, inertia_s2, every_s)
        inverse_s2 = inertia_s2 - self._height_m / GRAVITY_MPS2
        if inverse_s2 < _PEAK_INVERSE_S2[5]:
            return None
        spread_s2 = float(np.hypot(fit.spread / fit.mean**2, self._spread_m / GRAVITY_MPS2))
        return Stiffness(1 / inverse_s2, spread_s2 / inverse_s2**2)

    def _look(self, evidence: Evidence, count: int, inertia_s2: float, elapsed_s: float) -> None:
        by_period = peak_misfit(evidence, count)
        inverse_s2 = inertia_s2 - self._heights_m / GRAVITY_MPS2
        misfit = np.interp(inverse_s2, _PEAK_INVERSE_S2, by_period - by_period.min())
        # Looks overlap, so each adds only its share of new rolling.
        share = elapsed_s / (evidence.seconds + _LOOK_EVERY_S) if self._looked_s else 0.5
        self._misfit *= 1 - elapsed_s / _MEMORY_S
        self._misfit += share * np.minimum(misfit, _WORST_MISFIT)
        self._looked_s, self._waited_s = self._looked_s + elapsed_s, 0.0
        total = self._misfit + self._prior
        chance = np.exp((total.min() - total) / 2) * (inverse_s2 > 0) + 1e-12
        chance /= chance.sum()
        self._height_m = float(chance @ self._heights_m)
        variance_m2 = chance @ (self._heights_m - self._height_m) ** 2
        self._spread_m = float(variance_m2 + _LEAST_SPREAD_M**2) ** 0.5


def _rings(rate: Array, own_rad_s: float) -> bool:
    """With no waves to go by, only a clear resonance tells a slow boat from a slow push on a stiff one."""
    below, first, last = OMEGA.searchsorted(own_rad_s * np.array([0.65, 0.8, 1.25]))
    peak = rate[first:last].max(initial=0.0)
    return bool(below and peak > 4 * rate[:below].max() and peak == rate.max())
