"""Reads each sensor on a thread of its own, so that a blocked bus can never hold up a lamp."""

import logging
import threading
import time
from collections import deque
from collections.abc import Sequence
from typing import Protocol

from monitor.clock import Clock
from monitor.motion._scalar import greater
from monitor.sensors.samples import Sample, SensorFault, Source
from monitor.watch.pipeline import PASS_S

_MOST_WAITING_SAMPLES = 1024
_CLOSES_WITHIN_S = 1.0
# Beats are whole microseconds from the start, which add up exactly. Seconds would drift apart over the weeks.
_PASS_US, _AFTER_A_BUG_US = round(PASS_S * 1e6, 0), 1e6
_LOOK_EVERY_S = 0.001  # the inclinometer's read takes nearly two of these on a Pi's bus
_LONGEST_WAIT_S = 0.005


class Feed(Protocol):
    def next_batch(self) -> list[Sample]:
        """Waits until the alarm loop's next pass is due, and gives the samples since the last."""

    def close(self) -> None: ...


class Readers:
    """All keep to one beat. Each pass waits for the polls of its own beat, or they would wait for the next.

    It waits only briefly, and not at all for a sensor whose last poll was slow, such as one on Modbus.
    """

    def __init__(self, sources: Sequence[Source], clock: Clock) -> None:
        """The inclinometer comes first, then each load cell, then the sensors that make their own faults."""
        self._clock = clock
        self._waiting: deque[Sample] = deque(maxlen=_MOST_WAITING_SAMPLES)
        self._closed = False
        self._start_s = clock.now_s()
        self._beat_us = 0.0
        self._threads: dict[int, threading.Thread] = {}  # by the id of its source
        self._awaited_us: dict[int, float | None] = {}  # likewise: the beat of the poll that it owes
        self._batches = 0
        self.read_all(sources)

    def read_all(self, sources: Sequence[Source]) -> None:
        """Starts those that are not being read already."""
        for place, source in enumerate(sources):
            if id(source) not in self._threads:
                arguments = (source, place - 1 if place else None)
                thread = threading.Thread(target=self._read, args=arguments, name="sensor", daemon=True)
                self._threads[id(source)] = thread
                thread.start()

    def keep_only(self, sources: Sequence[Source]) -> None:
        """From another thread. Afterwards no sample of the rest can be taken for another sensor's."""
        ended = [self._threads.pop(key) for key in self._threads.keys() - set(map(id, sources))]
        for thread in ended:
            thread.join(_CLOSES_WITHIN_S)
        drained_at = self._batches + 2
        while ended and self._batches < drained_at and not self._closed:
            time.sleep(PASS_S / 2)

    def next_batch(self) -> list[Sample]:
        now_s = self._clock.now_s()
        self._beat_us = beat_us = self._next_beat_us(self._beat_us, _PASS_US, now_s)
        beat_s = self._start_s + beat_us * 1e-6
        time.sleep(greater(beat_s + _LOOK_EVERY_S - now_s, 0.0))
        while beat_us in self._awaited_us.values() and self._clock.now_s() < beat_s + _LONGEST_WAIT_S:
            time.sleep(_LOOK_EVERY_S)
        self._batches += 1
        return [self._waiting.popleft() for _ in range(len(self._waiting))]

    def close(self) -> None:
        self._closed = True

    def _next_beat_us(self, last_us: float, interval_us: float, now_s: float) -> float:
        """After a hold-up it is due at once, and the beats that were missed are skipped."""
        since_us = (now_s - self._start_s) * 1e6 - last_us
        return last_us + (interval_us if since_us < interval_us else since_us // interval_us * interval_us)

    def _read(self, source: Source, cell: int | None) -> None:
        key, clock = id(source), self._clock
        beat_us = (clock.now_s() - self._start_s) // PASS_S * _PASS_US
        while not self._closed and key in self._threads:
            now_s = clock.now_s()
            try:
                samples = source.poll(now_s)
            except Exception as error:
                logging.exception("A sensor's driver failed")
                now_s, cause = clock.now_s(), f"cannot be read: {error!r}"
                own_fault = getattr(source, "fault", None)
                samples = [own_fault(now_s, cause) if own_fault else SensorFault(now_s, cell, cause)]
                beat_us += _AFTER_A_BUG_US
            if key in self._threads:
                self._waiting.extend(samples)
            polled_s, interval_us = clock.now_s(), (source.poll_interval_s * 1e6 + 0.5) // 1.0
            beat_us = self._next_beat_us(beat_us, interval_us, polled_s)
            self._awaited_us[key] = beat_us if polled_s - now_s < _LONGEST_WAIT_S else None
            time.sleep(greater(self._start_s + beat_us * 1e-6 - polled_s, 0.0))
        self._awaited_us.pop(key, None)
        source.close()
