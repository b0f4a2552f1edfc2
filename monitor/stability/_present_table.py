"""Deakin's measure for any weight, GM, trim and list, as a table that the alarm loop can read. Pure."""

import bisect
import math
from collections.abc import Sequence

from msgspec import Struct

from monitor.vessel.booklet import interpolate

TRIMS_DEG = (0.0, 1.5, 4.0)
LISTS_DEG = (0.0, 6.0, 15.0)

Grid = tuple[tuple[tuple[float, ...], ...], ...]


class Stowed(Struct, frozen=True):
    height_m: float
    free_surface_tm: float
    aft_m: float  # of amidships


class PresentTable(Struct, frozen=True, kw_only=True):
    """Weights are added to her first condition, or to the one that her heel test found."""

    displacement_t: float
    displacement_error_t: float
    gm_m: float | None  # None: she has no stability data, and the hull is only a usual one of her size
    weakest_seastate_m: float | None  # of the conditions that her limits were worked out for
    beam_m: float
    length_m: float
    depth_m: float
    freeboard_m: float
    flotation_from_stern_m: float
    sensor_depth_m: float | None  # over her draught sensor. None: her draught is not known
    trim_tm_per_deg: float
    places: dict[str, Stowed]

    added_t: tuple[float, ...]
    sinkages_m: tuple[float, ...]  # this and the next, for each of added_t
    kms_m: tuple[float, ...]
    gms_m: tuple[float, ...]
    by_trim_m: Grid  # critical Hs, by added_t, gms_m and TRIMS_DEG
    by_list_m: Grid  # the same, by LISTS_DEG

    @property
    def sinkage_m_per_t(self) -> float:
        """At her own waterline."""
        return self.sinkages_m[1] / self.added_t[1]

    def deck_edge_deg(self, sinkage_m: float) -> float:
        return math.degrees(math.atan2(max(self.freeboard_m - sinkage_m, 0.0), self.beam_m / 2))

    def km_m(self, added_t: float) -> float:
        return interpolate(added_t, self.added_t, self.kms_m)

    def tonnes_for(self, sinkage_m: float) -> float:
        """Beyond either end, her waterplane is taken to stay as it is."""
        low, share = _between(sinkage_m, self.sinkages_m, bounded=False)
        return self.added_t[low] + share * (self.added_t[low + 1] - self.added_t[low])

    def seastate_m(self, added_t: float, gm_m: float, trim_deg: float = 0.0, list_deg: float = 0.0) -> float:
        """0 beyond the greatest weight: nothing is extrapolated."""
        if added_t > self.added_t[-1]:
            return 0.0
        row, column = _between(added_t, self.added_t), _between(gm_m, self.gms_m)
        trimmed_m = _look_up(self.by_trim_m, row, column, _between(trim_deg, TRIMS_DEG))
        if not list_deg:
            return trimmed_m
        upright_m = _look_up(self.by_list_m, row, column, (0, 0.0))
        listed_m = _look_up(self.by_list_m, row, column, _between(abs(list_deg), LISTS_DEG))
        return trimmed_m * listed_m / upright_m if upright_m else 0.0


def _between(value: float, steps: Sequence[float], bounded: bool = True) -> tuple[int, float]:
    low = min(max(bisect.bisect_left(steps, value), 1), len(steps) - 1) - 1
    share = (value - steps[low]) / (steps[low + 1] - steps[low])
    return low, min(max(share, 0.0), 1.0) if bounded else share


def _look_up(grid: Grid, *places: tuple[int, float]) -> float:
    (i, down), (j, across), (k, deep) = places
    return sum(
        row_share * share * (cell[k] + deep * (cell[k + 1] - cell[k]))
        for row, row_share in ((grid[i], 1 - down), (grid[i + 1], down))
        for cell, share in ((row[j], 1 - across), (row[j + 1], across))
    )
