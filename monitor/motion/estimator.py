"""Samples in boat axes into everything that is known of her motion."""

from math import atan2, cos, degrees, hypot, inf, radians, sin, tan

from monitor.motion import learnt as stored
from monitor.motion import slow
from monitor.motion._law import Guess
from monitor.motion._scalar import clamp, greater
from monitor.motion.amplitude import RollAmplitude
from monitor.motion.attitude import Attitude
from monitor.motion.history import STEADY_HEEL, TICK_S, History, plain_row, ticks
from monitor.motion.pacing import KnockGate, Pacer, Tick
from monitor.motion.reading import PeriodReading
from monitor.motion.state import Motion
from monitor.motion.steady import NO_GYRO, USUAL_HEIGHT_M, USUAL_PERIOD_S, SteadyHeel
from monitor.motion.subtraction import WaveModel
from monitor.motion.turns import Turns
from monitor.sensors.samples import AttitudeSample, ImuSample

# How far one tick may stray from the line through the two before: g, then °/s. No hull is so abrupt.
_IMU_KNOCK = (0.25, 0.1, 0.3, 2.0, 15.0, 10.0)
_ATTITUDE_KNOCK = (6.0, 6.0)
_BIAS_KNOWN_S = 15.0
_YAW_BIAS_KNOWN_S = 8.0
_PERIOD_FOR_BEAM_S_PER_M = 1.15  # fishing boats range from about 0.8 to 1.4
_SLOWEST_GYRO_S = 0.3
_GREATEST_HEAVE_G = 0.6
_BIG_ROLL_DPS2 = 40.0
_CHANGING_SPEED_MPS = 0.2
_CONTRADICTION = ticks(20.0)


