"""Her limits, for the boat as she is measured to be. None leaves her more room than her file does. Pure."""

import math
from typing import NamedTuple

from msgspec.structs import replace

from monitor.stability.freeboard import FreeboardModel
from monitor.stability.results import VesselLimits
from monitor.status.band import Band, LimitZone, by_zone, first_given
from monitor.status.limits import LimitsInForce
from monitor.watch._floors import BARE_HOOK_SHARE, RIPPLE_TRIM_DEG

_GUST_DEG = Band(3.0, 4.5)  # as much as a fresh wind heels a tender boat


class Tightening(NamedTuple):
    load_left: Band  # the share of each limit that remains
    heel_left: Band
    deeper_m: float  # by her draught, than the catch entered would put her
    weighed_t: float  # the same as a weight, once it is sure
    trim_deg: float = 0.0  # that the shares have already paid for


AS_FILED = Tightening(Band(1.0, 1.0), Band(1.0, 1.0), 0.0, 0.0)


def tightened(
    laden: LimitsInForce,
    unladen: LimitsInForce,
    limits: VesselLimits,
    by: Tightening,
    freeboard: FreeboardModel,
    aboard_t: float,
) -> LimitsInForce:
    """No limit falls below what can be told from nothing: her condition has a zone of its own for that."""

    def shrunk(now: Band, own: Band, left: Band = by.load_left, floor: Band | None = None) -> Band:
        def limit(zone: LimitZone) -> float | None:
            now_limit, own_limit = now.of(zone), own.of(zone)
            if now_limit is None or own_limit is None:
                return now_limit
            least = (floor and floor.of(zone)) or BARE_HOOK_SHARE * (own.red or own_limit)
            return min(now_limit, max(own_limit * (left.of(zone) or 0.0), least))

        return first_given(by_zone(limit))

    filed_m = freeboard.side_and_ends_m(0.0, 0.0, 0.0)
    upright_m = freeboard.side_and_ends_m(0.0, by.trim_deg, aboard_t)
    # A computed limit on freeboard only stands for a heel or a trim. Sinkage is her condition's to judge,
    # as that of entered catch is the catch limit's.
    typed = any(key.startswith("freeboard_m") for lift in limits.lifts for key in lift.typed)
    judged_m = by.deeper_m if limits.basis and limits.basis.source != "form" and not typed else 0.0

    def raised(now: Band, own: Band, shares: Band, place: int) -> Band:
        def limit(zone: LimitZone) -> float | None:
            now_m, own_m, left = now.of(zone), own.of(zone), shares.of(zone) or 0.0
            if now_m is None or own_m is None:
                return now_m
            gusty_m = freeboard.side_and_ends_m(
                _GUST_DEG.of(zone) or 0.0,
                by.trim_deg + RIPPLE_TRIM_DEG * (2 if zone == "red" else 1),
                aboard_t,
            )
            least_m = min(upright_m[place] - left * (filed_m[place] - own_m), gusty_m[place])
            # A deep boat can be stable with her side dipping in a gust, so that is only amber.
            awash_m = -math.inf if zone == "red" and not place else min(now_m, 0.0)
            return max(now_m - judged_m, awash_m, least_m) if left < 1 or judged_m else now_m

        return first_given(by_zone(limit), stricter=max)

    return replace(
        laden,
        load_t=shrunk(laden.load_t, unladen.load_t),
        each_side_load_t=shrunk(laden.each_side_load_t, unladen.each_side_load_t),
        one_side_load_t=shrunk(laden.one_side_load_t, unladen.one_side_load_t),
        heel_deg=shrunk(laden.heel_deg, unladen.heel_deg, by.heel_left, _GUST_DEG),
        freeboard_m=raised(laden.freeboard_m, unladen.freeboard_m, by.heel_left, 0),
        quarter_freeboard_m=raised(laden.quarter_freeboard_m, unladen.quarter_freeboard_m, by.load_left, 1),
    )
