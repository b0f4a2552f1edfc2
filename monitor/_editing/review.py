"""What the web process asks of the process that reviews a change, and what it hears back."""

import subprocess
import sys

import msgspec
from msgspec import Struct

from monitor._editing.changes import Change
from monitor._editing.compare import Row
from monitor._editing.edits import Edit, Problem
from monitor._editing.shelf import Record
from monitor.stability.measured import HeelMeasurement

_PATIENCE_S = 30 * 60.0  # the largest mesh, on the slowest board


class Offered(Struct):
    """A backup's description, unpacked, and the heel test that would come with it."""

    vessel_path: str
    test: HeelMeasurement | None


class Question(Struct, kw_only=True):
    vessel_path: str
    data_dir: str
    running: bytes | None  # the watch's own vessel and limits, as JSON
    edits: list[Edit] = []
    ports: list[str] = []
    afresh: bool = False
    undo: Record | None = None
    restore: Offered | None = None


class Review(Struct, kw_only=True, tag=True):
    before: bytes | None
    after: bytes
    was_usable: bool
    test: HeelMeasurement | None
    file_stamps: dict[str, str]  # of the files that it was worked out from
    uploads: list[str]
    cache: bytes | None
    changes: list[Change]
    limits: list[Row]
    warnings: list[str]
    advice: list[str]

    @property
    def relaxes(self) -> bool:
        return any(row.relaxed for row in self.limits) or any(change.relaxed for change in self.changes)


class Refusal(Struct, tag=True):
    problem: Problem


def ask_for_review(question: Question) -> Review | Refusal:
    """Blocks. The solver's time and memory, and tomlkit's, are a child's."""
    command = [sys.executable, "-P", "-m", "monitor._editing.reviewer"]
    try:
        child = subprocess.run(
            command, input=msgspec.json.encode(question), stdout=subprocess.PIPE, timeout=_PATIENCE_S
        )
    except (subprocess.TimeoutExpired, OSError):
        return Refusal(Problem("Her limits could not be worked out just now. Nothing was changed. Try again"))
    if child.returncode:
        why = "memory ran out. A coarser mesh needs less" if child.returncode < 0 else "Heelwatch failed"
        return Refusal(Problem(f"Nothing was changed, as her limits could not be worked out: {why}"))
    answer: Review | Refusal = msgspec.json.decode(child.stdout, type=Review | Refusal)
    return answer
