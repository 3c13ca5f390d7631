"""What goes back to the browser: pages, files and redirects, all with the same strict headers."""

from dataclasses import dataclass, field
from functools import cache
from http import HTTPStatus
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Referrer-Policy": "no-referrer",  # the address is the guest's password
    "Cache-Control": "no-store",
    "X-Robots-Tag": "noindex, nofollow",
    "X-Frame-Options": "DENY",
    "X-Content-Type-Options": "nosniff",
}
ASSETS = {
    "page.css": "text/css; charset=utf-8",
    "zone.js": "text/javascript; charset=utf-8",
    "icon.svg": "image/svg+xml",
}

_templates = Environment(
    loader=PackageLoader("bot.guest_page"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)


@dataclass(frozen=True)
class Response:
    status: HTTPStatus
    body: bytes = b""
    kind: str = "text/html; charset=utf-8"
    headers: dict[str, str] = field(default_factory=dict)


def page(
    template: str, root: str, status: HTTPStatus = HTTPStatus.OK, **values: object
) -> Response:
    """`root` leads back to /guest/. Links are relative, since a proxy may add to the path."""
    text = _templates.get_template(f"{template}.html").render(root=root, **values)
    return Response(status, text.encode(errors="replace"))


def notice(root: str, status: HTTPStatus, heading: str, text: str = "") -> Response:
    return page("notice", root, status, heading=heading, text=text)


def redirect(to: str) -> Response:
    return Response(HTTPStatus.SEE_OTHER, headers={"Location": to})


def calendar_file(content: bytes) -> Response:
    download = {"Content-Disposition": 'attachment; filename="meeting.ics"'}
    return Response(HTTPStatus.OK, content, "text/calendar; charset=utf-8", download)


@cache
def asset(name: str) -> Response:
    content = files("bot.guest_page").joinpath("assets", name).read_bytes()
    return Response(HTTPStatus.OK, content, ASSETS[name])
