"""What the sensor feels on a boundary-element hull, solved in six degrees of freedom, rhythm by rhythm.

It shares nothing with the simulators, and her period is known exactly.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy.interpolate import RegularGridInterpolator, interp1d

from benchmarks.warning.panels import DIRECTIONS_RAD, FREQUENCIES_RAD_S, WATER_KG_M3, Hull
from monitor.motion.history import GRAVITY_MPS2, Array

Complex = NDArray[np.complexfloating]

RATE_HZ = 10
_KNOT_MPS = 0.514
_WAVES = 1500
_QUICKEST_RAD_S = 7.0
SURGE, SWAY, HEAVE, ROLL, PITCH, YAW = range(6)


class Passage(NamedTuple):
    period_s: float
    damping_ratio: float
    hs_m: float
    tz_s: float
    heading_deg: float  # 0 is a following sea
    speed_kn: float
    wind_kn: float
    sensor_m: tuple[float, float, float]  # forward, to port, and above the water


def _at(table: Array, omega: Array | float) -> Array:
    return np.asarray(interp1d(FREQUENCIES_RAD_S, table, axis=0)(np.clip(omega, *FREQUENCIES_RAD_S[[0, -1]])))


def _matrices(hull: Hull, passage: Passage) -> tuple[Array, Array, Array]:
    """Mass, viscous damping and stiffness, with G at the height that gives her this period."""
    length_m, beam_m, *_ = hull.form
    kg, own_rad_s, gm_m = WATER_KG_M3 * hull.volume_m3, 2 * np.pi / passage.period_s, 0.3
    for _ in range(8):
        g_m = hull.metacentre_z_m - gm_m
        gyradii_m = np.hypot([0.35 * beam_m, 0.25 * length_m, 0.26 * length_m], [g_m, g_m, 0])
        mass = kg * np.diag([1, 1, 1, *gyradii_m**2])
        mass[SWAY, ROLL] = mass[ROLL, SWAY] = -kg * g_m
        mass[SURGE, PITCH] = mass[PITCH, SURGE] = kg * g_m
        inertia = 1 / np.linalg.inv((mass + _at(hull.added_mass, own_rad_s))[SWAY::2, SWAY::2])[1, 1]
        gm_m = inertia * own_rad_s**2 / kg / GRAVITY_MPS2
    area, first, second = WATER_KG_M3 * GRAVITY_MPS2 * np.array(hull.waterplane)
    lengths_per_s, weight_n = passage.speed_kn * _KNOT_MPS / length_m, kg * GRAVITY_MPS2
    helm = 0.05 * mass[YAW, YAW] * (passage.speed_kn > 0)
    stiffness = np.diag([0, 0, area, weight_n * gm_m, second + weight_n * (hull.buoyancy_z_m - g_m), helm])
    stiffness[HEAVE, PITCH] = stiffness[PITCH, HEAVE] = -first
    viscous = np.diag(mass.diagonal() * [0.03, 0.05 + 0.4 * lengths_per_s, 0.2, 0, 0.2, 0.3 + lengths_per_s])
    viscous[ROLL, ROLL] = 2 * passage.damping_ratio * own_rad_s * inertia
    return mass, viscous, stiffness


def _sea(passage: Passage, draw: Generator) -> tuple[Array, Array, Complex]:
    """Each wave's frequency, direction and amplitude. Three seas in ten have a swell across them."""
    peak_rad_s = 2 * np.pi / (1.35 * passage.tz_s)
    omega = draw.uniform(0.55 * peak_rad_s, 3.5, _WAVES)
    sharpening = draw.choice([1, 3.3]) ** np.exp(-(((omega / peak_rad_s - 1) / 0.08) ** 2) / 2)
    power = omega**-5 * np.exp(-1.25 * (peak_rad_s / omega) ** 4) * sharpening
    power /= power.sum()
    direction = np.radians(draw.normal(passage.heading_deg, 25, _WAVES))
    swell = np.exp(-(((omega * draw.uniform(9, 14) / (2 * np.pi) - 1) / 0.08) ** 2) / 2)
    if draw.random() < 0.3 and swell.sum() > 3:
        swell *= 0.6 / swell.sum()
        direction = np.where(swell > power, draw.normal(draw.uniform(0, 2 * np.pi), 0.15, _WAVES), direction)
        power = (power + swell) / 1.6
    amplitude_m = passage.hs_m / 4 * np.sqrt(2 * power) * np.exp(2j * np.pi * draw.random(_WAVES))
    return omega, (direction + np.pi) % (2 * np.pi) - np.pi, amplitude_m


