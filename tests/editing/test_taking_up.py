"""The running watch takes a change up with no false green, and forgets nothing."""

import gc
import time
import types
from concurrent.futures import ThreadPoolExecutor

import pytest
from msgspec.structs import replace

from monitor._swap import finish
from monitor.clock import SystemClock
from monitor.sensors.samples import LoadSample
from monitor.service.readers import Readers
from monitor.setup._draught_zero import sensor_identity
from monitor.setup.calibration import CellCalibration, DraughtZero, cell_identity
from monitor.watch.remembered import Held
from tests.aboard import TYPED_VESSEL
from tests.editing.owned import edit, removal

DERRICK = "Side derrick"
LADEN = f"""{TYPED_VESSEL}
[[load_cell]]
port = "/dev/ttyUSB1"
[[catch]]
name = "Hold"
catch_t = {{ red = 20 }}
[[catch]]
name = "Deck"
catch_t = {{ red = 2 }}
"""


def zones(owner, seconds):
    return {status.zone for status in owner.aboard.run(seconds)}


def change_in_red(owner, *edits):
    review = owner.review(*edits)
    if review["relaxes"]:
        owner.save(review, 409, relax=True)
    owner.save(review, relax=True, in_red=True)


def test_a_tighter_limit_acts_in_the_next_pass_and_a_harmless_change_shows_no_gap(owner):
    owner.world.loads_t[0] = 1.5
    owner.run(3)
    owner.change(edit("vessel", name="Skua"), edit("lift", DERRICK, load_t__red=7, load_t__amber=6.5))
    assert zones(owner, 3) == {"green"} and "buzzer" not in owner.aboard.lit(1)
    owner.change(edit("lift", DERRICK, load_t__amber=0.5, load_t__red=1))
    assert owner.aboard.step().zone == "red"


def test_a_red_stands_through_a_change_with_its_silence_and_its_failed_sensor(owner):
    owner.world.heel_deg = 14
    owner.run_until("red")
    owner.aboard.rig.faults[None] = "unplugged"
    owner.run(3)
    owner.post("silence")
    change_in_red(owner, edit("vessel", beam_m=5.1), edit("load_cell", port=owner.aboard.ports[1]))
    statuses = owner.aboard.run(4)
    assert {each.zone for each in statuses} == {"red"} and not statuses[0].sounding
    assert len([text for text in owner.events("zone") if text.startswith("Red")]) == 1


def test_high_water_stands_through_a_change_of_its_bilge(own):
    owner = own(TYPED_VESSEL + "[[bilge]]\nname = 'Aft'\nfloat_pin = 5\n")  # an open contact is high water
    owner.run_until(lambda status: status.bilges and status.bilges[0].high)
    zone = owner.aboard.status.zone
    for change in (edit("bilge", "Aft", name="Engine room"), edit("bilge", "Engine room", pump_pin=6)):
        change_in_red(owner, change) if zone == "red" else owner.change(change)
        assert all(status.zones["water"] == zone != "green" for status in owner.aboard.run(2))


def test_a_new_cell_gives_no_green_until_it_reads_and_then_counts(owner):
    owner.world.loads_t[:] = 1.7, 1.7
    owner.run(3)
    owner.change(edit("load_cell", port=owner.aboard.ports[1]))
    assert "green" not in zones(owner, 4) and owner.aboard.status.zone == "red"


def test_catch_lift_and_calibration_follow_their_new_names(own):
    owner = own(LADEN)
    desk = owner.aboard.watch.pipeline.desk
    doubled = CellCalibration(cell_identity(1, owner.aboard.watch.pipeline.vessel.load_cells[1]), rigging=2)
    desk.calibration = replace(desk.calibration, cells=(None, doubled))
    owner.world.loads_t[1] = 0.4
    owner.post("catch", catch_t=3, place="Hold")
    owner.post("lift", name=DERRICK)
    renames = edit("catch", "Hold", name="Fish room"), edit("lift", DERRICK, name="Derrick")
    owner.change(*renames, removal("load_cell", owner.aboard.ports[0]))
    owner.run(6)
    status = owner.status()
    assert (status["zone"], status["lift"], status["catch_by_place_t"]) == (
        "green",
        "Derrick",
        {"Fish room": 3},
    )
    assert round(status["load_t"], 1) == 0.8
    owner.change(removal("catch", "Fish room"))
    assert owner.aboard.step().zone == "red"  # its 3 t now count on deck
    owner.undo()
    assert owner.aboard.step().catch_by_place_t == {"Fish room": 3}


def test_nothing_in_the_pipeline_still_goes_by_the_old_description(owner):
    pipeline = owner.aboard.watch.pipeline
    old = {
        id(each): each for each in (pipeline.vessel, pipeline.loading.limits, pipeline.loading.limits.present)
    }
    owner.change(edit("vessel", freeboard_m=1.2))
    owner.run(2)
    seen, waiting = set(), [pipeline]
    while waiting:
        each = waiting.pop()
        if id(each) not in seen and not isinstance(each, type | types.ModuleType | types.FunctionType):
            seen.add(id(each))
            assert each is None or id(each) not in old, type(each)
            waiting += gc.get_referents(each)


