"""Who may change things: whoever gives a PIN, and phones that have given it before.

Every change needs the crew's PIN or the owner's. A route marked `owner_only` needs the owner's, if she has
one. On the page, `post` and `upload` in api.js ask for whichever the route wants.
"""

import contextlib
import math
import threading
from collections.abc import Callable
from typing import TypeVar

from flask import Blueprint, Response, current_app, g, jsonify, request
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import Forbidden, TooManyRequests, Unauthorized

from monitor.clock import Clock
from monitor.errors import InputError
from monitor.service.link import LinkDown
from monitor.web.context import WebContext
from monitor.web.guards import LOOKING
from monitor.web.pin import StoredPin, load_owner_pin, load_pin
from monitor.web.tries import OWNER_TRIES_FILE, Tries

PIN_HEADER = "X-Heelwatch-PIN"

_COOKIE = "heelwatch"
_OWNER_COOKIE = "heelwatch-owner"
# The longest that browsers allow, and an hour: an owner may sign in on the crew's tablet. Use renews both.
_COOKIE_LIFE_S = {_COOKIE: 400 * 86_400, _OWNER_COOKIE: 3600}
_CHALLENGE = WWWAuthenticate("PIN", {"header": PIN_HEADER})
_OWNER_CHALLENGE = WWWAuthenticate("PIN", {"header": PIN_HEADER, "realm": "owner"})
_UPLOAD_TYPES = ("application/octet-stream", "application/zip")

_View = TypeVar("_View", bound=Callable[..., object])


def owner_only(view: _View) -> _View:
    """Put under `@routes.post(...)` or `@routes.get(...)`. With one PIN, that PIN is the owner's too."""
    view.__dict__["owner_only"] = True
    return view


class Access:
    def __init__(self, context: WebContext, clock: Clock) -> None:
        self._context = context
        self._clock = clock
        self._tries = Tries(context.data_dir, clock.now_s())
        self._owner_tries = Tries(context.data_dir, clock.now_s(), OWNER_TRIES_FILE)
        self._one_try_at_a_time = threading.Lock()

    def require_pin(self) -> None:
        """Runs before every route, and reads only headers."""
        for_owner = getattr(current_app.view_functions.get(request.endpoint or ""), "owner_only", False)
        if request.method in LOOKING and not for_owner:
            return
        owner = self._owner(needed=for_owner)
        if owner and _remembered(owner, _OWNER_COOKIE):
            g.by_owner = for_owner
            return
        pin = "".join(request.headers.get(PIN_HEADER, "").split())
        if owner and for_owner:
            self._require_owner(owner, pin)
            g.by_owner = True
            return
        crew = self._stored()
        if _remembered(crew, _COOKIE):
            return
        if not pin:
            raise Unauthorized("This needs the crew's PIN", www_authenticate=_CHALLENGE)
        # A guess here is a guess at both, or the crew could try the owner's without limit.
        self._try(pin, [(crew, self._tries), *([(owner, self._owner_tries)] if owner else [])], _CHALLENGE)

    def blueprint(self) -> Blueprint:
        routes = Blueprint("access", __name__)

        @routes.get("/api/v1/session")
        def signed_in() -> Response:
            return jsonify(signed_in=self._stored().issued(request.cookies.get(_COOKIE, "")))

        @routes.post("/api/v1/session")
        def sign_in() -> Response:
            self.note(f"Signed in from {request.remote_addr}")
            return _remember(jsonify(signed_in=True), _COOKIE, self._stored().new_token())

        @routes.post("/api/v1/session/owner")
        @owner_only
        def sign_in_owner() -> Response:
            self.note(f"Owner signed in from {request.remote_addr}")
            return self.remember_owner(jsonify(signed_in=True))

        @routes.post("/api/v1/session/crew-only")
        def forget_owner() -> Response:
            response = jsonify(signed_in=True)
            response.delete_cookie(_OWNER_COOKIE)
            return response

        @routes.after_app_request
        def renew(response: Response) -> Response:
            changed = request.method not in LOOKING and response.status_code == 200
            if changed and "Set-Cookie" not in response.headers:
                for name in (_COOKIE, _OWNER_COOKIE) if g.get("by_owner") else (_COOKIE,):
                    if name in request.cookies:
                        _remember(response, name, request.cookies[name])
            return response

        return routes

    def remember_owner(self, response: Response) -> Response:
        if owner := self._owner(needed=False):
            _remember(response, _OWNER_COOKIE, owner.new_token())
        with contextlib.suppress(InputError):
            _remember(response, _COOKIE, load_pin(self._context.data_dir).new_token())
        return response

    def _stored(self) -> StoredPin:
        # Read each time, so that `heelwatch pin` takes effect at once.
        try:
            return load_pin(self._context.data_dir)
        except InputError as error:
            raise Forbidden(str(error)) from error

    def _owner(self, *, needed: bool) -> StoredPin | None:
        try:
            return load_owner_pin(self._context.data_dir)
        except InputError as error:
            if needed:
                raise Forbidden(str(error)) from error
            return None

    def _require_owner(self, owner: StoredPin, pin: str) -> None:
        if not pin:
            raise Unauthorized("This needs the owner's PIN", www_authenticate=_OWNER_CHALLENGE)
        self._try(pin, [(owner, self._owner_tries)], _OWNER_CHALLENGE)

    def _try(self, pin: str, locks: list[tuple[StoredPin, Tries]], challenge: WWWAuthenticate) -> None:
        """Passes if the PIN opens any lock that may be tried now. The first lock's wait is the one told."""
        address = request.remote_addr or ""
        with self._one_try_at_a_time:
            if wait_s := self._wait_s(*locks[0]):
                raise TooManyRequests(f"Too many wrong PINs. {_try_again(wait_s)}", retry_after=wait_s)
            tried = [lock for lock in locks if not self._wait_s(*lock)]
            for stored, tries in tried:
                if stored.matches(pin):
                    tries.right(address)
                    return
            for _, tries in tried:
                tries.wrong(self._clock.now_s(), address)
            wait_s = self._wait_s(*locks[0])
        wrong = "Wrong owner's PIN" if challenge is _OWNER_CHALLENGE else "Wrong PIN"
        self.note(f"{wrong} from {address}")
        raise Unauthorized(f"{wrong}. {_try_again(wait_s)}", www_authenticate=challenge)

    def _wait_s(self, stored: StoredPin, tries: Tries) -> int:
        return math.ceil(tries.wait_s(self._clock.now_s(), stored.salt))

    def note(self, text: str) -> None:
        with contextlib.suppress(LinkDown):
            self._context.link.ask("note", text=text)


def _remembered(stored: StoredPin, cookie: str) -> bool:
    # A form on another site can send the cookie from an old browser, but it cannot send these types.
    own_page = request.method in LOOKING or request.is_json or request.mimetype in _UPLOAD_TYPES
    return own_page and stored.issued(request.cookies.get(cookie, ""))


def _remember(response: Response, cookie: str, token: str) -> Response:
    response.set_cookie(cookie, token, max_age=_COOKIE_LIFE_S[cookie], httponly=True, samesite="Strict")
    return response


def _try_again(wait_s: int) -> str:
    if not wait_s:
        return "Try again"
    return f"Try again in {wait_s} s" if wait_s <= 90 else f"Try again in {math.ceil(wait_s / 60)} minutes"
