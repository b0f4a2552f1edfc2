"""The process that tries a change out: it writes the new text, loads it and works out her limits.

Neither her files nor the limits in force are touched.
"""

import contextlib
import os
import sys
import tempfile
from pathlib import Path

import msgspec
from msgspec.structs import replace

from monitor import limits_cache
from monitor._editing import document
from monitor._editing.changes import advice_for, changes_between, doubt, no_longer_watched
from monitor._editing.compare import compare
from monitor._editing.edits import Problem, Refused, steps_back, steps_for
from monitor._editing.form import SENSOR_TABLES, TABLES
from monitor._editing.mirror import mirror, places_of, stamp
from monitor._editing.review import Offered, Question, Refusal, Review
from monitor._editing.shelf import Record, Shelf, read_vessel_file
from monitor._editing.values import Values, named_files, read_values
from monitor._editing.wording import in_the_forms_words
from monitor.errors import InputError
from monitor.limits_cache import CACHE_FILE, Ready
from monitor.setup.store import stored_heel_measurement
from monitor.stability.limits import needs_solver
from monitor.stability.measured import HeelMeasurement
from monitor.vessel.load import MAX_FILE_BYTES, load_vessel
from monitor.vessel.model import Vessel

_NICENESS, _FIRST_TO_GO = 5, "500"
_BY_HAND = "Her file was changed by hand since the monitor read it"
_AFRESH = "Her old description is set aside, with all its lifts and sensors"


