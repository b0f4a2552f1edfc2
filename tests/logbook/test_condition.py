"""Her condition, the sea and the bilges: what is kept, and how it adds up by trip and by month."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from monitor.logbook.chart import chart
from monitor.logbook.period import Period
from monitor.logbook.reader import open_log
from monitor.logbook.salvage import salvage_copy
from monitor.status.band import Band
from monitor.status.condition import BilgeStatus, PresentCondition
from monitor.status.values import LiftSummary
from monitor.watch._tightened import AS_FILED
from tests.aboard import Aboard
from tests.logbook.voyage import NOON, Voyage, column, export, table, utc

VERSION_1 = Path(__file__).with_name("version-1.sqlite")


def her(gm_m, **more):
    figures = {"baseline_gm_m": 0.62, "displacement_t": 48.0, "evidence": ("roll period",)}
    return PresentCondition(gm_m=gm_m, **figures | more)


def known(row):
    return {name: value for name, value in row.items() if value}


def test_a_minute_keeps_the_means_the_extremes_and_the_times(tmp_path):
    loaded = her(0.3, displacement_t=57.0, unentered_t=9.0, critical_seastate_m=0.9, evidence=("draught",))
    pumping = (BilgeStatus("Hold", False, False), BilgeStatus("Engine", False, True, 0.12))
    voyage = Voyage(tmp_path).sail(
        40, condition=her(0.6, critical_seastate_m=2.0), hs_m=1.0, bilges=pumping[:1]
    )
    voyage.sail(20, condition=loaded, hs_m=1.2, greatest_hs_m=1.4, freeboard_measured=True, bilges=pumping)
    voyage.lose_power()
    (row,) = table(tmp_path, "condition")
    assert known(row) == {
        "time_utc": "2026-06-01T12:00:00Z",
        "condition_zone": "green",
        "gm_m": "0.6",  # her draught alone does not measure it
        "gm_least_m": "0.3",
        "baseline_gm_m": "0.62",
        "displacement_t": "57.0",
        "unentered_t": "9.0",
        "critical_hs_m": "0.9",
        "hs_m": "1.2",
        "greatest_hs_m": "1.4",
        "sea_over_critical_s": "20",
        "high_water_s": "0",
        "pump_s": "20",
        "bilge_level_m": "0.12",
        "freeboard_measured_s": "20",
        "held_s": "0",
        "evidence": "roll period + draught",
        "time_certain": "yes",
        "logged_s": "60",
    }


def test_what_is_not_measured_is_empty_and_never_zero(tmp_path):
    from_her_file = her(0.62, evidence=("catch",), displacement_t=float("nan"))
    Voyage(tmp_path).sail(70).sail(30, condition=from_her_file, bilges=(BilgeStatus("Hold"),)).close()
    (row,) = table(tmp_path, "condition")
    assert (row["time_utc"], row["gm_least_m"]) == ("2026-06-01T12:01:10Z", "0.62")
    unknown = (
        "gm_m",
        "displacement_t",
        "unentered_t",
        "hs_m",
        "sea_over_critical_s",
        "high_water_s",
        "pump_s",
    )
    assert not set(unknown) & (set(known(row)) | set(known(table(tmp_path, "by-month")[0])))


@pytest.mark.parametrize(
    "news", [{"condition": her(0.2, zone="red")}, {"bilges": (BilgeStatus("Hold", high=True),)}]
)
def test_bad_news_is_on_the_disk_before_the_power_goes_but_cannot_flood_the_log(tmp_path, news):
    voyage = Voyage(tmp_path).sail(10, condition=her(0.6)).sail(1, **news)
    assert column(table(tmp_path, "condition"), "logged_s") == ["11"]
    for _ in range(60):
        voyage.sail(1, condition=her(0.6), flush=False).sail(1, **news, flush=False)
    voyage.close()
    assert column(table(tmp_path, "condition"), "logged_s") == ["11", "60", "60"]


def test_a_first_release_log_is_read_as_it_lies_and_then_takes_her_condition(tmp_path):
    shutil.copy(VERSION_1, tmp_path / "log.sqlite")
    kinds = ("seconds", "minutes", "events", "lifts", "reds", "trips", "gaps", "by-trip")
    before = [export(tmp_path, "--what", what).stdout for what in kinds]
    assert table(tmp_path, "condition") == []
    assert (tmp_path / "log.sqlite").read_bytes() == VERSION_1.read_bytes()
    Voyage(tmp_path, NOON + 86_400).sail(5, condition=her(0.5)).close()
    assert all(
        export(tmp_path, "--what", what).stdout.startswith(old)
        for what, old in zip(kinds, before, strict=True)
    )
    assert column(table(tmp_path, "condition"), "gm_m") == ["0.5"]


@pytest.fixture(scope="module")
def month_end(tmp_path_factory):
    """From 22:00 on 30 June: 2 h 10 min at sea, then 4 h 50 min still. The clock was 20 min 30 s slow."""
    folder = tmp_path_factory.mktemp("month end")
    start_s = utc("2026-06-30T22:00:00")
    voyage = Voyage(folder, start_s - 1230, trusted=False).sail(1, condition=her(0.6))
    voyage.log.set_clock(100, start_s, "a phone")
    voyage.sail(7189, condition=her(0.6), bilges=(BilgeStatus("Hold", pump_running=True),))
    voyage.log.add_lift(LiftSummary(voyage.clock.time_s, voyage.clock.time_s + 30, None, 3, None, 5, None))
    voyage.sail(40, "red", condition=her(0.6)).sail(570, condition=her(0.4))
    voyage.sail(17_400, roll_deg=0.1, condition=her(0.6)).close()
    return folder


def total(rows, name):
    return sum(int(value or 0) for value in column(rows, name))


def test_a_month_ends_at_midnight_and_a_red_counts_where_it_began(month_end):
    june, july = table(month_end, "by-month")
    names = ("month", "logged_s", "red_s", "reds", "lifts", "gm_least_m", "pump_s")
    assert [june[name] for name in names] == ["2026-06", "7200", "10", "1", "1", "0.6", "7189"]
    assert [july[name] for name in names] == ["2026-07", "18000", "30", "0", "0", "0.4", ""]
    (july,) = table(month_end, "by-month", "--from", "2026-07-01")
    assert (july["reds"], len(table(month_end, "reds", "--from", "2026-07-01"))) == ("1", 1)


@pytest.mark.parametrize("gone", [(), ("seconds",), ("seconds", "minutes", "condition_minutes")])
def test_months_and_trips_each_add_up_to_the_whole_however_thinned(month_end, tmp_path, gone):
    with closing(sqlite3.connect(shutil.copy(month_end / "log.sqlite", tmp_path))) as db, db:
        for name in gone:
            key = "first" if name.startswith("condition") else "tick"
            db.execute(f"DELETE FROM {name} WHERE {key} < ?", (utc("2026-07-01T03:00:00"),))
    for rows in (table(tmp_path, "by-month"), table(tmp_path, "by-trip")):
        assert [total(rows, name) for name in ("logged_s", "red_s", "reds", "pump_s")] == [
            25_200,
            40,
            1,
            7189,
        ]
    assert column(rows, "trip") == ["1", "Between trips"]
    assert total(table(tmp_path, "condition"), "logged_s") == 25_200


def test_thinning_leaves_her_condition_by_the_hour(month_end, tmp_path):
    shutil.copy(month_end / "log.sqlite", tmp_path)
    Voyage(tmp_path, utc("2026-07-01T06:00:00"), max_bytes=40_000).sail(1).close()
    rows = table(tmp_path, "condition")
    assert int(rows[1]["logged_s"]) == 3600
    assert (total(rows, "logged_s"), min(column(rows, "gm_least_m"))) == (25_200, "0.4")


def test_a_salvage_recovers_her_condition(month_end, tmp_path):
    (tmp_path / "damaged").write_bytes(bytes(1024) + (month_end / "log.sqlite").read_bytes()[1024:])
    salvage_copy(tmp_path / "damaged", tmp_path / "log.sqlite")
    assert table(tmp_path, "condition") == table(month_end, "condition")
    assert table(tmp_path, "by-month") == table(month_end, "by-month")


def test_limits_that_follow_her_condition_are_logged_briefly_and_once_a_minute(tmp_path):
    with Aboard(tmp_path) as aboard:
        aboard.run(11)
        loading = aboard.watch.pipeline.loading
        for left in (0.95, 0.9, 0.85, 0.8):
            loading.tighten(AS_FILED._replace(load_left=Band(left, left), heel_left=Band(left, left)))
            aboard.run(0.5)
        loading.tighten(AS_FILED)
        aboard.run(60)
        aboard.ask("catch", catch_t=0.5)
        aboard.run(1)
    events = [row for row in table(aboard.data_dir, "events") if row["kind"] in ("limits", "tightening")]
    assert column(events, "kind") == ["limits", "tightening", "tightening", "limits"]
    assert len(events[1]["detail"]) < 400
    with open_log(aboard.data_dir) as log:
        drawn = chart(log, log.extent(Period()), 100).limits
    assert [each.load_t["red"] for each in drawn[:3]] == pytest.approx([3.0, 0.95 * 3.0, 3.0])