class MotionEstimator:
    def __init__(
        self,
        average_s: float,
        height_above_water_m: float | None = None,
        learnt: bytes | None = None,
        beam_m: float | None = None,
    ) -> None:
        self._average_s = average_s
        self._height_m = height_above_water_m
        self._beam_m = beam_m
        self._slow = slow.SlowMeasures(height_above_water_m, beam_m)
        self._tenderness = self._slow.tenderness
        self._from_later_release = learnt if learnt and stored.is_newer(learnt) else None
        self.forget()
        if learnt:
            covariance, self._tenderness.learnt_baseline_s = stored.decode(learnt)
            if covariance is not None:
                self._model.restore(covariance)
            self._expect()

    def forget(self) -> None:
        """The sensor has been levelled afresh, so what was learnt in its old axes is void.

        The baseline of her roll period is the boat's and not the sensor's, so it stands.
        """
        self._attitude = Attitude()
        self._amplitude = RollAmplitude()
        self._pacer = Pacer()
        self._history = History(max(self._average_s, slow.HISTORY_S) + 1)
        self._model = WaveModel()
        self._steady = SteadyHeel(self._history, self._average_s, self._model)
        self._expect()
        self._roll_deg: float | None = None
        self._pitch_deg: float | None = None
        self._begin(has_gyro=True)

    def forget_baseline(self) -> None:
        self._tenderness.forget()

    def add_imu(self, sample: ImuSample) -> None:
        time_s, ax, ay, az, gx, gy, gz = sample
        if (step_s := self._step_to(time_s, has_gyro=True)) is None:
            return
        self._attitude.add(sample)
        self._roll_deg = roll_deg = self._attitude.roll_deg
        self._amplitude.add(time_s, roll_deg)
        for tick in self._pace(time_s, step_s, (ax, ay, az, gx, gy, gz, roll_deg)):
            self._add_imu_tick(tick)

    def add_attitude(self, sample: AttitudeSample) -> None:
        if (step_s := self._step_to(sample.time_s, has_gyro=False)) is None:
            return
        time_s, self._roll_deg, self._pitch_deg = sample
        self._amplitude.add(time_s, sample.roll_deg)
        pitch_deg = (self._steady.trim_deg or 0.0) if sample.pitch_deg is None else sample.pitch_deg
        for tick in self._pace(time_s, step_s, (sample.roll_deg, pitch_deg)):
            self._add_row(tick, plain_row(*tick), "attitude only")

    def note_load(self, time_s: float, load_t: float | None) -> None:
        self._slow.note_load(time_s, load_t)

    def motion(self) -> Motion:
        steady = self._steady
        has_pitch = self._has_gyro or self._pitch_deg is not None
        roll_port_deg, roll_starboard_deg = self._amplitude.recent_deg()
        peak_port_deg, peak_starboard_deg = self._amplitude.peak_deg()
        period_s, uncertainty_s = self._slow.period or (None, None)
        return Motion(
            self._roll_deg,
            self._attitude.pitch_deg if self._has_gyro and self._roll_deg is not None else self._pitch_deg,
            steady.heel_deg and steady.heel_deg - self._excused_deg,
            steady.trim_deg if has_pitch else None,
            None if steady.heel_deg is None else 0.0 if self._excused_deg else steady.trend.rate_dps,
            steady.backstop_deg or (steady.heel_deg if self._excused_deg else None),
            "average" if steady.reason in NO_GYRO else "hull law" if steady.reason else "waves subtracted",
            steady.reason,
            roll_port_deg,
            roll_starboard_deg,
            peak_port_deg,
            peak_starboard_deg,
            period_s,
            uncertainty_s,
            self._tenderness.baseline_s,
            self._tenderness.gm_loss_fraction,
            steady.contradiction if self._contradicted >= _CONTRADICTION else None,
            self._slow.hs_m,
        )

    @property
    def period_reading(self) -> PeriodReading | None:
        """The last natural period that was fit to judge GM by. It stands until there is another."""
        return self._slow.reading

    @property
    def period_lost_s(self) -> float:
        """For how long she has rolled, unloaded and near upright, without giving a reading."""
        return self._slow.lost_s

    @property
    def way_mps(self) -> float:
        """The least speed that a turn, or a change of speed, now shows her to have had."""
        return greater(self._turns.sure_speed_mps, abs(self.speed_change_mps))

    @property
    def manoeuvring(self) -> bool:
        """She is turning or changing speed, so heel and trim are less sure than usual."""
        return self._turns.turning or abs(self.speed_change_mps) > _CHANGING_SPEED_MPS

    @property
    def speed_change_mps(self) -> float:
        """So far, while she is seen to gain or lose speed. Otherwise 0."""
        return self._steady.speed_change_mps

    def take_roll_extremes(self) -> tuple[float, float] | None:
        """The least and the greatest roll since the last call."""
        return self._amplitude.take_extremes()

    def reset_peaks(self) -> None:
        self._amplitude.reset_peaks()

    @property
    def baseline_period_s(self) -> float | None:
        """Known even while the sensor is silent."""
        return self._tenderness.baseline_s

    def set_baseline_period(self, period_s: float | None) -> None:
        """From a roll test. Without one, her first minutes of rolling set the baseline."""
        self._tenderness.set_tested_baseline(period_s)
        self._expect()

    def learnt(self) -> bytes:
        covariance = None if self._model.weights is None else self._model.covariance
        ours = stored.Learnt(covariance, self._tenderness.learnt_baseline_s)
        return self._from_later_release or stored.encode(ours)

    def _expect(self) -> None:
        """Until she has rolled: what was learnt before, or else her roll test, or else her beam."""
        beam_m, hull = self._beam_m, self._model.hull
        height_m = self._height_m
        if height_m is None:
            height_m = USUAL_HEIGHT_M if beam_m is None else beam_m / 2
        by_beam_s = USUAL_PERIOD_S if beam_m is None else _PERIOD_FOR_BEAM_S_PER_M * beam_m
        guess = Guess.of(self._tenderness.baseline_s or by_beam_s, height_m)
        if hull is not None and hull.inertia_s2 > 0:
            guess = Guess(max(hull.damping_s, 0.0), hull.inertia_s2)
        self._steady.expect(guess, height_m)

    def _begin(self, *, has_gyro: bool) -> None:
        self._has_gyro = has_gyro
        self._gate = KnockGate(_IMU_KNOCK if has_gyro else _ATTITUDE_KNOCK)
        self._history.seen = self._history.unbroken = 0
        self._steady.begin()
        self._turns = Turns()
        self._excused_deg = 0.0
        self._slow.begin(has_gyro=has_gyro)
        self._last_roll_rate_dps: float | None = None
        self._contradicted = 0

    def _step_to(self, time_s: float, *, has_gyro: bool) -> float | None:
        """The time since the last sample; 0 when the pace starts afresh; None to ignore the sample."""
        pacer = self._pacer
        step_s = inf if pacer.time_s is None or has_gyro != self._has_gyro else time_s - pacer.time_s
        if step_s > 0.0 and not pacer.is_gap(step_s):
            return step_s
        if pacer.is_long_gap(abs(step_s)):
            self._attitude.interrupt()
            self._begin(has_gyro=has_gyro)
        elif step_s <= 0:
            return None
        else:
            self._fill_gap(step_s)
        return 0.0

    def _fill_gap(self, gap_s: float) -> None:
        heel, trim = self._steady.heel_deg, self._steady.trim_deg
        if heel is None or trim is None:
            self._history.hold(ticks(gap_s))
        else:
            for _ in range(ticks(gap_s)):
                self._history.append(plain_row(heel, trim))
        self._history.note_gap(ticks(gap_s))
        self._gate.begin()
        self._steady.interrupt()
        self._last_roll_rate_dps = None

    def _pace(self, time_s: float, step_s: float, values: tuple[float, ...]) -> list[Tick]:
        if step_s:
            return self._pacer.add(time_s, step_s, values)
        self._pacer.begin(time_s, values)
        return []

    def _add_imu_tick(self, tick: Tick) -> None:
        ax, ay, az, gx, gy, gz, roll_deg = tick
        attitude = self._attitude
        gz -= attitude.yaw_bias.dps
        sine, cosine = sin(roll := radians(roll_deg)), cos(roll)
        bow_up_rate = gz * sine - gy * cosine - attitude.pitch_bias_dps * (1 - cosine)
        gy -= attitude.pitch_bias_dps
        yaw_rate, pitch_rate = gz * cosine + gy * sine, gy * cosine - gz * sine
        roll_rate = gx - attitude.roll_bias_dps - yaw_rate * tan(radians(clamp(attitude.pitch_deg, -45, 45)))
        last_dps, self._last_roll_rate_dps = self._last_roll_rate_dps, roll_rate
        roll_acceleration = 0.0 if last_dps is None else (roll_rate - last_dps) / TICK_S
        apparent_deg, weight_g = degrees(atan2(ay, az)), hypot(ay, az)
        heave_g = clamp(hypot(ax, weight_g) - 1, -_GREATEST_HEAVE_G, _GREATEST_HEAVE_G)
        turn_deg = self._turns.false_heel_deg(yaw_rate, self._steady.heel_deg or 0.0)
        attitude.centripetal_g = radians(turn_deg)
        # The righting moment grows with apparent gravity, so it is the product that averages to steady heel.
        swing_deg = apparent_deg - turn_deg
        if self._steady.heel_deg is not None:
            swing_deg += heave_g * (swing_deg - self._steady.heel_deg)
        row = (
            swing_deg,
            roll_rate,
            yaw_rate,
            pitch_rate,
            degrees(heave_g),
            heave_g * (apparent_deg - roll_deg),
            heave_g * roll_acceleration,
            roll_acceleration**3 / (_BIG_ROLL_DPS2**2 + roll_acceleration**2 / 4),
            apparent_deg,
            degrees(atan2(ax, weight_g)),
            0,
            bow_up_rate,
            gx,
        )
        self._add_row(tick[:6], row, self._gyro_trouble())
        self._turns.update(self._history, attitude.roll_bias_dps, self._steady.surge_deg)
        if attitude.bias_age_s < _YAW_BIAS_KNOWN_S:
            self._turns.stop()
        self._excused_deg = self._turns.excused_deg(self._steady.heel_deg or 0.0)
        self._contradicted = self._contradicted + 1 if self._steady.contradiction else 0

    def _gyro_trouble(self) -> str:
        if self._pacer.interval_s > _SLOWEST_GYRO_S:
            return "the sensor is too slow"
        if self._steady.contradiction:
            return "the gyro disagrees"
        return "still learning" if self._attitude.bias_age_s < _BIAS_KNOWN_S else ""

    def _add_row(self, tick: Tick, row: tuple[float, ...], gyro_trouble: str) -> None:
        """The newest row is never held back. If it proves to have been a knock, the past is mended."""
        history = self._history
        history.append(row)
        entry = [*tick, *row]
        released = self._gate.add(entry, self._pacer.interval_s)
        if len(released) != 1:
            history.unbroken = 0
        if len(released) > 1 and released[-1] is not entry:
            heels_deg = history.column(STEADY_HEEL, len(released)).copy()
            history.last(len(released))[:] = [each[len(tick) :] for each in released]
            history.column(STEADY_HEEL, len(released))[:] = heels_deg
            self._steady.discard(len(released))
        self._steady.update(has_gyro=self._has_gyro, gyro_trouble=gyro_trouble)
        if history.seen % slow.EVERY == 0:
            self._slow.update(history, self._pacer.time_s or 0.0, self._pacer.interval_s)
