"""The routes under /guest/, as a WSGI application."""

import logging
import re
from collections.abc import Iterable
from dataclasses import replace
from http import HTTPStatus
from urllib.parse import urlsplit
from wsgiref.types import StartResponse, WSGIEnvironment

from bot.context import Context
from bot.guest_page import fields, posting, responses, stopping, throttle, visits
from bot.guest_page.drawing import Refusal, draw
from bot.guest_page.responses import Response, notice
from bot.guests import words
from bot.mail.invitations import file_for
from core.errors import UserError
from storage import passes
from storage.database import DATABASE_ERRORS
from storage.guests import is_guest
from storage.tables import PassRow

WRONG_LINKS_A_MINUTE = 20  # from one address
POSTS_A_MINUTE = 30  # with one link

_LINK = re.compile(r"([A-Za-z0-9]{1,64})(|/|/stop|/meeting\.ics)")

log = logging.getLogger(__name__)


class GuestRoutes:
    def __init__(self, ctx: Context) -> None:
        self._ctx = ctx
        # A proxy may take the public address's own path off, or leave it on.
        prefix = re.escape(urlsplit(ctx.settings.public_url).path)
        self._ours = re.compile(rf"(?:{prefix})?/guest/")
        self._wrong_links = throttle.Throttle(WRONG_LINKS_A_MINUTE)
        self._posts = throttle.Throttle(POSTS_A_MINUTE)

    def has(self, path: str) -> bool:
        return bool(self._ours.match(path))

    def __call__(self, environ: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
        path = self._ours.sub("", environ["PATH_INFO"], count=1)
        root = "../" * path.count("/")
        try:
            response = self._route(environ, path, root)
        except Exception as error:  # the server would log it with the path, which is a secret
            log.exception("A guest's page could not be served")
            is_away = isinstance(error, DATABASE_ERRORS)
            status = HTTPStatus.SERVICE_UNAVAILABLE if is_away else HTTPStatus.INTERNAL_SERVER_ERROR
            response = notice(root, status, "Something went wrong", "Please try again shortly.")
        headers = {"Content-Type": response.kind, "Content-Length": str(len(response.body))}
        headers |= responses.HEADERS | response.headers
        start(f"{response.status.value} {response.status.phrase}", list(headers.items()))
        return [] if environ["REQUEST_METHOD"] == "HEAD" else [response.body]

    def _route(self, environ: WSGIEnvironment, path: str, root: str) -> Response:
        method = environ["REQUEST_METHOD"]
        is_file = path in responses.ASSETS or path.endswith((".ics", "/"))
        allowed = ["GET", "HEAD"] if is_file else ["GET", "HEAD", "POST"]
        if method not in allowed:
            refused = notice(root, HTTPStatus.METHOD_NOT_ALLOWED, "That cannot be done here")
            return replace(refused, headers={"Allow": ", ".join(allowed)})
        if path in responses.ASSETS:
            return responses.asset(path)
        link = _LINK.fullmatch(path)
        if not (link and (held := self._pass(link[1].lower()))):
            return self._wrong_link(environ, root)

        form = _form(environ) if method == "POST" else None
        if link[2] == "/stop":
            return stopping.respond(self._ctx, held, form)
        if not is_guest(held.person):
            return notice(root, HTTPStatus.NOT_FOUND, "Please answer in Slack")
        if link[2] == "/":
            return responses.redirect(f"../{held.token}")
        if link[2]:
            return self._file(held)
        if form is None:
            return self._show(held, fields.parse(environ.get("QUERY_STRING", "")))
        return self._take(held, form) if self._posts.allows(held.token) else _too_many(root)

    def _pass(self, token: str) -> PassRow | None:
        with self._ctx.db.read() as tx:
            return passes.with_token(tx, token)

    def _wrong_link(self, environ: WSGIEnvironment, root: str) -> Response:
        """Only a wrong link is ever turned away, since behind a proxy all share one address."""
        if not self._wrong_links.allows(environ.get("REMOTE_ADDR", "")):
            return _too_many(root)
        text = "It may have ended, or part of it may be missing. Please check it with your host."
        return notice(root, HTTPStatus.NOT_FOUND, "This link does not work", text)

    def _visit(self, held: PassRow, asked: fields.Fields) -> visits.Visit | None:
        with self._ctx.db.read() as tx:
            visit = visits.load(self._ctx, tx, held)
        if visit:
            visit.detect(asked.get("zone", ""))
        return visit

    def _show(self, held: PassRow, query: fields.Fields) -> Response:
        visit = self._visit(held, query)
        return draw(self._ctx.settings, visit, query) if visit else _ended("")

    def _take(self, held: PassRow, form: fields.Fields) -> Response:
        if not (visit := self._visit(held, form)):
            return _ended("")
        try:
            return responses.redirect(f"{held.token}?done={posting.take(self._ctx, visit, form)}")
        except UserError as error:
            if not (visit := self._visit(held, form)):  # afresh, without the move that was tried
                return _ended("")
            if isinstance(error, fields.BadForm):
                refusal = Refusal(HTTPStatus.BAD_REQUEST, str(error), form)
            else:
                refusal = Refusal(HTTPStatus.CONFLICT, words.refusal(visit.scene, error), form)
            return draw(self._ctx.settings, visit, {}, refusal)

    def _file(self, held: PassRow) -> Response:
        with self._ctx.db.read() as tx:
            if not (visit := visits.load(self._ctx, tx, held)):
                return _ended("../")
            is_offered = visit.is_invited and not visit.scene.has_event(held.person)
            if is_offered and (content := file_for(self._ctx, tx, held)):
                return responses.calendar_file(content)
        return notice("../", HTTPStatus.NOT_FOUND, "There is no calendar file for you just now")


def _form(environ: WSGIEnvironment) -> fields.Fields:
    return fields.parse(environ["wsgi.input"].read(fields.MOST_BYTES + 1).decode("latin-1"))


def _ended(root: str) -> Response:
    return notice(root, HTTPStatus.GONE, "This link has ended")


def _too_many(root: str) -> Response:
    text = "Please wait a minute, check your link, and try again."
    refused = notice(root, HTTPStatus.TOO_MANY_REQUESTS, "Too many tries", text)
    return replace(refused, headers={"Retry-After": str(throttle.SECONDS)})
