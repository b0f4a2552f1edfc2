"""Saves a reviewed change in one step: the vessel file, its uploads, its limits, its record and its event."""

import os
import shutil
import stat
from pathlib import Path
from typing import Any

import msgspec

from monitor._editing.mirror import places_of, stamp
from monitor._editing.review import Review
from monitor._editing.shelf import KEPT_CHANGES, Record, Shelf, read_vessel_file
from monitor._editing.wording import moved_limits, summary
from monitor._swap import Event, Swap
from monitor.errors import InputError
from monitor.limits_cache import CACHE_FILE
from monitor.setup.store import stored_heel_measurement

_LONGEST_EVENT = 2000  # characters: the log cuts off the rest


class Outdated(InputError):
    """Her files are no longer those that the review was made from."""


def why_unwritable(vessel_path: Path) -> str | None:
    folder = vessel_path.parent
    if vessel_path.is_symlink():
        why = "it is a link. Run the monitor on the file itself"
    elif not folder.is_dir():
        why = f"there is no folder {folder}"
    elif vessel_path.exists() and not vessel_path.stat().st_mode & stat.S_IWUSR:
        why = "it is marked read-only"
    elif not os.access(folder, os.W_OK):
        why = f"the monitor may not write in {folder}. If it is installed, run `sudo heelwatch install`"
    else:
        return None
    return f"{vessel_path} cannot be changed from the page: {why}"


def save(
    review: Review,
    vessel_path: Path,
    data_dir: Path,
    utc_s: float | None,
    *,
    in_red: bool,
    undoes: int | None = None,
) -> Record:
    """The watch finishes it. `in_red`: her zone now, in which any relaxing has been confirmed twice."""
    if why := why_unwritable(vessel_path):
        raise InputError(why)
    shelf, folder = Shelf(data_dir), vessel_path.parent
    with Swap(data_dir, folder) as swap:
        record = Record(
            number=max(shelf.numbers(), default=0) + 1,
            utc_s=utc_s,
            text=summary(review.changes, review.limits),
            before=review.before,
            after=review.after,
            uploads=review.uploads,
            changes=review.changes,
            limits=review.limits,
            undoes=undoes,
            undoable=review.was_usable,
        )
        for name in review.uploads:
            try:
                shutil.copyfile(shelf.uploads_dir / name, swap.draft(folder / name))
            except OSError as error:
                raise InputError(f"{name} could not be saved: {error.strerror}. Upload it again") from error
            swap.remove(shelf.uploads_dir / name)
        if review.cache is not None:
            swap.put(data_dir / CACHE_FILE, review.cache)
        swap.put(vessel_path, review.after)
        swap.put(shelf.record_path(record.number), msgspec.json.encode(record), mode=0o600)
        _forget_the_oldest(swap, shelf, record, folder)
        # Last, so that an edit by hand has the least time in which to come unseen.
        check_still_true(review, vessel_path, data_dir)
        swap.commit([_event(review, record, in_red)], afresh=False)
    return record


def check_still_true(review: Review, vessel_path: Path, data_dir: Path) -> None:
    stamps = {name: stamp(place) for name, place in places_of(review.file_stamps, vessel_path).items()}
    now = (read_vessel_file(vessel_path), stamps, stored_heel_measurement(data_dir))
    if now != (review.before, review.file_stamps, review.test):
        raise Outdated("Her description has been changed meanwhile. Nothing was saved. Review yours again")


def _forget_the_oldest(swap: Swap, shelf: Shelf, newest: Record, folder: Path) -> None:
    """An upload goes with the last record that could bring it back into use."""
    records = [newest, *shelf.records()]
    if len(records) <= KEPT_CHANGES:
        return
    texts = [text or b"" for record in records[:KEPT_CHANGES] for text in (record.before, record.after)]
    for record in records[KEPT_CHANGES:]:
        swap.remove(shelf.record_path(record.number))
        for name in record.uploads:
            if any(name.encode() in text for text in texts):
                newest.uploads = [*newest.uploads, name]
            else:
                swap.remove(folder / Path(name).name)
    swap.put(shelf.record_path(newest.number), msgspec.json.encode(newest), mode=0o600)


def _event(review: Review, record: Record, in_red: bool) -> Event:
    confirmed_in_red = in_red and review.relaxes and record.undoes is None
    if record.undoes is not None:
        text = f"Change {record.undoes} was undone{', in red' if in_red else ''}. {record.text}"
    elif not any(row.before is not None for row in review.limits):
        text = "She was described from a phone"
    else:
        text = f"Change {record.number}{confirmations(review.relaxes, confirmed_in_red)}. {record.text}"
    detail = {
        "change": record.number,
        "undoes": record.undoes,
        "in_red": in_red,
        "confirmed_in_red": confirmed_in_red,
    }
    return "vessel", *with_limits(text, detail, review)


def confirmations(relaxes: bool, in_red: bool) -> str:
    if relaxes:
        return f", confirmed as relaxing{', and confirmed again in red' if in_red else ''}"
    return ", confirmed in red" if in_red else ""


def with_limits(text: str, detail: dict[str, Any], review: Review) -> tuple[str, dict[str, Any]]:
    """An event's text and detail, with each limit before and after."""
    told = {"relaxes": review.relaxes, "changes": review.changes, "limits": review.limits}
    return text + moved_limits(review.limits, _LONGEST_EVENT - len(text)), msgspec.to_builtins(detail | told)
