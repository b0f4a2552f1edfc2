"""Prints the tables and draws the README's picture. Exits 1 if a target is missed."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # before numpy loads; its threads only get in the way

import time
from concurrent.futures import Executor, ProcessPoolExecutor

import click

from benchmarks.warning import (
    creep,
    following,
    hulls,
    periods,
    picture,
    real,
    sea,
    seakeeping,
    tender,
    voyages,
)
from benchmarks.warning.trace import FIRST_SEED, RECORDINGS, Check, print_table

_PARTS = (
    "seakeeping",
    "real",
    "periods",
    "tender",
    "following",
    "sea",
    "hulls",
    "quiet",
    "capsizes",
    "creep",
)
_SLOW_PARTS = {
    "periods": (periods.report, 100),
    "tender": (tender.report, 60),
    "following": (following.report, 12),
    "sea": (sea.report, 25),
    "hulls": (hulls.report, 180),
}


def _run(part: str, pool: Executor, percent: int, first_seed: int) -> list[Check]:
    match part:
        case "seakeeping":
            runs = seakeeping.runs(pool)
            picture.draw(runs)
            return seakeeping.report(runs)
        case "real":
            return real.report(pool)
        case "periods" | "tender" | "following" | "sea" | "hulls":
            report, usual_runs = _SLOW_PARTS[part]
            return report(pool, range(first_seed, first_seed + max(usual_runs * percent // 100, 1)))
        case "quiet":
            return voyages.report_quiet(pool, percent)
        case "capsizes":
            return voyages.report_capsizes(pool, percent)
    return creep.report(pool, max(percent // 12, 1))


@click.command()
@click.option("--quick", is_flag=True, help="The same as --percent 4.")
@click.option(
    "--only", multiple=True, type=click.Choice(_PARTS), help="Run this part alone. May be repeated."
)
@click.option("--percent", default=100, type=click.IntRange(1), help="This share of the simulated runs.")
@click.option("--first-seed", default=FIRST_SEED, show_default=True, help=f"For {', '.join(_SLOW_PARTS)}.")
@click.option("--jobs", default=2, type=click.IntRange(1), show_default=True, help="Processes.")
def main(quick: bool, percent: int, only: tuple[str, ...], first_seed: int, jobs: int) -> None:
    started_s, met = time.monotonic(), True
    with ProcessPoolExecutor(jobs) as pool:
        for part in only or _PARTS:
            if part in ("seakeeping", "real") and not (RECORDINGS / part).is_dir():
                print(f"\nSkipped: needs ../shared/recordings/{part}, which is not part of the project")
                continue
            checks = _run(part, pool, 4 if quick else percent, first_seed)
            lines = [(*check[:3], "met" if check.met else "MISSED") for check in checks]
            print_table(f"Targets: {part}", ("", "measured", "target", ""), lines)
            met &= all(check.met for check in checks)
    processor_s = sum(os.times()[:4])
    print(
        f"\n{(time.monotonic() - started_s) / 60:.1f} minutes, and {processor_s / 60:.1f} of processor time"
    )
    raise SystemExit(0 if met else 1)


if __name__ == "__main__":
    main()
