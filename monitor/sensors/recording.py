"""Recordings: CSV files of sensor readings, read as a stream of samples in the boat's axes, and written."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from pathlib import Path

from monitor.errors import InputError
from monitor.sensors import _motion_columns, _recording_cells, _recording_writer
from monitor.sensors._load_columns import find_load_cells
from monitor.sensors._recording_cells import Clock, decimal_mark, load_of, number
from monitor.sensors._recording_motion import MotionReader
from monitor.sensors._water_columns import WaterColumns
from monitor.sensors.recording_table import Table, as_text
from monitor.sensors.recording_units import wrong_gravity, wrong_load_unit, wrong_units
from monitor.sensors.samples import ImuSample, Sample
from monitor.sensors.sensor_lie import Axes, SensorLie

IMU_COLUMNS = _motion_columns.IMU_COLUMNS
OVERLOAD = _recording_cells.OVERLOAD
RecordingWriter = _recording_writer.RecordingWriter

_ROWS_CHECKED_FOR_UNITS = 200
_LONGEST_GAP_S = 24 * 3600.0
_LATEST_TIME_S = 1e11  # seconds since 1970 fit; milliseconds do not
_MOST_LOAD_CELLS = 8
_DEVICE_COLUMNS = ("devicename", "device_name", "address")
_UNSTATED = SensorLie()

Row = tuple[float, list[Sample]]
_Line = tuple[int, list[str]]


@contextmanager
def open_recording(
    path: Path | str,
    *,
    lie: SensorLie = _UNSTATED,
    loads: Mapping[str, str] | None = None,
    ignored: Collection[str] = (),
) -> Iterator["Recording"]:
    """`path` may be a pipe, such as /dev/stdin.

    `loads` gives the units of load columns by title, and `ignored` the titles of columns that are no load.
    """
    try:
        file = Path(path).open("rb")  # noqa: SIM115 - closed below, so that only its own errors are reworded
    except OSError as error:
        raise InputError(
            f"{path} cannot be read: {error.strerror}. Give the path of a CSV recording"
        ) from error
    with file, as_text(file, str(path)) as text:
        yield Recording(Table(text, str(path)), str(path), lie=lie, loads=loads, ignored=ignored)


class Recording:
    """Iterate once, for each row's time and samples. Load cells are numbered from 0, left to right."""

    def __init__(
        self,
        table: Table,
        name: str,
        *,
        lie: SensorLie = _UNSTATED,
        loads: Mapping[str, str] | None = None,
        ignored: Collection[str] = (),
    ) -> None:
        self._table = table
        self._name = name
        self._lie = lie
        try:
            self._layout = layout = _motion_columns.find_layout(table.columns)
            self._motion = MotionReader(layout, table.columns, lie)
            taken = {layout.time_place, *(place for place, _ in layout.motion)}
            self._water = WaterColumns(table.titles, ignored)
            self._cells = find_load_cells(table.titles, taken | self._water.places, loads or {}, ignored)
            if len(self._cells) > _MOST_LOAD_CELLS:
                raise InputError(f"over {_MOST_LOAD_CELLS} load columns. Leave some out with --ignore")
        except InputError as error:
            raise InputError(f"{name}, line {table.line_number}: {error}") from None
        self.has_imu = len(layout.motion) == len(IMU_COLUMNS)
        self.has_attitude = not self.has_imu
        self.load_cells = len(self._cells)
        self.has_load = self.load_cells > 0
        self.has_depth, self.bilges = self._water.has_depth, self._water.bilges
        # How far the samples can be trusted to be in the boat's axes.
        self.axes: Axes = "stated" if lie.forward else "guessed" if layout.foreign else "promised"
        self.assumptions = tuple(self._assumptions())
        lines = ((table.line_number, cells) for cells in table.rows())
        # A mistake in units is refused here, before the caller has written anything.
        head = list(islice(lines, _ROWS_CHECKED_FOR_UNITS))
        self._mark = decimal_mark(cells[place] for _, cells in head for place in taken)
        self._check_head(head)
        self.simulated = _is_marked_simulated(table.columns, head)
        self._rows = self._parse(self._of_one_device(chain(head, lines)))

    def __iter__(self) -> Iterator[Row]:
        return self._rows

    def _assumptions(self) -> Iterator[str]:
        layout, titles = self._layout, self._table.titles
        if self.axes == "guessed":
            top = " (a phone's top)" if layout.usual_forward == "+y" else ""
            yield (
                f"The sensor's {layout.usual_forward} axis{top} is taken to point at the bow. "
                "If it did not, give --forward"
            )
        if layout.foreign and not self.has_imu:
            yield "It has no gyroscope columns, so roll is from the accelerometer alone, and overstated"
        for title in self._water.unitless:
            yield f"{title!r} names no unit, so it is not read. Add m, cm, mm, ft or in to its title"
        if len(self._cells) > 1:
            named = ", ".join(repr(titles[columns[0].place]) for columns in self._cells)
            yield f"{named} are taken for separate load cells. If one repeats another, give it to --ignore"

    def _time_reader(self) -> Callable[[str], float]:
        unit_s = self._layout.time_unit_s
        if unit_s is None:
            return Clock().seconds
        return number if unit_s == 1 else lambda text: number(text) * unit_s

    def _check_head(self, head: list[_Line]) -> None:
        if not head:
            raise InputError(f"{self._name} has a header but no readings. Record it again")
        layout, seconds = self._layout, self._time_reader()
        moving = [cells for _, cells in head if cells[layout.motion[0][0]].strip()]
        readings = [self._motion.reading(seconds(cells[layout.time_place]), cells) for cells in moving]
        times_s = [each.time_s for each in readings if each and math.isfinite(each.time_s)]
        if times_s != sorted(times_s):
            return  # the row is named when it is reached
        imu = [each for each in readings if isinstance(each, ImuSample)]
        mistakes = [
            wrong_units(times_s, imu, (), any_rate=layout.foreign),
            wrong_gravity(imu, up_stated=self._lie.up is not None),
            *(
                wrong_load_unit(self._table.titles[place], [number(c[place]) * tonnes for _, c in head])
                for place, tonnes in chain(*self._cells)
            ),
        ]
        if mistake := next(filter(None, mistakes), None):
            raise InputError(f"{self._name}, lines {head[0][0]} to {head[-1][0]}: {mistake}")

    def _of_one_device(self, lines: Iterator[_Line]) -> Iterator[_Line]:
        """WitMotion's program writes the rows of all its sensors into one file."""
        columns = self._table.columns
        place = next((columns.index(name) for name in _DEVICE_COLUMNS if name in columns), None)
        if place is None or not self._layout.foreign:
            yield from lines
            return
        first = ""
        for line_number, cells in lines:
            device = cells[place].strip()
            first = first or device
            if device not in ("", first):
                raise InputError(
                    f"{self._name}, line {line_number}: {_shown(device)} is a second sensor, beside "
                    f"{_shown(first)}. Keep the rows of one"
                )
            yield line_number, cells

    def _parse(self, lines: Iterator[_Line]) -> Iterator[Row]:
        time_place, seconds, motion_of = self._layout.time_place, self._time_reader(), self._motion.sample
        previous_s = math.nan
        for line_number, cells in lines:
            time_s = seconds(cells[time_place])
            if not previous_s <= time_s <= previous_s + _LONGEST_GAP_S:
                self._check_time(line_number, cells[time_place], time_s, previous_s)
            previous_s = time_s
            samples = [motion] if (motion := motion_of(time_s, cells)) else []
            for cell, columns in enumerate(self._cells):
                if load := load_of(time_s, cell, columns, cells, self._mark):
                    samples.append(load)
            if self._water.places:
                samples += self._water.samples(time_s, cells, self._mark)
            yield time_s, samples

    def _check_time(self, line_number: int, text: str, time_s: float, previous_s: float) -> None:
        column = self._table.columns[self._layout.time_place]
        place = f"{self._name}, line {line_number}: {column} is {_shown(text)}"
        if math.isnan(time_s) and self._layout.time_unit_s is None:
            raise InputError(
                f"{place}, which is not a time like 2026-01-31 08:00:00.100. "
                "Correct the row, or title a column of numbers time_s or time_ms"
            )
        if not abs(time_s) < _LATEST_TIME_S:
            raise InputError(f"{place}, which is not a time in seconds. Correct or remove the row")
        if time_s < previous_s:
            raise InputError(
                f"{place}, before the last row's {previous_s:.15g}. "
                "Sort the rows by time, or split a file that holds two recordings"
            )
        if time_s > previous_s:
            raise InputError(
                f"{place}, more than a day after the last row's {previous_s:.15g}. "
                "Correct the time, or split the file there"
            )


def _is_marked_simulated(columns: Sequence[str], head: list[_Line]) -> bool:
    """As `simulate` marks its rows, or as the downloads of a simulated log mark theirs."""
    return any(
        number(cells[place]) == 1 if name == "simulated" else cells[place].strip().lower() == "simulated"
        for place, name in enumerate(columns)
        if name in ("simulated", "origin")
        for _, cells in head
    )


def _shown(text: str) -> str:
    return repr(text.strip()[:40]) if text.strip() else "empty"
