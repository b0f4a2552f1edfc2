"""Samples into a status. Pure, and the same for live running and for a recording."""

import math
from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple

import msgspec

from monitor.sensors.samples import BilgeSample, DepthSample, ImuSample, LoadSample, Sample, WaterFault
from monitor.setup.calibration import Calibration
from monitor.setup.desk import SetupDesk
from monitor.stability.in_force import limits_in_force
from monitor.stability.limits import VesselLimits
from monitor.stability.results import limits_as_json
from monitor.status.band import Band
from monitor.status.values import Status, Zone
from monitor.vessel.model import Vessel
from monitor.watch import alerts
from monitor.watch._dipping import Dipping
from monitor.watch._marginal import MarginalAmber
from monitor.watch._mooring import Mooring
from monitor.watch._running import Running
from monitor.watch._slow_watch import SlowWatch
from monitor.watch._water import Water
from monitor.watch.advice import Advice
from monitor.watch.alerts import Alert
from monitor.watch.annunciator import Annunciator
from monitor.watch.gauge import Reading
from monitor.watch.kernel import Kernel, Readings, Verdict
from monitor.watch.loading import Loading
from monitor.watch.patterns import CHIRP, MOORED
from monitor.watch.remembered import Memory
from monitor.watch.senses import Sensed, Senses
from monitor.watch.summary import Judgement, summarise

PASS_S = 0.05
_LEAST_LIFT_FRACTION = 0.05
_BARE_HOOK_FRACTION = 0.15  # less may be only the block, or drift
_BROKEN_FOR_S = 30.0
_BY_THE_TIDE = frozenset({"heel", "freeboard", "ends", "boat", "roll", "tender", "condition"})
_RAW = (ImuSample, LoadSample, DepthSample, BilgeSample, WaterFault)


class Event(NamedTuple):
    kind: str
    text: str
    detail: dict[str, Any] | None = None


