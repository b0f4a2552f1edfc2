"""Which baselines stand after a restore. One that was learnt afresh on a tender boat would turn her green."""

import contextlib
import math
from pathlib import Path

from msgspec.structs import replace

from monitor.errors import InputError
from monitor.motion import learnt
from monitor.service.memory import MOTION_FILE, read_small
from monitor.setup.store import load_calibration
from monitor.watch.remembered import Memory


def with_stiffer_baselines(
    memory: Memory, backup: tuple[Path, Memory], card: tuple[Path, Memory] | None
) -> tuple[Memory, bytes | None]:
    """Each is a data folder and its memory. `card` is None if it was another boat's.

    Gives the motion file too, if it is not to be the backup's as it stands.
    """
    folder, then = backup
    restored = _learnt_in(folder)
    period_s, held, motion = restored.baseline_period_s, then.held, None
    lifts_tm = then.first_lifts_stiffness_tm
    if card:
        lifts_tm = max(lifts_tm, card[1].first_lifts_stiffness_tm, key=lambda each: (len(each), sum(each)))
        own_s, own = _learnt_in(card[0]).baseline_period_s, card[1].held
        with contextlib.suppress(InputError):
            if tested_s := load_calibration(card[0]).baseline_period_s:
                own_s, own = tested_s, Memory().held
        if _as_filed_s(own_s, own.baseline_share) < _as_filed_s(period_s, held.baseline_share):
            held, motion = own, learnt.encode(restored._replace(baseline_period_s=own_s))
    shares = {name: getattr(held, name) for name in ("baseline_share", "baseline_tested_at_share")}
    return replace(memory, first_lifts_stiffness_tm=lifts_tm, held=replace(memory.held, **shares)), motion


def _learnt_in(folder: Path) -> learnt.Learnt:
    with contextlib.suppress(OSError, InputError):
        return learnt.decode(read_small(folder / MOTION_FILE) or b"")
    return learnt.Learnt()


def _as_filed_s(period_s: float | None, share: float) -> float:
    return period_s * math.sqrt(share) if period_s else math.inf