class _Reviewer:
    def __init__(self, question: Question) -> None:
        self._question = question
        self._path, self._data_dir = Path(question.vessel_path), Path(question.data_dir)
        self._shelf = Shelf(self._data_dir)
        self._test = stored_heel_measurement(self._data_dir)
        self._content = read_vessel_file(self._path)

    def review(self) -> Review:
        if self._question.undo is not None:
            return self._undo(self._question.undo)
        if self._question.restore is not None:
            return self._restore(self._question.restore)
        content = self._content
        if content is None or self._question.afresh:
            content = document.blank_file(self._path, content)
        now = read_values(content, self._path)
        ports = {str(entry.get("port")) for table in SENSOR_TABLES for entry in now[table].values()}
        files = named_files(self._present_values()) | self._shelf.uploads()
        steps = steps_for(self._question.edits, now, files, ports | {*self._question.ports})
        return self._tried(document.with_steps(content, self._path, steps) if steps else content)

    def _undo(self, record: Record) -> Review:
        """Where what was done by hand since cannot stand with it, the old text comes back whole."""
        assert record.before is not None
        if self._content not in (None, record.after):
            assert self._content is not None
            with contextlib.suppress(InputError):
                texts = (record.before, record.after, self._content)
                steps = steps_back(*(read_values(text, self._path) for text in texts))
                return self._tried(document.with_steps(self._content, self._path, steps))
        return self._tried(record.before)

    def _restore(self, offered: Offered) -> Review:
        path = Path(offered.vessel_path)
        files = places_of(named_files(self._present_values()), self._path)
        try:
            after, cache = self._limits(path, offered.test)
        except InputError as error:
            raise InputError(str(error).replace(f"{path.parent}/", "")) from error
        file_stamps = {name: stamp(place) for name, place in files.items()}
        return self._compared(path.read_bytes(), after, cache, file_stamps, [])

    def _tried(self, content: bytes) -> Review:
        if len(content) > MAX_FILE_BYTES:
            raise InputError(f"Her file would be over {MAX_FILE_BYTES // 1000} kB. Take out some remarks")
        values = read_values(content, self._path)
        files = places_of(named_files(values), self._path)
        uploads = sorted(name for name in self._shelf.uploads() & files.keys() if not files[name].exists())
        file_stamps = {name: stamp(place) for name, place in files.items() if name not in uploads}
        files |= {name: self._shelf.uploads_dir / name for name in uploads}
        with tempfile.TemporaryDirectory() as scratch:
            trial = mirror(content, self._path, files, Path(scratch), copy=False)
            try:
                after, cache = self._limits(trial, self._test)
            except InputError as error:
                raise Refused(in_the_forms_words(error, values, trial)) from error
        return self._compared(content, after, cache, file_stamps, uploads)

    def _compared(
        self,
        content: bytes,
        after: Ready,
        cache: bytes | None,
        file_stamps: dict[str, str],
        uploads: list[str],
    ) -> Review:
        was, values = self._present_values(), read_values(content, self._path)
        before, as_written = self._before()
        first = before is None and not was["vessel"]
        changes = changes_between(was, values, first)
        if self._question.afresh and not first:
            changes.append(doubt("Boat", "described afresh", _AFRESH))
        elif before is not None and not as_written:
            fate = "That is set aside" if self._question.restore else "That is taken up too"
            changes.append(doubt("Vessel file", "edited by hand", f"{_BY_HAND}. {fate}"))
        if before is not None:
            changes += no_longer_watched(before, after)
        return Review(
            before=self._content,
            after=content,
            was_usable=self._loaded() is not None,
            test=self._test,
            file_stamps=file_stamps,
            uploads=uploads,
            cache=cache,
            changes=changes,
            limits=compare(before, after),
            warnings=list(after.limits.warnings),
            advice=advice_for(changes),
        )

    def _present_values(self) -> Values:
        with contextlib.suppress(InputError):
            return read_values(self._content or b"", self._path)
        return {table: {} for table in TABLES}

    def _loaded(self) -> Vessel | None:
        with contextlib.suppress(InputError):
            return load_vessel(self._path, read_hull=False)
        return None

    def _before(self) -> tuple[Ready | None, bool]:
        """The limits that the lamps go by, or failing those her file's; and whether the two are one."""
        written = self._loaded()
        if self._question.running is not None:
            running = msgspec.json.decode(self._question.running, type=Ready)
            with contextlib.suppress(OSError):
                self._shelf.keep_limits((self._data_dir / CACHE_FILE).read_bytes())
            return running, written is not None and _watched(written) == _watched(running.vessel)
        with contextlib.suppress(InputError):
            return self._limits(self._path, self._test)[0], True
        return None, True

    def _limits(self, path: Path, test: HeelMeasurement | None) -> tuple[Ready, bytes | None]:
        vessel = load_vessel(path, read_hull=False)
        if not needs_solver(vessel):
            ready = limits_cache.read_cached(vessel, path.parent, self._data_dir)
            assert ready is not None
            return ready, None
        for known in (self._data_dir / CACHE_FILE, *self._shelf.limits_dir.glob("*.json")):
            with contextlib.suppress(OSError):
                content = known.read_bytes()
                if ready := limits_cache.decode(content, vessel, path.parent, test):
                    return ready, content
        with tempfile.TemporaryDirectory() as scratch:
            content = limits_cache.rebuild(path, Path(scratch), test)
        if (ready := limits_cache.decode(content, vessel, path.parent, test)) is None:
            raise InputError("Her files changed while they were being read. Try again")
        self._shelf.keep_limits(content)
        return ready, content


def _watched(vessel: Vessel) -> Vessel:
    unread = dict.fromkeys(("outputs", "web", "log", "notice", "files", "warnings", "deck", "lines"))
    return replace(vessel, **unread)


def answer(question: Question) -> Review | Refusal:
    try:
        return _Reviewer(question).review()
    except Refused as refusal:
        return Refusal(refusal.problem)
    except InputError as error:
        return Refusal(Problem(str(error)))


def _give_way() -> None:
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    os.nice(_NICENESS)
    with contextlib.suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text(_FIRST_TO_GO)


if __name__ == "__main__":
    _give_way()
    asked = msgspec.json.decode(sys.stdin.buffer.read(), type=Question)
    sys.stdout.buffer.write(msgspec.json.encode(answer(asked)))
