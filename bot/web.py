"""The routes, as a WSGI application: /slack/events, /healthz, /metrics and /guest/."""

import json
from collections.abc import Callable, Iterable
from http import HTTPStatus
from typing import Protocol
from wsgiref.types import StartResponse, WSGIEnvironment

from prometheus_client import CONTENT_TYPE_LATEST, generate_latest
from slack_bolt import BoltRequest, BoltResponse
from slack_sdk.signature import SignatureVerifier

from bot import backlog
from bot.context import Context
from core import limits

Response = tuple[int, str, bytes]


class Served(Protocol):
    """What the routes need of the bot."""

    ctx: Context

    def dispatch(self, request: BoltRequest) -> BoltResponse: ...
    def health(self) -> dict[str, bool]: ...
    def measure_queue(self) -> None: ...


class Routes:
    def __init__(self, convener: Served) -> None:
        self._convener = convener
        self._routes: dict[str, tuple[str, Callable[[WSGIEnvironment], Response]]] = {
            "/healthz": ("GET", self._health),
            "/healthz/backlog": ("GET", self._backlog),
            "/metrics": ("GET", self._metrics),
        }
        settings = convener.ctx.settings
        if not settings.app_token:
            self._verifier = SignatureVerifier(settings.signing_secret)
            self._routes["/slack/events"] = ("POST", self._slack)
        self._guests = None
        if settings.public_url:
            from bot.guest_page.routes import GuestRoutes  # only now, since it loads Jinja2

            self._guests = GuestRoutes(convener.ctx)

    def __call__(self, environ: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
        if self._guests and self._guests.has(environ["PATH_INFO"]):
            return self._guests(environ, start)
        method, route = self._routes.get(environ["PATH_INFO"], (None, None))
        if route is None:
            status, kind, body = _refuse(HTTPStatus.NOT_FOUND)
        elif environ["REQUEST_METHOD"] != method:
            status, kind, body = _refuse(HTTPStatus.METHOD_NOT_ALLOWED)
        else:
            status, kind, body = route(environ)
        headers = [("Content-Type", kind), ("Content-Length", str(len(body)))]
        start(f"{status} {HTTPStatus(status).phrase}", headers)
        return [body]

    def _slack(self, environ: WSGIEnvironment) -> Response:
        body = environ["wsgi.input"].read(limits.REQUEST_BYTES + 1)
        if len(body) > limits.REQUEST_BYTES:
            return _refuse(HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
        if not self._is_signed(environ, body):
            return _refuse(HTTPStatus.UNAUTHORIZED)
        try:
            headers = {"content-type": environ.get("CONTENT_TYPE", "")}
            request = BoltRequest(body=body.decode(errors="replace"), headers=dict(headers))
            response = self._convener.dispatch(request)
        except (ValueError, TypeError, AttributeError, LookupError, RecursionError):
            # Bolt could not tell what it is. A listener's own faults never come this far.
            return _refuse(HTTPStatus.BAD_REQUEST)
        kind = response.first_headers().get("content-type", "text/plain")
        return response.status, kind, response.body.encode()

    def _is_signed(self, environ: WSGIEnvironment, body: bytes) -> bool:
        """Checked before anything is parsed. Bolt parses first, and answers 500 to a bad stamp."""
        stamp = environ.get("HTTP_X_SLACK_REQUEST_TIMESTAMP", "")
        try:
            return self._verifier.is_valid(body, stamp, environ.get("HTTP_X_SLACK_SIGNATURE", ""))
        except (ValueError, TypeError, OverflowError):
            return False

    def _health(self, _environ: WSGIEnvironment) -> Response:
        """A backlog is shown but does not fail it, since a restart would only add to one."""
        checks = self._convener.health()
        late = backlog.troubles(self._convener.ctx) if checks["database"] else []
        return _verdict(all(checks.values()), checks | ({"backlog": late} if late else {}))

    def _backlog(self, _environ: WSGIEnvironment) -> Response:
        late = backlog.troubles(self._convener.ctx)
        return _verdict(late == [], {"backlog": late})

    def _metrics(self, _environ: WSGIEnvironment) -> Response:
        self._convener.measure_queue()
        backlog.measure(self._convener.ctx)
        registry = self._convener.ctx.metrics.registry
        return HTTPStatus.OK, CONTENT_TYPE_LATEST, generate_latest(registry)


def _verdict(is_well: bool, body: object) -> Response:
    status = HTTPStatus.OK if is_well else HTTPStatus.SERVICE_UNAVAILABLE
    return status, "application/json", json.dumps(body).encode()


def _refuse(status: HTTPStatus) -> Response:
    return status, "text/plain", status.phrase.encode()
