"""The supervisor and a real web process, on loopback."""

import contextlib
import os
import signal
import time
import urllib.request

import psutil

from monitor.service import web_process
from monitor.service.link import LinkDown
from tests.web.served import eventually

# Its main thread serves the connections. Stuck there, the process still talks to the watch as ever.
STUCK_ON_A_SIGNAL = "import signal, time; signal.signal(signal.SIGUSR1, lambda *_: time.sleep(600))"


def test_a_web_process_is_replaced_when_it_hangs_and_not_before(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(STUCK_ON_A_SIGNAL)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.setattr(web_process, "_ASK_EVERY_S", 0.1)
    monkeypatch.setattr(web_process, "_HUNG_S", 1.5)

    def answer(*_):
        raise LinkDown("A stopped alarm loop is no fault of the web process")

    def serving():
        with urllib.request.urlopen(
            f"http://127.0.0.1:{listener.getsockname()[1]}/static/icon.svg", timeout=60
        ):
            [child] = [each for each in psutil.Process().children() if str(tmp_path) in each.cmdline()]
        return child

    arguments = ["--data-dir", str(tmp_path), "--vessel", str(tmp_path / "boat.toml")]
    with (
        web_process.listen("127.0.0.1", 0) as listener,
        contextlib.closing(web_process.WebProcess(listener.dup, arguments, answer)) as web,
    ):
        web.start()
        first = serving()
        time.sleep(2)
        assert serving() == first
        # The next may be stopped before it has answered its supervisor.
        monkeypatch.setattr(web_process, "_SLOWEST_START_S", 20.0)
        for number in (signal.SIGUSR1, signal.SIGSTOP):
            (hung := serving()).send_signal(number)
            eventually(lambda: not hung.is_running())
            assert serving() != hung
