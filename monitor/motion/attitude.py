"""Roll and pitch from gyro and accelerometer together.

The gyro carries "up" from sample to sample. The accelerometer cannot correct it directly, because in a sea
it points along the wave's slope. But a tilt error makes gravity leak into horizontal velocity, which a boat
cannot gain for ever. So that velocity is tracked, and whatever grows in it corrects tilt and gyro bias.
"""

from collections import deque
from math import atan2, degrees, hypot, inf, radians, sqrt

from monitor.motion._scalar import median
from monitor.sensors.samples import ImuSample

_MEMORY_S = 50.0  # several swells long, and short beside a gyro's drift
_TILT_MEMORY_S = 25.0
_LONGEST_STEP_S = 0.55  # over a longer step the gyro misses too much of a roll
_IMPLAUSIBLE_SPEED_GS = 0.5  # 5 m/s, in g × seconds
_KNOCK_G = 1.0
_KNOCK_DPS = 40.0  # of change in roll rate, beyond ten times the usual from sample to sample
_LONGEST_KNOCK_S = 0.3
_YAW_BLOCK_S = 10.0
_YAW_BLOCKS = 31
_TURN_DPS = 2.0
_RADIANS = radians(1)
_NEVER = (-inf, 0.0, 0.0, 0.0)


class _YawBias:
    """Gravity says nothing of yaw, but most of the time a boat holds her course."""

    def __init__(self) -> None:
        self.dps = 0.0
        self._blocks: deque[float] = deque(maxlen=_YAW_BLOCKS)
        self._turning_blocks = 0
        self._turned_deg = 0.0
        self._elapsed_s = 0.0

    def add(self, rate_dps: float, step_s: float) -> None:
        self._turned_deg += rate_dps * step_s
        self._elapsed_s += step_s
        if not self._blocks:
            self.dps = self._turned_deg / self._elapsed_s
        if self._elapsed_s >= _YAW_BLOCK_S:
            self._note_block(self._turned_deg / self._elapsed_s)
            self._turned_deg = self._elapsed_s = 0.0

    def _note_block(self, mean_dps: float) -> None:
        """A rate far from the rest is a turn, unless it lasts too long or they were the turn."""
        turning = abs(mean_dps - self.dps) > _TURN_DPS
        self._turning_blocks = self._turning_blocks + 1 if turning else 0
        if turning:
            was_a_turn = len(self._blocks) < 3 and abs(mean_dps) < abs(self.dps)
            if not was_a_turn and self._turning_blocks < _YAW_BLOCKS // 2:
                return
            self._blocks.clear()
        self._blocks.append(mean_dps)
        self.dps = median(self._blocks)


