"""The draught sensor's path: from a pressure to how much deeper she floats. Pure."""

import math
from collections import deque
from operator import mul

from monitor.motion.state import Motion
from monitor.sensors.samples import DepthSample, WaterFault
from monitor.setup.calibration import DraughtZero
from monitor.stability._evidence import Measured
from monitor.stability._present_table import PresentTable
from monitor.vessel.model import SEA_WATER_T_PER_M3
from monitor.vessel.water_wiring import DraughtSensor
from monitor.watch._flow import Flow
from monitor.watch.freshness import Freshness

_STALE_S, _LONGEST_INTERVAL_S = 3.0, 10.0
_WINDOW = 32  # seconds, tapered: it stops waves of up to half that
_TAPER = [math.sin(math.pi * (place + 0.5) / _WINDOW) ** 2 for place in range(_WINDOW)]
_FIRST, _SETTLED = 6, 45
_ZERO_ERROR_M = 0.012
_STEEPEST_DEG = 25.0  # beyond it she no longer pivots about her centreline
_DRY_M = 0.05
_LIGHTEST = 0.35  # of her displacement: more cannot have left her
_DEEPEST_TO_BEAM = 2.0
_BLOCKED_S, _BLOCKED_SHARE, _BLOCKED_M = 120.0, 0.12, 0.001
_HEAVING = 0.02  # of gravity
_ROLLING_DEG = 1.5  # from side to side
_BLOCKED = "no longer feels the waves: clear its port"
_DRY = "is out of the water while she moves: check where it is"


