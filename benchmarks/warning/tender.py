"""The period of a tender boat, which lies beyond those of the waves."""

import math
import random
from concurrent.futures import Executor

import numpy as np

from benchmarks.warning import slow
from benchmarks.warning.trace import Check

_RUN_S, _SOON_S = 720.0, 480.0
_GM_BY_PERIOD2 = (0.802 * 4.6) ** 2  # Kittiwake's


def _is_gusty(seed: int) -> bool:
    return seed % 5 > 0


def _run(seed: int) -> tuple[bool, bool, float]:
    """Whether it blew, whether the period came in time, and the shortest given, as an error."""
    draw = random.Random(f"tender {seed}")
    gusty = _is_gusty(seed)
    keys = slow.weather(draw, 1.5) | {
        "gm_m": _GM_BY_PERIOD2 / draw.uniform(8, 16) ** 2,
        "wind_kn": draw.uniform(10, 22) if gusty else 0,
        "deck_water": "none",
    }
    world = slow.launch(seed, keys)
    (seen,) = slow.follow(world, _RUN_S, [slow.told_height_m(seed, keys)])
    errors = seen.period_s / seen.true_s - 1
    soon = bool(np.any((seen.time_s <= _SOON_S) & (np.abs(errors) <= 0.12)))
    lost_early = world.capsized and seen.time_s[-1] < _SOON_S
    return gusty and not lost_early, soon, float(np.fmin.reduce(errors, initial=math.inf))


def report(pool: Executor, seeds: range) -> list[Check]:
    runs = list(pool.map(_run, seeds))
    soon = [soon for counted, soon, _ in runs if counted]
    shortest = min(shortest for *_, shortest in runs)
    what = "8 to 16 s, gusty, upright for 8 minutes: within 12 % by then"
    calm = [shortest for seed, (*_, shortest) in zip(seeds, runs, strict=True) if not _is_gusty(seed)]
    shortest_calm = min(calm, default=math.inf)
    return [
        Check(what, f"{sum(soon)} of {len(soon)}", "75%", sum(soon) >= 0.75 * len(soon)),
        Check(
            f"shortest period given in all {len(runs)} runs", f"{shortest:+.1%}", "-15%", shortest >= -0.15
        ),
        Check(
            f"and in the {len(calm)} with no wind", f"{shortest_calm:+.1%}", "-15%", shortest_calm >= -0.15
        ),
    ]
