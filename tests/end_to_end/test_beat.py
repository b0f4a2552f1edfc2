"""Each pass takes the samples of its own beat, unless a sensor keeps it waiting."""

import threading
import time
from contextlib import closing

from monitor.clock import SystemClock
from monitor.sensors.samples import LoadSample
from monitor.service import readers
from monitor.watch.pipeline import PASS_S


class Cell:
    poll_interval_s = PASS_S

    def __init__(self, read):
        self._read, self.polls = read, 0

    def poll(self, now_s):
        self.polls += 1
        self._read(self.polls)
        return [LoadSample(now_s, 0, 1.0)]

    def close(self):
        pass


def test_a_read_that_takes_a_moment_does_not_wait_for_the_next_pass(monkeypatch):
    monkeypatch.setattr(readers, "_LONGEST_WAIT_S", 5.0)  # so that a busy computer is no slow sensor
    clock = SystemClock()
    with closing(readers.Readers([Cell(lambda _: time.sleep(0.01))], clock)) as feed:
        ages_s = (clock.now_s() - sample.time_s for _ in range(100) for sample in feed.next_batch())
        prompt = (age_s for age_s in ages_s if age_s < PASS_S / 2)
        assert all(next(prompt, None) for _ in range(3))


def test_a_quick_sensor_that_blocks_is_given_up_on():
    blocked, freed = threading.Event(), threading.Event()
    cell = Cell(lambda polls: polls == 3 and (blocked.set(), freed.wait(30)))
    with closing(readers.Readers([cell], SystemClock())) as feed:
        while not blocked.is_set():
            feed.next_batch()
        feed.next_batch()
        assert (feed.next_batch(), cell.polls) == ([], 3)
    freed.set()
