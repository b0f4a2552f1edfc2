"""Four invented hulls, with their added mass, damping and wave forces from Capytaine's boundary elements."""

import logging
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from monitor.motion.history import Array

WATER_KG_M3 = 1025.0
FREQUENCIES_RAD_S = np.r_[0.15, 0.3, np.arange(0.45, 2.01, 0.155), 2.2, 2.4, 2.65, 2.9, 3.2, 3.6]
DIRECTIONS_RAD = np.radians(np.arange(0, 181, 22.5))
_STATIONS, _HALF_POINTS = 17, 7


class Form(NamedTuple):
    length_m: float
    beam_m: float
    draught_m: float
    chine_share: float | None  # of her draught. None is a round bilge


FORMS = (
    Form(8, 3.0, 0.8, 0.5),
    Form(12, 4.4, 1.7, None),
    Form(15, 5.4, 2.0, 0.5),
    Form(10.5, 4.2, 1.2, 0.75),
)


class Hull(NamedTuple):
    """About the point of her waterplane that is above her centre of buoyancy."""

    form: Form
    volume_m3: float
    buoyancy_z_m: float
    metacentre_z_m: float
    waterplane: tuple[float, float, float]  # its area, and its first and second moments along her
    added_mass: Array  # by frequency, force and motion
    damping: Array
    forces: NDArray[np.complex128]  # by frequency, direction and force


def _station(form: Form, along: float) -> list[tuple[float, float, float]]:
    fore, aft, chine = max(along - 0.5, 0) / 0.5, max(0.4 - along, 0) / 0.4, form.chine_share
    half_m = form.beam_m / 2 * max(1 - fore**2.3, 0.01) * (1 - (0.2 if chine else 0.55) * aft**2)
    depth_m = form.draught_m * (1 - (0.7 if chine else 0.4) * aft**1.5) * (1 - 0.3 * fore**4)
    if chine:
        out, down = np.r_[np.linspace(0, 0.93, 5), 0.965, 1], np.r_[np.linspace(1, chine, 5), chine / 2, 0]
    else:
        angle = np.linspace(0, np.pi / 2, _HALF_POINTS)
        out, down = np.sin(angle) ** 0.85, np.r_[np.cos(angle[:-1]) ** 0.85, 0]
    ring = zip(np.r_[-out[:0:-1], out], np.r_[down[:0:-1], down], strict=True)
    return [((along - 0.45) * form.length_m, half_m * y, -depth_m * z) for y, z in ring]


def _skin(form: Form) -> tuple[Array, NDArray[np.int64]]:
    points = np.array([point for along in np.linspace(0, 1, _STATIONS) for point in _station(form, along)])
    ring = 2 * _HALF_POINTS - 1
    corners = [station * ring + each for station in range(_STATIONS - 1) for each in range(ring - 1)]
    sides = [[first, first + 1, first + ring + 1, first + ring] for first in corners]
    transom = [[each, ring - 1 - each, ring - 2 - each, each + 1] for each in range(_HALF_POINTS - 1)]
    return points, np.array(sides + transom)


def solve(form: Form) -> Hull:
    import capytaine
    from capytaine.bem.airy_waves import froude_krylov_force

    logging.getLogger("capytaine").setLevel(logging.ERROR)
    points, faces = _skin(form)
    mesh = capytaine.Mesh(points, faces)
    if mesh.faces_normals[:, 2] @ mesh.faces_areas > 0:
        mesh = capytaine.Mesh(points, faces[:, ::-1])
    (x_m, y_m, z_m), (_, side_m2, up_m2) = mesh.faces_centers.T, mesh.faces_normals.T * mesh.faces_areas
    volume_m3 = z_m @ up_m2
    centre_m = x_m * z_m @ up_m2 / volume_m3
    body = capytaine.FloatingBody(mesh, dofs=capytaine.rigid_body_dofs(rotation_center=(centre_m, 0, 0)))
    solver, motions = capytaine.BEMSolver(), list(body.dofs)
    added_mass, damping, forces = [], [], []
    for omega in FREQUENCIES_RAD_S:
        given = {"body": body, "omega": omega, "rho": WATER_KG_M3}
        moved = [solver.solve(capytaine.RadiationProblem(radiating_dof=each, **given)) for each in motions]
        added_mass.append([[each.added_masses[force] for each in moved] for force in motions])
        damping.append([[each.radiation_dampings[force] for each in moved] for force in motions])
        waves = [capytaine.DiffractionProblem(wave_direction=each, **given) for each in DIRECTIONS_RAD]
        parts = [(solver.solve(each).forces, froude_krylov_force(each)) for each in waves]
        forces.append(
            [[scattered[force] + direct[force] for force in motions] for scattered, direct in parts]
        )
    area_m2, first_m3, second_m4 = (-((x_m - centre_m) ** power) @ up_m2 for power in range(3))
    return Hull(
        form,
        volume_m3,
        z_m**2 / 2 @ up_m2 / volume_m3,
        # From the same panels as the waves' moment, which it must match in a long wave.
        (z_m * side_m2 - y_m * up_m2) @ y_m / volume_m3,
        (area_m2, first_m3, second_m4),
        np.array(added_mass),
        np.array(damping),
        np.array(forces),
    )
