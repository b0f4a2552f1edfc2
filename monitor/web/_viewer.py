"""The history pages with no monitor behind them. It has no route that changes anything."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import flask
from werkzeug.exceptions import HTTPException
from werkzeug.wrappers import Response

from monitor.errors import InputError
from monitor.logbook._any_log import open_log_file
from monitor.web import guards
from monitor.web._comparison import comparison
from monitor.web.history import Source, routes_for


class Viewed(NamedTuple):
    path: Path
    called: str  # the name that it was given by
    boat: str
    simulated: bool


def create_viewer(logs: Sequence[Viewed]) -> flask.Flask:
    app = flask.Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = 0
    app.before_request(lambda: guards.refuse_foreign_host(()))
    app.after_request(guards.add_headers)
    # The first has the monitor's own addresses, so that programs written for those work here too.
    homes = ["", *(f"/log/{number}" for number in range(2, len(logs) + 1))]
    for number, (home, log) in enumerate(zip(homes, logs, strict=True)):
        app.register_blueprint(_routes(log, home), name=f"log{number}", url_prefix=home)
    marks = [log.simulated for log in logs]
    app.context_processor(lambda: {"viewer": True, "simulated": any(marks), "partly": not all(marks)})

    @app.get("/")
    def first_page() -> Response:
        return flask.redirect("/compare" if len(logs) > 1 else "/history")

    @app.get("/compare")
    def compare() -> str:
        tables = comparison([log.path for log in logs], flask.request.args.get("by"))
        return flask.render_template("compare.html", logs=logs, homes=homes, comparison=tables)

    app.register_error_handler(InputError, lambda error: _problem(str(error), 400))
    app.register_error_handler(HTTPException, lambda error: _problem(error.description, error.code))
    return app


def _routes(log: Viewed, home: str) -> flask.Blueprint:
    routes = routes_for(Source(lambda: open_log_file(log.path), f"--log={log.path}"))
    routes.context_processor(lambda: {"log": log, "home": home, "simulated": log.simulated, "partly": False})
    return routes


def _problem(message: str, code: int) -> flask.Response:
    accepted = flask.request.accept_mimetypes
    if accepted["text/html"] > accepted["application/json"]:
        return flask.make_response(flask.render_template("problem.html", message=message), code)
    return flask.make_response(flask.jsonify(error=message), code)
