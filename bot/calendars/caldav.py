"""One calendar on a CalDAV server (RFC 4791)."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import UTC, timedelta
from urllib.parse import quote, urlsplit
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

from bot.calendars.fetch import Response, request, server_fault
from bot.calendars.guard import check_url
from core.errors import UserError
from core.spans import Span

_NAMES = {"d": "DAV:", "c": "urn:ietf:params:xml:ns:caldav"}
_XMLNS = " ".join(f'xmlns:{prefix}="{name}"' for prefix, name in _NAMES.items())
_KIND = f"<d:propfind {_XMLNS}><d:prop><d:resourcetype/></d:prop></d:propfind>"
_FREE_BUSY = f"<c:free-busy-query {_XMLNS}>{{range}}</c:free-busy-query>"
_EVENTS = (
    f"<c:calendar-query {_XMLNS}><d:prop><c:calendar-data/></d:prop><c:filter>"
    '<c:comp-filter name="VCALENDAR"><c:comp-filter name="VEVENT">{range}</c:comp-filter>'
    "</c:comp-filter></c:filter></c:calendar-query>"
)
_NO_EVENTS = b"BEGIN:VCALENDAR\r\nVERSION:2.0\r\nEND:VCALENDAR\r\n"
_MARGIN = timedelta(days=1)  # the server may not know in which zone an all-day event lies
_MOST_TAGS = 1_000_000


@dataclass(frozen=True)
class Account:
    url: str = field(repr=False)
    username: str
    password: str = field(repr=False)


class CalDav:
    def __init__(self, account: Account, allowed_hosts: Collection[str]) -> None:
        self._account, self._allowed_hosts = account, allowed_hosts

    def fetch(self, window: Span, *, with_uids: bool = False) -> bytes:
        """iCalendar text. Free/busy time reveals least, but cannot tell our own events apart."""
        self._require_calendar()
        start, end = (
            f"{instant.astimezone(UTC):%Y%m%dT%H%M%SZ}"
            for instant in (window.start - _MARGIN, window.end + _MARGIN)
        )
        time_range = f'<c:time-range start="{start}" end="{end}"/>'
        if not with_uids:
            response = self._ask("REPORT", _FREE_BUSY.format(range=time_range), depth=1)
            if _lists_busy_time(response):
                return response.content
        return _events(self._ask("REPORT", _EVENTS.format(range=time_range), depth=1))

    def put(self, meeting_id: str, content: bytes) -> bool:
        """Add or update a meeting's event. False if the server does not allow it."""
        headers = {"Content-Type": "text/calendar; charset=utf-8"}
        return _is_done(self._send("PUT", _file_name(meeting_id), headers, content))

    def delete(self, meeting_id: str) -> bool:
        """True if the event is gone, or was never there. False if the server does not allow it."""
        response = self._send("DELETE", _file_name(meeting_id), {})
        return response.status in (404, 410) or _is_done(response)

    def _require_calendar(self) -> None:
        """Asked for events, a folder of calendars would answer that it has none."""
        response = self._ask("PROPFIND", _KIND, depth=0)
        if _is_passing(response):
            raise server_fault(response)
        if response.status == 403:
            raise UserError(
                "That account may not read this calendar. Check the address and the user name."
            )
        kind = ".//d:resourcetype/c:calendar"
        if response.status != 207 or _xml(response).find(kind, _NAMES) is None:
            raise UserError(
                "That address is not a CalDAV calendar. "
                "Copy the address of one calendar, not of the server or the account."
            )

    def _ask(self, method: str, xml: str, depth: int) -> Response:
        headers = {"Content-Type": "application/xml; charset=utf-8", "Depth": str(depth)}
        body = f'<?xml version="1.0" encoding="utf-8"?>{xml}'.encode()
        return self._send(method, "", headers, body)

    def _send(
        self, method: str, file: str, headers: dict[str, str], body: bytes | None = None
    ) -> Response:
        account, hosts = self._account, self._allowed_hosts
        calendar = urlsplit(check_url(account.url, hosts))
        url = calendar._replace(path=f"{calendar.path.rstrip('/')}/{file}").geturl()
        login = (account.username, account.password) if account.username else None
        headers = {"Accept": "*/*", **headers}
        response = request(method, url, hosts, headers=headers, body=body, login=login)
        if response.status == 401:
            raise UserError(
                "The calendar's server did not accept the user name and password. "
                "Check them; many servers want an app password."
            )
        return response


def _file_name(meeting_id: str) -> str:
    return f"convener-{quote(meeting_id, safe='')}.ics"


def _is_passing(response: Response) -> bool:
    return response.status in (408, 423, 425, 429) or 500 <= response.status != 501


def _is_done(response: Response) -> bool:
    if _is_passing(response):
        raise server_fault(response)
    return response.status in (200, 201, 202, 204)


def _lists_busy_time(response: Response) -> bool:
    """Servers that lack the report may answer it with nothing, which must not pass for free."""
    return response.status == 200 and b"\nFREEBUSY" in response.content


def _events(response: Response) -> bytes:
    if response.status != 207:
        raise server_fault(response)
    events = []
    for item in _xml(response).iterfind("d:response", _NAMES):
        text = "".join(data.text or "" for data in item.iterfind(".//c:calendar-data", _NAMES))
        # iCloud lists the calendar itself too. A 507 there means that the list was cut short.
        is_folder = item.findtext("d:href", "", _NAMES).strip().endswith("/")
        if "BEGIN:VCALENDAR" in text:
            events.append(text.strip().encode() + b"\r\n")
        elif not is_folder or " 507" in item.findtext("d:status", "", _NAMES):
            raise UserError(
                "The calendar's server held some events back. "
                "Check that the account may read them, or use the calendar's iCal address."
            )
    return b"".join(events) or _NO_EVENTS


class _PlainTree(TreeBuilder):
    def doctype(self, name: str, pubid: str | None, system: str | None) -> None:
        raise ParseError  # its entities could expand a thousandfold


def _xml(response: Response) -> Element:
    parser = XMLParser(target=_PlainTree())
    try:
        if response.content.count(b"<") <= _MOST_TAGS:
            parser.feed(response.content)
            if (root := parser.close()).tag == "{DAV:}multistatus":
                return root
    except (ParseError, ValueError, LookupError):
        pass
    raise UserError("The calendar's server gave an answer that is not CalDAV. Check the address.")
