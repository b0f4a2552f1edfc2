"""The decision: readings and limits into a zone, and why. Lone spikes are removed before it."""

import math
from operator import attrgetter
from typing import NamedTuple

from monitor.motion._scalar import greater
from monitor.status.band import Band
from monitor.status.limits import LimitsInForce
from monitor.status.values import Zone
from monitor.watch import alerts
from monitor.watch.alerts import Alert
from monitor.watch.gauge import AMBER, GREEN, RED, Finding, Gauge, Reading

STARTING_S = 10.0
FAULT_CLEAR_S = 2.0

_ZONES: tuple[Zone, ...] = ("green", "amber", "red")
_is_fresh, _is_of_fresh = attrgetter("fresh"), attrgetter("reading.fresh")
_AT_REST_M = 0.02
_FLAG_IS_RED = Band(red=0.0)
_BANDS = {
    "heel": "heel_deg",
    "load": "load_t",
    "each side": "each_side_load_t",
    "one side": "one_side_load_t",
    "catch": "catch_t",
}
_SHOWN_AS = {"overload": "load", "each side": "load", "one side": "load", "ends": "freeboard"}


class Readings(NamedTuple):
    heel_deg: Reading
    freeboard_m: Reading
    cells_t: tuple[Reading, ...] = ()
    overloaded: bool = False
    catch_t: float = 0.0
    faults: tuple[Alert, ...] = ()
    ends_freeboard_m: tuple[Reading, Band] | None = None  # the least at quarters and stem, and its limits
    upright_freeboard_m: float | None = None  # with nothing added
    found: tuple[Alert, ...] = ()  # her present condition, and water aboard: each has lasted already
    awaited: bool = False  # a sensor for those has not reported
    red_stays_s: float = 0.0  # at least, for heel and freeboard


class Verdict(NamedTuple):
    zone: Zone
    alerts: tuple[Alert, ...]  # worst first
    zones: dict[str, Zone]
    seastate_m: float | None


