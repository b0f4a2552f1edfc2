import pytest

from monitor import limits_cache
from tests.backup.cards import Card
from tests.editing.owned import review_here

_solved = {}


@pytest.fixture(autouse=True)
def quick_reviews(monkeypatch):
    """In this process, with each boat solved once."""
    rebuild = limits_cache.rebuild

    def once(path, folder, test):
        if (key := (path.read_bytes(), test)) not in _solved:
            _solved[key] = rebuild(path, folder, test)
        return _solved[key]

    monkeypatch.setattr(limits_cache, "rebuild", once)
    monkeypatch.setattr("monitor.web._vessel_desk.ask_for_review", review_here)


@pytest.fixture
def old(tmp_path):
    return Card(tmp_path / "old")


@pytest.fixture
def new(tmp_path):
    return Card(tmp_path / "new", empty=True)


@pytest.fixture
def typed(new):
    """With typed limits: her derrick is red at 3 t."""
    return new.used_for_a_while()


@pytest.fixture(scope="session")
def backup(tmp_path_factory):
    return Card(tmp_path_factory.mktemp("backup") / "card").backup()
