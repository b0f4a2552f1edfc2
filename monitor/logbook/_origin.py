"""Whether a log or a data folder is a simulated boat's or a real one's. The two must never mix.

The demo's folder holds a file named `simulated`. Since version 2 each run also says in the log which it is,
so that the mark goes wherever the file does.
"""

import contextlib
import sqlite3
from pathlib import Path

from monitor.errors import InputError
from monitor.logbook import schema
from monitor.logbook.connect import open_untouched
from monitor.storage import is_demo_folder


class Mixed(InputError):
    """Simulated rows were about to go into a real log, or real ones into a simulated log."""


def mark_in(db: sqlite3.Connection) -> bool | None:
    """Whether the log says that it is simulated. None if it does not say."""
    ((simulated,),) = db.execute("SELECT max(simulated) FROM origins").fetchall()
    return None if simulated is None else bool(simulated)


def mark_of(log: Path) -> bool | None:
    """Likewise, of a file, which is left just as it is. One that cannot be read does not say."""
    with contextlib.suppress(OSError, sqlite3.Error, InputError):
        db, _ = open_untouched(log)
        with contextlib.closing(db):
            return mark_in(db)
    return None


def is_simulated(path: Path) -> bool:
    """Of a data folder, or of a log by any name. It changes nothing and never raises.

    An old log with no mark is real, unless its folder is the demo's.
    """
    with contextlib.suppress(OSError):
        if path.is_dir():
            return is_demo_folder(path) or mark_of(path / schema.LOG_FILE) is True
    mark = mark_of(path)
    return is_demo_folder(path.parent) if mark is None else mark


def refuse_simulated(data_dir: Path) -> None:
    """Before real sensors are read with its calibration, or into its log."""
    if is_simulated(data_dir):
        raise Mixed(why_refused(data_dir))


def why_refused(data_dir: Path) -> str:
    return (
        f"{data_dir} holds the demo's levelling or history, which is simulated and must not be mixed "
        "with a real boat's. Move its files away, or give another --data-dir"
    )
