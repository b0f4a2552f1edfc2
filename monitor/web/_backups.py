"""Downloading a backup and restoring one. What does the work is loaded only when it is asked for."""

import contextlib
import subprocess
import sys
import threading
from collections.abc import Generator
from itertools import chain
from typing import TYPE_CHECKING

import msgspec
from flask import Blueprint, Response, render_template
from werkzeug.exceptions import ServiceUnavailable

from monitor import _swap
from monitor._backup.manifest import MOST_BYTES
from monitor._editing.form import TABLES
from monitor.errors import InputError
from monitor.reports._file_names import disposition
from monitor.service.link import Answer
from monitor.web._review_job import Unsaved
from monitor.web._uploads import takes_upload
from monitor.web._vessel_desk import VesselDesk
from monitor.web.access import owner_only
from monitor.web.context import WebContext

if TYPE_CHECKING:
    from monitor.web._restoring import Restoring

_PIECE_BYTES = 65_536


def blueprint(context: WebContext, desk: VesselDesk) -> Blueprint:
    routes = Blueprint("backups", __name__)
    one_at_a_time = threading.Lock()
    waiting: list[Restoring] = []

    @routes.get("/setup/backup")
    def page() -> str:
        return render_template("backup.html", tables=msgspec.to_builtins(list(TABLES.values())))

    @routes.get("/api/v1/backup")
    def about() -> Answer:
        from monitor._backup.contents import Contents

        contents = Contents(context.data_dir, context.vessel_path, context.demo)
        return {
            "boat": contents.boat or None,
            "file_name": contents.file_name,
            "log_bytes": sum(log.stat().st_size for log in contents.logs.values()),
            "warning": contents.warning,
            "most_bytes": MOST_BYTES,
            "restoring": _swap.committed(context.data_dir) is not None,
        }

    @routes.get("/api/v1/backup.zip")
    @owner_only
    def download() -> Response:
        file_name = about()["file_name"]
        with contextlib.ExitStack() as held:
            if not one_at_a_time.acquire(blocking=False):
                raise ServiceUnavailable("A backup is being downloaded. Try again after it", retry_after=30)
            held.callback(one_at_a_time.release)
            pieces = held.enter_context(contextlib.closing(_backup_pieces(context)))
            response = Response(chain([next(pieces)], pieces), mimetype="application/zip")
            response.call_on_close(held.pop_all().close)
        response.headers["Content-Disposition"] = disposition("attachment", file_name)
        return response

    @routes.post("/api/v1/restore")
    @takes_upload(MOST_BYTES)
    def restore() -> Answer:
        from monitor.web._restoring import Restoring

        cancel()
        restoring = Restoring(context, desk)
        try:
            return restoring.receive()
        except Unsaved:
            waiting.append(restoring)
            raise
        except OSError as error:
            raise InputError(f"The backup cannot be put on the card: {error.strerror}") from error

    @routes.post("/api/v1/restore/cancel")
    @owner_only
    def cancel() -> Answer:
        with contextlib.suppress(IndexError):
            while True:
                waiting.pop().let_go()
        return {}

    return routes


def _backup_pieces(context: WebContext) -> Generator[bytes, None, None]:
    arguments = map(str, (context.data_dir, context.vessel_path, context.demo))
    command = [sys.executable, "-P", "-m", "monitor._backup", *arguments]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as job:
        assert job.stdout is not None
        try:
            while piece := job.stdout.read(_PIECE_BYTES):
                yield piece
            # Once the download has begun this breaks it off, so that no browser calls it complete.
            if job.wait():
                raise ServiceUnavailable("The backup could not be made. The card may be failing")
        finally:
            job.kill()
