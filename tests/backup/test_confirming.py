"""A restore is reviewed and confirmed as any other change of her limits is."""

import os
from pathlib import Path

import pytest
from msgspec.structs import replace

from monitor import _swap
from monitor.limits_cache import read_cached
from monitor.setup.records import KgTest
from monitor.setup.store import load_calibration, save_calibration
from monitor.stability.measured import FreeboardReading, HeelMeasurement
from monitor.stability.quay import measure_condition
from monitor.vessel.load import load_vessel
from tests.backup.cards import WITH_PIN
from tests.editing.owned import edit
from tests.web.served import eventually


@pytest.fixture
def lenient(typed):
    """A backup from before her derrick's limit was brought down to 2.5 t."""
    backup = typed.backup()
    typed.rewrite("red = 3.0", "red = 2.5")
    return backup


def logged(card):
    card.start()
    ((_, text, detail),) = _swap.unlogged_events(card.data)
    return text, detail


def test_a_limit_that_relaxes_is_shown_and_nothing_changes_until_it_is_confirmed(typed, lenient):
    before, asked = typed.files(), typed.send(lenient)
    assert (asked.status_code, asked.json["needs"]) == (409, "relax")
    relaxed = [(row["what"], row["before"], row["after"]) for row in asked.json["limits"] if row["relaxed"]]
    assert relaxed == [("Load", 2.5, 3)]
    assert typed.confirm(asked).json["needs"] == "relax" and typed.files() == before
    assert typed.confirm(asked, relax=True).json["boat"] == "Test boat"
    text, detail = logged(typed)
    assert "confirmed as relaxing." in text and "load, red, from 2.5 t to 3 t" in text
    assert (detail["relaxes"], detail["confirmed_in_red"]) == (True, False)
    assert load_vessel(typed.vessel).lifts[0].load_t.red == 3


@pytest.mark.parametrize("red_from", ["the start", "the last moment"])
def test_in_red_the_second_answer_counts_only_once_it_has_been_asked_for(typed, lenient, red_from):
    asked, before, typed.zone = typed.send(lenient), typed.files(), "red"
    if red_from == "the last moment":
        typed.ask = lambda _: {"zone": "red" if any(typed.data.glob(".heelwatch-swap/*")) else "green"}
    assert typed.confirm(asked, relax=True, in_red=True).json["needs"] == "in_red"
    assert typed.files() == before
    assert typed.confirm(asked, relax=True, in_red=True).status_code == 200
    text, detail = logged(typed)
    assert "confirmed again in red" in text and detail["confirmed_in_red"]


@pytest.mark.parametrize("zone", ["green", "red"])
def test_one_that_only_tightens_is_asked_about_only_in_red(typed, zone):
    backup, typed.zone = typed.backup(), zone
    typed.rewrite("red = 3.0", "red = 4.0")
    answer = typed.send(backup)
    if zone == "red":
        assert (answer.json["needs"], answer.json["relaxes"]) == ("in_red", False)
        answer = typed.confirm(answer, in_red=True)
    assert answer.status_code == 200
    text, _ = logged(typed)
    assert "from 4 t to 3 t" in text and ("confirmed in red" in text) == (zone == "red")


@pytest.mark.parametrize(
    ("added", "lost"),
    [
        ('[[bilge]]\nname = "Hold"\nfloat_pin = 5', "Hold"),
        ("[[deck_point]]\nx_m = 3\ny_m = 2\nfreeboard_m = 1.6", "deck point"),
    ],
)
def test_what_would_no_longer_be_watched_is_asked_about(typed, added, lost):
    backup = typed.backup()
    typed.rewrite("[[lift]]", f"{added}\n[[lift]]")
    asked = typed.send(backup).json
    assert asked["needs"] == "relax" and any(
        lost in each["of"] for each in asked["changes"] if each["relaxed"]
    )


def test_a_backup_from_before_her_heel_test_relaxes_her_limits_with_the_same_file(old, backup):
    """The test finds her more tender than her booklet has her."""
    test = HeelMeasurement(
        load_t=2, outreach_m=3.2, height_m=6, heel_deg=18, freeboards=(FreeboardReading(6.75, 0.85),)
    )
    found = measure_condition(load_vessel(old.vessel), test)
    kg_test = KgTest(1.8e9, test, found, "Shearwater", 13.5, 4.7)
    save_calibration(old.data, replace(load_calibration(old.data), kg_test=kg_test))
    asked = old.send(backup).json
    assert (asked["needs"], asked["changes"]) == ("relax", [])
    assert any(row["relaxed"] and row["what"] == "Load" for row in asked["limits"])


def test_her_limits_are_not_worked_out_a_second_time(typed, backup):
    typed.restore(backup)
    assert read_cached(load_vessel(typed.vessel, read_hull=False), typed.vessel.parent, typed.data)


def test_while_it_waits_she_can_be_changed_and_it_is_then_out_of_date(typed, lenient):
    asked = typed.send(lenient)
    edits = {"edits": [edit("vessel", name="Skua")]}
    assert typed.confirm(typed.client.post("/api/v1/vessel/review", json=edits, headers=WITH_PIN)).json[
        "change"
    ]
    typed.start()
    assert typed.confirm(asked, relax=True).json["needs"] == "review"
    assert load_vessel(typed.vessel).name == "Skua"


@pytest.mark.parametrize("how", ["cancelled", "sent again", "left"])
def test_an_upload_that_is_not_confirmed_is_let_go(typed, lenient, monkeypatch, how):
    def held():
        files = (os.path.realpath(link) for link in Path("/proc/self/fd").iterdir())
        return sum(file.startswith(str(typed.data)) and "upload.zip" in file for file in files)

    if how == "left":
        monkeypatch.setattr("monitor.web._restoring._WAITS_S", 0.0)
    asked = typed.send(lenient)
    if how == "cancelled":
        assert held() == 1
        typed.client.post("/api/v1/restore/cancel", headers=WITH_PIN)
    elif how == "sent again":
        typed.send(b"something else")
    eventually(lambda: not held())
    assert typed.confirm(asked, relax=True).json["needs"] == "review"
