"""HTTP for calendars. A URL may be a password, so none appears in an error or a log."""

import socket
import ssl
import threading
import time
import zlib
from collections.abc import Collection, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from http.client import HTTPConnection, HTTPException, HTTPMessage, HTTPResponse, IncompleteRead
from urllib.parse import SplitResult, unquote, urljoin, urlsplit

from bot.calendars.credentials import Cookies, Login
from bot.calendars.guard import check_url, port_of, resolve
from core import limits
from core.calendars.archive import refuse_oversize
from core.errors import UserError

DEADLINE_SECONDS = 30.0
MOST_REDIRECTS = 5

_CONNECT_SECONDS = 5.0  # for one of a host's addresses, so that the others get their turn
_HEADERS = {
    # Outlook is reported to answer 500 unless a client names Chrome or Firefox.
    "User-Agent": "Mozilla/5.0 (X11; Linux x86_64) Chrome/139.0.0.0 Convener",
    "Accept": "text/calendar, */*",
    "Accept-Encoding": "gzip",
    "Connection": "close",
}
# Any other header that a caller gives could be a credential, so it stays with the first origin.
_HARMLESS = {"accept", "depth", "if-modified-since", "if-none-match", "user-agent"}
_MOST_CHALLENGES = 3


class TooSlow(UserError):
    """The server used up the whole deadline, so asking it something else is no use."""


@dataclass(frozen=True)
class Validators:
    etag: str = ""
    modified: str = ""


@dataclass(frozen=True)
class Fetched:
    content: bytes = field(repr=False)
    validators: Validators


@dataclass(frozen=True)
class Response:
    status: int
    headers: HTTPMessage = field(repr=False)
    content: bytes = field(repr=False)
    url: str = field(default="", repr=False)  # that answered, after any redirects


def fetch_feed(
    url: str,
    allowed_hosts: Collection[str],
    validators: Validators | None = None,
    *,
    login: tuple[str, str] | None = None,
) -> Fetched | None:
    """None if the feed has not changed since it gave those validators."""
    known = validators or Validators()
    conditions = {"If-None-Match": known.etag, "If-Modified-Since": known.modified}
    conditions = {name: value for name, value in conditions.items() if value}
    response = request("GET", url, allowed_hosts, headers=conditions, login=login)
    if response.status == 304 and conditions:
        return None
    if login:
        refuse_login(response)
    if response.status == 401:
        raise UserError(
            "The calendar's server asks for a login (HTTP 401). Connect it with a user name and "
            "a password, or copy the calendar's secret iCal address again."
        )
    if response.status in (403, 404, 410):
        raise UserError(
            f"The calendar's server turned that address down (HTTP {response.status}). "
            "Copy the calendar's secret iCal address again."
        )
    if response.status != 200:
        raise server_fault(response)
    values = (response.headers.get(name, "") for name in ("ETag", "Last-Modified"))
    reusable = (value if value.isprintable() and len(value) < 500 else "" for value in values)
    return Fetched(response.content, Validators(*reusable))


def server_fault(response: Response) -> UserError:
    return UserError(f"The calendar's server answered HTTP {response.status}. Try again later.")


def refuse_login(response: Response) -> None:
    if response.status == 401:
        raise UserError(
            "The calendar's server did not accept the user name and password. "
            "Check them; many servers want an app password."
        )


def endless_redirects() -> UserError:
    return UserError("The calendar's address redirects without end. Copy the address again.")


def request(
    method: str,
    url: str,
    allowed_hosts: Collection[str],
    *,
    headers: Mapping[str, str],
    body: bytes | None = None,
    login: tuple[str, str] | Login | None = None,
) -> Response:
    """Follows redirects, guarding each.

    The login, given or in the URL, and the caller's headers stay with the first origin. So does a
    body: a redirect that would take one elsewhere is not followed, and is itself the answer.
    """
    deadline, cookies = time.monotonic() + DEADLINE_SECONDS, Cookies()
    first = target = urlsplit(check_url(url, allowed_hosts))
    if not login and first.username:
        login = unquote(first.username), unquote(first.password or "")
    login = Login(*login) if isinstance(login, tuple) else login
    redirects = challenges = 0
    while redirects <= MOST_REDIRECTS:
        is_home = origin_of(target) == origin_of(first)
        path = f"{target.path}?{target.query}" if target.query else target.path
        sent = _headers(target, headers, cookies, is_home=is_home)
        if login and is_home:
            sent["Authorization"] = login.header(method, path, body)
        with _explained(deadline), _connection(target, allowed_hosts, deadline) as connection:
            connection.request(method, path, body, sent)
            with connection.getresponse() as response:
                cookies.keep(target, response)
                if login and is_home and response.status == 401 and challenges < _MOST_CHALLENGES:
                    asked = response.headers.get_all("WWW-Authenticate", [])
                    if login.takes_up(asked, again=challenges > 0):
                        challenges += 1
                        continue
                if location := _redirect(method, response):
                    moved = urlsplit(check_url(urljoin(target.geturl(), location), allowed_hosts))
                    if origin_of(moved) == origin_of(first) or not body:
                        target, redirects, challenges = moved, redirects + 1, 0
                        continue
                return Response(
                    response.status, response.headers, _content(response), target.geturl()
                )
    raise endless_redirects()


