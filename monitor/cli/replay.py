"""heelwatch replay"""

import csv
import sys
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path

import click

from monitor.errors import InputError
from monitor.sensors.recording import open_recording
from monitor.sensors.sensor_lie import SensorLie
from monitor.stability.limits import VesselLimits, compute_limits
from monitor.status.values import Status
from monitor.vessel.load import load_vessel
from monitor.vessel.model import Vessel
from monitor.watch.replay import replay

_ROW_S = 0.2
_COLUMNS = ("time_s", "zone", "heel_deg", "roll_deg", "roll_period_s", "load_t", "freeboard_m", "reason")
_MORE_FIGURES = ("trim_deg", "pitch_deg", "peak_load_t", "catch_t", "seconds_to_red", "seastate_m")
_MORE_COLUMNS = (*_MORE_FIGURES, "heel_method", "action", "alarms")
_CONDITION_FIGURES = ("gm_m", "displacement_t", "unentered_t", "critical_seastate_m")


def _cells(figures: Iterable[float | None]) -> list[str]:
    return ["" if figure is None else f"{figure:z.3f}" for figure in figures]


def _row(status: Status) -> list[str]:
    cells = _cells(
        (status.heel_deg, status.roll_deg, status.roll_period_s, status.load_t, status.freeboard_m)
    )
    return [f"{status.time_s:z.3f}", status.zone, *cells, "; ".join(status.reasons + status.warnings)]


def _whole_row(status: Status) -> list[str]:
    figures = _cells(getattr(status, name) for name in _MORE_FIGURES)
    condition = _cells([*(getattr(status.condition, name, None) for name in _CONDITION_FIGURES), status.hs_m])
    measured = str(int(bool(status.condition and status.condition.gm_measured)))
    return [
        *_row(status),
        *figures,
        status.heel_method,
        status.action,
        str(status.alarms),
        *condition,
        measured,
    ]


def _doubt_of_depth(vessel: Vessel, limits: VesselLimits) -> str | None:
    if vessel.draught_sensor is None:
        return (
            "has no [draught_sensor], so the recording's depth_m is NOT used, and weight aboard goes unseen. "
            "Add that table, with from_stern_m, to_starboard_m and height_m"
        )
    if limits.present and limits.present.sensor_depth_m is None:
        return "gives no depth_m, so she is taken to begin the recording at its freeboard_m"
    return None


def _units_by_title(loads: tuple[str, ...]) -> dict[str, str]:
    for load in loads:
        if "=" not in load:
            raise InputError(f'--load {load} gives no unit. Write it like --load "{load}=kg"')
    return {title: unit for title, _, unit in (load.rpartition("=") for load in loads)}


@click.command()
@click.argument("vessel_path", metavar="VESSEL", type=click.Path(path_type=Path))
@click.argument("recording_path", metavar="RECORDING", type=click.Path(path_type=Path))
@click.option("--lift", help="The lift in use. Without it, the strictest of all lifts holds.")
@click.option("--catch", "catch_t", type=float, default=0.0, metavar="TONNES", help="The catch aboard.")
@click.option(
    "--forward", metavar="AXIS", help="The sensor's axis that pointed at the bow: +y is a phone's top."
)
@click.option("--up", metavar="AXIS", help="Its axis that pointed up: +z, a phone's screen, unless given.")
@click.option("--reversed-gravity", is_flag=True, help="Lying level it reads -1 g, as iOS gives it.")
@click.option("--load", "loads", multiple=True, metavar="COLUMN=UNIT", help="A load column, and its unit.")
@click.option("--ignore", "ignored", multiple=True, metavar="COLUMN", help="A column that is not a load.")
@click.option("--all-columns", is_flag=True, help="Add trim, the action, a count of alarms, and more.")
def command(
    vessel_path: Path,
    recording_path: Path,
    lift: str | None,
    catch_t: float,
    forward: str | None = None,
    up: str | None = None,
    reversed_gravity: bool = False,
    loads: tuple[str, ...] = (),
    ignored: tuple[str, ...] = (),
    all_columns: bool = False,
) -> None:
    """Make the monitor's decisions on a recording, as CSV."""
    if recording_path.suffix.lower() == ".toml":
        raise InputError(f"The vessel file comes first: heelwatch replay {recording_path} {vessel_path}")
    vessel = load_vessel(vessel_path)
    limits = compute_limits(vessel)
    lie = SensorLie(forward, up, reversed_gravity)
    with open_recording(recording_path, lie=lie, loads=_units_by_title(loads), ignored=ignored) as recording:
        if recording.simulated:
            click.echo(f"{recording_path}: SIMULATED. These decisions say nothing of a real boat", err=True)
        for assumption in recording.assumptions:
            click.echo(f"{recording_path}: {assumption}", err=True)
        if recording.has_depth and (doubt := _doubt_of_depth(vessel, limits)):
            click.echo(f"{vessel_path}: {doubt}", err=True)
        statuses = replay(
            vessel,
            limits,
            recording,
            has_load=recording.has_load,
            lift=lift,
            catch_t=catch_t,
            every_s=_ROW_S,
            load_cells=recording.load_cells,
            axes=recording.axes,
            acknowledging=all_columns,
            has_depth=recording.has_depth,
            bilges=recording.bilges,
        )
        header = _COLUMNS + (*_MORE_COLUMNS, *_CONDITION_FIGURES, "hs_m", "gm_measured") * all_columns
        rows: Iterator[list[str]] = map(_whole_row if all_columns else _row, statuses)
        if all_columns and recording.simulated:
            header, rows = (*header, "simulated"), ([*row, "1"] for row in rows)
        # Input that is refused at once leaves no header behind to pass for a result.
        first = list(islice(rows, 1))
        csv.writer(sys.stdout, lineterminator="\n").writerows(chain([header], first, rows))