class Draught:
    def __init__(
        self, sensor: DraughtSensor, table: PresentTable, start_s: float, held_m: float | None
    ) -> None:
        self.freshness = Freshness(start_s, _STALE_S, _LONGEST_INTERVAL_S)
        self.flow = Flow(table.length_m)
        self.sinkage_m = None if held_m is None else Measured(held_m, _ZERO_ERROR_M)
        self.quick_m: float | None = None  # the same, sooner and less sure. None unless it is live
        self.scatter_m = 0.0  # of that
        self.held = held_m is not None
        self._sensor, self._table = sensor, table
        self._reference_m: float | None = table.sensor_depth_m
        self._sum_m, self._count, self._least_m = 0.0, 0, -math.inf
        self._beyond_m = -math.inf
        self._begun = self.calm = False
        self._levels_m: deque[float] = deque(maxlen=_WINDOW)
        self._smoothed_m: deque[float] = deque(maxlen=_SETTLED)
        self._settling_m: deque[float] = deque(maxlen=_SETTLED)
        self._heel_deg = self._trim_deg = 0.0
        self._last_depth_m: float | None = None
        self._stirring_m = self._waves_to_heave_m = self._still_s = self._dry_s = 0.0

    def take_zero(self, table: PresentTable, zero: DraughtZero | None) -> None:
        """With none, the readings are true depths, as a recording's are."""
        self._table, self._reference_m = table, table.sensor_depth_m
        if zero is not None:
            upright_m = self._upright_m(zero.depth_m, zero.heel_deg, zero.trim_deg)
            self._reference_m = upright_m + zero.freeboard_m - table.freeboard_m
        self._levels_m.clear()
        self._smoothed_m.clear()
        self.quick_m = None

    @property
    def zero_offset_m(self) -> float:
        """What makes a reading a true depth. Nothing, if her draught is not known."""
        if self._reference_m is None or self._table.sensor_depth_m is None:
            return 0.0
        offset_m = self._table.sensor_depth_m - self._reference_m
        return offset_m / SEA_WATER_T_PER_M3 if self._sensor.fresh_water else offset_m

    def add(self, sample: DepthSample | WaterFault) -> None:
        if isinstance(sample, WaterFault):
            self.freshness.interrupted(sample.time_s, sample.cause)
            # A lone reading past its range may be a spike.
            least_m = sample.least_depth_m or -math.inf
            self._least_m, self._beyond_m = max(self._least_m, min(least_m, self._beyond_m)), least_m
            return
        self._beyond_m = -math.inf
        self.freshness.heard(sample.time_s)
        if -1 < sample.depth_m < _DEEPEST_TO_BEAM * self._table.beam_m:
            self.freshness.good(sample.time_s)
            self._sum_m, self._count = self._sum_m + sample.depth_m, self._count + 1
        else:
            self.freshness.bad(
                sample.time_s, f"reads {sample.depth_m:.3g} m, which cannot be: check its range"
            )

    def cause(self, now_s: float) -> str | None:
        if self._still_s >= _BLOCKED_S:
            return _BLOCKED
        return self.freshness.failure(now_s) or (_DRY if self._dry_s >= _BLOCKED_S else None)

    def forget_flow(self) -> None:
        self.flow.forget()
        self._settling_m.clear()

    def forget_held(self) -> None:
        self.forget_flow()
        if self.quick_m is None:
            self.sinkage_m = None
        self.held = False

    def each_second(
        self, now_s: float, motion: Motion, heave_fraction: float, load_t: float, speed_change_mps: float
    ) -> None:
        depth_m = self._depth_m(now_s)
        if motion.heel_deg is not None:
            self._heel_deg, self._trim_deg = motion.heel_deg, motion.trim_deg or 0.0
        rolling = (motion.roll_port_deg or 0.0) + (motion.roll_starboard_deg or 0.0) > _ROLLING_DEG
        heaving = rolling and heave_fraction > _HEAVING  # an engine shakes her too
        self.calm = not heaving
        if rolling and not self._begun:
            self.flow.begin_at_sea(self.sinkage_m.value if self.held and self.sinkage_m else 0.0)
        dry = depth_m is not None and depth_m < _DRY_M
        self._dry_s = min(max(self._dry_s + (1 if dry and heaving else -4), 0), 2 * _BLOCKED_S)
        if depth_m is not None and not dry:
            self._watch_port(depth_m, heave_fraction if heaving else 0.0)
        # The troughs of waves may bare it, but not for half the time.
        if (
            depth_m is None
            or (dry and not heaving)
            or self._dry_s > _WINDOW / 2
            or abs(self._heel_deg) > _STEEPEST_DEG
        ):
            self._hold()
        else:
            roll_deg = self._heel_deg if motion.roll_deg is None else motion.roll_deg
            upright_m = self._upright_m(depth_m, self._heel_deg, self._trim_deg, roll_deg - self._heel_deg)
            self._levels_m.append(upright_m - load_t * self._table.sinkage_m_per_t)
            self._measure(
                speed_change_mps, doubted=self._still_s > _WINDOW or not self.freshness.is_fresh(now_s)
            )

    def _depth_m(self, now_s: float) -> float | None:
        """The last second's mean. Past the end of its range, the least that it can be."""
        depth_m = self._sum_m / self._count if self._count else None
        if self._least_m > -math.inf:
            depth_m = max(depth_m or 0.0, self._least_m)
        elif depth_m is None and self.freshness.is_fresh(now_s):
            depth_m = self._last_depth_m
        self._sum_m, self._count, self._least_m = 0.0, 0, -math.inf
        return depth_m

    def _upright_m(self, depth_m: float, heel_deg: float, trim_deg: float, swing_deg: float = 0.0) -> float:
        sensor, table = self._sensor, self._table
        if sensor.fresh_water:
            depth_m *= SEA_WATER_T_PER_M3
        forward_m = sensor.from_stern_m - table.flotation_from_stern_m
        depth_m += forward_m * math.sin(math.radians(trim_deg))
        depth_m -= sensor.to_starboard_m * math.sin(math.radians(heel_deg + swing_deg))
        # A roll to either side lifts the sensor, so she would read light. Past her deck edge she sinks again.
        swing = math.radians(
            min(abs(swing_deg), table.deck_edge_deg(self.sinkage_m[0] if self.sinkage_m else 0))
        )
        return depth_m / (math.cos(math.radians(heel_deg)) * math.cos(swing))

    def _watch_port(self, depth_m: float, heave_fraction: float) -> None:
        """Waves always stir an open port, and by much the same for the same heave."""
        step_m, self._last_depth_m = abs(depth_m - (self._last_depth_m or depth_m)), depth_m
        self._stirring_m += (step_m - self._stirring_m) / 8
        if not heave_fraction:
            self._still_s *= self._stirring_m < 3 * _BLOCKED_M
        elif self._stirring_m < max(_BLOCKED_M, _BLOCKED_SHARE * self._waves_to_heave_m * heave_fraction):
            self._still_s = min(self._still_s + 1, _BLOCKED_S + 10)
        else:
            self._still_s = max(self._still_s - 5, 0)
            # Quick to learn less, as when she runs before the sea.
            seen_m = self._stirring_m / heave_fraction
            self._waves_to_heave_m += (seen_m - self._waves_to_heave_m) / (
                60 if seen_m < self._waves_to_heave_m else 900
            )

    def _measure(self, speed_change_mps: float, doubted: bool) -> None:
        levels_m, smoothed_m = self._levels_m, self._smoothed_m
        if len(levels_m) < _FIRST:
            return
        whole = len(levels_m) == _WINDOW
        level_m = sum(map(mul, levels_m, _TAPER)) / (_WINDOW / 2) if whole else sum(levels_m) / len(levels_m)
        if self._reference_m is None:
            # Her draught is not known, so she is taken to float now as her file says.
            self._reference_m = level_m if whole else None
            return
        level_m -= self._reference_m
        if (
            self._table.tonnes_for(level_m) < -_LIGHTEST * self._table.displacement_t
            and not self.flow.holding
        ):
            self.quick_m, self.held = None, True  # she is taking the ground
            return
        if not whole:
            # Until the waves have averaged out, only the least that it can be.
            least_m = level_m - (max(levels_m) - min(levels_m)) * 3 / len(levels_m)
            if least_m > 0:
                self._offer(Measured(least_m, _ZERO_ERROR_M), doubted=self.held)
            return
        self._begun = True
        smoothed_m.append(level_m)
        if len(smoothed_m) > _WINDOW:
            bend_m = abs(level_m - 2 * smoothed_m[-1 - _WINDOW // 2] + smoothed_m[-1 - _WINDOW]) / 2
            self.scatter_m += (min(bend_m, 0.003 + 3 * self.scatter_m) - self.scatter_m) / 90
        self.quick_m = self.flow.without(level_m, self.scatter_m, speed_change_mps, self.calm)
        self._settling_m.append(self.quick_m)
        mean_m = max(sum(self._settling_m) / len(self._settling_m), self.quick_m - 0.01 - 3 * self.scatter_m)
        self._offer(Measured(mean_m, math.hypot(_ZERO_ERROR_M, self.scatter_m)), doubted)

    def _offer(self, sinkage_m: Measured, doubted: bool) -> None:
        """A doubted reading can only make her deeper."""
        if not doubted or self.sinkage_m is None or sinkage_m.value > self.sinkage_m.value:
            self.sinkage_m = sinkage_m
        self.held = doubted or self.flow.holding

    def _hold(self) -> None:
        if self._settling_m and self.sinkage_m is not None:
            self._offer(self.sinkage_m._replace(value=max(self._settling_m)), doubted=True)
        self.held = self.sinkage_m is not None
        self._levels_m.clear()
        self._settling_m.clear()
        self._smoothed_m.clear()
        self.quick_m = None