def origin_of(url: SplitResult) -> tuple[str, str | None, int]:
    return url.scheme, url.hostname, port_of(url)


def _headers(
    url: SplitResult, given: Mapping[str, str], cookies: Cookies, *, is_home: bool
) -> dict[str, str]:
    kept = {
        name.title(): text for name, text in given.items() if is_home or name.lower() in _HARMLESS
    }
    if cookie := cookies.header(url):
        kept["Cookie"] = "; ".join(filter(None, [kept.get("Cookie"), cookie]))
    return _HEADERS | kept | {"Host": url.netloc.rpartition("@")[2]}


def _redirect(method: str, response: HTTPResponse) -> str | None:
    # 303 asks for a GET, which is no way to finish any other request.
    moved = response.status in (301, 302, 307, 308) or (response.status, method) == (303, "GET")
    return response.getheader("Location") if moved else None


def _content(response: HTTPResponse) -> bytes:
    refuse_oversize(response.length or 0)
    content = response.read(limits.CALENDAR_BYTES + 1)
    refuse_oversize(len(content))
    if response.length:
        raise IncompleteRead(b"")
    if content and response.getheader("Content-Encoding", "").lower() in ("gzip", "x-gzip"):
        gzip = zlib.decompressobj(16 + zlib.MAX_WBITS)
        content = gzip.decompress(content, limits.CALENDAR_BYTES + 1)
        refuse_oversize(len(content))
        if not gzip.eof:
            raise IncompleteRead(b"")
    return content


@contextmanager
def _connection(
    url: SplitResult, allowed_hosts: Collection[str], deadline: float
) -> Iterator[HTTPConnection]:
    with (
        _connect(resolve(url, allowed_hosts), port_of(url), deadline) as plain,
        _cut_off(plain, deadline),
        closing(HTTPConnection(url.hostname or "", port_of(url))) as connection,
    ):
        connection.sock = plain
        if url.scheme == "https":
            tls = ssl.create_default_context()
            connection.sock = tls.wrap_socket(plain, server_hostname=url.hostname)
        yield connection


def _connect(addresses: list[str], port: int, deadline: float) -> socket.socket:
    for address in addresses[:-1]:
        with suppress(OSError):
            return socket.create_connection((address, port), min(_CONNECT_SECONDS, _left(deadline)))
    return socket.create_connection((addresses[-1], port), _left(deadline))


@contextmanager
def _cut_off(connected: socket.socket, deadline: float) -> Iterator[None]:
    """A socket's timeout starts again with every byte, so a server could trickle for ever."""

    def cut() -> None:
        with suppress(OSError):
            handle.shutdown(socket.SHUT_RDWR)

    connected.settimeout(_left(deadline))
    with connected.dup() as handle:  # TLS takes the original over
        timer = threading.Timer(_left(deadline), cut)
        timer.daemon = True
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()
    _left(deadline)  # a body that was cut off looks like one that ended


def _left(deadline: float) -> float:
    if (seconds := deadline - time.monotonic()) <= 0:
        raise TimeoutError
    return seconds


@contextmanager
def _explained(deadline: float) -> Iterator[None]:
    """The libraries' own messages can quote the URL."""
    try:
        yield
    except socket.gaierror:
        raise UserError("The calendar's server was not found. Check the address.") from None
    except ssl.SSLCertVerificationError:
        raise UserError(
            "The calendar's server has a certificate that cannot be trusted. "
            "Check the address, or tell whoever runs that server."
        ) from None
    except (OSError, HTTPException, ValueError, zlib.error):
        advice = "Check the address, or try again later."
        if time.monotonic() >= deadline:
            raise TooSlow(f"The calendar's server took too long. {advice}") from None
        raise UserError(f"The calendar's server gave no complete answer. {advice}") from None
