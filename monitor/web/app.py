"""The Flask application: the guards, then each group of routes."""

import functools

from flask import Flask, Response, jsonify, make_response, render_template, request
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from monitor._editing.mirror import stamp
from monitor.clock import Clock, SystemClock
from monitor.errors import InputError
from monitor.service.link import LinkDown
from monitor.storage import is_demo_folder
from monitor.vessel.load import load_vessel
from monitor.web import (
    _backups,
    _keys,
    _languages,
    _uploads,
    _vessel,
    commands,
    guards,
    history,
    notice,
    setup,
)
from monitor.web._vessel_desk import VesselDesk
from monitor.web.access import Access
from monitor.web.context import WebContext
from monitor.web.feed import StatusFeed

MAX_BODY_BYTES = 16_384


def create_app(context: WebContext, clock: Clock | None = None) -> Flask:
    clock = clock or SystemClock()
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = MAX_BODY_BYTES
    access = Access(context, clock)
    desk = VesselDesk(context)
    feed = app.extensions["feed"] = StatusFeed(context.link, clock)

    @app.before_request
    def guard() -> None:
        guards.refuse_foreign_host(context.allowed_hosts)
        guards.refuse_cross_site()
        access.require_pin()
        if not _uploads.admit(context.data_dir) and (request.content_length or 0) > MAX_BODY_BYTES:
            raise RequestEntityTooLarge(f"The body is larger than the limit of {MAX_BODY_BYTES} bytes")

    @app.after_request
    def finish(response: Response) -> Response:
        if request.method not in guards.LOOKING and response.status_code == 200:
            feed.expire()
        return guards.add_headers(response)

    @functools.lru_cache(maxsize=1)
    def units(_as_of: str) -> str:
        try:
            return load_vessel(context.vessel_path, read_hull=False).units
        except InputError:
            return "metric"

    app.context_processor(lambda: {"units": units(stamp(context.vessel_path)), **_languages.for_templates()})
    app.context_processor(lambda: {"simulated": context.demo or is_demo_folder(context.data_dir)})
    app.after_request(_languages.remember)
    app.register_error_handler(InputError, lambda error: _problem(str(error), 400))
    app.register_error_handler(LinkDown, lambda error: _problem(str(error), 503))
    app.register_error_handler(HTTPException, _refusal)

    app.register_blueprint(access.blueprint())
    app.register_blueprint(_keys.blueprint(context, access))
    app.register_blueprint(_backups.blueprint(context, desk))
    app.register_blueprint(_uploads.blueprint(context.data_dir))
    app.register_blueprint(commands.blueprint(context, feed))
    for page in (history, notice, setup):
        app.register_blueprint(page.blueprint(context))
    app.register_blueprint(_vessel.blueprint(context, desk))
    return app


def _refusal(error: HTTPException) -> Response:
    response = _problem(error.description or error.name, error.code or 500)
    response.headers.extend((name, value) for name, value in error.get_headers() if name != "Content-Type")
    return response


def _problem(message: str, code: int) -> Response:
    """JSON for programs, and a page for a person who followed a link."""
    accepted = request.accept_mimetypes
    if request.method == "GET" and accepted["text/html"] > accepted["application/json"]:
        return make_response(render_template("problem.html", message=message), code)
    return make_response(jsonify(error=message), code)
