"""The web process of a real demo is hung and then killed, with a phone watching."""

import os
import re
import subprocess
import sys

import psutil
import pytest

from monitor.web.access import PIN_HEADER
from tests.web.screen import shows, tap
from tests.web.served import eventually

# The mock pins live in the watch process, so it prints them after each pass.
DEMO_THAT_PRINTS_ITS_PINS = """
import sys
from monitor.cli.main import heelwatch
from monitor.service.alarm_loop import Watch

step, pins = Watch.step, open(sys.argv[1], "w", buffering=1)

def step_and_print(*arguments):
    status = step(*arguments)
    lit = [name for name in ("green", "amber", "red", "buzzer") if getattr(status.outputs, name)]
    print(status.time_s, "+".join(lit) or "dark", file=pins)
    return status

Watch.step = step_and_print
heelwatch("demo --scenario harbour --speed 4 --port 0".split())
"""


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.fixture
def demo(tmp_path):
    command = [sys.executable, "-c", DEMO_THAT_PRINTS_ITS_PINS, tmp_path / "pins"]
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    with psutil.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as process:
        yield process
        if process.poll() is None:
            process.terminate()


def test_killing_the_web_process_changes_no_lamp_and_the_page_comes_back(demo, phone, tmp_path):
    told = "".join(demo.stdout.readline() for _ in range(3))
    url, pin = re.search(r"Page: (\S+)\nPIN: +(\d+)", told).groups()
    phone.request.post(f"{url}api/v1/session", headers={PIN_HEADER: pin})
    phone.goto(url)
    shows(phone, zone="Green")
    assert phone.title().startswith("Simulated · Green")
    from_s = phone.request.get(f"{url}api/v1/status").json()["time_s"] + 1.5  # after the lamp test

    (web,) = demo.children()
    web.suspend()
    shows(phone, zone="No data")
    web.kill()
    shows(phone, zone="Green")
    to_s = phone.request.get(f"{url}api/v1/status").json()["time_s"]
    phone.tap("#catch-key")
    tap(phone, "+ 0.1")
    shows(phone, catch="0.1 t")

    passes = [line.split() for line in (tmp_path / "pins").read_text().splitlines()[:-1]]
    lamps = [lit for time_s, lit in passes if from_s < float(time_s) <= to_s]
    assert len(lamps) == pytest.approx(20 * (to_s - from_s), abs=2)
    assert set(lamps) == {"green", "dark"}
    assert " ".join(["dark"] * 5) not in " ".join(lamps)  # no longer than its wink

    (successor,) = demo.children()
    demo.kill()
    eventually(lambda: has_ended(successor))
