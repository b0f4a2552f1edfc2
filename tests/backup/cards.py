"""Cards to back up and restore onto. release-0.1.0/ was written by commit 0a3435c, on faked hardware.

She was levelled, tared and roll-tested, took 1.5 t of catch, and made one lift into the red.
export.csv is that release's own export of her log.
"""

import csv
import hashlib
import io
import json
import shutil
import zipfile
from pathlib import Path

from monitor import _swap
from monitor._backup.contents import Contents
from monitor._backup.writer import write_backup
from monitor.web.access import PIN_HEADER
from monitor.web.app import create_app
from monitor.web.context import WebContext
from tests.aboard import Aboard
from tests.logbook.voyage import table

RELEASED = Path(__file__).with_name("release-0.1.0")
PIN = "233056"
WITH_PIN = {PIN_HEADER: PIN}
MANIFEST = "heelwatch-backup.json"


class Card:
    """Her two folders and the web application, with a watch that only answers."""

    def __init__(self, top, *, empty=False, demo=False):
        self.top, self.data, self.vessel = top, top / "data", top / "boat/vessel.toml"
        if empty:
            self.data.mkdir(parents=True)
            self.vessel.parent.mkdir()
            shutil.copy(RELEASED / "data/pin.json", self.data)
        else:
            shutil.copytree(RELEASED, top, ignore=shutil.ignore_patterns("export.csv"))
        self.zone = "fault"
        self.app = create_app(WebContext(self, self.data, self.vessel, demo=demo))
        self.client = self.app.test_client()

    def ask(self, command, **_):
        return {"zone": self.zone}

    def used_for_a_while(self):
        with Aboard(self.top) as aboard:
            aboard.run(2)
        (self.top / "vessel.toml").replace(self.vessel)
        return self

    def rewrite(self, old, new):
        text = self.vessel.read_text()
        assert old in text
        self.vessel.write_text(text.replace(old, new))

    def backup(self):
        write_backup(output := io.BytesIO(), Contents(self.data, self.vessel))
        return output.getvalue()

    def send(self, content):
        return self.client.post("/api/v1/restore", data=content, headers=WITH_PIN)

    def confirm(self, asked, **answers):
        body = {"review": asked.json["review"], **answers}
        return self.client.post("/api/v1/vessel/save", json=body, headers=WITH_PIN)

    def restore(self, content):
        response = self.send(content)
        if response.status_code == 409:
            response = self.confirm(response, relax=True)
        self.start()
        return response

    def start(self):
        _swap.finish(self.data, self.vessel.parent)

    def files(self):
        return files_in(self.top)


def files_in(top):
    passing = (".swap.lock", "swapped.json", ".swap.json.new", "pin-tries.json")
    found = (path for path in top.rglob("*") if path.is_file() and path.name not in passing)
    found = (path for path in found if "vessel-drafts" not in path.parts)  # limits that a review worked out
    return {str(path.relative_to(top)): path.read_bytes() for path in found}


def members(backup):
    with zipfile.ZipFile(io.BytesIO(backup)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def packed(files, *, relist=True, top="", **manifest):
    """A zip of these files. With `relist` its manifest is made to agree with them."""
    files = dict(files)
    listed = json.loads(files.pop(MANIFEST)) | manifest
    if relist:
        listed["files"] = {
            getattr(name, "filename", name): {
                "bytes": len(content),
                "sha256": hashlib.sha256(content).hexdigest(),
            }
            for name, content in files.items()
        }
    with zipfile.ZipFile(output := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in (files | {MANIFEST: json.dumps(listed)}).items():
            archive.writestr(top + name if top else name, content)
    return output.getvalue()


def has_the_released_history(data_dir):
    released = list(csv.DictReader((RELEASED / "export.csv").read_text("utf-8-sig").splitlines()))
    rows = [{key: row[key] for key in released[0]} for row in table(data_dir)[: len(released)]]
    return rows == released and len(table(data_dir, "events")) >= 22
