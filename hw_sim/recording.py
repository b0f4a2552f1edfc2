"""A scenario as a recording in the public format, with the truth beside it."""

import random
from collections.abc import Iterator
from typing import NamedTuple, TextIO

from hw_sim._water_columns import WaterColumns
from hw_sim.instruments import FULL_SCALE_DPS, FULL_SCALE_G, Six
from hw_sim.models import make_world
from hw_sim.scenario import Scenario
from hw_sim.world import World

_NO_READING = (None,) * 6
_RESTART_S = 0.6  # for the driver to notice a brown-out and set the chip up again
_REBOOT_S = 3.0


class Row(NamedTuple):
    """None is an empty cell."""

    time_s: float
    ax_g: float | None
    ay_g: float | None
    az_g: float | None
    gx_dps: float | None
    gy_dps: float | None
    gz_dps: float | None
    load_t: float | None
    true_roll_deg: float
    true_heel_deg: float
    true_freeboard_m: float
    true_load_t: float


_DECIMALS = (4, 4, 4, 4, 3, 3, 3, 3, 3, 3, 4, 3)


def simulate_rows(scenario: Scenario, seed: int = 0, duration_s: float | None = None) -> Iterator[Row]:
    return world_rows(make_world(scenario, seed), duration_s)


def world_rows(world: World, duration_s: float | None = None) -> Iterator[Row]:
    """Rows from a fresh world, which may be looked at between them. A capsize or sinking is the last row."""
    scenario = world.scenario
    spoiler = _Spoiler(world) if scenario.fault else None
    rate_hz = scenario.rate_hz
    for number in range(round((scenario.duration_s if duration_s is None else duration_s) * rate_hz) + 1):
        world.advance_to(time_s := number / rate_hz)
        imu, load_t = world.imu(), world.reported_load_t()
        readings = spoiler.spoil(imu, load_t) if spoiler else (*imu, load_t)
        truth = world.true_roll_deg, world.true_heel_deg, world.true_freeboard_m, world.true_load_t
        yield Row._make((time_s, *readings, *truth))
        if world.capsized:
            return


def write_csv(world: World, duration_s: float | None, out: TextIO) -> None:
    """A sensor that she lacks gets no column, since the columns say which are fitted.

    The mark is in every row, so that no extract loses it, and is a number, as every other cell is.
    """
    columns = [i for i, name in enumerate(Row._fields) if world.design.cells or name != "load_t"]
    water = WaterColumns(world)
    names = [*(Row._fields[i] for i in columns), *water.names, *world.more_truth, "simulated"]
    out.write(",".join(names) + "\n")
    whole = ",".join(f"{{{i}:z.{_DECIMALS[i]}f}}" for i in columns)
    for row in world_rows(world, duration_s):
        if row.ax_g is not None and (row.load_t is not None or not world.design.cells):
            line = whole.format(*row)
        else:
            line = ",".join("" if row[i] is None else f"{row[i]:z.{_DECIMALS[i]}f}" for i in columns)
        if water.names:
            line = ",".join([line, *water.cells()])
        for name in world.more_truth:
            line += f",{getattr(world, name):z.3f}"
        out.write(line + ",1\n")


class _Spoiler:
    """What a recorder would write while a sensor is failing."""

    def __init__(self, world: World) -> None:
        self._world = world
        self._random = random.Random(world.seed)
        self._since_s: dict[tuple[int | None, str], float] = {}
        self._last: Six | None = None

    def spoil(self, imu: Six, load_t: float | None) -> tuple[float | None, ...]:
        now_s, faults = self._world.time_s, self._world.active_faults()
        self._since_s = {fault: self._since_s.get(fault, now_s) for fault in faults.items()}
        if faults.get(None) != "frozen" or self._last is None:
            self._last = imu
        readings: tuple[float | None, ...] = self._last
        for (cell, kind), since_s in self._since_s.items():
            if cell is None:
                readings = self._imu(kind, now_s - since_s, self._last)
            elif load_t is not None:
                load_t = self._load(kind, now_s - since_s, load_t)
        return (*readings, load_t)

    def _imu(self, kind: str, age_s: float, imu: Six) -> tuple[float | None, ...]:
        full_scale = (FULL_SCALE_G,) * 3 + (FULL_SCALE_DPS,) * 3
        match kind:
            case "zeros":
                return (0.0,) * 6
            case "saturated":
                return full_scale
            case "garbage":
                return tuple(self._random.uniform(-end, end) for end in full_scale)
            case "spike" if age_s == 0:
                return (imu[0], 3.0, imu[2], 200.0, imu[4], imu[5])
            case "brown-out" if age_s < _RESTART_S:
                return _NO_READING
            case "bus-errors" if self._random.random() < 0.3:
                return _NO_READING
            case "unplugged" | "stuck-bus":
                return _NO_READING
        return imu

    def _load(self, kind: str, age_s: float, load_t: float) -> float | None:
        match kind:
            case "overload" | "saturated":
                return self._world.design.cell_capacity_t
            case "spike":
                return self._world.design.cell_capacity_t if age_s == 0 else load_t
            case "reboot":
                return None if age_s < _REBOOT_S else load_t
        return None  # nothing arrives, or nothing that a driver would pass on as a reading
