"""An emulated Pi as its owner meets it: a shell, the HTTP routes, and the pins. Times are the guest's."""

import csv
import json
import re
from itertools import pairwise
from pathlib import Path

from tests.aboard import TYPED_VESSEL
from tests.pi.machine import Machine

OUTPUT_PINS = {"green": 17, "amber": 27, "red": 22, "buzzer": 18}
HEARTBEAT_PIN = 24
_CELL_PORT = "/dev/serial/by-id/usb-QEMU_QEMU_USB_SERIAL_CELL-if00-port0"
_TERN = TYPED_VESSEL.replace("Test boat", "Tern").replace("/dev/ttyUSB0", _CELL_PORT)
VESSEL = f"""{_TERN}
[web]
listen = "127.0.0.1"

[outputs]
heartbeat_pin = {HEARTBEAT_PIN}
"""
_CHIP = "/sys/module/fake_imu/parameters"


class Pi(Machine):
    def __init__(self, boot: Path, card: Path, pin: str = ""):
        super().__init__(boot, card)
        self.pin = pin

    def __enter__(self):
        try:
            self.power_on()
        except BaseException:
            self.cut_power()
            raise
        return self

    def __exit__(self, *_):
        self.cut_power()

    def now_s(self):
        return self.ask("monotonic")

    def sleep(self, seconds):
        self.ask("sleep", max(seconds, 0))

    def sh(self, script, exit_code=0):
        code, output = self.ask("shell", script)
        assert code == exit_code, f"`{script}` ended with {code}:\n{output}"
        return output.strip()

    def wait_for(self, what, happened, within_s):
        until_s = self.now_s() + within_s
        while not (result := happened()):
            if self.now_s() > until_s:
                journal = self.sh("journalctl --no-pager -b -n 15 -u 'heelwatch*'")
                said = self.status().get("reasons", "nothing")
                raise AssertionError(
                    f"Waited {within_s} s for {what}. It says {said}. The journal ends:\n{journal}"
                )
            self.sleep(0.5)
        return result

    def service(self, name):
        return self.sh(f"systemctl show --value --property={name} heelwatch")

    def install(self, clone, *arguments):
        """Unpacks a clone that is on the card, and runs its install.sh."""
        self.sh(f"mkdir -p /root/{clone} && tar -xmf /root/{clone}.tar -C /root/{clone}")
        said = self.sh(f"cd /root/{clone} && ./install.sh {' '.join(arguments)}")
        if shown := re.search(r"PIN is (\d+)", said):
            self.pin = shown[1]
        return said

    def api(self, route, body=None):
        code, text = self.ask("request", f"/api/v1/{route}", body, self.pin, 30)
        assert code == 200, f"{route}: {code} {text}"
        return json.loads(text)

    def status(self, timeout_s=5):
        """Empty if the page does not answer."""
        code, text = self.ask("request", "/api/v1/status", None, "", timeout_s)
        return json.loads(text) if code == 200 else {}

    def wait_for_zone(self, zone, within_s=60):
        self.wait_for(zone, lambda: self.status().get("zone") == zone, within_s)

    def history(self):
        return list(csv.DictReader(self.sh("heelwatch export 2>/dev/null").lstrip("\ufeff").splitlines()))

    def heel(self, to_starboard_deg):
        self.ask("write", f"{_CHIP}/heel_mdeg", str(round(1000 * to_starboard_deg)))

    def plug_in_the_chip(self, plugged):
        self.ask("write", f"{_CHIP}/plugged", str(int(plugged)))

    def level(self):
        self.wait_for(
            "the sensors", lambda: all(s["ok"] for s in self.status().get("sensors", [{"ok": 0}])), 60
        )
        setup = self.api("setup/level", {})
        until_s = self.now_s() + 240
        while running := setup["running"]:
            assert not running["problem"] and self.now_s() < until_s, running
            if not running["measuring"]:
                self.heel({"starboard": 3, "port": -3}.get(running["stage"], 0))
                self.sleep(5)
                self.api("setup/next", {"stage": running["stage"]})
            self.sleep(2)
            setup = self.api("setup")
        assert setup["levelled"], setup["results"]
        self.heel(0)

    def spells(self, pin, since_s):
        """From when to when the kernel has had this pin high. One that still is ends now."""
        changes = [*self.ask("pins", since_s), (self.now_s(), 0)]
        spells = []
        for (from_s, levels), (to_s, _) in pairwise(changes):
            if levels >> OUTPUT_PINS.get(pin, pin) & 1:
                continues = spells and spells[-1][1] == from_s
                spells.append((spells.pop()[0] if continues else max(from_s, since_s), to_s))
        return spells

    def lit(self, since_s):
        return {name for name in OUTPUT_PINS if self.spells(name, since_s)}

    def lamps_in_turn(self, since_s):
        """Each spell of each lamp, as its start, its length and its name."""
        lamps = ("green", "amber", "red")
        return sorted(
            (on_s, off_s - on_s, name) for name in lamps for on_s, off_s in self.spells(name, since_s)
        )

    def shown(self):
        """What the lamps say to someone who watches them for four seconds."""
        since_s = self.now_s()
        self.sleep(4)
        spells = self.lamps_in_turn(since_s)
        lamps = "+".join(sorted({name for _, _, name in spells}))
        lit_share = sum(length_s for _, length_s, _ in spells) / (self.now_s() - since_s)
        if len(spells) < 2:
            return f"steady {lamps}" if lamps else "dark"
        return "fault" if lamps == "amber" and lit_share < 0.5 else lamps
