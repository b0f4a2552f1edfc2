"""The running monitor spells out its figures on every third pass. Nothing else may wait for that."""

from monitor.service.alarm_loop import FIGURES_LAST_S
from tests.aboard import Aboard
from tests.logbook.voyage import table


def _lift_into_red(folder, figures_last_s):
    with Aboard(folder) as aboard:
        aboard.watch.figures_last_s = figures_last_s
        statuses = aboard.run(4)
        for load_t, seconds in ((2.5, 1.05), (3.5, 1.5)):
            aboard.world.loads_t[0] = load_t
            statuses += aboard.run(seconds)
        aboard.press()
        aboard.rig.faults[None] = "unplugged"
        statuses += aboard.run(1)
        assert aboard.ask("catch", catch_t=0.25)["catch_t"] == 0.25
    return statuses, table(aboard.data_dir, "recording", "--red", "1")


def test_only_figures_wait_and_for_two_passes_at_most(tmp_path):
    each, each_raw = _lift_into_red(tmp_path / "each", 0.0)
    fewer, fewer_raw = _lift_into_red(tmp_path / "fewer", FIGURES_LAST_S)
    assert {"green", "amber", "red"} <= {status.zone for status in each}
    for now, shown in zip(each, fewer, strict=True):
        assert (shown.zone, shown.outputs, shown.sounding) == (now.zone, now.outputs, now.sounding)
        assert len(shown.reasons) == len(now.reasons)
        assert now.time_s - shown.time_s < 0.101
    assert len({status.time_s for status in fewer}) < 0.6 * len(each)
    assert fewer_raw == each_raw != []
