"""What has been seen of her present condition."""

from collections.abc import Mapping
from typing import NamedTuple


class Measured(NamedTuple):
    value: float
    uncertainty: float


class Stiffness(NamedTuple):
    """As a share of her baseline's: of 1/period², or of displacement × GM."""

    share: float
    uncertainty: float
    weighed_t: float | None = None  # what her draught showed at the time


class Evidence(NamedTuple):
    catch_by_place_t: Mapping[str, float] = {}
    baseline_period_s: float | None = None
    sinkage_m: Measured | None = None  # from the table's own condition, with nothing on the hook
    by_roll: Stiffness | None = None
    by_lifts: Stiffness | None = None
    list_deg: float = 0.0
    trim_deg: float = 0.0
    flooded: bool = False  # the weight is water
    catch_is_limited: bool = True  # her file answers for what the catch entered does to her
    baseline_share: float = 1.0  # of her stiffness as filed, that she had when the baseline was learnt
