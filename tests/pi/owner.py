"""What the Boat page sends. `pi` is an emulated Pi, or anything else with its `ask`, `api` and `status`."""

import json
import math
from pathlib import Path

import pytest

from tests.pi.pi import VESSEL

DERRICK = "Side derrick"
# The keys that the page does not show.
BY_HAND = "\n" + VESSEL[VESSEL.index("[web]") :]
_SIZE = {"name": "Tern", "length_m": "49' 2 1/2\"", "beam_m": "5,0", "decked": True, "freeboard_m": "150 cm"}
_LIMITS = {"load_t": ("2000 kg", "3 t"), "heel_deg": ("8", "12°"), "freeboard_m": ("50 cm", "0,25")}
_BOOKLET = Path(__file__).parents[2] / "examples/booklet"
_BOX_FACES = ("1 3 4 2", "5 6 8 7", "1 2 6 5", "3 7 8 4", "1 5 7 3", "2 4 8 6")


def worked_out(pi, route, body):
    """The answer to a review or an undo, however long that takes."""
    code, text = pi.ask("request", f"/api/v1/vessel/{route}", body, pi.pin, 60)
    for _ in range(60):
        if code != 202:
            break
        code, text = pi.ask("request", f"/api/v1/vessel/review/{json.loads(text)['review']}", None, "", 60)
    assert code == 200, f"{route}: {code} {text}"
    return json.loads(text)


def red_load_t(pi):
    return ((pi.status().get("limits") or {}).get("load_t") or {}).get("red")


def describe_her(pi):
    """As tests.pi.pi.VESSEL has her, with the load cell on the port that is found. Gives what was found."""

    def both_found():
        found = pi.api("vessel/sensors")
        return found["inclinometer"] and found["ports"] and found

    found = pi.wait_for("the sensors to be found", both_found, 30)
    limits = {
        f"{key}.{zone}": pair[zone == "red"] for key, pair in _LIMITS.items() for zone in ("amber", "red")
    }
    edits = [
        {"table": "vessel", "set": _SIZE},
        {"table": "lift", "set": {"name": DERRICK, **limits}},
        {"table": "inclinometer", "set": {"average_s": 4}},
        {"table": "load_cell", "set": {"port": found["ports"][0]["port"]}},
    ]
    pi.api("vessel/save", {"review": worked_out(pi, "review", {"edits": edits})["review"]})
    pi.wait_for("her limits", lambda: red_load_t(pi) == 3, 60)
    return found


def relax_a_limit(pi):
    edit = {"table": "lift", "entry": DERRICK, "set": {"load_t.red": "3500 kg"}}
    review = worked_out(pi, "review", {"edits": [edit]})
    code, text = pi.ask("request", "/api/v1/vessel/save", {"review": review["review"]}, pi.pin, 30)
    assert (code, json.loads(text)["needs"], red_load_t(pi)) == (409, "relax", 3)
    pi.api("vessel/save", {"review": review["review"], "relax": True})
    pi.wait_for("the new limit", lambda: red_load_t(pi) == 3.5, 30)


def undo_it(pi):
    assert worked_out(pi, "undo", {})["state"] == "saved"
    pi.wait_for("the old limit", lambda: red_load_t(pi) == 3, 30)

    def logged():
        texts = [event["text"] for event in pi.api("history/events?kind=vessel")["events"]]
        return texts and "was undone" in texts[0] and "from 3 t to 3.5 t" in texts[1]

    pi.wait_for("both to be logged", logged, 30)


def give_her_a_booklet(pi, upload):
    """`upload` sends a file, and gives the monitor's name for it."""
    names = {key: f"{key.replace('_', '-')}.csv" for key in ("cross_curves", "hydrostatics")}
    tables = {key: upload("table", name, (_BOOKLET / name).read_text()) for key, name in names.items()}
    edits = [
        {"table": "vessel", "set": {"length_m": 13.5, "beam_m": 4.7, "freeboard_m": 0.85}},
        {"table": "stability", "set": {**tables, "flooding_angle_deg": 62}},
        {"table": "condition", "set": {"name": "Depart port", "displacement_t": 54, "kg_m": 1.7}},
    ]
    _save_and_await_flooding_angle(pi, edits, 62)


def give_her_a_hull(pi, upload):
    """In place of the booklet: a box, afloat at half its depth, so every waterline cuts its centre."""
    corners = [f"v {x} {y} {z}" for x in (0, 15) for y in (-2.5, 2.5) for z in (0, 3)]
    mesh = upload("mesh", "box.obj", "\n".join([*corners, *(f"f {face}" for face in _BOX_FACES), ""]))
    edits = [
        {"table": "vessel", "set": {"length_m": 15, "beam_m": 5, "freeboard_m": 1.5}},
        {"table": "stability", "remove": True},
        {"table": "hull", "set": {"mesh": mesh}},
        {"table": "condition", "entry": "Depart port", "set": {"displacement_t": 15 * 5 * 1.5 * 1.025}},
        {"table": "opening", "set": {"name": "Vent", "from_stern_m": 7.5, "outreach_m": 2, "height_m": 3.5}},
    ]
    _save_and_await_flooding_angle(pi, edits, math.degrees(math.atan2(3.5 - 1.5, 2)))


def _save_and_await_flooding_angle(pi, edits, angle_deg):
    def in_force():
        return (pi.status().get("limits") or {}).get("flooding_angle_deg") == pytest.approx(angle_deg, abs=1)

    pi.api("vessel/save", {"review": worked_out(pi, "review", {"edits": edits})["review"], "relax": True})
    pi.wait_for(f"a flooding angle of {angle_deg:.0f}°", in_force, 60)