class Pipeline:
    def __init__(
        self,
        vessel: Vessel,
        limits: VesselLimits,
        calibration: Calibration,
        start_s: float,
        *,
        memory: Memory | None = None,
        learnt: bytes | None = None,
        slowest_imu_s: float = 0.0,
    ) -> None:
        """`slowest_imu_s` lets a slow recording stretch the stale time. A live chip never may."""
        memory = memory or Memory()
        scale_t = _load_scale_t(vessel, limits)
        self.vessel = vessel
        self.desk = SetupDesk(vessel, calibration, limits.km_m)
        water = Water(vessel, limits.present, start_s, memory)
        self.senses = Senses(vessel, self.desk.calibration, start_s, scale_t, learnt, slowest_imu_s, water)
        self.loading = Loading(vessel, limits, memory.catch_by_place_t, memory.catch_lost)
        self.advice = Advice(
            vessel, self.loading, _LEAST_LIFT_FRACTION * scale_t, memory.first_lifts_stiffness_tm
        )
        self.slow = SlowWatch(vessel, self.senses, self.loading, self.advice, memory)
        self.annunciator = Annunciator(start_s, memory.brightness)
        self.mooring = Mooring(memory.moored)
        self.events: deque[Event] = deque(maxlen=256)
        self._bare_hook_t = _BARE_HOOK_FRACTION * scale_t
        self._running, self._marginal, self._dipping = Running(), MarginalAmber(), Dipping()
        self._kernel = Kernel(start_s)
        self._last_heel_deg: float | None = None
        self._last_trim_deg = 0.0
        self._zone: Zone = "starting"
        self._warnings: dict[str, str] = {}
        self._tender_is_old_news = False
        self._advice_broken = (-math.inf, alerts.NO_READING)

    def add(self, sample: Sample) -> ImuSample | None:
        """Gives an IMU sample back in boat axes, for the log."""
        if isinstance(sample, _RAW):
            self.desk.observe(sample)
        return self.senses.add(sample)

    def decide(self, now_s: float, other_faults: tuple[Alert, ...] = ()) -> Status:
        return self.spell_out(self.judge(now_s, other_faults))

    def spell_out(self, judgement: Judgement) -> Status:
        status = summarise(judgement, self.vessel, self.loading, self.advice, self.annunciator, self.slow)
        self.desk.tick(status)
        for event in self.desk.take_events():
            self.events.append(Event(*event))
        return status

    def judge(self, now_s: float, other_faults: tuple[Alert, ...] = ()) -> Judgement:
        """All of a pass's decisions, without the cost of spelling them out."""
        if knocked_deg := self.senses.inclinometer.knocked_deg:
            self.senses.inclinometer.knocked_deg = 0.0
            self.desk.note_knock(knocked_deg)
        if self.desk.calibration is not self.senses.calibration:
            self.senses.recalibrate(self.desk.calibration)
        sensed = self.senses.read(now_s)
        self._guarded(self._follow_lifts, now_s, sensed)
        self._guarded(self._follow_slowly, now_s, sensed)
        if now_s < self._advice_broken[0]:
            other_faults += (self._advice_broken[1],)
        self._running.follow(now_s, self.senses.estimator.speed_change_mps, self._last_trim_deg)
        readings = self._readings(now_s, sensed, other_faults)
        limits = self.loading.in_force
        verdict = self._kernel.decide(now_s, readings, limits)
        self._zone = verdict.zone
        self._guarded(self._warn, now_s, sensed, verdict)
        excesses = {name: self.advice.excess(name) for name in self._warnings if self._sounds(name)}
        self._follow_mooring(now_s, sensed, verdict)
        unsure = self._marginal.unsure(now_s, verdict.alerts, self.senses.estimator.manoeuvring)
        excused = _BY_THE_TIDE if self.mooring.by_the_tide and not self.slow.taking_water else unsure
        self.annunciator.update(now_s, verdict, excesses, limits.best_zone == "green", excused)
        ends, _ = readings.ends_freeboard_m or (readings.freeboard_m, None)
        least = min(readings.freeboard_m, ends)
        lifting = self._all_trim_counts(sensed.load_t or 0.0)
        return Judgement(
            now_s, sensed, least, verdict, self._warnings, self.mooring.moored, readings, lifting
        )

    def mark_moored(self, now_s: float, moored: bool, by: str) -> None:
        self.mooring.mark(moored)
        self.annunciator.reply(now_s, MOORED if moored else CHIRP)
        text = f"Marked {'moored' if moored else 'no longer moored'} from {by}"
        self.events.append(Event("moored", text, {"moored": moored, "by": by}))

    def explain(self, now_s: float, why: str) -> None:
        """The skipper says why evidence that has faded no longer holds."""
        self.slow.forget_held(now_s)
        self.events.append(Event("condition", f"Held evidence was set aside: {why}", {"why": why}))

    def limits_event(self) -> Event:
        vessel, loading = self.vessel, self.loading
        boat = {key: getattr(vessel, key) for key in ("name", "registration", "length_m", "beam_m")}
        detail = {
            "vessel": boat,
            "lift": loading.lift,
            "in_force": loading.in_force,
            "all": limits_as_json(loading.limits),
        }
        text = f"Limits for {loading.lift or 'the strictest lift'}, with {loading.catch_t:g} t of catch"
        return Event("limits", text, msgspec.to_builtins(detail))

    def _guarded(self, advise: Callable[..., None], now_s: float, *arguments: object) -> None:
        """Heel and load outlive a failure of trends, warnings or her condition, whose last zone stands."""
        try:
            advise(now_s, *arguments)
        except Exception as error:
            self._warnings = {}
            fault = alerts.fault(
                "advice", f"No early warnings, after a fault in Heelwatch: {repr(error)[:100]}"
            )
            self._advice_broken = (now_s + _BROKEN_FOR_S, fault)

    def _follow_lifts(self, now_s: float, sensed: Sensed) -> None:
        load_t = sensed.load_t
        self.senses.estimator.note_load(now_s, load_t)
        self.advice.stiffness.heel_test_tm = self.senses.calibration.baseline_stiffness_tm
        self.advice.follow_lifts(now_s, load_t, self.senses.present_load_t, sensed.motion)
        if self.loading.lift_choice_lapsed(now_s, loaded=(load_t or 0.0) > self._bare_hook_t):
            self.events.append(
                Event("lift_choice", "No load for an hour: the strictest lift holds", {"lift": None})
            )

    def _follow_slowly(self, now_s: float, sensed: Sensed) -> None:
        bare = not sensed.overloaded and (sensed.load_t or 0.0) <= self._bare_hook_t
        self.slow.follow(
            now_s, sensed, self._zone, bare and not self._running.is_running, self.mooring.moored
        )
        while self.slow.happenings:
            self.events.append(Event(*self.slow.happenings.pop(0)))

    def _sounds(self, warning: str) -> bool:
        if warning == "tender":
            self._tender_is_old_news |= self.slow.condition.alert is not None
            return not self._tender_is_old_news
        return warning != "sea" or self.slow.sea.sounds

    def _follow_mooring(self, now_s: float, sensed: Sensed, verdict: Verdict) -> None:
        lifting = sensed.overloaded or (sensed.load_t or 0.0) > self._bare_hook_t
        way_mps, red = self.senses.estimator.way_mps, verdict.zone == "red"
        if why := self.mooring.follow(now_s, sensed.motion, way_mps, lifting, red):
            self.events.append(Event("moored", f"No longer moored: {why}", {"moored": False}))

    def _readings(self, now_s: float, sensed: Sensed, other_faults: tuple[Alert, ...]) -> Readings:
        motion = sensed.motion
        fresh = motion.heel_deg is not None
        if motion.heel_deg is not None:
            self._last_heel_deg, self._last_trim_deg = motion.heel_deg, motion.trim_deg or 0.0
        load_t = 0.0
        for cell in sensed.cells_t:
            load_t += cell.value or 0.0
        if motion.backstop_heel_deg is not None and self._is_red(motion.backstop_heel_deg, load_t):
            self._last_heel_deg = max(self._last_heel_deg or 0.0, motion.backstop_heel_deg, key=abs)
        heel_deg = self._last_heel_deg
        if heel_deg is not None and self.slow.condition.dipping and self.loading.tightening.weighed_t:
            lasting_deg = self._dipping.lasting_deg(now_s, heel_deg)
            if load_t <= self._bare_hook_t and self.loading.is_green_as_filed(
                heel_deg, self._last_trim_deg, load_t
            ):
                heel_deg = lasting_deg
        side_m, ends_m, ends_band = self._freeboards_m(heel_deg or 0.0, load_t)
        return Readings(
            Reading(heel_deg, fresh),
            Reading(side_m, fresh),
            sensed.cells_t,
            sensed.overloaded,
            self.loading.judged_catch_t,
            sensed.faults + other_faults + ((alerts.CATCH_LOST,) if self.loading.catch_lost else ()),
            (Reading(ends_m, fresh), ends_band),
            self.loading.limits.upright_freeboard_m,
            self.slow.alerts,
            self.senses.water.awaited,
            self.slow.red_stays_s,
        )

    def _all_trim_counts(self, load_t: float) -> bool:
        return load_t > self._bare_hook_t or not self._running.is_running

    def _freeboards_m(self, heel_deg: float, load_t: float) -> tuple[float, float, Band]:
        lifting = self._all_trim_counts(load_t)
        return self.loading.freeboards_m(heel_deg, self._last_trim_deg, load_t, lifting=lifting)

    def _is_red(self, heel_deg: float, load_t: float) -> bool:
        limits = self.loading.in_force
        side_m, ends_m, ends_band = self._freeboards_m(heel_deg, load_t)
        pairs = (
            (limits.heel_deg.red, abs(heel_deg)),
            (side_m, limits.freeboard_m.red),
            (ends_m, ends_band.red),
        )
        return any(less is not None and more is not None and less < more for less, more in pairs)

    def _warn(self, now_s: float, sensed: Sensed, verdict: Verdict) -> None:
        loads = [
            (reading.value or 0.0, cell.filter.rate_tps if reading.fresh else 0.0)
            for cell, reading in zip(self.senses.cells, sensed.cells_t, strict=True)
        ]
        warnings = self.advice.warnings(now_s, sensed.motion, loads, red=verdict.zone == "red")
        for name, said in (("pump", self.senses.water.pump_warning), ("sea", self.slow.sea.warning)):
            if said:
                warnings[name], self.advice.messages[name] = said
        self._tender_is_old_news &= "tender" in warnings
        for name, text in warnings.items():
            if name not in self._warnings:
                self.events.append(Event("sea" if name == "sea" else "warning", text, {"warning": name}))
        self._warnings = warnings


def _load_scale_t(vessel: Vessel, limits: VesselLimits) -> float:
    """The size of load that matters on this boat: her strictest red limit, or a guess from her size."""
    strictest = limits_in_force(limits, None, {})
    by_size_t = vessel.length_m * vessel.beam_m**2 / 150
    reds_t = [band.red for band in (strictest.load_t, strictest.each_side_load_t) if band.red is not None]
    return max(min(reds_t, default=by_size_t), by_size_t / 4)
