"""A kill at any moment of a restore leaves the old card or the new."""

import itertools
import os
import shutil
import sys

import pytest

from monitor import _swap
from tests.backup.cards import WITH_PIN, files_in
from tests.editing.owned import review_here
from tests.killing import _is_io, run_until_call

# A real kill at every call takes minutes. KILL_STRIDE=1 makes them all.
STRIDE = int(os.environ.get("KILL_STRIDE", "150"))


@pytest.fixture
def restore(new, backup, monkeypatch):
    """One that must be confirmed. Its review, which is another process's work, is made beforehand."""
    new.used_for_a_while().client.post("/api/v1/session", headers=WITH_PIN)
    (new.data / "log.sqlite-wal").touch()  # as beside a log that is in use
    reviews = []

    def review_once(question):
        reviews[:] = reviews or [review_here(question)]
        return reviews[0]

    def send():
        return new.client.post("/api/v1/restore", data=backup, mimetype="application/zip").json["review"]

    def restore():
        assert (
            new.client.post("/api/v1/vessel/save", json={"review": send(), "relax": True}).status_code == 200
        )
        new.start()

    monkeypatch.setattr("monitor.web._vessel_desk.ask_for_review", review_once)
    send()
    return restore


def after_a_start(top):
    _swap.finish(top / "data", top / "boat")
    return files_in(top), len(_swap.unlogged_events(top / "data"))


def check_old_then_new(states, before, after, least):
    assert after[0]["boat/vessel.toml"] != before[0]["boat/vessel.toml"] and after[1] == 1
    assert [state in (before, after) for state in states] == [True] * len(states)
    outcomes = [state == after for state in states]
    assert outcomes == sorted(outcomes) and outcomes.count(False) >= least <= outcomes.count(True)


def test_the_card_as_it_lies_before_each_call_starts_as_the_old_or_the_new(new, restore, tmp_path):
    """That is all that a kill there would leave."""
    before, listings, states = after_a_start(new.top), [None], []

    def look(_frame, event, function):
        if event == "c_call" and _is_io(function):
            paths = (f"{folder}/{name}" for folder, _, names in os.walk(new.top) for name in (".", *names))
            listing = [(path, os.path.getsize(path)) for path in paths]  # noqa: PTH202
            if listing != listings[-1]:
                listings.append(listing)
                states.append(after_a_start(shutil.copytree(new.top, tmp_path / str(len(states)))))

    sys.setprofile(look)
    try:
        restore()
    finally:
        sys.setprofile(None)
    check_old_then_new(states, before, after_a_start(new.top), least=20)


def test_real_kills(new, restore, tmp_path):
    as_it_was, before, states = shutil.copytree(new.top, tmp_path / "as it was"), after_a_start(new.top), []
    restore()
    after = after_a_start(new.top)
    for call in itertools.count(STRIDE - 1, STRIDE):
        shutil.rmtree(new.top)
        shutil.copytree(as_it_was, new.top)
        killed = run_until_call(restore, call)
        states.append(after_a_start(new.top))
        if not killed:
            break
    print(len(states) - 1, "kills, the last at call", call - STRIDE)
    check_old_then_new(states, before, after, least=1)
