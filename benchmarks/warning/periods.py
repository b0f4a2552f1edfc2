"""The natural roll period, over many simulated seas and loadings."""

import random
from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np

from benchmarks.warning import slow
from benchmarks.warning.trace import Check, Trace
from monitor.motion.history import Array

_RUN_S = 600.0


class Periods(NamedTuple):
    errors: Array  # as fractions, of every period given
    first_s: float

    @classmethod
    def of(cls, trace: Trace | slow.Followed, true_s: float) -> "Periods":
        given = np.isfinite(trace.period_s)
        return cls(trace.period_s[given] / true_s - 1, float(trace.time_s[given].min(initial=np.inf)))


def period_checks(where: str, runs: list[list[Periods]]) -> list[Check]:
    checks = []
    for told, height in enumerate(("height unknown", "height given")):
        errors = np.abs(np.concatenate([run[told].errors for run in runs]))
        close, soon = np.mean(errors <= 0.06), np.mean([run[told].first_s <= 360 for run in runs])
        measured = f"{close:.1%} (90 % within {np.percentile(errors, 90):.1%})"
        checks.append(Check(f"{where}, {height}: periods within 6 %", measured, "90%", bool(close >= 0.9)))
        checks.append(
            Check(f"{where}, {height}: given in 6 minutes", f"{soon:.0%}", "80%", bool(soon >= 0.8))
        )
    return checks


def _run(seed: int) -> list[Periods]:
    draw = random.Random(seed)
    keys = slow.weather(draw) | ({"roll_period_s": draw.uniform(2.5, 8)} if seed % 3 == 0 else {})
    runs = slow.follow(slow.launch(seed, keys), _RUN_S, [None, keys["sensor_height_m"]])
    return [Periods.of(seen, seen.true_s[0]) for seen in runs]


def report(pool: Executor, seeds: range) -> list[Check]:
    return period_checks(f"{len(seeds)} simulated seas", list(pool.map(_run, seeds)))
