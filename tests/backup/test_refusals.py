"""What cannot be restored changes nothing, and says why."""

import errno
import http.client
import json
import os
import random
import shutil
import socket
import zipfile
from types import SimpleNamespace

import pytest

from monitor._backup.reader import Backup
from monitor.errors import InputError
from tests.backup.cards import MANIFEST, PIN, Card, has_the_released_history, members, packed
from tests.web.served import Listening, eventually


def link(name):
    entry = zipfile.ZipInfo(name)
    entry.external_attr = 0o120777 << 16
    return entry


def bzip2(name):
    entry = zipfile.ZipInfo(name)
    entry.compress_type = zipfile.ZIP_BZIP2
    return entry


def naming(files, name):
    """Her photograph has this name."""
    photograph = f'[notice]\nphotograph = "{name}"\nphotograph_date = 2026-05-01'.encode()
    return files | {"vessel/vessel.toml": files["vessel/vessel.toml"].replace(b"[notice]", photograph)}


def without(files, name):
    return {each: content for each, content in files.items() if each != name}


def newer_log(files):
    log = files["data/log.sqlite"]
    return files | {"data/log.sqlite": log[:60] + (200).to_bytes(4) + log[64:]}


BAD = {
    "not a Heelwatch backup": lambda _: b"time_utc,zone\n",
    "cut short": lambda files: packed(files)[:-300],
    "newer Heelwatch (backup": lambda files: packed(files, version=2),
    "log in this backup is from a newer": lambda files: packed(newer_log(files)),
    "calibration in this": lambda files: packed(files | {"data/calibration.json": b'{"version": 2}'}),
    "checksum": lambda files: packed(
        files | {"data/log.sqlite": files["data/log.sqlite"][::-1]}, relist=False
    ),
    "is missing": lambda files: packed(without(files, "data/log.sqlite"), relist=False),
    "not the size": lambda files: packed(files | {"data/motion.json": bytes(500_000)}, relist=False),
    "limit of 1 MB": lambda files: packed(files | {"data/motion.json": bytes(2_000_000)}),
    "part of it cannot be read": lambda files: packed(
        files | {"x" * 200 + str(n): b"" for n in range(4500)}, relist=False
    ),
    "'vessel/../../x' could lead out": lambda files: packed(files | {"vessel/../../x": b"x"}),
    "'/x' could lead out": lambda files: packed(files | {"/x": b"x"}),
    "is a link": lambda files: packed(files | {link("vessel/tables"): b".."}),
    "unusual packing": lambda files: packed(files | {bzip2("vessel/a.csv"): b"x"}),
    "'other.csv' has no place": lambda files: packed(files | {"vessel/other.csv": b"x"}),
    "'pin.json' has no place": lambda files: packed(naming(files, "pin.json") | {"vessel/pin.json": b"x"}),
    "'../data/x' has no place": lambda files: packed(naming(files, "../data/x")),
    "no vessel file": lambda files: packed(without(files, "vessel/vessel.toml")),
    "cannot be used. cross-curves.csv": lambda files: packed(without(files, "vessel/cross-curves.csv")),
    "simulated boat": lambda files: packed(files, simulated=True),
}


@pytest.mark.parametrize("words", BAD)
def test_a_bad_backup_changes_nothing(old, backup, words):
    before = old.files()
    response = old.restore(BAD[words](members(backup)))
    assert response.status_code == 400 and words in response.json["error"]
    assert old.files() == before


def test_only_the_known_files_of_the_data_folder_are_restored(new, backup):
    assert new.restore(packed(members(backup) | {"data/owner-pin.json": b"{}"})).status_code == 200
    assert not list(new.top.rglob("owner-pin.json"))


def test_a_link_in_her_folder_is_not_followed(new, backup):
    (new.vessel.parent / "out").symlink_to(new.data)
    response = new.restore(packed(naming(members(backup), "out/x.jpg") | {"vessel/out/x.jpg": b"x"}))
    assert "link" in response.json["error"] and not (new.data / "x.jpg").exists()


