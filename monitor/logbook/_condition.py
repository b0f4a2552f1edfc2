"""Her present condition, the sea and the bilges: a row a minute, and one for each hour.

They change over minutes, so a row a second would only wear the card. Extremes are kept, as for heel.
"""

import functools
import operator
import sqlite3
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from monitor.logbook.entries import whole
from monitor.logbook.schema import HOUR_S, MINUTE_S, ZONES
from monitor.status.condition import PresentCondition
from monitor.status.values import Status

# Stored as bits, by place. Add to the end.
EVIDENCE = ("other", "catch", "roll period", "lifts", "list", "trim", "draught")
_BITS = {name: 1 << place for place, name in enumerate(EVIDENCE)}
_UNKNOWN = PresentCondition()


class Stretch(NamedTuple):
    """Any length of time, in the stored units. None where nothing was known in any of it."""

    first: int
    last: int
    logged_s: int
    zone: int | None  # the worst
    evidence: int | None
    held_s: int | None
    gm_sum: int | None  # only while it rested on a measurement, and not on her file and the catch alone
    gm_count: int | None
    gm_least_mm: int | None
    gm_uncertainty_mm: int | None  # this and the next four are the greatest
    baseline_gm_mm: int | None
    displacement_kg: int | None
    displacement_uncertainty_kg: int | None
    unentered_kg: int | None
    critical_hs_mm: int | None  # the least
    hs_mm: int | None  # the greatest
    greatest_hs_mm: int | None  # the least
    sea_too_great_s: int | None  # over her critical height
    freeboard_measured_s: int | None
    high_water_s: int | None  # in any bilge
    pump_s: int | None
    level_mm: int | None  # the greatest


def _all_bits(masks: Iterable[int]) -> int:
    return functools.reduce(operator.or_, masks, 0)


def _rule(field: str) -> Callable[[Any], Any]:
    if field in ("first", "gm_least_mm", "critical_hs_mm", "greatest_hs_mm"):
        return min
    return _all_bits if field == "evidence" else sum if field.endswith(("_s", "_sum", "_count")) else max


_RULES = [_rule(field) for field in Stretch._fields]
OF_STRETCHES = ", ".join(
    " | ".join(f"max({field} & {bit})" for bit in _BITS.values())
    if rule is _all_bits
    else f"{rule.__name__}({field})"
    for rule, field in zip(_RULES, Stretch._fields, strict=True)
)


def joined(stretches: Sequence[Stretch]) -> Stretch:
    columns = ([value for value in column if value is not None] for column in zip(*stretches, strict=True))
    return Stretch._make(rule(known) if known else None for rule, known in zip(_RULES, columns, strict=True))


def _any_known(signals: Iterable[bool | None]) -> int | None:
    return max((int(signal) for signal in signals if signal is not None), default=None)


def _second_of(second: int, status: Status) -> Stretch:
    known, her = status.condition is not None, status.condition or _UNKNOWN
    evidence = _all_bits(_BITS.get(name, _BITS["other"]) for name in her.evidence)
    gm_mm, critical_mm = whole(her.gm_m, 1000), whole(her.critical_seastate_m, 1000)
    hs_mm = whole(status.hs_m, 1000)
    gm_measured = gm_mm is not None and bool(evidence & (_BITS["roll period"] | _BITS["lifts"]))
    # Only her draught can show that there is none.
    unentered_t = her.unentered_t if her.unentered_t or evidence & _BITS["draught"] else None
    levels_mm = (whole(bilge.level_m, 1000) for bilge in status.bilges)
    return Stretch(
        second,
        second,
        1,
        ZONES.index(her.zone) if known else None,
        evidence if known else None,
        int(her.held) if known else None,
        gm_mm if gm_measured else None,
        int(gm_measured),
        gm_mm,
        whole(her.gm_uncertainty_m, 1000),
        whole(her.baseline_gm_m, 1000),
        whole(her.displacement_t, 1000),
        whole(her.displacement_uncertainty_t, 1000),
        whole(unentered_t, 1000),
        critical_mm,
        hs_mm,
        whole(status.greatest_hs_m, 1000),
        None if hs_mm is None or critical_mm is None else int(hs_mm > critical_mm),
        int(status.freeboard_measured),
        _any_known(bilge.high for bilge in status.bilges),
        _any_known(bilge.pump_running for bilge in status.bilges),
        max((level for level in levels_mm if level is not None), default=None),
    )


class Gatherer:
    """Seconds into rows. Their times are still monotonic."""

    def __init__(self) -> None:
        self._seconds: list[Stretch] = []
        self._before: Stretch | None = None

    def add(self, second: int, status: Status) -> list[Stretch]:
        """The rows that are now finished."""
        if not (status.condition or status.bilges or status.freeboard_measured or status.hs_m is not None):
            return self.finish()
        done = self.finish() if self._seconds and second != self._seconds[-1].last + 1 else []
        self._seconds.append(now := _second_of(second, status))
        # Bad news goes to the disk at once, since the power may not last the minute.
        if len(self._seconds) >= MINUTE_S or _is_worse(now, self._before):
            done += self.finish()
        return done

    def finish(self) -> list[Stretch]:
        if not self._seconds:
            return []
        self._before, self._seconds = joined(self._seconds), []
        return [self._before]


def _is_worse(now: Stretch, before: Stretch | None) -> bool:
    green = ZONES.index("green")
    zone, high_water_s = (before.zone or green, before.high_water_s) if before else (green, 0)
    return (now.zone or green) > zone or bool(now.high_water_s and not high_water_s)


def write(db: sqlite3.Connection, row: Stretch) -> None:
    """`row` is in ticks."""
    places = ", ".join("?" * (len(row) + 1))
    db.execute(f"REPLACE INTO condition_minutes VALUES ({places})", (row.first, MINUTE_S, *row[1:]))
    roll_up_hour(db, row.first)


def roll_up_hour(db: sqlite3.Connection, tick: int) -> None:
    """A row belongs to the hour in which it began. A summary never gives way to a poorer one."""
    hour = (tick - tick % HOUR_S, tick - tick % HOUR_S + HOUR_S - 1)
    within = "WHERE first BETWEEN ? AND ?"
    row = Stretch(*db.execute(f"SELECT {OF_STRETCHES} FROM condition_minutes {within}", hour).fetchone())
    (held_s,) = db.execute(f"SELECT total(logged_s) FROM condition_hours {within}", hour).fetchone()
    if (row.logged_s or 0) > held_s:
        places = ", ".join("?" * (len(row) + 1))
        db.execute(f"DELETE FROM condition_hours {within}", hour)
        db.execute(f"INSERT INTO condition_hours VALUES ({places})", (row.first, HOUR_S, *row[1:]))
