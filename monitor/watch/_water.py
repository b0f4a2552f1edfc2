"""The draught sensor and the bilges together: their health, and the alarms for water aboard. Pure."""

from monitor.motion.state import Motion
from monitor.sensors.samples import BilgeSample, DepthSample, WaterSample
from monitor.setup.calibration import Calibration, DraughtZero
from monitor.stability._present_table import PresentTable
from monitor.status.condition import BilgeStatus
from monitor.status.message import Message, msgid
from monitor.status.values import SensorStatus
from monitor.vessel.model import Vessel
from monitor.watch import _actions as do
from monitor.watch import _condition_words as words
from monitor.watch import alerts
from monitor.watch._bilge import Bilges
from monitor.watch._draught import Draught
from monitor.watch._sinking import Settling, Sinking
from monitor.watch.alerts import Alert
from monitor.watch.freshness import health
from monitor.watch.remembered import Memory

DRAUGHT_SENSOR = "Draught sensor"
_NOT_ZEROED = alerts.unready("draught zero", do.ZERO_DRAUGHT, msgid("The draught sensor is not zeroed"))
_NO_TABLE = "cannot be used: no hull can be made of the figures in her vessel file"


class Water:
    def __init__(self, vessel: Vessel, table: PresentTable | None, start_s: float, memory: Memory) -> None:
        self.fitted = bool(vessel.draught_sensor or vessel.bilges)
        self.draught: Draught | None = None
        if vessel.draught_sensor and table:
            self.draught = Draught(vessel.draught_sensor, table, start_s, memory.held.sinkage_m)
        self.bilges = Bilges(vessel.bilges, start_s, memory.usual_pumping)
        self.alerts: tuple[Alert, ...] = ()
        self.faults: tuple[Alert, ...] = ()
        self.awaited = self.fitted  # some sensor is not yet evidence for green
        self.high = self.gaining = False
        self.pump_warning: tuple[str, Message] | None = None
        self.sensors: tuple[SensorStatus, ...] = ()
        self.statuses: tuple[BilgeStatus, ...] = ()
        self._unusable = vessel.draught_sensor is not None and table is None
        self._sinking = Sinking(memory.held.settling if self.draught else None)
        self._zeroed = True  # until the calibration has been seen
        self._zeroed_with: tuple[DraughtZero | None, PresentTable | None] | None = None
        self._read_at_s = -float("inf")

    @property
    def settling(self) -> Settling | None:
        return self._sinking.found

    @property
    def settling_is_held(self) -> bool:
        return self._sinking.is_held

    def calibrate(self, calibration: Calibration, table: PresentTable | None) -> None:
        zero, before = calibration.draught_zero, self._zeroed_with
        self._zeroed, self._zeroed_with = zero is not None or calibration.true_depths, (zero, table)
        if self.draught and table and self._zeroed_with != before:
            self.draught.take_zero(table, zero)
            if before is not None and zero != before[0]:
                self._sinking = Sinking()
                self.draught.forget_held()
            elif before is not None and before[1] is not None:
                self._move_datum(self.draught, table.freeboard_m - before[1].freeboard_m)

    def _move_datum(self, draught: Draught, higher_m: float) -> None:
        """Sinkage counts from her file's freeboard. When that changes, she herself has not moved."""
        if not higher_m:
            return
        holding = draught.flow.holding
        draught.forget_flow()
        if (sinkage_m := draught.sinkage_m) is not None:
            draught.sinkage_m = sinkage_m._replace(value=sinkage_m.value + higher_m)
            if holding:
                draught.flow.begin_at_sea(draught.sinkage_m.value)
        self._sinking = Sinking(self._sinking.found)

    def forget_held(self) -> None:
        if self._sinking.is_held:
            self._sinking.forget()
        if self.draught:
            self.draught.forget_held()

    def add(self, sample: WaterSample) -> None:
        if not isinstance(sample, DepthSample) and sample.bilge is not None:
            self.bilges.add(sample)
        elif self.draught and not isinstance(sample, BilgeSample):
            self.draught.add(sample)

    def each_second(
        self,
        now_s: float,
        motion: Motion,
        heave_fraction: float,
        load_t: float,
        speed_change_mps: float,
        expected_m: float,
    ) -> None:
        if (draught := self.draught) and self._zeroed:
            draught.each_second(now_s, motion, heave_fraction, load_t, speed_change_mps)
            self._sinking.follow(now_s, draught.quick_m, draught.scatter_m, expected_m, self.high)
            self.gaining = self._sinking.is_gaining(draught.scatter_m, expected_m)

    def read(self, now_s: float) -> None:
        """Water is slow beside heel, so four looks a second are enough."""
        if now_s - self._read_at_s < 0.24:
            return
        self._read_at_s = now_s
        sensors, faults, raised = [], [], []
        if self._unusable:
            sensors.append(SensorStatus(DRAUGHT_SENSOR, "", False, _NO_TABLE, None, None))
        elif self.draught:
            sensors.append(health(now_s, DRAUGHT_SENSOR, self.draught.freshness, self.draught.cause(now_s)))
            if not self._zeroed:
                faults.append(_NOT_ZEROED)
        if sensors and sensors[0].cause:
            faults.insert(0, alerts.fault("draught", f"{DRAUGHT_SENSOR} {sensors[0].cause}"))
        if self._sinking.found:
            raised.append(words.sinking(self._sinking.found))
        readings = self.bilges.read(now_s)
        for place, reading in enumerate(readings):
            name = reading.status.name
            sensors.append(health(now_s, name, reading.freshness, reading.cause))
            if reading.cause:
                faults.append(alerts.fault(f"bilge {place}", f"{name} {reading.cause}"))
            if reading.high_s is not None:
                raised.append(words.high_water(place, name, reading.high_s))
        self.awaited = not all(each.ok for each in sensors) or not all(each.fresh for each in readings)
        self.high = any(each.high for each in readings)
        self.pump_warning = next((each.warning for each in readings if each.warning), None)
        self.sensors, self.faults, self.alerts = tuple(sensors), tuple(faults), tuple(raised)
        self.statuses = tuple(each.status for each in readings)