def test_any_flipped_byte_is_refused_or_does_no_harm(backup, tmp_path):
    chance, files, refused = random.Random(1), members(backup), 0
    for at in [*chance.sample(range(len(backup)), 30), *range(len(backup) - 560, len(backup), 3)]:
        spoilt = bytearray(backup)
        spoilt[at] ^= 1 << chance.randrange(8)
        (tmp_path / "b.zip").write_bytes(spoilt)
        try:
            with Backup(tmp_path / "b.zip") as opened:
                opened.check()
                assert opened.manifest.files.keys() == files.keys() - {MANIFEST}
        except InputError:
            refused += 1
    assert refused > 100


def test_simulated_and_real_never_mix(new, backup, tmp_path):
    demo = Card(tmp_path / "demo", empty=True, demo=True)
    (demo.data / "simulated").touch()
    demo.used_for_a_while()
    assert demo.client.get("/api/v1/backup").json["file_name"].startswith("SIMULATED-test-boat-backup-")
    assert "real boat" in demo.restore(backup).json["error"]
    for simulated in (demo.backup(), packed(members(demo.backup()), simulated=False)):  # its log says so too
        assert "simulated boat" in new.restore(simulated).json["error"]


def test_without_room_it_is_refused(old, backup, monkeypatch):
    before = old.files()
    for free in (1000, 50_000_000 + len(backup)):  # for the upload, and then for what it unpacks to
        monkeypatch.setattr(shutil, "disk_usage", lambda _, free=free: SimpleNamespace(free=free))
        assert old.restore(backup).status_code == 507
    monkeypatch.undo()

    def full(*_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(shutil, "copyfile", full)
    assert "No space" in old.restore(backup).json["error"] and old.files() == before


@pytest.fixture
def server(new):
    listening = Listening(new.app)
    yield listening
    listening.close()


def begin(server, path, size_bytes, pin=PIN, more=""):
    """Only the headers are sent."""
    connection = socket.create_connection(("127.0.0.1", server.port), timeout=10)
    head = f"POST {path} HTTP/1.1\r\nHost: localhost\r\nX-Heelwatch-PIN: {pin}\r\n{more}"
    connection.sendall(f"{head}Content-Length: {size_bytes}\r\n\r\n".encode())
    return connection


def answer(connection):
    with connection, http.client.HTTPResponse(connection) as response:
        response.begin()
        return response.status, response.read().decode()


def test_the_server_refuses_before_any_of_the_body_has_come(new, server):
    before = new.files()
    for pin in ("", "000000"):
        assert answer(begin(server, "/api/v1/restore", 10**9, pin))[0] == 401
    code, text = answer(begin(server, "/api/v1/restore", 17 * 10**9))
    assert code == 413 and "limit of 16,000 MB" in json.loads(text)["error"]
    assert answer(begin(server, "/api/v1/catch", 200_000))[0] == 413
    assert new.files() == before


def test_a_large_upload_arrives_and_one_cut_short_leaves_nothing(new, server, backup):
    large = packed(
        naming(members(backup), "her.jpg") | {"vessel/her.jpg": random.Random(1).randbytes(900_000)}
    )
    before = new.files()
    with begin(server, "/api/v1/restore", len(large)) as connection:
        connection.sendall(large[:400_000])
        eventually(lambda: any(new.data.rglob("upload.zip")))
        assert "Another change" in answer(begin(server, "/api/v1/restore", 10))[1]
        connection.shutdown(socket.SHUT_WR)
        assert "cut short" in answer(connection)[1]
    assert new.files() == before

    connection = begin(server, "/api/v1/restore", len(large), more="Expect: 100-continue\r\n")
    assert connection.recv(100) == b"HTTP/1.1 100 Continue\r\n\r\n"
    connection.sendall(large)
    assert answer(connection)[0] == 200
    new.start()
    assert has_the_released_history(new.data)
