"""What changes over minutes: her condition, water aboard and the sea. It is looked at once a second. Pure."""

import math
from typing import Any

from monitor.status.values import Zone
from monitor.vessel.model import Vessel
from monitor.watch import _condition_words as words
from monitor.watch._condition import Condition
from monitor.watch._sea_warning import SeaWarning
from monitor.watch.advice import Advice
from monitor.watch.alerts import Alert
from monitor.watch.loading import Loading
from monitor.watch.remembered import Memory
from monitor.watch.senses import Sensed, Senses

_DEEPER_THAN_MOORED_M = 0.05
_IN_PORT_S = 20
# Loose water shifts from side to side, so a heel that passes is no sign that she is better.
_LOSING_STABILITY_S, _SHIPPING_WATER_S = 30.0, 90.0

Happening = tuple[str, str, dict[str, Any]]  # kind, text and detail, for the log


class SlowWatch:
    def __init__(
        self, vessel: Vessel, senses: Senses, loading: Loading, advice: Advice, memory: Memory
    ) -> None:
        self.condition = Condition(loading, memory.held)
        self.sea = SeaWarning()
        self.usual_pumping = memory.usual_pumping
        self.shown: dict[str, Any] = {}  # its part of the status
        self.taking_water = False  # so a heel on her mooring is not the tide's doing
        self.red_stays_s = 0.0
        self.happenings: list[Happening] = []
        self._vessel, self._senses, self._loading, self._advice = vessel, senses, loading, advice
        self._due_s = -math.inf
        self._moored, self._catch_t = False, 0.0
        self._calm_s: int | None = None  # since the crew said that she is in port
        self._moored_at_m: float | None = None
        self._told: dict[str, Zone] = {}

    @property
    def alerts(self) -> tuple[Alert, ...]:
        own = self.condition.alert
        return self._senses.water.alerts if own is None else (*self._senses.water.alerts, own)

    def forget_held(self, now_s: float) -> None:
        self._senses.water.forget_held()
        self.condition.forget_held(now_s)
        self._due_s = -math.inf

    def follow(self, now_s: float, sensed: Sensed, zone: Zone, at_ease: bool, moored: bool) -> None:
        if now_s < self._due_s:
            return
        self._due_s = (self._due_s if now_s - self._due_s < 1 else now_s - 0.01) + 1
        senses, condition, motion = self._senses, self.condition, sensed.motion
        water, estimator = senses.water, senses.estimator
        if water.fitted:
            water.calibrate(senses.calibration, self._loading.limits.present)
            water.each_second(
                now_s,
                motion,
                senses.inclinometer.heave_fraction,
                sum(cell.value or 0.0 for cell in sensed.cells_t),
                estimator.speed_change_mps,
                condition.expected_sinkage_m,
            )
            self.usual_pumping = water.bilges.usual
            self._follow_mooring(moored)
        condition.each_second(
            now_s,
            motion,
            estimator,
            self._advice.stiffness,
            water,
            at_ease=at_ease,
            roll_tested=senses.calibration.baseline_period_s is not None,
        )
        self.red_stays_s = _LOSING_STABILITY_S if water.gaining or condition.softer else 0.0
        if water.gaining and condition.dipping:
            self.red_stays_s = _SHIPPING_WATER_S
        self._advice.expected_share = condition.expected_share
        self.sea.follow(now_s, motion.hs_m, zone, self._loading.in_force.seastate_m)
        draught, has_baseline = water.draught, motion.baseline_period_s is not None
        self.shown = {
            "condition": condition.present,
            "condition_reasons": tuple(text for text, _ in condition.why),
            "condition_messages": tuple(message for _, message in condition.why),
            "freeboard_measured": bool(draught and draught.sinkage_m and not draught.held),
            "bilges": water.statuses,
            "not_seen": words.not_seen(self._vessel, has_baseline, condition.roll_is_held(now_s)),
        }
        self._tell_log()

    def _follow_mooring(self, moored: bool) -> None:
        water = self._senses.water
        level_m = water.draught.quick_m if water.draught else None
        catch_t = self._loading.catch_t
        if (moored and not self._moored) or (self._catch_t and not catch_t):
            self._calm_s = 0
        self._moored, self._catch_t = moored, catch_t
        if water.draught and self._calm_s is not None:
            # If the water is flat too she is in port, so a quick fall was not speed.
            self._calm_s = self._calm_s + 1 if water.draught.calm else 0 if moored else None
            if (self._calm_s or 0) >= _IN_PORT_S:
                self._calm_s = None
                water.draught.forget_flow()
        if not moored or self._moored_at_m is None:
            self._moored_at_m = level_m if moored else None
        # The mark may have been made aground, or while she was still slowing.
        mark_m = max(self._moored_at_m or 0.0, self.condition.expected_sinkage_m)
        deeper = level_m is not None and level_m > mark_m + _DEEPER_THAN_MOORED_M
        self.taking_water = deeper or bool(water.alerts)

    def _tell_log(self) -> None:
        raised = {alert.key: alert for alert in self.alerts}
        for key in self._told.keys() - raised.keys():
            kind, text = ("water", "The water alarm has cleared")
            if key == "condition":
                kind, text = key, "Her condition no longer sets the zone"
            self.happenings.append((kind, text, {"alarm": key, "zone": "green"}))
        for key, alert in raised.items():
            if self._told.get(key) != alert.zone:
                kind, text = "water", alert.reason
                if key == "condition":
                    kind, text = key, "; ".join(each for each, _ in self.condition.why) or text
                self.happenings.append((kind, text, {"alarm": key, "zone": alert.zone}))
        self._told = {key: alert.zone for key, alert in raised.items()}