def _forces(hull: Hull, passage: Passage, rhythms: Array, draw: Generator) -> Complex:
    """Of waves and gusts, by the rhythm at which she meets them."""
    omega, direction, amplitude_m = _sea(passage, draw)
    table = RegularGridInterpolator((FREQUENCIES_RAD_S, DIRECTIONS_RAD), hull.forces)
    waves = table(np.c_[omega, np.abs(direction)]) * amplitude_m[:, None]
    waves[:, SWAY::2] *= np.sign(direction)[:, None]
    met = omega - omega**2 / GRAVITY_MPS2 * passage.speed_kn * _KNOT_MPS * np.cos(direction)
    waves[met < 0] = waves[met < 0].conj()
    bins = np.maximum(np.round(np.abs(met) / rhythms[0]).astype(int), 1) - 1
    forces = np.zeros((len(rhythms), 6), complex)
    np.add.at(forces, bins[bins < len(rhythms)], waves[bins < len(rhythms)])
    power = (1 + 3 * rhythms / np.pi * draw.uniform(6, 30)) ** (-5 / 3) / (1 + (rhythms / 2) ** 2)
    gusts = 0.3 * np.sqrt(power / power.sum()) * (draw.normal(size=(len(rhythms), 2)) @ [1, 1j])
    length_m, beam_m, *_ = hull.form
    abeam = max(np.sin(np.radians(passage.heading_deg)) ** 2, 0.1)
    wind_n = 0.735 * (passage.wind_kn * _KNOT_MPS) ** 2 * 0.45 * length_m * beam_m * abeam
    forces[:, SWAY::2] += np.outer(wind_n * gusts, [1, -0.3 * beam_m, 0.1 * length_m])
    return forces


def felt(hull: Hull, passage: Passage, seconds: int, draw: Generator) -> Array:
    """Rows of time, three accelerations in g, and three rates in °/s."""
    count, step_rad_s = seconds * RATE_HZ, 2 * np.pi / seconds
    rhythms = np.arange(step_rad_s, _QUICKEST_RAD_S, step_rad_s)
    (mass, viscous, stiffness), omega = _matrices(hull, passage), rhythms[:, None, None]
    impedance = stiffness - omega**2 * (mass + _at(hull.added_mass, rhythms))
    impedance = impedance - 1j * omega * (viscous + _at(hull.damping, rhythms))
    motion = np.linalg.solve(impedance, _forces(hull, passage, rhythms, draw)[..., None])[..., 0].T

    def in_time(amplitudes: Complex) -> Array:
        return np.fft.irfft(np.pad(amplitudes.conj(), ((0, 0), (1, 0))), count) * count / 2

    at_sensor = motion[:ROLL] + np.cross(motion[ROLL:], passage.sensor_m, axis=0)
    ahead, to_port, up = in_time(-(rhythms**2) * at_sensor / GRAVITY_MPS2) + np.c_[[0, 0, 1]]
    roll, pitch = in_time(motion[ROLL:YAW])
    rolling, pitching, yawing = np.degrees(in_time(-1j * rhythms * motion[ROLL:]))
    ahead, up = _turned(ahead, up, -pitch)
    rates = rolling - yawing * np.sin(pitch), *_turned(pitching, yawing, roll)
    rows = np.column_stack([np.arange(count) / RATE_HZ, ahead, *_turned(to_port, up, roll), *rates])
    rows[:, 1:] += draw.normal(size=(count, 6)) * np.repeat([0.0015, 0.04], 3)
    return rows


def _turned(first: Array, second: Array, angle: Array) -> tuple[Array, Array]:
    return first * np.cos(angle) + second * np.sin(angle), second * np.cos(angle) - first * np.sin(angle)
