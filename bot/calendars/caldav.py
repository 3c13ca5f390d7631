"""One calendar on a CalDAV server (RFC 4791)."""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from urllib.parse import quote, unquote, urlsplit
from xml.sax.saxutils import escape

from bot.calendars.dav import NAMES, XMLNS, Dav, joined, read_xml, refuse_passing, resources
from bot.calendars.fetch import Response, refuse_login, server_fault
from bot.calendars.interface import Account as Account
from bot.calendars.interface import Calendar, File, Query, Snapshot, Version
from core.calendars.components import unfold
from core.errors import UserError
from core.meeting import UID_SUFFIX
from core.spans import Span

_FREE_BUSY = f"<c:free-busy-query {XMLNS}>{{}}</c:free-busy-query>"
_EVENTS = (
    f"<c:calendar-query {XMLNS}><d:prop><c:calendar-data/></d:prop><c:filter>"
    '<c:comp-filter name="VCALENDAR"><c:comp-filter name="VEVENT">{}</c:comp-filter>'
    "</c:comp-filter></c:filter></c:calendar-query>"
)
_BY_UID = '<c:prop-filter name="UID"><c:text-match>{}</c:text-match></c:prop-filter>'
_NO_EVENTS = b"BEGIN:VCALENDAR\r\nVERSION:2.0\r\nEND:VCALENDAR\r\n"
_MARGIN = timedelta(days=1)  # the server may not know in which zone an all-day event lies
_ANY_TIME = Span(datetime(2020, 1, 1, tzinfo=UTC), datetime(2100, 1, 1, tzinfo=UTC))
_FORBIDDEN = (401, 403)


