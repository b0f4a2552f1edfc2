"""Her baseline GM never falls by a restore."""

import msgspec
import pytest
from msgspec.structs import replace

from monitor.motion import learnt
from monitor.service.memory import load_memory
from monitor.setup.store import encode_calibration, load_calibration
from monitor.watch.remembered import Held, Memory
from tests.backup.cards import Card


def with_baseline(card, period_s, share=1.0):
    untested = replace(load_calibration(card.data), baseline_period_s=None)
    (card.data / "calibration.json").write_bytes(encode_calibration(untested))
    (card.data / "motion.json").write_bytes(learnt.encode(learnt.Learnt(None, period_s)))
    (card.data / "memory.json").write_bytes(msgspec.json.encode(Memory(held=Held(baseline_share=share))))
    return card


def baseline(card):
    stored = learnt.decode((card.data / "motion.json").read_bytes())
    return stored.baseline_period_s, load_memory(card.data).held.baseline_share


@pytest.mark.parametrize(
    ("then", "stands"), [((None,), (3.4, 1.0)), ((3.9,), (3.4, 1.0)), ((3.6, 0.8), (3.6, 0.8))]
)
def test_the_stiffer_of_the_card_s_and_the_backup_s_stands_with_its_share(tmp_path, then, stands):
    card = with_baseline(Card(tmp_path / "card"), *then)
    backup = card.backup()
    assert with_baseline(card, 3.4).restore(backup).status_code == 200
    assert baseline(card) == stands


def test_a_card_from_another_boat_gives_up_its_own(tmp_path):
    card = with_baseline(Card(tmp_path / "card"), 3.9)
    backup = card.backup()
    card.rewrite("length_m = 1", "length_m = 2")
    assert with_baseline(card, 3.4).restore(backup).status_code == 200
    assert baseline(card) == (3.9, 1.0)
