"""Trends and estimates. They may add a warning, and never change the zone. Pure."""

from collections.abc import Iterator, Sequence

from monitor.motion.lifts import Lift, LiftTracker
from monitor.motion.state import Motion
from monitor.motion.stiffness import StiffnessWatch, stiffness_tm
from monitor.status.band import Band
from monitor.status.message import Message, msgid
from monitor.status.values import LiftSummary
from monitor.vessel.model import Vessel
from monitor.watch.loading import Loading
from monitor.watch.lookahead import HORIZON_S, PreWarning, Trend
from monitor.watch.roll_alarm import RollAlarm

# Less is lost in the ripple. At more, the GZ curve is no longer straight.
_USEFUL_HEEL_CHANGE_DEG = (1.5, 12.0)
_HEEL_TREND_FROM, _LOAD_TREND_FROM, _TREND_FROM_WITH_NO_GREEN = 0.6, 0.7, 0.75  # of the way from rest to red

_NEWS_FROM = 0.8  # of the stiffness expected

_WILL_REACH = msgid("{name} will reach its limit in {seconds} s")
_BY_PERIOD = msgid("More tender: her longer roll period suggests {percent}% less GM")
_BY_LIFTS = msgid("More tender: recent lifts show {percent}% less stiffness")


class Advice:
    def __init__(
        self, vessel: Vessel, loading: Loading, least_lift_t: float, first_lifts_tm: tuple[float, ...]
    ) -> None:
        self.lifts = LiftTracker(least_lift_t)
        self.stiffness = StiffnessWatch(first_lifts_tm)
        self.last_lift: LiftSummary | None = None
        self.seconds_to_red: float | None = None
        self.messages: dict[str, Message] = {}  # the last of each warning, for translation
        self.expected_share = 1.0  # of her baseline GM, with the catch entered
        self._told_tender = False
        self._known_share = 1.0  # the least expected while a loss has stood, which may outlast the catch
        self._vessel = vessel
        self._loading = loading
        self._pre_warning = PreWarning()
        self._roll_alarm = RollAlarm(vessel.outputs.roll_alarm_deg)

    def follow_lifts(
        self, now_s: float, load_t: float | None, present_t: float | None, motion: Motion
    ) -> None:
        lift = self.lifts.update(now_s, load_t, present_t, motion.heel_deg)
        if lift is None:
            return
        measured_tm = self._stiffness_tm(lift)
        if measured_tm is not None:
            self.stiffness.add(measured_tm)
        self.last_lift = LiftSummary(
            lift.start_s,
            lift.end_s,
            self._loading.lift,
            lift.peak_load_t,
            lift.weighed_t,
            lift.peak_heel_deg,
            measured_tm,
        )

    def warnings(
        self, now_s: float, motion: Motion, loads: Sequence[tuple[float, float]], red: bool
    ) -> dict[str, str]:
        """By the name of each one's tune, most urgent first. `loads` has each cell's load and its rate."""
        found: dict[str, str] = {}

        def say(tune: str, message_id: str, **values: float | str) -> None:
            found[tune], self.messages[tune] = message_id.format(**values), Message(message_id, values)

        soonest = self._pre_warning.update(now_s, () if red else self._trends(motion, loads))
        self.seconds_to_red = None
        if soonest is not None and not red:
            self.seconds_to_red = soonest[0]
            say("pre-warning", _WILL_REACH, name=soonest[1], seconds=round(max(soonest[0], 1)))
        rolled = self._roll_alarm.update(now_s, motion.roll_deg, self._loading.in_force.flooding_angle_deg)
        if rolled is not None:
            found["roll"], self.messages["roll"] = rolled, self._roll_alarm.message
        stands = motion.gm_loss_fraction is not None or self.stiffness.loss_fraction is not None
        self._known_share = min(self.expected_share, self._known_share if stands else 1.0)
        if motion.gm_loss_fraction is not None and self._is_news(motion.gm_loss_fraction):
            say("tender", _BY_PERIOD, percent=round(100 * motion.gm_loss_fraction))
        elif self.stiffness.loss_fraction is not None and self._is_news(self.stiffness.loss_fraction):
            say("tender", _BY_LIFTS, percent=round(100 * self.stiffness.loss_fraction))
        self._told_tender = "tender" in found
        return found

    def _is_news(self, loss_fraction: float) -> bool:
        """The crew know of what the catch that they entered has taken. Once said, it stands."""
        known = self._known_share
        return known > 0.97 or self._told_tender or 1 - loss_fraction < _NEWS_FROM * known

    def excess(self, warning: str) -> float:
        """How bad a warning is, so that silence cannot hide it getting worse."""
        return self._roll_alarm.excess if warning == "roll" else 0.0

    def _trends(self, motion: Motion, loads: Sequence[tuple[float, float]]) -> Iterator[Trend]:
        limits = self._loading.in_force
        load_t = rate_tps = 0.0
        for each_t, each_tps in loads:
            load_t, rate_tps = load_t + each_t, rate_tps + each_tps
        if rate_tps:
            yield Trend("Load", load_t, rate_tps, _from_rest(limits.load_t, 0.0, _LOAD_TREND_FROM))
            for cell in loads:
                yield Trend("Load", *cell, _from_rest(limits.each_side_load_t, 0.0, _LOAD_TREND_FROM))
        heel_deg, rate_dps = motion.heel_deg, motion.heel_rate_dps or 0.0
        if heel_deg is None or not (rate_dps or rate_tps):
            return
        outward_dps = rate_dps if heel_deg >= 0 else -rate_dps
        yield Trend("Heel", abs(heel_deg), outward_dps, _from_rest(limits.heel_deg, 0.0))
        if outward_dps < 0:
            return
        freeboards_m, trim_deg = self._loading.freeboard.side_and_ends_m, motion.trim_deg or 0.0
        added_t = load_t + self._loading.aboard_t
        now_m, _ = freeboards_m(heel_deg, trim_deg, added_t)
        then_m, _ = freeboards_m(heel_deg + HORIZON_S * rate_dps, trim_deg, added_t + HORIZON_S * rate_tps)
        amber_m, red_m = limits.freeboard_m.amber, limits.freeboard_m.red
        if red_m is not None:
            band = _from_rest(Band(None if amber_m is None else -amber_m, -red_m), -self._vessel.freeboard_m)
            yield Trend("Freeboard", -now_m, (now_m - then_m) / HORIZON_S, band)

    def _stiffness_tm(self, lift: Lift) -> float | None:
        gear = [each for each in self._vessel.lifts if self._loading.lift in (None, each.name)]
        if len(gear) != 1 or not gear[0].outreach_m or gear[0].each_side:
            return None
        least_deg, greatest_deg = _USEFUL_HEEL_CHANGE_DEG
        if lift.weighed_t is None or not least_deg <= abs(lift.heel_change_deg or 0.0) <= greatest_deg:
            return None
        km_m, height_m = self._loading.limits.km_m, gear[0].height_m
        above_m = 0.0 if km_m is None or height_m is None else height_m - km_m
        measured_tm = stiffness_tm(lift.weighed_t, gear[0].outreach_m, lift.heel_change_deg or 0.0, above_m)
        return measured_tm if measured_tm > 0 else None


def _from_rest(band: Band, at_rest: float, share: float = _HEEL_TREND_FROM) -> Band:
    """Where a trend begins to count. The crew's own weight can take a small boat to amber, and quickly."""
    if band.red is None:
        return band
    amber = at_rest if band.amber is None else band.amber
    share = share if amber > at_rest else _TREND_FROM_WITH_NO_GREEN
    return Band(max(amber, at_rest + share * (band.red - at_rest)), band.red)
