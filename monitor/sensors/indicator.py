"""The driver for load cells whose indicators send lines of text unasked.

It writes to the port only if the vessel file names MT-SICS, which must be asked: one stray letter opens an
OpenScale's menu and stops its readings.
"""

import errno
import math
import os
from select import select

import serial

from monitor.sensors._received import Received
from monitor.sensors.frame_stream import UNREADABLE, FrameStream
from monitor.sensors.frames import Frame
from monitor.sensors.load_range import load_sample
from monitor.sensors.samples import Sample, SensorFault
from monitor.sensors.serial_port import PORT_ERRORS, SerialPort
from monitor.vessel.sensor_wiring import LoadCell

_SILENT = "sends nothing: check that its indicator is on, plugged in and set to send continuously"
_RESTARTING = "is starting again: wait a few seconds"

_STALLED_S = 1.0  # after so long between polls, nobody can say how old the waiting bytes are
_FLUSH_S = 0.075  # an adapter hands over its own backlog just after the kernel's
_QUIET_S, _QUIET_INTERVALS = 1.5, 2.5  # so that the cause is known just before the load goes stale
_SLOWEST_INTERVAL_S = 5.0
_BOOT_S = 7.0  # opening the port restarts an OpenScale, whose first line then takes 5 s
_SICS_REPEAT = b"SIR\r\n"
_ASK_AGAIN_S = 1.0
_LONGEST_BURST_FRAMES = 4
_CHUNK_BYTES = 4096
_NO_BACKLOG_BYTES = 64  # fewer have not filled any buffer, so no more are waiting
_MOST_CHUNKS = 32
_NEWEST_BYTES = 2048  # all that is parsed of a flood


class IndicatorSource:
    poll_interval_s = 0.05

    def __init__(self, cell: int, wiring: LoadCell) -> None:
        self._cell = cell
        self._wiring = wiring
        self._port = SerialPort(wiring, timeout_s=0)
        self._stream = FrameStream(wiring.xdr_name, wiring.format, wiring.unit, wiring.weight)
        self.tare = self._stream.tare
        self._received = Received()
        self._last_poll_s = self._flush_until_s = self._last_byte_s = self._last_word_s = -math.inf
        self._booted_by_s = self._asked_s = self._last_frame_s = -math.inf
        self._cause: str | None = None
        self._was_missing = False

    @property
    def description(self) -> str:
        return f"indicator on {self._wiring.port} at {self._wiring.baud} baud"

    @property
    def notice(self) -> str | None:
        return self._stream.notice

    def poll(self, now_s: float) -> list[Sample]:
        was_open = self._port.serial is not None
        port = self._port.open_if_due(now_s)
        if port is None:
            self._was_missing = True
            return [SensorFault(now_s, self._cell, self._port.cause)]
        if not was_open:
            self._booted_by_s, self._received = now_s + _BOOT_S, Received()
        if now_s - self._last_poll_s > _STALLED_S:
            self._stream.restart()
            self._flush_until_s = now_s + _FLUSH_S
            self._last_word_s = now_s
        last_poll_s, self._last_poll_s = self._last_poll_s, now_s
        try:
            data = _drain(port.fileno())
            self._ask_if_needed(now_s, port)
        except PORT_ERRORS:
            return self._lose(now_s)
        if data and now_s >= self._flush_until_s:
            self._last_byte_s = now_s
            self._received.add(data)
            if frame := self._newest(now_s, data, after_pause=self._last_frame_s < last_poll_s):
                self._last_word_s = self._last_frame_s = now_s
                self._booted_by_s, self._received = -math.inf, Received()
                return [load_sample(now_s, self._cell, frame, self._wiring.capacity_t)]
        return self._why_no_load(now_s)

    def _why_no_load(self, now_s: float) -> list[Sample]:
        quiet_s = max(_QUIET_S, _QUIET_INTERVALS * min(self._stream.interval_s or 0, _SLOWEST_INTERVAL_S))
        if now_s - self._last_word_s < quiet_s:
            return []
        # Silence alone is no reason to reopen: that restarts an Arduino, and some tare a hanging load.
        if self._port.replaced():
            return self._lose(now_s)
        understood = self._cause not in (None, UNREADABLE)
        if now_s < self._booted_by_s and not understood and self._received.may_be_a_banner:
            return [SensorFault(now_s, self._cell, _RESTARTING)] if self._was_missing else []
        self._last_word_s = now_s
        if now_s - self._last_byte_s >= quiet_s:
            return [SensorFault(now_s, self._cell, _SILENT)]
        cause = self._cause if self._cause and understood else f"{UNREADABLE}. {self._received.shown()}"
        return [SensorFault(now_s, self._cell, cause)]

    def _ask_if_needed(self, now_s: float, port: serial.Serial) -> None:
        if (
            self._wiring.format == "mt-sics"
            and now_s - max(self._asked_s, self._last_frame_s) >= _ASK_AGAIN_S
        ):
            self._asked_s = now_s
            port.write(_SICS_REPEAT)

    def close(self) -> None:
        self._port.close()
        self._last_poll_s = -math.inf

    def _lose(self, now_s: float) -> list[Sample]:
        self._port.lose(now_s)
        self._was_missing, self._cause = True, None
        self._last_poll_s = -math.inf
        return [SensorFault(now_s, self._cell, self._port.cause)]

    def _newest(self, now_s: float, data: bytes, after_pause: bool) -> Frame | None:
        if len(data) > _NEWEST_BYTES:
            self._stream.skip()
        frames = self._stream.feed(now_s, data[-_NEWEST_BYTES:])
        if said := [frame for frame in frames if frame.kind != "aside"]:
            self._cause = None
            # Lines that are sent together are equally new, so the worst of them counts.
            together = after_pause and len(said) <= _LONGEST_BURST_FRAMES
            return max(reversed(said), key=_badness) if together else said[-1]
        for frame in reversed(frames):
            if self._cause in (None, UNREADABLE):  # a whole frame says more than the chatter round it
                self._cause = frame.cause
        return None


def _badness(frame: Frame) -> tuple[bool, bool, float]:
    return frame.kind == "overload", frame.kind == "fault", frame.load_t or 0.0


def _drain(descriptor: int) -> bytes:
    """pyserial's own `read` costs several times as much, and mostly there is nothing to read."""
    data = b""
    for _ in range(_MOST_CHUNKS):
        if not select((descriptor,), (), (), 0)[0]:
            break
        try:
            chunk = os.read(descriptor, _CHUNK_BYTES)
        except BlockingIOError:
            break
        if not chunk:
            raise OSError(errno.EIO, "a port that has been unplugged is always ready, with nothing")
        data += chunk
        if len(chunk) < _NO_BACKLOG_BYTES:
            break
    return data
