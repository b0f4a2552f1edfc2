"""Whether a sensor's last good reading is recent enough to count, and if not, why. Pure."""

import math
from collections import deque

from monitor.status.values import SensorStatus
from monitor.watch.kernel import STARTING_S


class Freshness:
    def __init__(self, start_s: float, stale_s: float, longest_interval_s: float) -> None:
        self.stale_s = self._least_stale_s = stale_s
        self.interval_s: float | None = None
        self.good_at_s: float | None = None
        self._longest_interval_s = longest_interval_s
        self._expected_by_s = start_s + STARTING_S
        self._heard_at_s: float | None = None
        self._gaps_s: deque[float] = deque(maxlen=9)
        self._cause: str | None = None

    def heard(self, time_s: float) -> None:
        """A sample came, good or not. Its own interval is learnt from these."""
        if self._heard_at_s is not None and time_s > self._heard_at_s:
            self._gaps_s.append(time_s - self._heard_at_s)
            self.interval_s = interval_s = sorted(self._gaps_s)[(len(self._gaps_s) - 1) // 2]
            self.stale_s = self._least_stale_s
            if 3.0 * interval_s > self.stale_s:
                self.stale_s = max(self.stale_s, 3 * min(interval_s, self._longest_interval_s))
        self._heard_at_s = time_s

    def good(self, time_s: float) -> None:
        self.good_at_s, self._cause = time_s, None

    def bad(self, time_s: float, cause: str) -> None:
        self._cause = cause
        # A sensor that is known to be failing is not waited for any longer than a working one.
        self._expected_by_s = min(self._expected_by_s, time_s + self.stale_s + 0.5)

    def interrupted(self, time_s: float, cause: str) -> None:
        """The driver got nothing. The gap that this leaves must not stretch the stale time."""
        self._heard_at_s = None
        self.bad(time_s, cause)

    def age_s(self, now_s: float) -> float:
        return math.inf if self.good_at_s is None else now_s - self.good_at_s

    def is_fresh(self, now_s: float) -> bool:
        return self.good_at_s is not None and now_s - self.good_at_s <= self.stale_s

    def failure(self, now_s: float) -> str | None:
        """None while it is fresh, and while its first reading is still awaited."""
        if self.good_at_s is None:
            return None if now_s < self._expected_by_s else self._cause or "has not reported: check its cable"
        return None if self.is_fresh(now_s) else self._cause or "has stopped reporting: check its cable"


def health(
    now_s: float, name: str, freshness: Freshness, cause: str | None, load_t: float | None = None
) -> SensorStatus:
    fresh = freshness.is_fresh(now_s)
    age_s = None if freshness.good_at_s is None else now_s - freshness.good_at_s
    rate_hz = 1.0 / freshness.interval_s if fresh and freshness.interval_s else None
    return SensorStatus(name, "", fresh and cause is None, cause, age_s, rate_hz, load_t)
