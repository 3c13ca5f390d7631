"""Events in a host's default Outlook calendar."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from html import escape
from urllib.parse import quote

from bot.suites.interface import (
    Attendee,
    Away,
    Change,
    Conflict,
    Copy,
    Duplicate,
    Events,
    Json,
    Missing,
    pieces,
)
from bot.suites.microsoft import times
from bot.suites.microsoft.api import Api
from core.shared_event import Role, SharedEvent
from core.spans import Span
from storage.events import Response

_TYPES = {Role.REQUIRED: "required", Role.OPTIONAL: "optional", Role.ROOM: "resource"}
_ROLES = {name: role for role, name in _TYPES.items()}
_RESPONSES = {
    "accepted": Response.ACCEPTED,
    "tentativelyaccepted": Response.TENTATIVE,
    "declined": Response.DECLINED,
}
_OF_A_DATE = "id,start,end,originalStart,attendees,isCancelled,isAllDay"
_LONGEST_VIEW = timedelta(days=1_800)  # Graph shows five years at most
# Teams puts its part after the agenda, under a line of underscores.
_TEAMS = re.compile(r"(?:<(?:div|span|p)\b[^<>]*>\s*)*_{10,}")


@dataclass(frozen=True)
class GraphEvents(Events):
    api: Api
    host: str

    def create(self, key: str, event: SharedEvent) -> Copy:
        body = _body(Change.making(event), {}) | {"transactionId": key}
        body |= {"sensitivity": "private"} if event.is_private else {}
        with self.api.rest.understanding(), suppress(Duplicate):
            return _copy(self.api.in_mailbox(self.host, "POST", "events", body))
        # It is known to exist, so where Graph shows no transaction id, its title and time will do.
        for copy in self._candidates(key, [event.span]):
            is_alike = copy.raw.get("subject") == body["subject"] and copy.raw.get("isOrganizer")
            if (its_key := copy.raw.get("transactionId")) == key or (is_alike and not its_key):
                return copy
        raise Away("Microsoft has made the event, but does not show it yet.")

    def find(self, key: str, tried: Sequence[Span]) -> Copy | None:
        """How long Graph remembers a transaction id is not documented, so a retry looks first."""
        copies = self._candidates(key, tried)
        return next((copy for copy in copies if copy.raw.get("transactionId") == key), None)

    def dates(self, series: Copy, window: Span) -> list[Copy]:
        path, asked = f"{_path(series.id)}/instances", {"select": _OF_A_DATE, "top": 100}
        with self.api.rest.understanding():
            return [
                _copy(each)
                for piece in pieces(window, _LONGEST_VIEW)
                for each in self.api.items(self.host, path, **times.bounds(piece), **asked)
                if not each.get("isCancelled")
            ]

    def update(self, copy: Copy, change: Change) -> Copy:
        body, path = _body(change, copy.raw), _path(copy.id)
        try:
            with self.api.rest.understanding():
                return _copy(self.api.in_mailbox(self.host, "PATCH", path, body, copy.version))
        except (Missing, Duplicate) as error:
            raise Conflict(str(error)) from None

    def cancel(self, event: str) -> None:
        with self.api.rest.understanding(), suppress(Missing):
            self.api.in_mailbox(self.host, "DELETE", _path(event))

    def _fetch(self, event: str) -> Copy | None:
        with self.api.rest.understanding():
            found = self.api.in_mailbox(self.host, "GET", _path(event))
            return None if found.get("isCancelled") else _copy(found)

    def _require_calendar(self) -> None:
        view = times.bounds(self.api.rest.next_minute())
        with self.api.rest.understanding():
            self.api.in_mailbox(self.host, "GET", "calendarView", select="id", **view)

    def _candidates(self, key: str, spans: Sequence[Span]) -> Iterator[Copy]:
        """Each is fetched whole, since a view may leave out the transaction id."""
        fields = "id,start,end,transactionId,seriesMasterId"
        with self.api.rest.understanding():
            for span in spans:
                view = times.bounds(span) | {"select": fields, "top": 100}
                for each in self.api.items(self.host, "calendarView", **view):
                    is_likely = each.get("transactionId") == key or times.span_of(each) == span
                    if is_likely and (copy := self.get(each.get("seriesMasterId") or each["id"])):
                        yield copy


def _path(event: str) -> str:
    return f"events/{quote(event, safe='=')}"


def _body(change: Change, present: Json) -> Json:
    body: Json = {}
    if change.title is not None:
        body["subject"] = change.title
    if change.place is not None:
        body["location"] = {"displayName": change.place}
    if change.agenda is not None:
        body["body"] = {"contentType": "html", "content": _html(change.agenda, present)}
    if change.span and change.rule:
        body |= times.series(change.span, change.rule, change.zone)
    elif change.span:
        body["start"], body["end"] = map(times.in_utc, change.span)
    if change.span and present.get("isAllDay"):
        body["isAllDay"] = False
    if change.roles is not None:
        known = {_address(each): each["emailAddress"] for each in present.get("attendees") or ()}
        body["attendees"] = [
            {"emailAddress": known.get(address) or {"address": address}, "type": _TYPES[role]}
            for address, role in change.roles.items()
        ]
    if change.add_call:
        body |= {"isOnlineMeeting": True, "onlineMeetingProvider": "teamsForBusiness"}
    return body


def _html(agenda: str, present: Json) -> str:
    """Writing a body without Teams' part would end the online meeting."""
    # Its underscores are escaped, so that an agenda's own line is not taken for Teams'.
    text = re.sub("_{10,}", lambda line: "&#95;" * len(line[0]), escape(agenda))
    ours = "<p>" + text.replace("\n", "<br>") + "</p>"
    old = (present.get("body") or {}).get("content") or ""
    if not present.get("isOnlineMeeting"):
        return ours
    link = (present.get("onlineMeeting") or {}).get("joinUrl") or ""
    joins = old.find(link.partition("?")[0]) if link else -1
    lines = [line.start() for line in _TEAMS.finditer(old) if joins < 0 or line.start() < joins]
    return ours + old[lines[-1 if joins >= 0 else 0] if lines else 0 :]


def _copy(event: Json) -> Copy:
    link = (event.get("onlineMeeting") or {}).get("joinUrl") or ""
    original = event.get("originalStart")
    return Copy(
        event["id"],
        event.get("@odata.etag", ""),
        times.span_of(event),
        {
            _address(each): _attendee(each)
            for each in event.get("attendees") or ()
            if _address(each)
        },
        link,
        bool(event.get("isOnlineMeeting")) and not link,
        times.stamp(original) if original else None,
        event,
    )


def _attendee(attendee: Json) -> Attendee:
    kind, response = attendee.get("type"), (attendee.get("status") or {}).get("response")
    role = _ROLES.get(str(kind).lower(), Role.REQUIRED)
    return Attendee(role, _RESPONSES.get(str(response).lower(), Response.NONE))


def _address(attendee: Json) -> str:
    return str(attendee["emailAddress"].get("address") or "").lower()
