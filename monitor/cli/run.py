"""heelwatch run"""

import functools
import os
import threading
from collections.abc import Callable
from pathlib import Path

import click

from monitor.cli.status_line import status_line
from monitor.clock import SystemClock
from monitor.errors import InputError
from monitor.host._resident import stay_in_memory
from monitor.host.power import under_voltage
from monitor.logbook._origin import is_simulated, refuse_simulated, why_refused
from monitor.logbook.lock import FolderLock
from monitor.outputs.gpio import PinFactory, pin_factory_name, real_pin_factory
from monitor.sensors._finder import find_sensors
from monitor.sensors.sources import open_all_sources
from monitor.service._refit import Hardware
from monitor.service._start import Start
from monitor.service.daemon import Daemon, UnusableFile
from monitor.service.readers import Readers
from monitor.service.supply import SupplyWatch
from monitor.service.web_process import listen
from monitor.storage import default_data_dir
from monitor.vessel.load import load_vessel
from monitor.vessel.output_wiring import Outputs, Web
from monitor.vessel.salvage import salvage_table
from monitor.web.pin import ensure_pin

_LOOK_AGAIN_S = 1.0


@click.command()
@click.argument("vessel_path", metavar="VESSEL", type=click.Path(path_type=Path))
@click.option("--data-dir", type=click.Path(path_type=Path), help="Where the log and calibration are kept.")
def command(vessel_path: Path, data_dir: Path | None) -> None:
    """Run the monitor on a Raspberry Pi with real sensors."""
    data_dir = (data_dir or default_data_dir()).absolute()
    open_pin_factory = functools.cache(real_pin_factory)
    try:
        open_pin_factory()
    except InputError as no_gpio:
        # A service that ended here would only be started again, and nobody would be told why.
        if "NOTIFY_SOCKET" not in os.environ:
            refuse_simulated(data_dir)
            raise InputError(f"{_complaint(vessel_path.absolute())}{no_gpio}") from no_gpio
    again = False
    while is_simulated(data_dir):
        if _show_refusal(vessel_path.absolute(), data_dir, open_pin_factory):
            return
        again = True
    with FolderLock(data_dir):
        start = Start(vessel_path.absolute(), data_dir)
        _show_first_pin(data_dir)
        stay_in_memory()
        while not _watch(start, open_pin_factory, again):
            start, again = Start(vessel_path.absolute(), data_dir), True


def _complaint(vessel_path: Path) -> str:
    try:
        load_vessel(vessel_path, read_hull=False)
    except InputError as error:
        return f"{error}\n"
    return ""


def _show_refusal(vessel_path: Path, data_dir: Path, open_pin_factory: Callable[[], PinFactory]) -> bool:
    """A fault, with its log and page in a passing folder. True when told to stop, False once it is cleared.

    That folder has no PIN, so no phone can make a change that would be lost with it.
    """
    import tempfile  # which a monitor that is watching does without

    why, clock, over = why_refused(data_dir), SystemClock(), threading.Event()
    _warn(why)
    refused = UnusableFile(
        why, salvage_table(vessel_path, "outputs", Outputs), "Move the simulated data away"
    )
    web = salvage_table(vessel_path, "web", Web)
    with tempfile.TemporaryDirectory(prefix="heelwatch-refused-") as passing:
        daemon = Daemon(refused, Path(passing), clock, [], open_pin_factory)

        def stop_once_cleared() -> None:
            while is_simulated(data_dir):
                if over.wait(_LOOK_AGAIN_S):
                    return
            daemon.stop()

        threading.Thread(target=stop_once_cleared, name="folder", daemon=True).start()
        arguments = _web_arguments(Path(passing), vessel_path, web)
        daemon.run(Readers([], clock), lambda: listen(web.listen, web.port), arguments)
        over.set()
    return daemon.stopped_by_signal


def _web_arguments(data_dir: Path, vessel_path: Path, web: Web) -> list[str]:
    hosts = [f"--allowed-host={host}" for host in (*web.allowed_hosts, web.url) if host]
    return ["--data-dir", str(data_dir), "--vessel", str(vessel_path), *hosts]


def _show_first_pin(data_dir: Path) -> None:
    pin = ensure_pin(data_dir)
    if pin is not None:
        click.echo(f"Crew's PIN: {pin}  (shown only now; `heelwatch pin` makes a new one)")


def _watch(start: Start, open_pin_factory: Callable[[], PinFactory], again: bool) -> bool:
    """True when told to stop. False when her files have been corrected, and must be read afresh."""
    clock, boat = SystemClock(), start.boat
    if isinstance(boat, UnusableFile):
        web, sources = salvage_table(start.vessel_path, "web", Web), []
    else:
        web, sources = boat.vessel.web, open_all_sources(boat.vessel, open_pin_factory)
    daemon = Daemon(boat, start.data_dir, clock, sources, open_pin_factory)
    watch, daemon.is_fresh_start = daemon.watch, again
    watch.logbook.say_if_simulated(False)
    supply = SupplyWatch(under_voltage, watch.note)
    watch.listeners.append(supply.follow)
    watch.notice_sources.append(supply.notice)
    if pin_factory_name() == "mock":
        watch.notice_sources.append(lambda: "GPIOZERO_PIN_FACTORY is mock: no real lamp or buzzer is driven")

    arguments = _web_arguments(start.data_dir, start.vessel_path, web)
    click.echo(f"Watching. The page is on port {web.port}. Ctrl-C stops.")
    readers = Readers(sources, clock)
    hardware = Hardware(readers, lambda vessel: open_all_sources(vessel, open_pin_factory), find_sensors)
    with start.seeing_to_limits(daemon, _warn, hardware), status_line(lambda: watch.status):
        daemon.run(readers, lambda: listen(web.listen, web.port), arguments)
    return daemon.stopped_by_signal


def _warn(warning: str) -> None:
    click.echo(f"Warning: {warning}", err=True)
