"""The boat as she is measured to be, and the water inside her."""

from typing import Literal

from msgspec import Struct

from monitor.status.limits import BestZone

Evidence = Literal["catch", "roll period", "lifts", "list", "trim", "draught"]


class PresentCondition(Struct, frozen=True, kw_only=True):
    """With nothing on the hook. None means unknown, and each uncertainty is one standard deviation."""

    zone: BestZone = "green"
    displacement_t: float | None = None
    displacement_uncertainty_t: float | None = None
    unentered_t: float = 0.0  # more aboard than her file and the catch entered account for
    trim_deg: float | None = None  # this and the next have lasted some minutes
    list_deg: float | None = None
    gm_m: float | None = None
    gm_uncertainty_m: float | None = None
    gm_measured: bool = False  # by her roll or lifts. Otherwise it follows from her file and what is aboard
    baseline_gm_m: float | None = None
    critical_seastate_m: float | None = None  # by Deakin's measure
    evidence: tuple[Evidence, ...] = ()  # what it rests on, besides her file
    held: bool = False  # some evidence has faded, and its last worse value stands


class BilgeStatus(Struct, frozen=True):
    """None: that signal is not fitted, or is not known."""

    name: str
    high: bool | None = None
    pump_running: bool | None = None
    level_m: float | None = None
    pump_share: float | None = None  # of the last hour
    usual_pump_share: float | None = None