class Cell:
    poll_interval_s, description, closed = 0.01, "", False

    def __init__(self, load_t):
        self._load_t = load_t

    def poll(self, now_s):
        return [LoadSample(now_s, 0, self._load_t)]

    def close(self):
        self.closed = True


def test_no_sample_of_a_removed_driver_comes_after_its_place_is_given_up():
    kept, removed, added = Cell(0), Cell(1), Cell(2)
    readers = Readers([kept, removed], SystemClock())
    time.sleep(0.03)
    with ThreadPoolExecutor() as pool:
        dropping = pool.submit(readers.keep_only, [kept])
        while not dropping.done():
            readers.next_batch()
    readers.read_all([kept, added])
    loads_t = set()
    while loads_t < {0, 2}:
        loads_t |= {sample.load_t for sample in readers.next_batch()}
    assert loads_t == {0, 2} and (kept.closed, removed.closed) == (False, True)
    readers.close()


def test_a_draught_sensor_that_is_added_gives_no_green_until_it_is_zeroed(owner):
    place = {"from_stern_m": "23 ft", "to_starboard_m": 0, "height_m": "30 cm"}
    owner.aboard.converter.volts[0] = 1.2  # 12 mA
    saved = owner.change(edit("draught_sensor", **place, loop__range=3, loop__unit="m", loop__address=0x49))
    assert "Zero the draught sensor in Set-up" in saved["advice"]
    assert zones(owner, 4) == {"fault"} and "not zeroed" in owner.aboard.status.reasons[0]
    assert owner.aboard.status.sensors[-1].ok
    owner.undo()
    owner.run_until("green")


def test_a_file_that_is_broken_as_it_is_saved_still_gives_red_and_no_green(owner, monkeypatch):
    def finish_then_spoil(*folders):
        finish(*folders)
        owner.aboard.vessel_path.write_text(owner.text + "beam = ?")

    monkeypatch.setattr("monitor._swap.finish", finish_then_spoil)
    review = owner.review(edit("vessel", name="Skua"))
    monkeypatch.setattr("monitor.web._vessel_desk.WAIT_S", 0.0)
    assert not owner.save(review)["in_force"] and zones(owner, 1) == {"fault"}
    owner.world.loads_t[0] = 3.5
    owner.run_until("red")
    owner.world.loads_t[0] = 0
    owner.aboard.vessel_path.write_text(owner.text.removesuffix("beam = ?"))
    owner.aboard.follower.look()
    owner.run_until("green")
    assert owner.aboard.status.vessel_name == "Skua"


SOUNDED = """
[vessel]
name = "Tern"
length_m = 12
beam_m = 4.4
decked = true
freeboard_m = 1.0
[draught_sensor]
from_stern_m = 6
to_starboard_m = 0
height_m = 0.3
loop = { range = 3, unit = "m", address = 0x49 }
"""


def test_a_measured_freeboard_and_its_zero_stand_through_slips_that_are_undone(own):
    owner = own(SOUNDED)
    pipeline = owner.aboard.watch.pipeline
    zero = DraughtZero(1.0, 1.0, sensor=sensor_identity(pipeline.vessel.draught_sensor))
    pipeline.desk.calibration = replace(pipeline.desk.calibration, draught_zero=zero)
    owner.aboard.converter.volts[0] = 0.4 + 1.6 * 1.2 / 3  # 1.2 m deep, which leaves her 0.8 m
    owner.run(10)
    measured_m = owner.aboard.status.freeboard_m
    assert measured_m == pytest.approx(0.8, abs=0.04)
    for slip_m in (1.1, 0.9):
        review = owner.review(edit("vessel", freeboard_m=slip_m))
        assert review["relaxes"]
        owner.save(review, relax=True)
        statuses = owner.aboard.run(1)
        owner.undo()
        statuses += owner.aboard.run(1)
        assert all(each.freeboard_m == pytest.approx(measured_m, abs=0.02) for each in statuses)
    owner.change(edit("draught_sensor", from_stern_m=7))
    owner.run(2)
    assert pipeline.desk.calibration.draught_zero is None and owner.aboard.status.zone == "fault"
    owner.undo()
    assert pipeline.desk.calibration.draught_zero == zero


def test_a_held_loss_of_gm_outlasts_a_description_that_no_hull_fits(own, monkeypatch):
    owner = own()
    slow = owner.aboard.watch.pipeline.slow
    slow.condition.held = held = Held(roll=(0.3, 0.02, None), zone="red")
    with monkeypatch.context() as patch:
        patch.setattr("monitor.stability._tabulate.usual_table", lambda _: None)
        review = owner.review(edit("vessel", name="Skua"))
        assert review["relaxes"]
        owner.save(review, relax=True)
    owner.run(1)
    assert owner.aboard.watch.pipeline.loading.limits.present is None
    owner.undo()
    assert zones(owner, 1) == {"red"} and slow.condition.held.roll == held.roll
