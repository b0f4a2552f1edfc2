"""Is something hanging from her, or pulling on her? Then her rolling is not her own."""

from collections import deque

from monitor.motion._segment import SEGMENT_S, Segment
from monitor.motion.spectra import EVERY_S

_TONNES_TO_BEAM_CUBED = 0.45  # a usual fishing boat's displacement
_LIGHT_T = 0.1  # whatever her size
_LIGHT_SHARE = 0.01  # of her displacement, over a segment; and twice this for a moment
_SUDDEN_HEEL_DEG, _SUDDEN_TRIM_DEG = 2.5, 0.3
_REST_FOLLOWS_S = 90.0
_LASTING_S = 300.0
_LOADING_S = 900.0  # after one change has lasted, more are expected


class Burden:
    def __init__(self, beam_m: float | None) -> None:
        self._displacement_t = _TONNES_TO_BEAM_CUBED * beam_m**3 if beam_m else _LIGHT_T / _LIGHT_SHARE
        self._light_t = max(_LIGHT_SHARE * self._displacement_t, _LIGHT_T)
        self._sum_t = self._most_t = 0.0
        self._count = 0
        self._loads_t: deque[tuple[float, float]] = deque(maxlen=round(SEGMENT_S / EVERY_S))
        self._rest_deg: tuple[float, float] | None = None
        self._away_s = self._loading_s = 0.0
        self.share: float | None = None  # of her displacement, that hung during the last segment, if weighed
        self.heavy = False

    def note_load(self, load_t: float) -> None:
        self._sum_t += load_t
        self._count += 1
        if load_t > self._most_t:
            self._most_t = load_t

    def weigh(self) -> None:
        """Once for each segment."""
        weighed = self._count > 0
        self._loads_t.append((max(self._sum_t / max(self._count, 1), 0.0), self._most_t))
        self._sum_t, self._most_t, self._count = 0.0, 0.0, 0
        means_t, mosts_t = zip(*self._loads_t, strict=True)
        mean_t = sum(means_t) / len(means_t)
        self.share = mean_t / self._displacement_t if weighed else None
        self.heavy = mean_t > self._light_t or max(mosts_t) > 2 * self._light_t

    def shows_in(self, segment: Segment) -> bool:
        """With no load cell, a lift shows as a sudden heel or stern trim. One that lasts is a list."""
        heel_deg, trim_deg = self._rest_deg or (segment.heel_deg, segment.trim_deg)
        heeled = min(abs(segment.heel_deg - heel_deg), abs(segment.heel_deg)) > _SUDDEN_HEEL_DEG
        away = self.share is None and (heeled or segment.trim_deg - trim_deg > _SUDDEN_TRIM_DEG)
        self._away_s = self._away_s + EVERY_S if away else 0.0
        self._loading_s -= EVERY_S
        if away:
            if self._away_s <= _LASTING_S and self._loading_s <= 0:
                return True
            if self._loading_s <= 0:
                self._loading_s = _LOADING_S
        share = 1.0 if away else EVERY_S / _REST_FOLLOWS_S
        heel_deg += share * (segment.heel_deg - heel_deg)
        self._rest_deg = heel_deg, trim_deg + share * (segment.trim_deg - trim_deg)
        return False
