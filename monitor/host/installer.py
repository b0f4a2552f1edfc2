"""Carries out a plan, or says what it would do."""

import os
import shlex
import socket
import subprocess
import sys
import sysconfig
from collections.abc import Callable
from pathlib import Path

from monitor.errors import InputError
from monitor.host import places, shipped
from monitor.host.changes import Change, make
from monitor.host.install_plan import Command, Plan
from monitor.web.pin import ensure_pin

_HIDDEN_FROM_THE_SERVICE = ("/home", "/root", "/tmp", "/var/tmp", "/run/user")

Runner = Callable[[Command], None]


def this_program() -> Command:
    """The service runs the same copy of Heelwatch that installed it."""
    script = Path(sysconfig.get_path("scripts")) / "heelwatch"
    return (str(script),) if script.is_file() else (sys.executable, "-P", "-m", "monitor")


def refuse_unless_ready(root: Path, user_id: int, program: Command | None) -> None:
    """Before changing the running system. An undo has no program to check."""
    if places.pi_model(root) is None:
        raise InputError(
            "This is not a Raspberry Pi. To see the files, give --root and a folder with a config.txt."
        )
    if user_id != 0:
        raise InputError("This needs root. Run it again with sudo.")
    if program and any(Path(program[0]).is_relative_to(folder) for folder in _HIDDEN_FROM_THE_SERVICE):
        raise InputError(
            f"The service could not reach {program[0]}. Run `sudo ./install.sh` in the clone instead."
        )


def run_command(command: Command) -> None:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace")
    if done.returncode != 0:
        raise InputError(
            f"`{shlex.join(command)}` failed: {done.stderr.strip()}\nMend that, and install again."
        )


def describe(plan: Plan, with_commands: bool, say: Callable[[str], None]) -> None:
    for command in plan.before if with_commands else ():
        say(f"Would run: {shlex.join(command)}")
    for change in plan.changes.listed:
        say(f"Would {change.verb} {plan.changes.root / change.place}")
    for command in plan.after if with_commands else ():
        say(f"Would run: {shlex.join(command)}")
    for note in plan.changes.notes:
        say(note)
    say(
        "That was a dry run. "
        + ("Nothing was changed." if plan.changes.listed else "There is nothing to change.")
    )


def carry_out(plan: Plan, run: Runner | None, say: Callable[[str], None]) -> None:
    """With no runner, only files are written."""
    root = plan.changes.root
    data_dir = plan.changes.path(places.DATA_DIR / "any").parent
    if run is not None:
        for command in plan.before:
            run(command)
    last = [] if run is None else _arming_the_watchdog(plan)
    _make_all([change for change in plan.changes.listed if change not in last], root, say)
    if not plan.changes.listed:
        say("Nothing to change.")
    for note in plan.changes.notes:
        say(note)
    # Told before any command can fail, because the PIN is kept only as a hash.
    if plan.port is not None:
        data_dir.mkdir(parents=True, exist_ok=True)
        _tell_secrets(plan, ensure_pin(data_dir), say)
    if run is None:
        if plan.port is not None:
            say("Only files were written. On the Pi, `sudo ./install.sh` adds the program and its user.")
        return
    for command in plan.after:
        run(command)
    _make_all(last, root, say)
    if plan.port is not None:
        host = (
            shipped.HOTSPOT_ADDRESS
            if os.path.lexists(root / places.HOTSPOT)
            else f"{socket.gethostname()}.local"
        )
        say(f"The crew's page: http://{host}:{plan.port}/")
        if plan.vessel is None:
            say("Open it on a phone to describe the boat. Until then the lamps show a fault.")
    if plan.needs_reboot:
        say(
            "Now restart the Pi: sudo reboot"
            + ("" if plan.port is None else "\nThen check it: heelwatch doctor")
        )


def _arming_the_watchdog(plan: Plan) -> list[Change]:
    """A reload of systemd would arm it while the card is still busy. Written after, it waits for the boot."""
    if plan.changes.path(places.WATCHDOG).exists():
        return []
    return [change for change in plan.changes.listed if change.place == places.WATCHDOG]


def _make_all(changes: list[Change], root: Path, say: Callable[[str], None]) -> None:
    for change in changes:
        make(change, root)
        say(f"{change.verb:6} {root / change.place}")


def _tell_secrets(plan: Plan, pin: str | None, say: Callable[[str], None]) -> None:
    if plan.hotspot_login is not None:
        say('\nWi-Fi network "{}", password {}'.format(*plan.hotspot_login))
        say("After the reboot the Pi offers this network, and no longer joins any other by Wi-Fi.")
    if pin is None:
        say("The crew's PIN is as it was. `sudo heelwatch pin` makes a new one.")
    else:
        say(f"\nThe crew's PIN is {pin}. Write it down: it is not shown again.\n")
