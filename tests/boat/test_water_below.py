import csv
import io
import math

import numpy as np
import pytest

from hw_sim.recording import write_csv
from monitor.errors import InputError
from tests.boat.helpers import BEAM, DISPLACEMENT, DRAUGHT, FREEBOARD, LENGTH, box_vessel, calm, watch

SENSORS = """
[draught_sensor]
from_stern_m = 2
to_starboard_m = 1
height_m = 0.2
[[bilge]]
name = "Hold"
float_pin = 5
pump_pin = 6
"""
TONNES_PER_M = 1.025 * LENGTH * BEAM


@pytest.fixture
def box(tmp_path):
    def launch(extra="", fault=(), start=None, **changes):
        steps = [{"at_s": 0, "over_s": 0, **(start or {})}, *changes.pop("step", ())]
        vessel = box_vessel(tmp_path, SENSORS + extra)
        return calm(vessel=vessel, step=steps, fault=fault, **({"hs_m": 0, "wind_kn": 0} | changes))

    return launch


@pytest.mark.parametrize(
    ("start", "changes", "depth_m"),
    [
        ({}, {}, 0.8),
        ({"hold_catch_t": 8.2}, {}, 1.0),
        ({"fuel_burnt_t": 2.05}, {}, 0.75),
        ({"list_deg": 10}, {}, 0.8 * math.cos(math.radians(10)) + math.sin(math.radians(10))),
        ({"trim_deg": 2}, {}, 0.8 + 3 * math.radians(2)),
        ({"speed_kn": 8}, {"flow_coefficient": -0.2}, 0.8 - 0.2 * 0.863),
        ({}, {"fresh_water": True}, (1.025 - 0.2) / 1.025),
        ({"ebb_m": 1.5}, {}, 0.0),
    ],
)
def test_the_depth_over_the_sensor_of_a_box(box, start, changes, depth_m):
    assert box(start=start, **changes).depth_m() == pytest.approx(depth_m, abs=0.002)


def test_a_blocked_port_loses_the_waves(box):
    world = box(hs_m=1, fault=[{"at_s": 40, "sensor": "draught", "kind": "blocked"}])
    times, depths = watch(world, 50, lambda world: world.depth_m(), 5)
    assert depths[times < 40].mean() == pytest.approx(0.8, abs=0.02)
    assert 0.02 < depths[times < 40].std() < 0.25
    assert np.ptp(depths[times > 40]) == 0
    assert world.active_faults() == {}


@pytest.mark.parametrize("deck_water", ["flat", "sloshing", "none"])
def test_a_leak_follows_the_orifice_law_and_sinks_her(box, deck_water):
    world = box(start={"leak_m2": 0.02}, deck_water=deck_water, bilge_pump_m3_h=0)
    world.advance_to(10)
    before_t = world.true_displacement_t
    world.advance_to(20)
    sinkage_m = (world.true_displacement_t - DISPLACEMENT) / TONNES_PER_M
    head_m = DRAUGHT + sinkage_m - 0.35 * (DRAUGHT + FREEBOARD) - world.hold_water_t / 1.025 / 17
    gain_t = 10 * 1.025 * 0.6 * 0.02 * math.sqrt(2 * 9.81 * head_m)
    assert world.true_displacement_t - before_t == pytest.approx(gain_t, rel=0.03)
    assert world.depth_m() == pytest.approx(0.8 + sinkage_m, abs=0.012)
    assert world.bilge_float_up(0)


def test_the_pump_runs_for_the_weeps_share_of_the_time(box):
    world = box(weep_l_h=1000, bilge_pump_m3_h=4)
    _, seen = watch(world, 1200, lambda world: (world.bilge_pump_on(0), world.bilge_float_up(0)), 1)
    assert seen[:, 0].mean() == pytest.approx(0.25, abs=0.03)
    assert not seen[:, 1].any()


def test_a_choked_pump_runs_while_the_water_rises(box):
    world = box(weep_l_h=2000, fault=[{"at_s": 0, "sensor": "bilge", "kind": "pump-choked"}])
    world.advance_to(160)
    assert world.bilge_pump_on(0)
    assert world.bilge_float_up(0)


def test_she_founders_when_she_weighs_more_than_her_hull_displaces(box):
    world = box(step=[{"at_s": 0, "over_s": 60, "hold_catch_t": 40}], deck_water="none", gm_m=1.5)
    while not world.capsized and world.time_s < 60:
        world.advance_to(world.time_s + 1)
    assert world.foundered
    assert world.true_displacement_t == pytest.approx(TONNES_PER_M * (DRAUGHT + FREEBOARD), abs=1.5)


def test_catch_lies_where_the_file_puts_it(box):
    place = '[[catch]]\nname = "Pound"\nkind = "deck"\nheight_m = 3\nfrom_stern_m = 1\noutreach_m = 0.5'
    world = box(place, start={"deck_catch_t": 2})
    total_t = DISPLACEMENT + 2
    draught_m = total_t / TONNES_PER_M
    gm_m = draught_m / 2 + BEAM**2 / (12 * draught_m) - (DISPLACEMENT * 1.2 + 2 * 3) / total_t
    assert world.true_gm_m == pytest.approx(gm_m, abs=0.005)
    assert world.true_heel_deg == pytest.approx(math.degrees(2 * 0.5 / (total_t * gm_m)), rel=0.03)
    assert world.true_trim_deg == pytest.approx(math.degrees(8 / (TONNES_PER_M * LENGTH**2 / 12)), rel=0.02)


def test_the_critical_sea_of_a_box_whose_range_ends_while_she_is_wall_sided(box):
    opening = '[[opening]]\nname = "Vent"\nfrom_stern_m = 5\noutreach_m = 2\nheight_m = 1.7'
    heel = math.atan(0.7 / 2)
    bm_m = BEAM**2 / (12 * DRAUGHT)
    gz_m = math.sin(heel) * (DRAUGHT / 2 + bm_m - 1.2 + bm_m * math.tan(heel) ** 2 / 2)
    expected_m = math.degrees(heel) * math.sqrt(DISPLACEMENT * gz_m) / (20 * BEAM)
    assert box(opening).true_critical_hs_m == pytest.approx(expected_m, rel=0.01)


def test_weight_aft_costs_more_than_weight_amidships(box):
    place = '[[catch]]\nname = "Pound"\nkind = "deck"\nheight_m = 2.1\nfrom_stern_m = {}'
    aft, amidships = (box(place.format(m), start={"deck_catch_t": 8}).true_critical_hs_m for m in (0.5, 5))
    assert 0 < aft < 0.9 * amidships


def test_a_recording_has_only_the_sensors_that_she_has(box):
    out = io.StringIO()
    write_csv(box(fault=[{"at_s": 1, "sensor": "draught", "kind": "unplugged"}]), 2, out)
    rows = list(csv.DictReader(io.StringIO(out.getvalue())))
    assert list(rows[0])[-5:-1] == ["true_load_t", "depth_m", "bilge_float", "bilge_pump"]
    assert (float(rows[0]["depth_m"]), rows[-1]["depth_m"]) == (pytest.approx(0.8, abs=0.002), "")
    assert calm().depth_m() is None


@pytest.mark.parametrize("sensor", ["draught", "bilge"])
def test_a_sensor_that_she_lacks_cannot_fail(sensor):
    with pytest.raises(InputError, match="is not in"):
        calm(fault=[{"at_s": 1, "sensor": sensor, "kind": "unplugged"}])