class Kernel:
    def __init__(self, start_s: float) -> None:
        self._starting_until_s = start_s + STARTING_S
        self._heel = Gauge("heel", 0.5)
        self._freeboard = Gauge("freeboard", 0.04, less_is_worse=True)
        self._ends = Gauge("ends", 0.04, less_is_worse=True)
        self._load = Gauge("load", 0.02)
        self._each_side = Gauge("each side", 0.02)
        self._one_side = Gauge("one side", 0.02)
        self._overload = Gauge("overload", 1.0)
        self._catch = Gauge("catch", 0.02)
        self._faults: dict[str, tuple[float, Alert]] = {}

    def decide(self, now_s: float, readings: Readings, limits: LimitsInForce) -> Verdict:
        cells = list(map(_checked, readings.cells_t))
        stays_s = readings.red_stays_s
        inferred = [self._freeboard.judge(now_s, _checked(readings.freeboard_m), limits.freeboard_m, stays_s)]
        if readings.ends_freeboard_m is not None:
            ends, band = readings.ends_freeboard_m
            inferred.append(self._ends.judge(now_s, _checked(ends), band, stays_s))
        if not all(map(_is_fresh, cells)):
            # Worked from a last-seen load, it still follows the heel, but is no evidence for green.
            inferred = [each._replace(reading=Reading(each.reading.value, False)) for each in inferred]
        heel = _checked(readings.heel_deg)
        findings = [
            self._catch.judge(now_s, Reading(readings.catch_t, True), limits.catch_t),
            *self._judge_load(now_s, cells, readings.overloaded, limits),
            self._heel.judge(now_s, heel, limits.heel_deg, stays_s),
            *inferred,
        ]
        complete = not readings.awaited and all(map(_is_of_fresh, findings))
        if complete:
            self._starting_until_s = -math.inf
        starting = now_s < self._starting_until_s

        # Heel lowers her quarters with her side, and that is one trouble, not two.
        told = [
            each
            for each in findings
            if each.level > (inferred[0].level if each.quantity == "ends" else GREEN)
        ]
        if limits.best_zone == "amber":
            told = [each for each in told if not _is_usual(each, limits, readings.upright_freeboard_m)]
        raised = [*readings.found, *map(alerts.for_finding, told)]
        raised += self._lasting_faults(
            now_s, readings.faults, not (complete or starting or readings.overloaded)
        )
        if starting:
            raised.append(alerts.STARTING)
        if limits.best_zone != "green":
            raised.append(
                alerts.for_boat(
                    limits.best_zone, limits.best_zone_reason, limits.seastate_m.of(limits.best_zone)
                )
            )
        if limits.symmetric and not cells:
            raised.append(alerts.LOAD_NOT_WATCHED)
        raised.sort(key=_urgency)

        zone = raised[0].zone if raised else "green"
        seastate_m = limits.seastate_m.of(zone) if zone in ("amber", "red") else None
        zones = _zone_of_each(findings, starting)
        for alert in reversed(readings.found):
            zones["condition" if alert.key == "condition" else "water"] = alert.zone
        return Verdict(zone, tuple(raised), zones, seastate_m)

    def _judge_load(
        self, now_s: float, cells: list[Reading], overloaded: bool, limits: LimitsInForce
    ) -> list[Finding]:
        if not cells:
            return []
        fresh = all(map(_is_fresh, cells))
        loads_t = sorted([greater(cell.value or 0.0, 0.0) for cell in cells])
        return [
            self._overload.judge(now_s, Reading(float(overloaded), fresh), _FLAG_IS_RED),
            self._load.judge(now_s, Reading(sum(loads_t), fresh), limits.load_t),
            self._each_side.judge(now_s, Reading(loads_t[-1], fresh), limits.each_side_load_t),
            self._one_side.judge(now_s, Reading(loads_t[-1] - loads_t[0], fresh), limits.one_side_load_t),
        ]

    def _lasting_faults(self, now_s: float, faults: tuple[Alert, ...], unexplained: bool) -> list[Alert]:
        """A fault outlives its cause a little, so that a loose wire does not flicker green."""
        for fault in faults or ((alerts.NO_READING,) if unexplained else ()):
            self._faults[fault.key] = (now_s + FAULT_CLEAR_S, fault)
        return [fault for until_s, fault in self._faults.values() if now_s < until_s]


def _urgency(alert: Alert) -> tuple[int, bool, bool]:
    return -alerts.RANK[alert.zone], alert.knock_on, alert.key == "boat"


def _is_usual(finding: Finding, limits: LimitsInForce, upright_m: float | None) -> bool:
    """On a boat with no green, an amber that she has even at rest is no news until halfway to red."""
    value = finding.reading.value
    if finding.level != AMBER or value is None or finding.limit is None:
        return False
    if finding.quantity in ("freeboard", "ends"):
        red_m = (limits.freeboard_m if finding.quantity == "freeboard" else limits.quarter_freeboard_m).red
        if upright_m is None or red_m is None:
            return False
        return upright_m <= finding.limit + _AT_REST_M and value > (upright_m + red_m) / 2
    red = getattr(limits, _BANDS[finding.quantity]).red
    return finding.limit == 0 and abs(value) < (red or math.inf) / 2


def _checked(reading: Reading) -> Reading:
    # nan compares as inside every limit.
    return reading if reading.value is not None and math.isfinite(reading.value) else Reading(None, False)


def _zone_of_each(findings: list[Finding], starting: bool) -> dict[str, Zone]:
    zones: dict[str, Zone] = {}
    for finding in findings:
        zone = _ZONES[finding.level]
        if not finding.reading.fresh and finding.level < RED:
            zone = "starting" if starting else "fault"
        name = _SHOWN_AS.get(finding.quantity, finding.quantity)
        if name not in zones or alerts.RANK[zone] > alerts.RANK[zones[name]]:
            zones[name] = zone
    return zones
