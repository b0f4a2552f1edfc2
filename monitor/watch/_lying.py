"""The list and the trim that she keeps with nothing pulling on her. Pure."""

import math
from collections import deque

EVERY_S = 5.0
_LASTING_S = 120.0
_SAMPLES = round(_LASTING_S / EVERY_S)


class Lying:
    def __init__(self, before_restart: tuple[float, float] | None) -> None:
        self.lasting_deg = before_restart  # list and trim. None until she has been seen for long enough
        self._seen_deg: deque[tuple[float, float]] = deque(maxlen=_SAMPLES)
        self._seen_at_s = -math.inf

    def is_held(self, now_s: float) -> bool:
        return now_s - self._seen_at_s > _LASTING_S

    def forget(self) -> None:
        self.lasting_deg = None
        self._seen_deg.clear()

    def add(self, now_s: float, heel_deg: float, trim_deg: float) -> None:
        self._seen_at_s = now_s
        self._seen_deg.append((heel_deg, trim_deg))
        if len(self._seen_deg) == _SAMPLES:
            lists_deg, trims_deg = zip(*self._seen_deg, strict=True)
            self.lasting_deg = _mostly_deg(lists_deg), _mostly_deg(trims_deg)


def _mostly_deg(angles_deg: tuple[float, ...]) -> float:
    """As much as she has kept for three quarters of the time."""
    ordered, quarter = sorted(angles_deg), len(angles_deg) // 4
    return sorted((0.0, ordered[quarter], ordered[-1 - quarter]))[1]
