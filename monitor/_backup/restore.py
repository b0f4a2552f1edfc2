"""Puts a backup in place of the monitor's files, whole or not at all. What was there is kept."""

import contextlib
import itertools
import math
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import msgspec
from msgspec.structs import replace

from monitor._backup import manifest as layout
from monitor._backup._doubts import to_check
from monitor._backup._logs import stage_logs
from monitor._backup.contents import SMALL_FILES, belongs_beside_vessel, inside_name
from monitor._backup.reader import Backup
from monitor._editing.review import Offered
from monitor._swap import Swap
from monitor.errors import InputError
from monitor.service._gross_cells import INDICATORS_FILE, encode_gross_ports, gross_ports
from monitor.service.memory import MEMORY_FILE, MOTION_FILE, load_memory
from monitor.setup.calibration import Calibration, lost_calibration
from monitor.setup.store import (
    CALIBRATION_FILE,
    NewerCalibration,
    encode_calibration,
    load_calibration,
    stored_heel_measurement,
)
from monitor.vessel.load import load_vessel
from monitor.vessel.model import Vessel
from monitor.vessel.output_wiring import Outputs, Web
from monitor.vessel.salvage import salvage_table
from monitor.watch.remembered import Memory

_SAME_SIZE_M = 0.3
_PINS = ("green_pin", "amber_pin", "red_pin", "buzzer_pin", "heartbeat_pin")


class Restored(NamedTuple):
    boat: str
    made_utc: str
    port: int | None  # of her pages, if it is another from now on
    notes: list[str]


def refuse_other_kind(simulated_backup: bool, simulated_monitor: bool) -> None:
    if simulated_backup and not simulated_monitor:
        raise InputError("This backup is of a simulated boat, so a real monitor cannot take it")
    if simulated_monitor and not simulated_backup:
        raise InputError("This backup is of a real boat, so a simulated monitor cannot take it")


def unpack_to_review(backup: Backup, trial: Path, check_mark: Callable[[bool], None]) -> Offered:
    """Only what her limits rest on."""
    check_mark(backup.manifest.simulated)
    _usable_vessel(backup, trial)
    if (name := layout.DATA_FOLDER + CALIBRATION_FILE) in backup.manifest.files:
        backup.unpack(name, trial / name)
    return Offered(str(trial / layout.VESSEL), stored_heel_measurement(trial / layout.DATA_FOLDER))


def stage_restore(
    backup: Backup, swap: Swap, data_dir: Path, vessel_path: Path, check_mark: Callable[[bool], None]
) -> Restored:
    """All that remains is to commit. `check_mark` is told whether the backup, and each log, is simulated."""
    check_mark(backup.manifest.simulated)
    trial = swap.scratch() / "unpacked"
    folders = (data_dir / f"{layout.KEPT_FOLDER}{number}" for number in itertools.count(1))
    kept = next(folder for folder in folders if not folder.exists())
    try:
        vessel = _usable_vessel(backup, trial)
        for name in backup.names_in(layout.VESSEL_FOLDER):
            beside = vessel_path.parent / name.removeprefix(layout.VESSEL_FOLDER)
            target = vessel_path if name == layout.VESSEL else beside
            if not target.parent.resolve().is_relative_to(vessel_path.parent.resolve()):
                raise InputError(f"{target.parent} is a link out of her folder. Remove it, and try again")
            if target.is_file():
                shutil.copyfile(target, swap.draft(kept / name))
            shutil.copyfile(trial / name, swap.draft(target))
        about_log = stage_logs(backup, swap, trial, data_dir, kept, vessel.log.max_size_mb, check_mark)
        same_boat = _is_the_same_size(vessel_path, vessel)
        notes = [*_stage_small_files(backup, swap, trial, data_dir, kept, vessel, same_boat), about_log]
    except OSError as error:
        raise InputError(f"The backup cannot be put on the card: {error.strerror}") from error
    if _described_otherwise(vessel_path, vessel):
        notes.append("Her description on this card was different. Check her limits on the Notice page")
    wired = salvage_table(vessel_path, "outputs", Outputs)
    if any(getattr(wired, pin) != getattr(vessel.outputs, pin) for pin in _PINS):
        notes.append(
            "Her lamps are on other pins than this card was set up for. So that they go out if the monitor "
            "stops, run on the Pi: sudo heelwatch install"
        )
    moved = vessel.web.port != salvage_table(vessel_path, "web", Web).port
    return Restored(vessel.name, backup.manifest.made_utc, vessel.web.port if moved else None, notes)


