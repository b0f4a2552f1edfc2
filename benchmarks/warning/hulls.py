"""The period of a tender boat, and the height of the sea, on four linear boundary-element hulls."""

from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np

from benchmarks.warning import linear, panels, sea, slow
from benchmarks.warning.trace import Check, print_table
from monitor.motion.estimator import MotionEstimator
from monitor.sensors.samples import ImuSample

_RUN_S, _SOON_S = 720, 480


class _Run(NamedTuple):
    beam_m: float
    passage: linear.Passage
    soon: bool
    shortest: float  # errors, as fractions
    longest: float
    first_hs: float


def _passage(form: panels.Form, draw: np.random.Generator, *, gusty: bool) -> linear.Passage:
    period_s, tz_s = draw.uniform(8, 16), draw.uniform(3, 8)
    return linear.Passage(
        period_s,
        # The same damping is a greater share of critical when she is tender.
        draw.uniform(0.03, 0.1) * max(1, period_s / form.beam_m / 1.2),
        min(draw.uniform(0.3, 2.2), 0.07 * tz_s**2),
        tz_s,
        draw.uniform(0, 180),
        draw.choice([0, 0, 3, 7]),
        draw.uniform(10, 25) * gusty,
        (
            draw.uniform(-0.2, 0.3) * form.length_m,
            draw.uniform(-0.25, 0.25) * form.beam_m,
            draw.uniform(0.8, 3.2),
        ),
    )


def _run(hull: panels.Hull, seed: int) -> _Run:
    draw = np.random.default_rng(seed)
    passage = _passage(hull.form, draw, gusty=seed % 3 > 0)
    height_m = slow.told_height_m(seed // len(panels.FORMS), {"sensor_height_m": passage.sensor_m[2]})
    estimator, seen = MotionEstimator(20.0, height_m, None, hull.form.beam_m), []
    for tick, row in enumerate(linear.felt(hull, passage, _RUN_S, draw).tolist()):
        estimator.add_imu(ImuSample(*row))
        if tick % linear.RATE_HZ == 0:
            motion = estimator.motion()
            seen.append((motion.roll_period_s, motion.hs_m))
    errors, hs_errors = (np.array(seen, float) / [passage.period_s, passage.hs_m] - 1).T
    soon = bool(np.any(np.abs(errors[:_SOON_S]) <= 0.12))
    extremes = np.fmin.reduce(errors, initial=0), np.fmax.reduce(errors, initial=0)
    return _Run(hull.form.beam_m, passage, soon, *extremes, hs_errors[np.isfinite(hs_errors)][0])


def _row(name: str, runs: list[_Run]) -> list[str]:
    shortest, longest = min(run.shortest for run in runs), max(run.longest for run in runs)
    counts = f"{sum(run.soon for run in runs)} of {len(runs)}", str(sum(run.shortest < -0.15 for run in runs))
    return [name, *counts, f"{shortest:+.1%}", f"{longest:+.1%}"]


def report(pool: Executor, seeds: range) -> list[Check]:
    hulls = list(pool.map(panels.solve, panels.FORMS))
    runs = list(pool.map(_run, [hulls[seed % len(hulls)] for seed in seeds], seeds))
    gusty, calm = ([run for run in runs if bool(run.passage.wind_kn) == blew] for blew in (True, False))
    groups = {
        f"gusty, beam {form.beam_m} m": [run for run in gusty if run.beam_m == form.beam_m]
        for form in panels.FORMS
    }
    print_table(
        "Boundary-element hulls, 8 to 16 s: the period shown",
        ("", "within 12 % in 8 minutes", "runs over 15 % short", "shortest", "longest"),
        [_row(name, own) for name, own in (groups | {"gusty": gusty, "no wind": calm}).items() if own],
    )
    soon, shortest = sum(run.soon for run in gusty), min(run.shortest for run in runs)
    moving = [run for run in runs if run.passage.speed_kn]
    seas = {
        "at rest": [run for run in runs if not run.passage.speed_kn],
        "under way": moving,
        "of those, within 60° of astern": [run for run in moving if run.passage.heading_deg < 60],
    }
    return [
        Check("gusty: within 12 % in 8 minutes", f"{soon} of {len(gusty)}", "75%", soon >= 0.75 * len(gusty)),
        Check(
            f"shortest period given in all {len(runs)} runs", f"{shortest:+.1%}", "-15%", shortest >= -0.15
        ),
        *(sea.check(where, [run.first_hs for run in own]) for where, own in seas.items() if own),
    ]
