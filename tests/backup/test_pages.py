"""On a phone: a backup downloaded and restored into an empty folder, the PINs, and set-up's ticks.

With PICTURES set to a folder, each screen is saved there.
"""

import os
import threading

from playwright.sync_api import expect

from monitor import _swap
from monitor.service.daemon import Daemon, UnusableFile
from monitor.vessel.output_wiring import Outputs
from monitor.web.app import create_app
from monitor.web.context import WebContext
from tests.aboard import Aboard
from tests.backup.cards import PIN, has_the_released_history
from tests.setup.installer import PATIENCE_MS, Installer
from tests.web.conftest import boat, serve  # noqa: F401
from tests.web.served import Listening


class Monitor:
    """A card with the real watch and server, which starts afresh as `run` does when the test lets it."""

    def __init__(self, card):
        self._card, self._turn, self.pin, self.aboard = card, threading.Lock(), PIN, None
        self._start()
        self._server = Listening(create_app(WebContext(self, card.data, card.vessel)))
        self.url = f"http://127.0.0.1:{self._server.port}"

    def _start(self):
        card = self._card
        if card.vessel.exists():
            self.aboard = Aboard(card.top, card.vessel, levelled=False)
        else:
            self.aboard = Aboard(card.top / "hardware")  # for its clock and pins
            self.aboard.daemon.close()
            nothing, rig = UnusableFile("She has no vessel file", Outputs()), self.aboard.rig
            self.aboard.daemon = Daemon(nothing, card.data, self.aboard.clock, [], lambda: rig.pin_factory)
            self.aboard.watch = self.aboard.daemon.watch
        self.aboard.run(4)

    def ask(self, command, **arguments):
        with self._turn:
            return {} if command == "start_afresh" else self.aboard.ask(command, **arguments)

    def start_afresh(self):
        with self._turn:
            self.aboard.close()
            _swap.finish(self._card.data, self._card.vessel.parent)
            self._start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._server.close()
        self.aboard.close()


def sees(owner, selector, text):
    owner.sees(selector, text)
    if folder := os.environ.get("PICTURES"):
        name = f"{folder}/{len(os.listdir(folder)):02}.png"  # noqa: PTH208
        owner.page.screenshot(path=name, full_page=selector != "#sure")


def test_a_backup_is_downloaded_and_restored_into_an_empty_folder(phone, old, new, tmp_path):
    with Monitor(old) as monitor:
        phone.goto(f"{monitor.url}/setup")
        sees(owner := Installer(phone, monitor), "#steps", "Levelled")
        phone.get_by_role("link", name="Backup").tap()
        sees(owner, "#save-about", "Her log is 1 MB")
        with phone.expect_download() as download:
            phone.get_by_role("button", name="Download").tap()
            phone.fill("#pin", PIN)
        download.value.save_as(backup := tmp_path / download.value.suggested_filename)
    assert backup.name.startswith("shearwater-backup-")

    with Monitor(new) as monitor:
        phone.goto(f"{monitor.url}/setup")
        owner = Installer(phone, monitor)
        phone.get_by_role("link", name="Restore it").tap()
        phone.set_input_files("#file", old.vessel)
        phone.tap("#send")
        sees(owner, "#restore-error", "not a Heelwatch backup")
        phone.set_input_files("#file", backup)
        phone.tap("#send")
        owner.sees("#done-title", "starting afresh")
        monitor.start_afresh()
        sees(owner, "#done", "Shearwater is restored")

        phone.get_by_role("link", name="Check the levelling").tap()
        sees(owner, "#level-restored", "from a backup")
        aboard = owner.aboard = monitor.aboard
        aboard.ask("catch", catch_t=0)
        assert aboard.status.zone == "fault"
        with phone.expect_response("**/relevel"):
            phone.get_by_role("button", name="Upright only").tap()
        owner.wait_out_the_measurement()
        aboard.run_until("green", 10)
        sees(owner, "#live-zone", "green")
    assert has_the_released_history(new.data)


def test_a_restore_that_relaxes_a_limit_in_red_shows_it_and_asks_twice(phone, typed, tmp_path):
    (backup := tmp_path / "backup.zip").write_bytes(typed.backup())
    typed.rewrite("red = 3.0", "red = 2.5")
    with Monitor(typed) as monitor:
        monitor.aboard.world.loads_t[0] = 2.8
        monitor.aboard.run_until("red", 10)
        phone.goto(f"{monitor.url}/setup/backup")
        owner = Installer(phone, monitor)
        phone.set_input_files("#file", backup)
        phone.tap("#send")
        phone.fill("#pin", PIN)
        sees(owner, "#outcome tr.relaxed", "Load, red2.5\xa0t3\xa0trelaxed")
        phone.tap("#confirm")
        sees(owner, "#sure", "2.5\xa0t → 3\xa0t")
        phone.tap("#sure-yes")
        sees(owner, "#sure", "She is in red now")
        assert _swap.committed(typed.data) is None
        phone.tap("#sure-yes")
        owner.sees("#done-title", "starting afresh")
    assert "confirmed again in red" in _swap.committed(typed.data).events[0][1]


def test_the_owner_adds_a_pin_and_a_tick_shows_in_another_tab(phone, boat):  # noqa: F811
    owner = Installer(phone, boat.listen())
    phone.goto(f"{boat.url}/setup/access")
    for again, said in (("024681", "differ"), ("024680", "is set")):
        phone.fill("#owner-pin [name=pin]", "024680")
        phone.fill("#owner-pin [name=again]", again)
        phone.get_by_role("button", name="Set the owner's PIN").tap()
        if said == "is set":
            phone.fill("#pin", boat.pin)
        owner.sees("#owner-pin [role=status]", said)
    phone.fill("#wifi [name=name]", "Heelwatch Test boat")
    phone.get_by_role("button", name="Put it on the notice").tap()
    sees(owner, "#wifi [role=status]", "on the notice")
    phone.tap("#lock")
    owner.sees("#owner-pin [role=status]", "only the crew's")

    owner.open("lamps")
    phone.tap("#lamp-test")
    phone.fill("#pin", boat.pin)
    expect(phone.locator("#pin-message")).to_contain_text("Wrong owner's PIN", timeout=PATIENCE_MS)
    sees(owner, "#pin-title", "Owner's PIN")
    phone.fill("#pin", "024680")
    phone.tap("#lamps-good")
    owner.sees("#result", "All three lamps")
    other = phone.context.new_page()
    other.goto(f"{boat.url}/setup")
    expect(other.locator("#steps")).to_contain_text("Seen and heard", timeout=PATIENCE_MS)
