"""Her stiffness ω₀², from the roll equation that best explains the last few minutes.

    roll acceleration + ω₀² · apparent heel + 2ζω₀ · roll rate = gusts + what short waves and yaw add

Apparent heel is taken at the roll axis. Roll less apparent heel is then the slope of the waves, so where
waves drive her both cause and effect are measured, at any rhythm. Gusts are not, but their spectrum is
smooth, so where they drive her the resonance shows. Whittle's likelihood weighs the two together.
"""

from math import hypot
from typing import NamedTuple

import numpy as np

from monitor.motion import _segment as s
from monitor.motion._evidence import Evidence
from monitor.motion._segment import OMEGA
from monitor.motion.history import GRAVITY_MPS2, Array

_STIFFNESS = (2 * np.pi / np.geomspace(1.3, 32.0, 128)) ** 2
_DAMPING_RATIOS = np.geomspace(0.03, 0.33, 5)
_LEAST_TOP_RAD_S = 1.1  # the equation holds best at and below her own rhythm, so shorter waves are left out
_BOTTOM_TO_RHYTHM, _TOP_TO_RHYTHM = 0.45, 1.38
_STIFF_RAD_S = 0.9
_LEAST_REACH_RAD_S, _REACH_TO_OWN = 1.45, 1.9
_HOLDS_GOOD_SHARE = 0.5
_INDEPENDENT_SHARE = 0.4  # of the bins, which the taper ties to their neighbours
_LEAST_MISFIT = 1.5e-4
_SHORTEST_OVERTAKING_RAD2_S2 = 2.0
_STERN_SEA_DOUBT = 0.15
_EXCESS_SHARE, _EXCESS_DOUBT = 0.1, 0.15  # of the rolling that her stiffness does not explain
# Spectra of what is not measured, relative to the waves' share of it: as gusts fall, and as slow shifts do.
_GUSTS = np.array([level * OMEGA**-fall for fall in (1.7, 3.7) for level in np.geomspace(5e-4, 20, 5)])

# The equation's three terms, and then those that may add to it: the slope of the waves by ω² and ω⁴,
# its rate by 1 and ω², her speed sideways, and yaw acceleration.
_SLOPE = s.ROLL
_SOURCES = np.array([s.ACCELERATION, s.SWING, s.RATE, *[_SLOPE] * 5, s.YAW_RATE])
_ADDED_DOUBT = np.array([0.12, 0.05, 1.4, 0.5, 1.0, 0.15])  # how great their coefficients may be
# The terms from the signals. The sensor's height adds to apparent heel, and the slope is roll less that.
_SWINGS = (_SOURCES == s.SWING).astype(complex) - (_SOURCES == _SLOPE)
_MIX = np.eye(s.PITCH, dtype=complex)[_SOURCES]
_MIX[:, s.SWING] = _SWINGS
_MIX_BY_HEIGHT = np.outer(_SWINGS, np.eye(s.PITCH)[s.ACCELERATION]) / GRAVITY_MPS2


def _candidates() -> tuple[Array, Array]:
    """For each stiffness and damping: the products of the three coefficients, and log |1 / response|² summed
    over the rhythms below every second one.
    """
    stiffness = np.tile(_STIFFNESS, len(_DAMPING_RATIOS))
    damping = 2 * np.sqrt(stiffness) * np.repeat(_DAMPING_RATIOS, len(_STIFFNESS))
    terms = np.array([np.ones_like(damping), stiffness, damping])
    omega = OMEGA[:, None]
    impedance = np.log((stiffness - omega**2) ** 2 + (damping * omega) ** 2)
    below = np.vstack([0 * damping, impedance.cumsum(axis=0)[1::2]])
    return (terms[:, None] * terms).reshape(9, -1), below.astype(np.float32)


_PRODUCTS, _LOG_IMPEDANCE_BELOW = _candidates()
_RIDGE = np.diag([0, 0, 0, *_ADDED_DOUBT**-2.0])
_TINY = 1e-9 * np.eye(len(_SOURCES))
_FIRST = np.eye(len(_SOURCES), 1)[None]


class Stiffness(NamedTuple):
    mean: float  # ω₀², in 1/s²
    spread: float  # one standard deviation


def fit_stiffness(evidence: Evidence, height_m: float, count: int, last: Stiffness | None) -> Stiffness:
    """For a sensor this high above the roll axis, from no more than the first `count` rhythms.

    A slow boat in a short sea rolls at the sea's rhythm, where what short waves add can pass for stiffness.
    So she is fitted again without them. While her `last` fit holds good, that first look is spared.
    """
    band = _band(evidence.power[:, :count])
    if last and not band.start and (near := reach(last)) < band.stop:
        fit = _fit(evidence, height_m, slice(0, near))
        if reach(fit) <= near and fit.spread < _HOLDS_GOOD_SHARE * fit.mean:
            return fit
    fit = _fit(evidence, height_m, band)
    return _fit(evidence, height_m, slice(0, near)) if (near := reach(fit)) < band.stop else fit


def reach(stiffness: Stiffness) -> int:
    """How many of the rhythms are slow enough to say anything of such a boat."""
    return int(OMEGA.searchsorted(max(_LEAST_REACH_RAD_S, _REACH_TO_OWN * stiffness.mean**0.5))) // 2 * 2