class CalDav(Calendar):
    def __init__(self, account: Account, allowed_hosts: Collection[str]) -> None:
        self._dav = Dav(account, allowed_hosts)

    def read(self, query: Query, known: Version) -> Snapshot:
        privileges = self._privileges()
        writable = bool(privileges & {"all", "write", "bind"}) if privileges else None
        content = self._content(query.window, privileges, with_uids=False)
        # A change of rights is a new version too, so that it is acted on.
        rights, _, digest = known.digest.rpartition("/")
        snapshot = File(content).read(
            query, Version(digest=digest if rights == str(writable) else "")
        )
        version = Version(digest=f"{writable}/{snapshot.version.digest}")
        return replace(snapshot, version=version, writable=writable)

    def fetch(self, window: Span, *, with_uids: bool = False) -> bytes:
        """iCalendar text. With `with_uids`, free/busy time will not do in place of events."""
        return self._content(window, self._privileges(), with_uids=with_uids)

    def holds(self, meeting_id: str) -> bool:
        return bool(self._locate(meeting_id))

    def put(self, meeting_id: str, content: bytes) -> bool:
        url = self._own_url(meeting_id)
        response = self._put(url, content)
        if _is_done(response):
            with suppress(UserError):  # some servers let a second file have the same UID
                self._delete_all(self._locate(meeting_id), but=url)
            return True
        # Its owner may have imported our file. Servers answer that with 400, 403, 409 or 412.
        there = self._locate(meeting_id) or self._named_in(response)
        others = [each for each in there if _path(each) != _path(url)]
        return bool(others) and _is_done(self._put(others[0], content))

    def delete(self, meeting_id: str) -> bool:
        url = self._own_url(meeting_id)
        response = self._delete(url)
        # Some servers refuse a DELETE before they see whether there is anything to delete.
        is_gone = _is_gone(response) or self._dav.send("HEAD", url, {}).status in (404, 410)
        return is_gone and self._delete_all(self._locate(meeting_id), but=url)

    def _privileges(self) -> set[str]:
        """Empty if the server does not say.

        It also refuses a folder of calendars, which would answer that it has no events.
        """
        names = "d:resourcetype d:current-user-privilege-set"
        response = refuse_passing(self._dav.properties(self._dav.url, names))
        refuse_login(response)
        if response.status == 403:
            return {"read-free-busy"}  # the one privilege that does not cover a PROPFIND
        listed = resources(response) if response.status == 207 else []
        calendar = next((each for each in listed if each.is_calendar), None)
        if calendar is None:
            raise UserError(
                "That address is not a CalDAV calendar. "
                "Connect again with the server's address, and I will find your calendars."
            )
        return {each.tag.rpartition("}")[2] for each in calendar.all("d:privilege/*")}

    def _content(self, window: Span, privileges: set[str], *, with_uids: bool) -> bytes:
        """Servers misplace all-day events in a free/busy report, and count declined ones."""
        during = _time_range(Span(window.start - _MARGIN, window.end + _MARGIN))
        # To an account that may not read events, a server can answer that there are none.
        may_read = "read-free-busy" not in privileges or privileges & {"read", "all"}
        if may_read and (events := _events(self._report(_EVENTS.format(during)))):
            return events
        if not with_uids:
            response = refuse_passing(self._report(_FREE_BUSY.format(during)))
            # A server that lacks the report may answer with nothing, which must not pass for free.
            if response.status == 200 and b"BEGIN:VFREEBUSY" in response.content:
                return response.content
        raise UserError(
            "That account may not read this calendar. Check the address and the user name."
        )

    def _locate(self, meeting_id: str) -> list[str]:
        """The addresses of the events with a meeting's UID."""
        uid = meeting_id + UID_SUFFIX
        response = self._report(_EVENTS.format(_BY_UID.format(escape(uid))))
        if response.status != 207:  # not every server can search by UID
            response = refuse_passing(self._report(_EVENTS.format(_time_range(_ANY_TIME))))
        # The UID is checked here too, since a server may ignore the filter.
        line = re.compile(rf"^UID(;[^:\n]*)?:{re.escape(uid)}\s*$", re.MULTILINE)
        return [
            each.url
            for each in (resources(response) if response.status == 207 else ())
            if self._is_inside(each.url)
            and line.search(unfold(each.text("c:calendar-data").encode()))
        ]

    def _named_in(self, refusal: Response) -> list[str]:
        """The event that a UID conflict points to (RFC 4791 5.3.2.1)."""
        error = read_xml(refusal)
        href = "" if error is None else error.findtext(".//c:no-uid-conflict/d:href", "", NAMES)
        url = joined(refusal.url, href.strip())
        return [url] if self._is_inside(url) else []

    def _is_inside(self, url: str) -> bool:
        return _path(url).rpartition("/")[0] == _path(self._dav.url)

    def _own_url(self, meeting_id: str) -> str:
        calendar = urlsplit(self._dav.url)
        name = f"convener-{quote(meeting_id, safe='')}.ics"
        return calendar._replace(path=f"{calendar.path.rstrip('/')}/{name}").geturl()

    def _report(self, xml: str) -> Response:
        return self._dav.ask("REPORT", self._dav.url, xml, depth=1)

    def _put(self, url: str, content: bytes) -> Response:
        headers = {"Content-Type": "text/calendar; charset=utf-8"}
        return self._change("PUT", url, headers, content)

    def _delete(self, url: str) -> Response:
        # An imported event has an organizer, whom the server would tell that its owner declines.
        return self._change("DELETE", url, {"Schedule-Reply": "F"})

    def _change(
        self, method: str, url: str, headers: dict[str, str], body: bytes | None = None
    ) -> Response:
        response = refuse_passing(self._dav.send(method, url, headers, body))
        if response.status == 401:
            self._privileges()  # raises if the login is wrong; otherwise this is a refusal
        return response

    def _delete_all(self, urls: list[str], but: str) -> bool:
        return all(_is_gone(self._delete(url)) for url in urls if _path(url) != _path(but))


def _path(url: str) -> str:
    return unquote(urlsplit(url).path).rstrip("/")


def _time_range(span: Span) -> str:
    start, end = (f"{instant.astimezone(UTC):%Y%m%dT%H%M%SZ}" for instant in span)
    return f'<c:time-range start="{start}" end="{end}"/>'


def _is_done(response: Response) -> bool:
    return response.status in (200, 201, 202, 204)


def _is_gone(response: Response) -> bool:
    return response.status in (404, 410) or _is_done(response)


def _events(response: Response) -> bytes | None:
    """None if the account may not read them."""
    if response.status in _FORBIDDEN:
        return None
    if response.status != 207:
        raise server_fault(response)
    events = []
    for item in resources(response):
        text, status = item.text("c:calendar-data"), item.text("d:status")
        if "BEGIN:VCALENDAR" in text:
            events.append(text.encode() + b"\r\n")
        elif any(f" {code}" in status for code in _FORBIDDEN):
            return None
        # iCloud lists the calendar itself too. A 507 there means that the list was cut short.
        elif not item.text("d:href").endswith("/") or " 507" in status:
            raise UserError(
                "The calendar's server held some events back. "
                "Check that the account may read them, or use the calendar's iCal address."
            )
    return b"".join(events) or _NO_EVENTS
