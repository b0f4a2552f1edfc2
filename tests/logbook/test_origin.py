"""Simulated and real data never mix, and looking at a log changes nothing."""

import csv
import shutil
import socket
import subprocess
import tomllib
from contextlib import closing
from pathlib import Path

import pytest
from click.testing import CliRunner

from monitor._versions import SOFTWARE
from monitor.cli.main import heelwatch
from monitor.logbook._origin import is_simulated
from monitor.logbook.connect import open_untouched
from monitor.logbook.salvage import salvage_copy
from tests.end_to_end.test_processes import HEELWATCH, MOCK_PINS, await_status
from tests.logbook.voyage import NOON, Voyage, everything_in, made_by_the_demo, table
from tests.web.served import eventually

VERSION_1 = Path(__file__).with_name("version-1.sqlite")
EXAMPLE = Path(__file__).parents[2] / "examples/decked.toml"


def refusal(*arguments):
    result = CliRunner().invoke(heelwatch, list(map(str, arguments)))
    assert result.exit_code == 2
    return result.stderr


def test_the_mark_goes_wherever_the_log_does(tmp_path):
    Voyage(made_by_the_demo(tmp_path / "demo")).sail(3).close()
    Voyage(tmp_path / "real").sail(3).close()
    shutil.copy(tmp_path / "demo/log.sqlite", tmp_path / "real/invented.db")
    shutil.copy(tmp_path / "real/log.sqlite", tmp_path / "demo/measured.db")
    salvage_copy(tmp_path / "demo/log.sqlite", tmp_path / "salvaged")
    assert all(is_simulated(tmp_path / name) for name in ("demo", "real/invented.db", "salvaged"))
    assert not any(is_simulated(tmp_path / name) for name in ("real", "demo/measured.db", "missing"))


def test_an_old_log_is_real_unless_its_folder_is_the_demos(tmp_path):
    log = Path(shutil.copy(VERSION_1, tmp_path / "log.sqlite"))
    assert not is_simulated(tmp_path) and not is_simulated(log)
    made_by_the_demo(tmp_path)
    assert is_simulated(tmp_path) and is_simulated(log)


@pytest.mark.parametrize(
    "name",
    ["log.sqlite", "calibration.json", "memory.json", "pin.json", "motion.json", "log-damaged-1.sqlite"],
)
def test_the_demo_leaves_a_folder_with_any_real_file_untouched(tmp_path, name):
    shutil.copy(VERSION_1, tmp_path / name)
    before = everything_in(tmp_path)
    assert f"real monitor's folder, as it holds {name}" in refusal("demo", "--port=0", "--data-dir", tmp_path)
    assert everything_in(tmp_path) == before


def test_a_real_log_put_in_the_demos_folder_is_refused_and_never_written_to(tmp_path):
    Voyage(tmp_path).sail(3).close()
    before = everything_in(made_by_the_demo(tmp_path))
    assert "real monitor" in refusal("demo", "--port=0", "--data-dir", tmp_path)
    assert everything_in(tmp_path) == before
    voyage = Voyage(tmp_path, NOON + 9000).sail(3, "red")
    assert "is a real boat's" in voyage.log.notice()
    voyage.close()
    assert [row["zone"] for row in table(tmp_path)] == ["green"] * 3


def test_a_simulated_log_put_in_a_real_folder_is_refused_and_never_written_to(tmp_path):
    Voyage(made_by_the_demo(tmp_path)).sail(3).close()
    (tmp_path / "simulated").unlink()
    before = everything_in(tmp_path)
    assert "is simulated" in refusal("run", "any.toml", "--data-dir", tmp_path)
    assert everything_in(tmp_path) == before
    voyage = Voyage(tmp_path, NOON + 9000).sail(3)
    assert "is a simulated boat's" in voyage.log.notice()
    voyage.close()
    assert len(table(tmp_path)) == 3


def test_run_shows_a_simulated_folder_as_a_fault_and_writes_nothing_there_until_it_is_cleared(tmp_path):
    Voyage(data := made_by_the_demo(tmp_path / "data")).sail(3).close()
    before = everything_in(data)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    url, wiring = f"http://127.0.0.1:{port}/", f'[web]\nlisten = "127.0.0.1"\nport = {port}\n'
    (tmp_path / "boat.toml").write_text(wiring)
    command = [*HEELWATCH, "run", tmp_path / "boat.toml", "--data-dir", data]
    with subprocess.Popen(command, env=MOCK_PINS, stdout=subprocess.DEVNULL) as process:
        try:
            status = await_status(url, lambda status: status["outputs"]["amber"])
            assert status["zone"] == "fault" and "is simulated" in status["reasons"][0]
            assert everything_in(data) == before
            data.rename(tmp_path / "away")
            eventually((data / "log.sqlite").exists)
        finally:
            process.terminate()
    assert process.returncode == 0 and not is_simulated(data)


def test_real_sensors_are_not_recorded_with_the_demos_calibration(tmp_path):
    assert "is simulated" in refusal("record", EXAMPLE, "--data-dir", made_by_the_demo(tmp_path))


@pytest.mark.parametrize(
    ("title", "cell", "marked"),
    [
        ("simulated", "1", True),
        ("Origin", "simulated", True),
        ("simulated", "0", False),
        ("origin", "1", False),
    ],
)
def test_a_replay_passes_on_the_mark_and_keeps_its_usual_columns(tmp_path, title, cell, marked):
    (path := tmp_path / "trip.csv").write_text(f"time_s,roll_deg,{title}\n0,1,{cell}\n0.5,1,{cell}\n")
    usual, whole = (
        CliRunner().invoke(heelwatch, ["replay", str(EXAMPLE), str(path), *more])
        for more in ([], ["--all-columns"])
    )
    assert ("SIMULATED" in usual.stderr) == marked
    assert usual.stdout.startswith("time_s,zone,heel_deg,roll_deg,roll_period_s,load_t,freeboard_m,reason\n")
    marks = {row.get("simulated") for row in csv.DictReader(whole.stdout.splitlines())}
    assert marks == {"1" if marked else None}


@pytest.mark.parametrize(
    ("beside", "wal_bytes", "seconds"),
    [
        ((), None, 3),
        (("-wal",), None, 8),
        (("-wal", "-shm"), None, 8),
        (("-shm",), None, 3),
        (("-wal",), 0, 3),
        (("-wal",), 700, 3),
        (("-wal", "-shm"), 0, 3),
        (("-wal", "-shm"), 700, 3),
    ],
)
def test_a_copy_is_read_with_whatever_lies_beside_it_and_left_as_it_is(tmp_path, beside, wal_bytes, seconds):
    Voyage(tmp_path / "boat").sail(3).close()
    voyage = Voyage(tmp_path / "boat", NOON + 9000).sail(5)
    for suffix in ("", *beside):
        content = (tmp_path / f"boat/log.sqlite{suffix}").read_bytes()
        (tmp_path / f"a copy?#%{suffix}").write_bytes(content[:wal_bytes] if suffix == "-wal" else content)
    voyage.close()
    before = everything_in(tmp_path)
    with closing(open_untouched(tmp_path / "a copy?#%")[0]) as db:
        assert db.execute("SELECT count(*) FROM seconds").fetchone() == (seconds,)
    assert everything_in(tmp_path) == before


def test_the_log_names_the_version_that_is_packaged():
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    assert SOFTWARE.split() == ["Heelwatch", project["version"]]
