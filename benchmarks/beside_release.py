"""The present tree beside release 0a3435c: sample to pin, the watch process's CPU, and memory.

Each runs the demo's `routine-hauling` in turn, through the real drivers and threads, with twenty phones
polling. Both have a load cell, and the present tree also has a 4-20 mA draught sensor, and a bilge
with a float and a pump.
"""

import compileall
import json
import shutil
import subprocess
import tempfile
import threading
import time
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import click
import psutil

from benchmarks import _crew
from benchmarks.timed_demo import PRESENT_TREE, percentile, running_demo

RELEASE = "0a3435c"

_PACKAGES = ("monitor", "hw_sim")
_PAGES = ("", "setup", "history", "notice", "api/v1/recent")
_SETTLE_S, _EXPORT_S = 2.0, 2.0
_WATER_SENSORS = """
[draught_sensor]
from_stern_m = 5.4
to_starboard_m = 0.4
height_m = 0.3
loop = { range = 5, unit = "m" }

[[bilge]]
name = "Bilge"
float_pin = 5
pump_pin = 6
"""


class _Turn(NamedTuple):
    delays_ms: list[float]
    cpu_percent: float
    simulator_percent: float
    watch_mb: float
    web_mb: float
    status: dict[str, object]


def _check_out_release(folder: Path) -> Path:
    folder.mkdir()
    archive = subprocess.run(["git", "archive", RELEASE], cwd=PRESENT_TREE, capture_output=True, check=True)
    subprocess.run(["tar", "x"], cwd=folder, input=archive.stdout, check=True)
    return folder


def _copy_present(folder: Path) -> Path:
    for package in _PACKAGES:
        shutil.copytree(PRESENT_TREE / package, folder / package)
    with (folder / "hw_sim/vessels/kittiwake.toml").open("a") as vessel:
        vessel.write(_WATER_SENSORS)
    return folder


def _cpu_s(pid: int) -> float:
    """Of all its threads, to the nanosecond. The kernel's count in ticks is too coarse for a short turn."""
    return time.clock_gettime(~pid << 3 | 2)  # as clock_getcpuclockid makes it


def _get(url: str) -> bytes:
    with urllib.request.urlopen(url) as reply:
        return bytes(reply.read())


def _take_turn(tree: Path, warm_up_s: float, seconds: float) -> _Turn:
    stop = threading.Event()
    with (
        running_demo("--scenario", "routine-hauling", tree=tree, warm_up_s=warm_up_s) as demo,
        ThreadPoolExecutor(_crew.PHONES + 1) as pool,
    ):
        try:
            for page in _PAGES:
                _get(demo.url + page)
            jobs = [pool.submit(_crew.poll, demo.url, number, stop) for number in range(_crew.PHONES)]
            time.sleep(_SETTLE_S)
            from_s, before_s = time.monotonic(), _cpu_s(demo.pid)
            time.sleep(seconds)
            to_s, cpu_s = time.monotonic(), _cpu_s(demo.pid) - before_s
            export = pool.submit(_crew.export, demo.url, stop)
            time.sleep(_EXPORT_S)
            watch = psutil.Process(demo.pid)
            watch_mb, web_mb = (each.memory_info().rss / 1e6 for each in (watch, *watch.children()))
            status = json.loads(_get(demo.url + "api/v1/status"))
        finally:
            stop.set()
        assert export.result() and all(job.result() for job in jobs)
    simulator_s = sum(took_s for at_s, took_s in demo.simulator_cpu_s if from_s <= at_s < to_s)
    delays_ms = [1000 * took_s for at_s, took_s in demo.sample_to_pin_s if from_s <= at_s < to_s]
    percent = 100 / (to_s - from_s)
    return _Turn(delays_ms, (cpu_s - simulator_s) * percent, simulator_s * percent, watch_mb, web_mb, status)


def _figures(turns: list[_Turn]) -> dict[str, float]:
    delays_ms = [delay for turn in turns for delay in turn.delays_ms]
    return {
        "sample to pin, mean, ms": fmean(delays_ms),
        "sample to pin, median, ms": percentile(delays_ms, 0.5),
        "sample to pin, 99th percentile, ms": percentile(delays_ms, 0.99),
        "watch process, % of a core": fmean(turn.cpu_percent for turn in turns),
        "  and its simulator, %": fmean(turn.simulator_percent for turn in turns),
        "both processes resident, MB": max(turn.watch_mb + turn.web_mb for turn in turns),
        "  watch, with its simulator": max(turn.watch_mb for turn in turns),
        "  web": max(turn.web_mb for turn in turns),
    }


def _describe(name: str, turn: _Turn) -> str:
    """Shows that the turn had its sensors working and its estimates running."""
    sensors = turn.status["sensors"]
    assert isinstance(sensors, list) and all(sensor["ok"] for sensor in sensors), sensors
    known = [key for key in ("roll_period_s", "hs_m", "condition") if turn.status.get(key) is not None]
    return (
        f"{name}: {turn.cpu_percent:.2f} % of a core; {', '.join(sensor['name'] for sensor in sensors)}; "
        f"{turn.status['heel_method']}; has {', '.join(known) or 'no slow estimate'}"
    )


@click.command(help=__doc__)
@click.option("--rounds", default=2, show_default=True, help="Each tree has a turn in each.")
@click.option("--seconds", default=35.0, show_default=True, help="Measured in each turn.")
@click.option("--warm-up", default=760.0, show_default=True, help="Seconds on a stepped clock before that.")
def main(rounds: int, seconds: float, warm_up: float) -> None:
    turns: dict[str, list[_Turn]] = {RELEASE: [], "present": []}
    with tempfile.TemporaryDirectory() as folder:
        trees = {
            RELEASE: _check_out_release(Path(folder, "release")),
            "present": _copy_present(Path(folder, "now")),
        }
        for tree in trees.values():
            for package in _PACKAGES:
                compileall.compile_dir(tree / package, quiet=1)  # as pip leaves them
        for number in range(rounds):
            for name in sorted(trees, reverse=number % 2 == 1):
                turns[name].append(_take_turn(trees[name], warm_up, seconds))
                print(_describe(name, turns[name][-1]), flush=True)
    then, now = _figures(turns[RELEASE]), _figures(turns["present"])
    print(f"\n{'':36}{RELEASE:>9}{'present':>9}{'ratio':>7}")
    for measure in then:
        print(f"{measure:36}{then[measure]:9.2f}{now[measure]:9.2f}{now[measure] / then[measure]:7.2f}")
    print(f"load average {psutil.getloadavg()[1]:.1f} on {psutil.cpu_count()} cores")


if __name__ == "__main__":
    main()
