"""The period readings that GM is judged by: how they follow a loading, and what must not pass for one."""

import random
from concurrent.futures import Executor
from typing import Any

import numpy as np

from benchmarks.days.plan import BOATS
from benchmarks.warning import slow
from benchmarks.warning.trace import Check, print_table
from monitor.motion.history import Array

_LOADING_FROM_S, _LOADING_MINUTES = 420.0, 30
_LAST_GM_M = 0.04
_SHARES = (0.75, 0.5, 0.3)  # of the GM that she began with
_STEADY_S = 1200.0
_SURE_LOSS = 0.15  # beyond two standard deviations
_TRIALS = (
    "side lifts",
    "stern lifts",
    "unweighed lifts",
    "pots",
    "unweighed pots",
    "stern sea",
    "steady heel",
    "turns",
    "harbour",
)


def _loading(seed: int) -> tuple[list[float], float]:
    """Seconds from her passing each share of GM to the first reading below it; and the worst shown."""
    draw = random.Random(f"loading {seed}")
    keys: dict[str, Any] = slow.weather(draw, 1.2) | {"gm_m": draw.uniform(0.5, 0.7), "deck_water": "none"}
    keys["wind_kn"] *= seed % 3 > 0  # with none, nothing rings her as she softens
    key, tonnes = ("top_weight_t", "deck_catch_t")[seed // 4 % 2], 1.0
    for _ in range(3):
        laden = slow.launch(seed, keys | {"step": [{"at_s": 0, "over_s": 0, key: tonnes}]})
        tonnes = min(tonnes * (keys["gm_m"] - _LAST_GM_M) / (keys["gm_m"] - laden.true_gm_m), 22.0)
    keys["step"] = [
        {"at_s": _LOADING_FROM_S + 60 * minute, "over_s": 60, key: tonnes * (minute + 1) / _LOADING_MINUTES}
        for minute in range(_LOADING_MINUTES)
    ]
    seconds = _LOADING_FROM_S + 60 * _LOADING_MINUTES + 120
    (seen,) = slow.follow(slow.launch(seed, keys), seconds, [slow.told_height_m(seed, keys)])

    def passed_s(period_s: Array, share: float) -> float:
        return float(seen.time_s[(seen.true_s[0] / period_s) ** 2 < share].min(initial=np.inf))

    reached = [share for share in _SHARES if passed_s(seen.true_s, share) < seen.time_s[-1] - 300]
    lags_s = [passed_s(seen.read_s, share) - passed_s(seen.true_s, share) for share in reached]
    return lags_s, float(np.fmin.reduce(seen.period_s / seen.true_s - 1, initial=np.inf))


def _lifts(draw: random.Random, tonnes: float, on_s: int, off_s: int) -> list[dict[str, float]]:
    return [
        {"at_s": at_s + after_s, "over_s": 8, "winch_t": load_t}
        for at_s in range(300, int(_STEADY_S), on_s + off_s)
        for after_s, load_t in ((0, tonnes * draw.uniform(0.6, 1.0)), (on_s, 0))
    ]


def _trial_keys(trial: str, draw: random.Random) -> dict[str, Any]:
    match trial:
        case "side lifts":
            return {"lift": "side", "speed_kn": 1, "step": _lifts(draw, 1.4, 120, 120)}
        case "stern lifts":
            return {"lift": "stern", "speed_kn": 1, "step": _lifts(draw, 2.5, 200, 160)}
        case "unweighed lifts":
            return _trial_keys(draw.choice(("side lifts", "stern lifts")), draw)
        case "pots":
            return {"lift": "side", "speed_kn": 1, "step": _lifts(draw, 0.25, 40, 10)}
        case "unweighed pots":
            potter = BOATS["potter"]
            hauling = {"speed_kn": 0, "step": _lifts(draw, potter.lift_t[1], 30, 20)}
            return {"vessel": potter.path, "hs_m": draw.uniform(0.4, potter.greatest_hs_m)} | hauling
        case "stern sea":
            return {"heading_deg": draw.uniform(0, 35), "speed_kn": draw.uniform(5, 9)}
        case "steady heel":
            return {"step": [{"at_s": 300, "over_s": 60, "list_deg": draw.uniform(6, 18)}]}
        case "turns":
            steps = [
                {"at_s": at_s, "over_s": draw.uniform(20, 50), "heading_deg": draw.uniform(0, 240)}
                for at_s in range(300, int(_STEADY_S), 120)
            ]
            return {"speed_kn": 7, "step": steps}
    crew = [
        {"at_s": at_s, "over_s": draw.uniform(3, 14), "list_deg": draw.uniform(-1.5, 1.5)}
        for at_s in range(10, int(_STEADY_S), 20)
    ]
    return {"hs_m": draw.choice((0, 0.05, 0.15)), "speed_kn": 0, "step": crew}


def _trial(seed: int) -> tuple[int, int, float, bool]:
    """With GM constant: readings, those that surely show a loss, the most so shown, and any warning."""
    draw, trial = random.Random(f"trial {seed}"), _TRIALS[seed % len(_TRIALS)]
    keys = slow.weather(draw, 1.5) | {"gm_m": draw.uniform(0.5, 0.9)} | _trial_keys(trial, draw)
    height_m = slow.told_height_m(seed // len(_TRIALS), keys)
    (seen,) = slow.follow(slow.launch(seed, keys), _STEADY_S, [height_m], has_load="unweighed" not in trial)
    share = (seen.true_s[0] / seen.read_s) ** 2
    loss = (1 - share * (1 + 4 * seen.read_uncertainty_s / seen.read_s))[np.isfinite(share)]
    return (
        len(loss),
        int(np.sum(loss > _SURE_LOSS)),
        float(loss.max(initial=0)),
        bool(np.any(seen.gm_loss > 0)),
    )


def report(pool: Executor, seeds: range) -> list[Check]:
    count, loadings = len(seeds), list(pool.map(_loading, seeds))
    lags_s = np.concatenate([lags_s for lags_s, _ in loadings])
    median_s, shortest = float(np.median(lags_s)), min(shortest for _, shortest in loadings)
    seeds = range(seeds.start, seeds.start + len(_TRIALS) * max(count // 4, 1))
    trials = np.array(list(pool.map(_trial, seeds)), float)
    kinds = np.array(seeds) % len(_TRIALS)
    print_table(
        "With GM constant: loss of GM shown beyond two standard deviations",
        ("", "runs", "readings", f"over {_SURE_LOSS:.0%}", "most"),
        [
            (name, len(own), int(own[:, 0].sum()), int(own[:, 1].sum()), f"{own[:, 2].max():.0%}")
            for kind, name in enumerate(_TRIALS)
            for own in [trials[kinds == kind]]
        ],
    )
    false, warned = int(trials[:, 1].sum()), int(trials[:, 3].sum())
    return [
        Check(
            f"lag over {count} loadings, median of {len(lags_s)}",
            f"{median_s:.0f} s",
            "180 s",
            median_s <= 180,
        ),
        Check("lag, worst", f"{lags_s.max():.0f} s", "300 s", bool(lags_s.max() <= 300)),
        Check("shortest period shown meanwhile", f"{shortest:+.1%}", "-15%", shortest >= -0.15),
        Check("readings that pass for lost GM", f"{false} of {trials[:, 0].sum():.0f}", "0", false == 0),
        Check("runs with a false warning that she is tender", str(warned), "0", warned == 0),
    ]
