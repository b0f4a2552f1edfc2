"""A deep boat that rolls her deck edge under shows a ripple of heel, of up to half her roll. Pure.

Limits that her condition has tightened lie within that ripple, so against them a heel must outlast a roll
to one side. Those of her file never wait.
"""

from collections import deque

_LASTING_S = 3.0


class Dipping:
    def __init__(self) -> None:
        self._heels_deg: deque[tuple[float, float]] = deque()

    def lasting_deg(self, now_s: float, heel_deg: float) -> float:
        """Called on each pass while she dips."""
        heels_deg = self._heels_deg
        heels_deg.append((now_s, heel_deg))
        while now_s - heels_deg[0][0] > _LASTING_S:
            heels_deg.popleft()
        seen_deg = [each for _, each in heels_deg]
        return max(min(seen_deg), 0.0) if heel_deg > 0 else min(max(seen_deg), 0.0)
