"""The page's server: its assets, the screen and files, for this machine's browser only."""

import asyncio
import re
from datetime import date
from importlib.resources import files
from pathlib import PurePosixPath
from typing import Self
from urllib.parse import quote

from aiohttp import web
from aiohttp.typedefs import Handler

from bot.sandbox.errors import NotAcknowledged
from bot.sandbox.mail import PostOffice
from bot.sandbox.model import Json
from bot.sandbox.page.director import Director
from bot.sandbox.page.gestures import Gestures
from bot.sandbox.page.screens import Screens
from bot.sandbox.page.weeks import YEARS
from bot.sandbox.sandbox import Sandbox
from bot.sandbox.server import Server
from bot.sandbox.suites import Suite

# Not left to `mimetypes`, which on Windows may call a script plain text.
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
# Any port, so that the page can be reached through a forwarded one.
_LOOPBACK = re.compile(r"(127\.0\.0\.1|localhost)(:\d+)?")


class Page:
    """Served at `url` while the `with` block lasts.

    With a suite it shows each person's week, and with a post office the guests' mail.
    """

    def __init__(
        self,
        slack: Sandbox,
        director: Director,
        suite: Suite | None = None,
        post: PostOffice | None = None,
    ) -> None:
        self._workspace, self._director = slack.workspace, director
        self._screens = Screens(slack.workspace, director, suite, post)
        self._gestures = Gestures(slack, self._screens, director)
        self._assets = {each.name: each for each in (files(__package__) / "assets").iterdir()}
        self._server = Server(0)
        self.url = f"{self._server.url}/"
        self._server.app.middlewares.append(_refuse_other_sites)
        self._server.app.add_routes(
            [
                web.post("/screen", self._screen),
                web.get("/files/{id}", self._file),
                web.get("/{name:[^/]*}", self._asset),
            ]
        )

    def __enter__(self) -> Self:
        self._server.start()
        return self

    def __exit__(self, *exc_info: object) -> None:
        self._server.stop()

    async def _asset(self, request: web.Request) -> web.Response:
        name = request.match_info["name"] or "index.html"
        kind = _TYPES.get(PurePosixPath(name).suffix)
        if not (kind and name in self._assets):
            raise web.HTTPNotFound
        body = self._assets[name].read_bytes()
        return web.Response(body=body, content_type=kind, charset="utf-8")

    async def _file(self, request: web.Request) -> web.Response:
        with self._workspace.lock:
            file = self._workspace.files.get(request.match_info["id"])
        if file is None:
            raise web.HTTPNotFound
        # Only pictures are shown in place: an uploaded page would run as this one.
        how = "inline" if file.is_image else "attachment"
        name = quote(file.name, safe="", errors="replace")
        headers = {"Content-Disposition": f"{how}; filename*=UTF-8''{name}"}
        return web.Response(body=file.content, content_type=file.mimetype, headers=headers)

    async def _screen(self, request: web.Request) -> web.Response:
        try:
            body = await request.json()
        except ValueError:
            body = None
        match body:
            case {"person": str(person), "tab": str(tab), "gesture": dict() | None as gesture}:
                # On a thread, since a gesture waits for the bot.
                week = _day(body.get("week"))
                reply = await asyncio.to_thread(self._reply, person, tab, week, gesture)
                return web.json_response(reply)
        raise web.HTTPBadRequest(text="Send JSON with a person, a tab and a gesture.")

    def _reply(self, person: str, tab: str, week: date | None, gesture: Json | None) -> Json:
        seat, outcome = self._screens.seat(person, tab), {}
        if gesture:
            with self._director.turn():
                try:
                    outcome = self._gestures.perform(seat, gesture)
                except (LookupError, ValueError, NotAcknowledged) as error:
                    outcome = {"problem": str(error)}
        return outcome | {"screen": self._screens.draw(seat, week)}


def _day(text: object) -> date | None:
    try:
        day = date.fromisoformat(str(text))
    except ValueError:
        return None
    return day if day.year in YEARS else None


@web.middleware
async def _refuse_other_sites(request: web.Request, handler: Handler) -> web.StreamResponse:
    """Any site can send a browser to loopback, directly or under a name of its own."""
    host = request.headers.get("Host", "")
    origin = f"http://{host}"
    if not _LOOPBACK.fullmatch(host) or request.headers.get("Origin", origin) != origin:
        raise web.HTTPForbidden(text="Open this page at the address that the demo printed.")
    response = await handler(request)
    response.headers.update(_HEADERS)
    return response
