"""What an exact roll period can tell of catch on deck and of ice, with no trim and no draught to help.

Usage: python -m benchmarks.roll_alone [FIRST_SEED COUNT]
Each hull is loaded until her deck is awash. The truth is the solver's, on her own lines.
"""

import math
import sys
from collections import defaultdict

import numpy as np
from msgspec.structs import replace

from benchmarks.hull_estimates import MEASURING_SEEDS, true_boat
from benchmarks.warning.trace import print_table
from monitor.stability._evidence import Evidence, Stiffness
from monitor.stability._laden import Boat, Laden
from monitor.stability._present import estimate
from monitor.stability.booklet_limits import all_levers
from monitor.stability.in_force import limits_in_force
from monitor.stability.levers import Weights
from monitor.stability.limits import compute_limits

_ABOVE_DECK_M = {"deck catch": 0.3, "ice": 1.8}


def turning_points(seed: int) -> dict[tuple[str, str], tuple[float, ...]]:
    """By kind of file and of weight: her true critical Hs, to the amber one, at amber and at red."""
    vessel = replace(true_boat(seed)[0], lifts=(), catch_places=())
    own = compute_limits(vessel)
    bare = compute_limits(replace(vessel, hull=None, lines=None, conditions=(), depth_m=None))
    table, zones_m = own.present, own.seastate_m
    assert table and table.gm_m and zones_m.amber and zones_m.red
    period_s = math.tau * 0.4 * table.beam_m / math.sqrt(9.81 * table.gm_m)
    boat, added_t = Boat(table, period_s), np.linspace(0, table.added_t[-1], 150)
    found = {}
    for kind, above_m in _ABOVE_DECK_M.items():
        height_m = table.depth_m + above_m
        true_m = all_levers(vessel)[0].residual(Weights.at(added_t, height_m, 0.0)).critical_seastate_m
        rolls = [Stiffness(boat.roll_share(Laden().plus(each, height_m)), 0.04) for each in added_t.tolist()]
        for file, limits in (("her lines", own), ("dimensions", bare)):
            if limits.present is None or limits_in_force(limits).best_zone != "green":
                continue
            judged = (
                estimate(limits.present, Evidence({}, period_s, None, each), zones_m, "green")
                for each in rolls
            )
            shown_m = np.array([each.seastate_m if each.differs else math.inf for each in judged])
            found[file, kind] = tuple(
                float(np.append(true_m[shown_m < zone_m], 0.0)[0]) / zones_m.amber
                for zone_m in (zones_m.amber, zones_m.red)
            )
    return found


def main() -> None:
    first, count = map(int, sys.argv[1:]) if sys.argv[1:] else MEASURING_SEEDS
    groups = defaultdict(list)
    for seed in range(first, first + count):
        for key, points in turning_points(seed).items():
            groups[key].append(points)
    rows = [
        (
            *key,
            len(each),
            *(", ".join(f"{x:.2f}" for x in zone) for zone in np.percentile(each, (10, 50, 90), 0).T),
        )
        for key, each in sorted(groups.items())
    ]
    title = "True critical Hs, to the amber one, when the lamp turns: 10th, 50th and 90th percentiles"
    print_table(title, ("file", "weight", "boats", "amber, due at 1", "red, due at 0.5"), rows)


if __name__ == "__main__":
    main()
