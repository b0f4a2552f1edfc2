"""The Boat page, on which she is described and changed, and its routes."""

import contextlib
import threading
from typing import Any, TypeVar

import msgspec
from flask import Blueprint, redirect, render_template, request
from flask.typing import ResponseReturnValue
from msgspec import Struct
from werkzeug.exceptions import TooManyRequests

from monitor._editing.edits import Edit
from monitor._editing.form import TABLES
from monitor._editing.saving import why_unwritable
from monitor._editing.shelf import MOST_UPLOAD_BYTES, Shelf, read_vessel_file, upload_ending
from monitor._editing.values import Values, read_values
from monitor.errors import InputError
from monitor.service.link import Answer
from monitor.vessel.load import is_undescribed, load_vessel
from monitor.web._review_job import Job, Unsaved
from monitor.web._uploads import save_upload, takes_upload
from monitor.web._vessel_desk import VesselDesk
from monitor.web.access import owner_only
from monitor.web.context import WebContext

_API = "/api/v1/vessel"
_Body = TypeVar("_Body", bound=Struct)


class _Review(Struct, forbid_unknown_fields=True):
    edits: list[Edit]
    afresh: bool = False


class _Save(Struct, forbid_unknown_fields=True):
    review: str
    relax: bool = False
    in_red: bool = False


class _Undo(Struct, forbid_unknown_fields=True):
    change: int | None = None


def blueprint(context: WebContext, desk: VesselDesk) -> Blueprint:
    routes = Blueprint("vessel", __name__)
    shelf = Shelf(context.data_dir)
    _add_uploads(routes, shelf)

    @routes.before_app_request
    def lead_to_the_form() -> ResponseReturnValue | None:
        starting_page = request.method == "GET" and request.path in ("/", "/setup", "/notice")
        return redirect("/vessel") if starting_page and desk.has_no_boat() else None

    @routes.app_errorhandler(Unsaved)
    def unsaved(error: Unsaved) -> ResponseReturnValue:
        return {**error.shown, "error": str(error), "needs": error.needs}, 409

    @routes.get("/vessel")
    def page() -> str:
        return render_template("vessel.html", tables=msgspec.to_builtins(list(TABLES.values())))

    @routes.get(_API)
    def described() -> Answer:
        return _described(context, shelf)

    @routes.get(f"{_API}/sensors")
    def sensors() -> Answer:
        return context.link.ask("sensors")

    @routes.post(f"{_API}/review")
    @owner_only
    def review() -> ResponseReturnValue:
        body = _body(_Review)
        return _reply(desk.review(body.edits, body.afresh))

    @routes.get(f"{_API}/review/<name>")
    def reviewed(name: str) -> ResponseReturnValue:
        return _reply(desk.job(name))

    @routes.post(f"{_API}/save")
    @owner_only
    def save() -> ResponseReturnValue:
        body = _body(_Save)
        return _reply(desk.save(body.review, body.relax, body.in_red))

    @routes.post(f"{_API}/undo")
    @owner_only
    def undo() -> ResponseReturnValue:
        return _reply(desk.undo(_body(_Undo).change))

    return routes


def _add_uploads(routes: Blueprint, shelf: Shelf) -> None:
    one_upload = threading.Lock()

    def upload(kind: str) -> Answer:
        name = request.args.get("name", "")
        upload_ending(kind, name)
        if not one_upload.acquire(blocking=False):
            raise TooManyRequests("Another file is being uploaded. Try again in a moment", retry_after=5)
        try:
            shelf.uploads_dir.mkdir(parents=True, exist_ok=True)
            save_upload(received := shelf.uploads_dir / ".arriving")
            return {"file": shelf.keep_upload(received, kind, name)}
        except OSError as error:
            raise InputError(f"The file could not be kept: {error.strerror}. Check the card") from error
        finally:
            one_upload.release()

    @routes.post(f"{_API}/table")
    @takes_upload(MOST_UPLOAD_BYTES["table"])
    def table() -> Answer:
        return upload("table")

    @routes.post(f"{_API}/mesh")
    @takes_upload(MOST_UPLOAD_BYTES["mesh"])
    def mesh() -> Answer:
        return upload("mesh")


def _body(kind: type[_Body]) -> _Body:
    try:
        return msgspec.json.decode(request.get_data().removeprefix(b"\xef\xbb\xbf") or b"{}", type=kind)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        takes = ", ".join(kind.__struct_fields__)
        raise InputError(f"The body must be a JSON object that takes {takes}: {str(error)[:200]}") from error


def _reply(job: Job) -> ResponseReturnValue:
    told = job.told()
    if told["state"] == "refused":
        return told, 409 if told["clash"] else 400
    return told, 202 if told["state"] == "working" else 200


def _described(context: WebContext, shelf: Shelf) -> Answer:
    path, problem = context.vessel_path, None
    values: Values | None = None
    with contextlib.suppress(InputError):
        values = read_values(read_vessel_file(path) or b"", path)
    if described := not is_undescribed(path):
        try:
            load_vessel(path, read_hull=False)
        except InputError as error:
            problem = str(error)
    undo: dict[str, Any] | None = None
    if record := shelf.next_to_undo():
        shown = {key: getattr(record, key) for key in ("utc_s", "text", "changes", "limits")}
        undo = {"change": record.number, **msgspec.to_builtins(shown)}
    tables = {
        table: [{"entry": name, "values": entry} for name, entry in entries.items()]
        for table, entries in (values or {}).items()
    }
    return {
        "described": described,
        "tables": tables or None,
        "problem": problem,
        "unwritable": why_unwritable(path),
        "undo": undo,
        "most_upload_bytes": MOST_UPLOAD_BYTES,
        "demo": context.demo,
    }
