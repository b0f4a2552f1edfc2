import csv
import io

import pytest
from click.testing import CliRunner

from hw_sim.faults import IMU_FAULTS, LOAD_CELL_FAULTS
from hw_sim.recording import simulate_rows
from hw_sim.scenario import known_scenarios, load_scenario
from monitor.cli.main import heelwatch
from tests.boat.helpers import box_vessel


def run(*arguments):
    return CliRunner().invoke(heelwatch, [str(argument) for argument in arguments])


def table(result):
    assert result.exit_code == 0, result.output
    return list(csv.DictReader(io.StringIO(result.stdout)))


def test_replay_reads_what_simulate_writes(tmp_path):
    recording = tmp_path / "overload.csv"
    recording.write_text(run("simulate", "overload", "--duration", 100).stdout)
    vessel = run("simulate", "overload", "--vessel-path").stdout.strip()
    replayed = run("replay", vessel, recording)
    assert "SIMULATED" in replayed.stderr
    zones = {float(row["time_s"]): row["zone"] for row in table(replayed)}
    assert (zones[20], zones[66], zones[90]) == ("green", "amber", "red")


def test_a_boat_with_no_load_cell_has_no_load_column(tmp_path):
    rows = table(run("simulate", "harbour", "--duration", 2, "--vessel", box_vessel(tmp_path)))
    imu = ["ax_g", "ay_g", "az_g", "gx_dps", "gy_dps", "gz_dps"]
    assert list(rows[0]) == [
        "time_s",
        *imu,
        "true_roll_deg",
        "true_heel_deg",
        "true_freeboard_m",
        "true_load_t",
        "simulated",
    ]
    assert (len(rows), float(rows[-1]["time_s"]), float(rows[-1]["true_freeboard_m"])) == (51, 2, 0.9)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_copy_of_a_scenario_gives_the_same_recording(tmp_path, encoding):
    copy = tmp_path / "mine.toml"
    copy.write_text(run("simulate", "overload", "--show").stdout, encoding=encoding, newline="\r\n")
    assert table(run("simulate", copy, "--duration", 1)) == table(
        run("simulate", "overload", "--duration", 1)
    )


def test_a_vessel_is_found_beside_its_scenario(tmp_path):
    vessel = box_vessel(tmp_path)
    (tmp_path / "mine.toml").write_text('vessel = "box.toml"')
    assert load_scenario(tmp_path / "mine.toml").vessel_path == vessel


def test_a_capsize_ends_the_recording_cleanly(tmp_path):
    (tmp_path / "over.toml").write_text("[[step]]\nat_s = 0\nwinch_t = 6")
    result = run("simulate", tmp_path / "over.toml")
    last = table(result)[-1]
    assert float(last["true_roll_deg"]) > 70
    assert float(last["true_heel_deg"]) == 70
    assert "capsized" in result.stderr
    assert "nan" not in result.stdout