def _fit(evidence: Evidence, height_m: float, band: slice) -> Stiffness:
    rate, count = evidence.power[s.RATE, band], band.stop - band.start
    moments, waves, shortening = _moments(evidence, height_m, band)
    noise = waves + _GUSTS[:, band] * (waves.sum() / count)
    gram = (1 / noise @ moments.reshape(count, -1)).reshape(len(noise), len(_SOURCES), -1) + _TINY
    worth = _INDEPENDENT_SHARE * evidence.segments
    own = _without_added_terms(gram, 2 * worth * count, _LEAST_MISFIT * count)
    score = -count * np.log((own.reshape(-1, 9) @ _PRODUCTS).astype(np.float32))
    score += _LOG_IMPEDANCE_BELOW[band.stop // 2] - _LOG_IMPEDANCE_BELOW[band.start // 2]
    score -= np.log(noise).sum(axis=1, keepdims=True, dtype=np.float32)
    best = int(score.argmax())
    score -= score.flat[best]
    chance = np.exp(np.maximum(score * worth, -30)).reshape(-1, len(_STIFFNESS)).sum(axis=0).astype(float)
    chance /= chance.sum()
    mean = float(chance @ _STIFFNESS)
    astern = _STERN_SEA_DOUBT * float(shortening @ rate / rate.sum())
    # Where something else rolls her harder than her stiffness does, some of it is taken for stiffness.
    plain = gram[best // score.shape[1]]
    excess = max(float(plain[0, 0] / plain[1, 1]) ** 0.5 - mean, 0.0)
    spread = hypot(float(chance @ (_STIFFNESS - mean) ** 2) ** 0.5, astern, _EXCESS_DOUBT * excess)
    return Stiffness(mean - _EXCESS_SHARE * min(excess, mean), spread)


def _band(power: Array) -> slice:
    """The rhythms around that of her rolling."""
    omega, rate = OMEGA[: power.shape[1]], power[s.RATE]
    # Slow gusts or a long swell may outweigh a quick resonance, which shows as roll with little heave.
    own = power[s.ROLL] / (power[s.ROLL] + power[s.HEAVE] + 1e-12)
    ringing = power[s.ACCELERATION] * own**2
    rhythm = max(rate @ omega / rate.sum(), ringing @ omega / (ringing.sum() + 1e-12))
    stop = int(omega.searchsorted(max(_LEAST_TOP_RAD_S, _TOP_TO_RHYTHM * rhythm)))
    # Far below a stiff boat's resonance there are only lifts. But a slow boat's rhythm is the waves', and
    # her resonance must not be left out.
    near = int(omega.searchsorted(0.7 * rhythm))
    stiff = rhythm > _STIFF_RAD_S and own[near:] @ rate[near:] > 0.5 * rate[near:].sum()
    start = int(omega.searchsorted(_BOTTOM_TO_RHYTHM * rhythm)) if stiff else 0
    return slice(start // 2 * 2, stop // 2 * 2)


def _moments(evidence: Evidence, height_m: float, band: slice) -> tuple[Array, Array, Array]:
    """By rhythm: the products of the terms, the shape of the spectrum that the waves leave unexplained,
    and how far the waves' own ω² is above that at which she meets them.
    """
    omega, power = OMEGA[band], evidence.power[:, band]
    mix = _MIX + height_m * _MIX_BY_HEIGHT
    half = (evidence.cross[band].reshape(-1, s.PITCH) @ mix.T).reshape(len(omega), s.PITCH, -1)
    cross = mix @ half
    slope = np.abs(cross[:, 3, 3]) + 1e-12
    # Waves that she runs with are shorter than their rhythm says: they tilt her more than they lift her.
    steepness = np.sqrt((slope + power[s.PITCH]) / (power[s.HEAVE] + 1e-12))
    met2 = omega * omega
    wave2 = np.maximum(met2, np.minimum(met2 * steepness, _SHORTEST_OVERTAKING_RAD2_S2))
    # A gust pushes her sideways too, but only a wave lifts or pitches her.
    wavy = np.minimum(0.4 * (power[s.HEAVE] + power[s.PITCH]) / slope, 1.0)
    factors = np.ones((len(_SOURCES), len(omega)), complex)
    turned = 1j * omega
    factors[3:] = wave2, wave2 * wave2, turned, turned * wave2, 1 / turned, turned
    factors[3:] *= wavy
    moments = (cross * (factors.T[:, :, None] * factors.T[:, None].conj())).real
    waves = slope * wavy * (wave2 + 0.2) ** 2 + 0.02 * power[s.ACCELERATION] + 1e-12
    return moments, waves, (wave2 - met2) * wavy


def _without_added_terms(gram: Array, samples: float, least_misfit: float) -> Array:
    """Integrates their coefficients out. How firmly doubt holds them depends on how well the rest fits."""
    misfit = 1 / np.linalg.inv(gram[:, :3, :3])[:, :1, :1] + least_misfit
    misfit = 1 / np.linalg.solve(gram + misfit / samples * _RIDGE, _FIRST)[:, :1] + least_misfit
    held = gram + misfit / samples * _RIDGE
    held[:, 0, 0] += least_misfit
    return np.asarray(held[:, :3, :3] - held[:, :3, 3:] @ np.linalg.solve(held[:, 3:, 3:], held[:, 3:, :3]))