def _described_otherwise(vessel_path: Path, vessel: Vessel) -> bool:
    with contextlib.suppress(InputError):
        return load_vessel(vessel_path, read_hull=False) != vessel
    return False


def _is_the_same_size(vessel_path: Path, vessel: Vessel) -> bool:
    with contextlib.suppress(InputError):
        own = load_vessel(vessel_path, read_hull=False)
        return math.dist((own.length_m, own.beam_m), (vessel.length_m, vessel.beam_m)) < _SAME_SIZE_M
    return False


def _usable_vessel(backup: Backup, trial: Path) -> Vessel:
    path = backup.unpack_vessel(trial)
    if path is None:
        raise InputError("This backup has no vessel file. `heelwatch view` can still open its log")
    try:
        vessel = load_vessel(path, read_hull=False)
    except InputError as error:
        why = str(error).replace(f"{path.parent}/", "")
        raise InputError(f"The vessel file in this backup cannot be used. {why}") from error
    named = {inside_name(written) for written in vessel.files}
    packed = {name.removeprefix(layout.VESSEL_FOLDER) for name in backup.names_in(layout.VESSEL_FOLDER)}
    for name in sorted(named | packed - {path.name}):
        if not (name in named and belongs_beside_vessel(name)):
            raise InputError(f"This backup is refused: {name[:80]!r} has no place beside a vessel file")
    if vessel.hull and vessel.hull.file and inside_name(vessel.hull.file) not in packed:
        raise InputError(f"This backup lacks her hull, {vessel.hull.file}")
    return vessel


def _stage_small_files(
    backup: Backup, swap: Swap, trial: Path, data_dir: Path, kept: Path, vessel: Vessel, same_boat: bool
) -> list[str]:
    from monitor._backup._baselines import with_stiffer_baselines  # brings in numpy

    unpacked = trial / layout.DATA_FOLDER
    for name in SMALL_FILES:
        if layout.DATA_FOLDER + name in backup.manifest.files:
            backup.unpack(layout.DATA_FOLDER + name, unpacked / name)
    calibration, notes = _calibration_to_check(unpacked, data_dir)
    then, now = _memory_in(unpacked), _memory_in(data_dir)
    memory, motion = with_stiffer_baselines(
        _memory_without_old_catch(then, now, vessel), (unpacked, then), (data_dir, now) if same_boat else None
    )
    if memory.catch_lost:
        notes.append("The catch is not restored. Enter what is aboard now, even if it is none")
    rewritten = {CALIBRATION_FILE: encode_calibration(calibration), MEMORY_FILE: msgspec.json.encode(memory)}
    if motion:
        rewritten[MOTION_FILE] = motion
    if ports := gross_ports(unpacked) | gross_ports(data_dir):  # or a restore would clear a TARE fault
        rewritten[INDICATORS_FILE] = encode_gross_ports(ports)
    # No undo may reach back past a restore, to a description that the restored calibration is not of.
    changes = [str(path.relative_to(data_dir)) for path in sorted(data_dir.glob("vessel-history/*.json"))]
    for name in (*SMALL_FILES, "memory.outdated.json", "setup-ticks.json", *changes):
        swap.move(data_dir / name, kept / name)
        if name in rewritten:
            swap.put(data_dir / name, rewritten[name])
        elif (unpacked / name).exists():
            swap.put(data_dir / name, (unpacked / name).read_bytes())
    return notes


def _calibration_to_check(folder: Path, data_dir: Path) -> tuple[Calibration, list[str]]:
    """The sensor may be another one by now, or lie another way."""
    try:
        calibration = load_calibration(folder)
    except NewerCalibration as error:
        raise InputError("The calibration in this backup is from a newer Heelwatch. Update it") from error
    except InputError:
        return lost_calibration(), ["Her calibration was damaged when this was made. Go through Set-up again"]
    own = Calibration()
    with contextlib.suppress(InputError):
        own = load_calibration(data_dir)
    return to_check(calibration, own)


def _memory_in(folder: Path) -> Memory:
    with contextlib.suppress(InputError):
        return load_memory(folder)
    return Memory()


def _memory_without_old_catch(then: Memory, now: Memory, vessel: Vessel) -> Memory:
    """The backup's catch was landed long ago, but a new card's "none" is no evidence either.

    Evidence against her on this card stays.
    """
    carries_catch = vessel.catch_places or then.catch_by_place_t or now.catch_by_place_t
    return replace(
        now,
        catch_lost=bool(carries_catch or now.catch_lost),
        moored=False,
        usual_pumping=then.usual_pumping,
    )