@pytest.mark.parametrize("arguments", [["overlord"], [], ["--list"], ["x" * 300]])
def test_the_known_scenarios_are_listed(arguments):
    result = run("simulate", *arguments)
    assert result.exit_code == (0 if arguments == ["--list"] else 2)
    assert len(known_scenarios()) == 14
    assert all(name in result.output for name in known_scenarios())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("duration_s = 9\nhs = 1", ["line 2", "hs", "hs_m"]),
        ("# nothing", ["is empty"]),
        ("hs_m = 150", ["hs_m = 150", "1.5"]),
        ("hs_m = nan", ["hs_m", "not a number"]),
        ("hs_m = 1,5", ["hs_m", "decimal point"]),
        ("hs_m = 6\ntz_s = 3", ["hs_m = 6", "tz_s = 3"]),
        ("format = 2\nnew_key = 1", ["format = 2", "newer"]),
        ('deck_water = "deep"', ["deck_water", "sloshing"]),
        ('vessel = "gone.toml"', ["vessel", "gone.toml", "kittiwake.toml"]),
        ('lift = "Crane"', ["lift", "Crane", "Side derrick"]),
        ('condition = "Light"', ["condition", "Light", "Depart port"]),
        ("[[step]]\nwinch_t = 1", ["at_s is missing"]),
        ("[[step]]\nat_s = 1\n[[step]]\nat_s = 2\nwinch = 1", ["line 5", "winch_t"]),
        ("[[step]]\nat_s = 1\nwinch_t = -1", ["winch_t = -1"]),
        ("[[step]]\nat_s = 1\nwinch_t = 800", ["winch_t = 800", "tonnes"]),
        ("[[step]]\nat_s = 1\nwinch_t = [1, 2, 3]", ["winch_t", "range"]),
        ("loop = true\nduration_s = 9\n[[step]]\nat_s = 10", ["at_s = 10", "duration_s = 9"]),
        ('[[fault]]\nat_s = 1\nsensor = "inclinometer"\nkind = "nan"', ["kind", "zeros"]),
        ('[[fault]]\nat_s = 1\nsensor = "load_cell"\nkind = "nan"\ncell = 2', ["cell = 2"]),
    ],
)
def test_a_bad_scenario_names_the_key(tmp_path, text, words):
    (tmp_path / "bad.toml").write_text(text)
    result = run("simulate", tmp_path / "bad.toml")
    assert (result.exit_code, result.stdout) == (2, "")
    assert all(word in result.stderr for word in ["bad", *words]), result.stderr


@pytest.mark.parametrize("seconds", ["0", "-5", "nan", "inf"])
def test_a_duration_that_cannot_be_run_is_refused(seconds):
    result = run("simulate", "harbour", "--duration", seconds)
    assert result.exit_code == 2
    assert "--duration" in result.stderr


def failing(sensor, kind):
    """The readings of the 100 rows of a 4 s fault, having checked that the rows on either side are sound."""
    fault = {"at_s": 1, "for_s": 4, "sensor": sensor, "kind": kind}
    sound, rows = (list(simulate_rows(load_scenario("overload", fault=each), 0, 6)) for each in ([], [fault]))
    assert (rows[:25], rows[125:]) == (sound[:25], sound[125:])
    part = slice(1, 7) if sensor == "inclinometer" else slice(7, 8)
    return [row[part] for row in rows[25:125]], [row[part] for row in sound[25:125]]


@pytest.mark.parametrize(
    ("sensor", "kind", "empty", "wrong"),
    [
        ("inclinometer", "unplugged", 100, 0),
        ("inclinometer", "stuck-bus", 100, 0),
        ("inclinometer", "brown-out", 15, 0),
        ("inclinometer", "bus-errors", 30, 0),
        ("inclinometer", "garbage", 0, 100),
        ("inclinometer", "spike", 0, 1),
        *(("load_cell", kind, 100, 0) for kind in ("unplugged", "silent", "frozen", "garbage", "nan")),
        ("load_cell", "reboot", 75, 0),
        ("load_cell", "spike", 0, 1),
    ],
)
def test_a_fault_empties_or_spoils_its_rows(sensor, kind, empty, wrong):
    rows, sound = failing(sensor, kind)
    assert sum(row[0] is None for row in rows) == pytest.approx(empty, rel=0.4 if kind == "bus-errors" else 0)
    assert sum(row[0] is not None and row != good for row, good in zip(rows, sound, strict=True)) == wrong


@pytest.mark.parametrize(
    ("sensor", "kind", "az_or_load"),
    [
        ("inclinometer", "frozen", 1),
        ("inclinometer", "zeros", 0),
        ("inclinometer", "saturated", 4),
        ("load_cell", "overload", 20),
        ("load_cell", "saturated", 20),
    ],
)
def test_a_fault_holds_one_value(sensor, kind, az_or_load):
    (held,) = set(failing(sensor, kind)[0])
    assert held[:3][-1] == pytest.approx(az_or_load, abs=0.1)


def test_sensor_faults_plays_every_kind():
    played = {(fault.sensor, fault.kind) for fault in load_scenario("sensor-faults").fault}
    assert played == {("inclinometer", k) for k in IMU_FAULTS} | {("load_cell", k) for k in LOAD_CELL_FAULTS}
