"""What any loading would do to her GM, her roll and her lifts. Pure."""

import math
from typing import NamedTuple

from monitor.stability._present_table import PresentTable

_GRAVITY_MPS2 = 9.81
_ROLL_FACTOR = 0.8  # f in GM = (f B / T)², which runs from 0.6 to 0.95
_USUAL_GM_TO_BEAM = 0.16
_GYRADIUS_TO_BEAM = (0.3, 0.4, 0.5)  # least, usual and greatest
_IMPOSSIBLE_GYRADIUS = 0.65
_ON_DECK_TO_BEAM = 0.1  # the centre of weight on deck, above it: a pound, boxes, gear and some ice
_SPREAD_TO_BEAM = 0.25  # the radius of gyration of added weight, about its own centre
_HEIGHTS_TO_DEPTH = (0.5, 2.0)  # between which weight can be added
_KB_TO_DRAUGHT = 0.6
_DIPPING_LENGTH = 0.6  # her sheer keeps the rest of her deck edge dry
_LEAST_DRY = 0.4  # so that dipping never excuses more than about a quarter of her stiffness


def possible_period_s(table: PresentTable, period_s: float, share: float) -> float:
    """A baseline far too slow for the GM in her file is not hers as filed: she was tender already."""
    if table.gm_m is None or table.gm_m <= 0:
        return period_s
    for_beam_s = math.tau * table.beam_m / math.sqrt(_GRAVITY_MPS2 * table.gm_m * share)
    return _GYRADIUS_TO_BEAM[-1] * for_beam_s if period_s > _IMPOSSIBLE_GYRADIUS * for_beam_s else period_s


def lost_to_dipping(table: PresentTable, sinkage_m: float, amplitude_deg: float) -> float:
    """The share of her stiffness that she seems to lose by rolling her deck edge under.

    Her tables answer for that already. A box keeps 3x - 2x^1.5 of her BM, where x is the share of the roll
    for which the edge is dry.
    """
    dry = min(table.deck_edge_deg(sinkage_m) / amplitude_deg, 1.0) if amplitude_deg > 0 else 1.0
    dry = max(dry, _LEAST_DRY)
    bm_m = table.kms_m[0] - _KB_TO_DRAUGHT * (table.depth_m - table.freeboard_m + sinkage_m)
    gm_m = max(table.gm_m or 0.0, _USUAL_GM_TO_BEAM * table.beam_m)
    return _DIPPING_LENGTH * max(bm_m, 0.0) * (1 - 3 * dry + 2 * math.pow(dry, 1.5)) / gm_m


class Laden(NamedTuple):
    added_t: float = 0.0
    vertical_tm: float = 0.0  # about the keel, with any free-surface moment

    def plus(self, tonnes: float, height_m: float) -> "Laden":
        return Laden(self.added_t + tonnes, self.vertical_tm + tonnes * height_m)


class Boat:
    def __init__(self, table: PresentTable, period_s: float | None) -> None:
        """`period_s` is hers with nothing added."""
        self.table, beam_m = table, table.beam_m
        by_roll_m = (_ROLL_FACTOR * beam_m / period_s) ** 2 if period_s else _USUAL_GM_TO_BEAM * beam_m
        self.baseline_gm_m = min(by_roll_m, table.gms_m[-1]) if table.gm_m is None else table.gm_m
        self.on_deck_m = table.depth_m + _ON_DECK_TO_BEAM * beam_m
        self.lowest_m, self._highest_m = (each * table.depth_m for each in _HEIGHTS_TO_DEPTH)
        self._kg_m = table.kms_m[0] - self.baseline_gm_m
        self._stiffness_tm = table.displacement_t * max(self.baseline_gm_m, 0.05)
        least_m, radius_m, greatest_m = (each * beam_m for each in _GYRADIUS_TO_BEAM)
        if period_s:
            radius_m = period_s * math.sqrt(_GRAVITY_MPS2 * max(self.baseline_gm_m, 0.0)) / math.tau
        self._inertia_tm2 = table.displacement_t * min(max(radius_m, least_m), greatest_m) ** 2

    def gm_m(self, laden: Laden) -> float:
        own_t = self.table.displacement_t
        kg_m = (own_t * self._kg_m + laden.vertical_tm) / (own_t + laden.added_t)
        return self.table.km_m(laden.added_t) - kg_m

    def lift_share(self, laden: Laden) -> float:
        return (self.table.displacement_t + laden.added_t) * self.gm_m(laden) / self._stiffness_tm

    def roll_share(self, laden: Laden) -> float:
        """Added weight slows her by its inertia too, so GM goes only roughly as 1/period²."""
        if laden.added_t <= 0:
            return self.lift_share(laden)
        height_m = min(max(laden.vertical_tm / laden.added_t, self.lowest_m), self._highest_m)
        added_tm2 = laden.added_t * (
            (height_m - self._kg_m) ** 2 + (_SPREAD_TO_BEAM * self.table.beam_m) ** 2
        )
        return self.lift_share(laden) / (1 + added_tm2 / self._inertia_tm2)
