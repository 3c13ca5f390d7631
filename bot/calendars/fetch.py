"""HTTP for calendars. A URL may be a password, so none appears in an error or a log."""

import socket
import ssl
import threading
import time
import zlib
from base64 import b64encode
from collections.abc import Collection, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from http.client import HTTPConnection, HTTPException, HTTPMessage, HTTPResponse, IncompleteRead
from urllib.parse import SplitResult, unquote, urljoin, urlsplit

from bot.calendars.guard import check_url, port_of, resolve
from core import limits
from core.calendars.archive import refuse_oversize
from core.errors import UserError

DEADLINE_SECONDS = 30.0
MOST_REDIRECTS = 5

_CONNECT_SECONDS = 5.0  # for one of a host's addresses, so that the others get their turn
_HEADERS = {
    # Outlook answers 500 to some clients that do not begin like a browser.
    "User-Agent": "Mozilla/5.0 (compatible; Convener)",
    "Accept": "text/calendar, */*",
    "Accept-Encoding": "gzip",
    "Connection": "close",
}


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


def fetch_feed(
    url: str, allowed_hosts: Collection[str], validators: Validators | None = None
) -> Fetched | None:
    """None if the feed has not changed since it gave those validators."""
    known = validators or Validators()
    conditions = {"If-None-Match": known.etag, "If-Modified-Since": known.modified}
    conditions = {name: value for name, value in conditions.items() if value}
    response = request("GET", url, allowed_hosts, headers=conditions)
    if response.status == 304 and conditions:
        return None
    if response.status in (401, 403, 404, 410):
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


def request(
    method: str,
    url: str,
    allowed_hosts: Collection[str],
    *,
    headers: Mapping[str, str],
    body: bytes | None = None,
    login: tuple[str, str] | None = None,
) -> Response:
    """Follows redirects, guarding each. The login, given or in the URL, stays with its origin."""
    deadline = time.monotonic() + DEADLINE_SECONDS
    first = target = urlsplit(check_url(url, allowed_hosts))
    if not login and first.username:
        login = unquote(first.username), unquote(first.password or "")
    for _ in range(MOST_REDIRECTS + 1):
        sent = {**_HEADERS, **headers, "Host": target.netloc.rpartition("@")[2]}
        if login and _origin(target) == _origin(first):
            sent["Authorization"] = "Basic " + b64encode(":".join(login).encode()).decode()
        with _explained(deadline), _connection(target, allowed_hosts, deadline) as connection:
            path = f"{target.path}?{target.query}" if target.query else target.path
            connection.request(method, path, body, sent)
            with connection.getresponse() as response:
                if not (location := _redirect(method, response)):
                    return Response(response.status, response.headers, _content(response))
            target = urlsplit(check_url(urljoin(target.geturl(), location), allowed_hosts))
    raise UserError("The calendar's address redirects without end. Copy the address again.")


def _origin(url: SplitResult) -> tuple[str, str | None, int]:
    return url.scheme, url.hostname, port_of(url)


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
        fault = "took too long" if time.monotonic() >= deadline else "gave no complete answer"
        raise UserError(
            f"The calendar's server {fault}. Check the address, or try again later."
        ) from None
