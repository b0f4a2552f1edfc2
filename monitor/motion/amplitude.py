"""How far she has rolled to each side: lately, at worst, and since the log last asked."""

from collections import deque
from math import inf

_BLOCK_S = 5.0
_RECENT_S = 30.0


class RollAmplitude:
    def __init__(self) -> None:
        self._blocks: deque[tuple[float, float, float]] = deque()  # end time, least, greatest
        self._block_end_s = -inf
        self._block = [inf, -inf]
        self._earlier = (inf, -inf)
        self._peak = [inf, -inf]
        self._untaken = [inf, -inf]

    def add(self, time_s: float, roll_deg: float) -> None:
        if time_s >= self._block_end_s:
            self._close_block(time_s)
        for extremes in (self._block, self._peak, self._untaken):
            if roll_deg < extremes[0]:
                extremes[0] = roll_deg
            if roll_deg > extremes[1]:
                extremes[1] = roll_deg

    def recent_deg(self) -> tuple[float | None, float | None]:
        """To port and to starboard, over the last half minute."""
        (least, greatest), (least_before, greatest_before) = self._block, self._earlier
        return _each_side(
            least_before if least_before < least else least,
            greatest_before if greatest_before > greatest else greatest,
        )

    def peak_deg(self) -> tuple[float | None, float | None]:
        return _each_side(*self._peak)

    def reset_peaks(self) -> None:
        self._peak = [inf, -inf]

    def take_extremes(self) -> tuple[float, float] | None:
        (least, greatest), self._untaken = self._untaken, [inf, -inf]
        return (least, greatest) if least <= greatest else None

    def _close_block(self, time_s: float) -> None:
        self._blocks.append((self._block_end_s, self._block[0], self._block[1]))
        while self._blocks and self._blocks[0][0] <= time_s - _RECENT_S + _BLOCK_S:
            self._blocks.popleft()
        self._earlier = (
            min((block[1] for block in self._blocks), default=inf),
            max((block[2] for block in self._blocks), default=-inf),
        )
        self._block = [inf, -inf]
        self._block_end_s = time_s + _BLOCK_S


def _each_side(least_deg: float, greatest_deg: float) -> tuple[float | None, float | None]:
    if least_deg > greatest_deg:
        return None, None
    return -least_deg if least_deg < 0.0 else 0.0, greatest_deg if greatest_deg > 0.0 else 0.0
