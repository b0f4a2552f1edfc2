"""The significant wave height, as first given, against that of the sea's spectrum."""

import csv
import random
from concurrent.futures import Executor

import numpy as np

from benchmarks.warning import slow
from benchmarks.warning.trace import RECORDINGS, Check
from hw_sim.models import make_world
from hw_sim.scenario import load_scenario
from monitor.motion.estimator import MotionEstimator
from monitor.sensors.samples import ImuSample

_RUN_S = 640.0


def _simulated(seed: int) -> float:
    draw = random.Random(f"sea {seed}")
    keys = slow.weather(draw) | {"speed_kn": draw.uniform(3, 9) * (seed % 2), "deck_water": "none"}
    (seen,) = slow.follow(slow.launch(seed, keys), _RUN_S, [None])
    return float(seen.hs_m[-1] / keys["hs_m"] - 1)


def _running(seed: int) -> float:
    draw = random.Random(f"running {seed}")
    tz_s = draw.uniform(4, 7)
    hs_m = min(draw.uniform(1, 2.8), 0.09 * tz_s**2)
    course = {"heading_deg": draw.uniform(0, 50), "speed_kn": draw.uniform(4, 9), "wind_kn": 15}
    plain = {"model": "six-dof", "step": [], "vibration_g": 0, "deck_water": "none"}
    scenario = load_scenario("weight-creep", hs_m=hs_m, tz_s=tz_s, **course, **plain)
    (seen,) = slow.follow(make_world(scenario, seed), _RUN_S, [None])
    return float(seen.hs_m[-1] / hs_m - 1)


def _recorded(entry: dict[str, str]) -> float:
    estimator = MotionEstimator(20.0, beam_m=float(entry["beam_m"]))
    for row in np.loadtxt(RECORDINGS / "seakeeping" / entry["file"], delimiter=",", skiprows=1).tolist():
        estimator.add_imu(ImuSample(*row[:7]))
        if hs_m := estimator.motion().hs_m if row[0] > 600 else None:
            return hs_m / float(entry["hs_m"]) - 1
    return np.nan


def check(where: str, errors: list[float]) -> Check:
    worst = float(np.percentile(np.abs(errors), 90))
    measured = f"{worst:.1%} (from {min(errors):+.0%} to {max(errors):+.0%})"
    return Check(f"Hs, {len(errors)} {where}: 90 % within", measured, "20%", worst <= 0.2)


def report(pool: Executor, seeds: range) -> list[Check]:
    errors = list(pool.map(_simulated, range(2 * seeds.start, 2 * seeds.stop)))
    checks = [check("simulated seas at rest", errors[::2]), check("at 3 to 9 knots", errors[1::2])]
    running = list(pool.map(_running, seeds[::3]))
    checks.append(check("six-degree boats, running at 4 to 9 knots", running))
    if (index := RECORDINGS / "seakeeping" / "index.csv").is_file():
        entries = [
            each for each in csv.DictReader(index.read_text().splitlines()) if float(each["length_m"]) <= 15
        ]
        checks.append(check("seakeeping recordings", list(pool.map(_recorded, entries))))
    return checks
