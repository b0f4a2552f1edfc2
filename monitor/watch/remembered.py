"""What the watch carries across a restart, besides its calibration and its log. Pure."""

from typing import Annotated

from msgspec import Meta, Struct

from monitor.status.limits import BestZone
from monitor.watch._bilge import UsualPumping

VERSION = 1

_Figure = Annotated[float, Meta(ge=-1e4, le=1e4)]
_Stiffness = tuple[Annotated[float, Meta(ge=0, le=10)], Annotated[float, Meta(gt=0, le=10)], _Figure | None]


class Held(Struct, frozen=True):
    """Evidence that she was worse than her file. A restart must not turn her green."""

    roll: _Stiffness | None = None  # share of her baseline, its uncertainty, and the weight aboard then
    lifts: _Stiffness | None = None
    sinkage_m: _Figure | None = None
    settling: tuple[_Figure, Annotated[float, Meta(ge=0)]] | None = None  # so many metres, in so many seconds
    zone: BestZone = "green"
    lying_deg: tuple[_Figure, _Figure] | None = None  # her lasting list and trim
    baseline_share: Annotated[float, Meta(gt=0, le=1)] = 1.0  # under 1 if she was laden when it was learnt
    baseline_tested_at_share: Annotated[float, Meta(gt=0, le=1)] = 1.0  # expected, when last put to the test


class Memory(Struct, frozen=True):
    version: int = VERSION
    catch_by_place_t: dict[str, Annotated[float, Meta(ge=0, le=1e4)]] = {}
    catch_lost: bool = False
    brightness: Annotated[float, Meta(ge=0.05, le=1)] = 1.0
    first_lifts_stiffness_tm: tuple[Annotated[float, Meta(gt=0)], ...] = ()
    moored: bool = False
    catch_asked: bool = False
    catch_age_s: Annotated[float, Meta(ge=0)] | None = None  # when this was saved
    catch_utc_s: float | None = None  # of the entry, if the clock was set
    stopped_utc_s: float | None = None  # written by a clean stop, and wiped by the next start
    held: Held = Held()
    usual_pumping: UsualPumping | None = None