class Attitude:
    def __init__(self) -> None:
        self.roll_deg = 0.0
        self.roll_bias_dps = 0.0
        self.pitch_bias_dps = 0.0
        self.yaw_bias = _YawBias()
        self.bias_age_s = 0.0  # how long the bias has been learnt for
        self.tilt_age_s = 0.0
        self.centripetal_g = 0.0  # set from outside in a turn, positive to port
        self._up = (0.0, 0.0, 1.0)
        self._speed_x = self._speed_y = 0.0  # as the rotations that would undo them
        self._last: ImuSample | None = None
        self._last_turning = _NEVER  # its time and rates, which are slow to get at by name
        self._knock_dps = _KNOCK_DPS

    @property
    def pitch_deg(self) -> float:
        x, y, z = self._up
        return degrees(atan2(x, hypot(y, z)))

    def add(self, sample: ImuSample) -> None:
        time_s, ax, ay, az, gx, gy, gz = sample
        last_s, last_gx, last_gy, last_gz = self._last_turning
        step_s, change_dps = time_s - last_s, abs(gx - last_gx)
        if step_s < _LONGEST_KNOCK_S and change_dps > self._knock_dps:
            return
        self._last, self._last_turning = sample, (time_s, gx, gy, gz)
        if step_s > _LONGEST_STEP_S:
            self.yaw_bias.add(gz, _LONGEST_STEP_S)
            self._take_tilt_from(sample)
        else:
            self._knock_dps += (_KNOCK_DPS + 10.0 * change_dps - self._knock_dps) * step_s
            self.yaw_bias.add(gz, step_s)
            self._advance(
                step_s, ax, ay, az, (gx + last_gx) * 0.5, (gy + last_gy) * 0.5, (gz + last_gz) * 0.5
            )
        _, y, z = self._up
        self.roll_deg = degrees(atan2(y, z))

    def interrupt(self) -> None:
        self._last, self._last_turning = None, _NEVER

    def start_again(self) -> None:
        """The gyro can no longer be believed: its bias has jumped, or the sensor has moved."""
        self.bias_age_s = 0.0
        self.yaw_bias = _YawBias()
        if self._last:
            self._take_tilt_from(self._last)

    def _take_tilt_from(self, sample: ImuSample) -> None:
        size = hypot(sample.ax_g, sample.ay_g, sample.az_g)
        if size > 0:
            self._up = (sample.ax_g / size, sample.ay_g / size, sample.az_g / size)
        self._speed_x = self._speed_y = self.tilt_age_s = 0.0
        if self.bias_age_s < _TILT_MEMORY_S:
            self.bias_age_s = 0.0

    def _advance(
        self, step_s: float, ax: float, ay: float, az: float, gx: float, gy: float, gz: float
    ) -> None:
        scale = step_s * _RADIANS
        turn_x = (gx - self.roll_bias_dps) * scale
        turn_y = (gy - self.pitch_bias_dps) * scale
        turn_z = (gz - self.yaw_bias.dps) * scale
        x, y, z = self._up
        dx, dy, dz = y * turn_z - z * turn_y, z * turn_x - x * turn_z, x * turn_y - y * turn_x
        x += dx + (dy * turn_z - dz * turn_y) * 0.5
        y += dy + (dz * turn_x - dx * turn_z) * 0.5
        z += dz + (dx * turn_y - dy * turn_x) * 0.5

        # Horizontal acceleration, across her and along her.
        level = sqrt(y * y + z * z) or 1.0
        across = (ay * z - az * y) / level - self.centripetal_g
        along = x * (ay * y + az * z) / level - ax * level
        if across * across + along * along > _KNOCK_G * _KNOCK_G:
            across = along = 0.0
        speed_x = self._speed_x + across * step_s
        speed_y = self._speed_y + along * step_s
        if speed_x * speed_x + speed_y * speed_y > _IMPLAUSIBLE_SPEED_GS * _IMPLAUSIBLE_SPEED_GS:
            self.start_again()
            return

        speed_gain, tilt_gain, bias_gain = self._gains(step_s)
        self._speed_x = speed_x * (1.0 - speed_gain)
        self._speed_y = speed_y * (1.0 - speed_gain)
        self.roll_bias_dps -= bias_gain * speed_x / _RADIANS
        self.pitch_bias_dps -= bias_gain * speed_y * z / level / _RADIANS
        roll, dip = tilt_gain * speed_x, tilt_gain * speed_y
        x, y, z = x - dip * level, y + z * roll + dip * x * y / level, z - y * roll + dip * x * z / level
        size = sqrt(x * x + y * y + z * z)
        self._up = (x / size, y / size, z / size)

    def _gains(self, step_s: float) -> tuple[float, float, float]:
        """Those of a least-squares fit to all the velocity so far, until the memory is full."""
        self.tilt_age_s += step_s
        if self.tilt_age_s < _TILT_MEMORY_S <= self.bias_age_s:  # after a gap the bias is still good
            n = (self.tilt_age_s + 0.5) / step_s + 1
            share = 1 / ((n + 1) * (n + 2))
            return 2 * (2 * n + 1) * share, 6 * share / step_s, 0.0
        self.bias_age_s += step_s
        known_s = self.bias_age_s + 0.5
        n = (known_s if known_s < _MEMORY_S else _MEMORY_S) / step_s + 2.0
        share = 1.0 / ((n + 1.0) * (n + 2.0) * (n + 3.0))
        each_s = share / step_s
        return (9.0 * n * (n + 1.0) + 6.0) * share, (36.0 * n + 18.0) * each_s, 60.0 * each_s / step_s
