"""Events in a host's primary Google calendar."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from hashlib import sha256
from html import escape
from urllib.parse import quote

from bot.suites.google import times
from bot.suites.google.api import Api, Scope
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
    SuiteError,
)
from core.recurrence import text_of
from core.shared_event import Role, SharedEvent
from core.spans import Span
from core.zones import local
from storage.events import Response

MARK = "convener"  # the shared property that holds the meeting's id, on everyone's copy
_RESPONSES = {each.value: each for each in Response}


@dataclass(frozen=True)
class GoogleEvents(Events):
    api: Api
    host: str

    def create(self, key: str, event: SharedEvent) -> Copy:
        body = _body(Change.making(event), key, [])
        body |= {"id": key, "extendedProperties": {"shared": {MARK: event.meeting}}}
        body |= {"visibility": "private"} if event.is_private else {}
        with suppress(Duplicate):
            return self._write("POST", "", body)
        with suppress(Missing):
            if made := self._fetch(key):
                return made
            raise SuiteError("The event was deleted as soon as I had made it.")
        raise Away("Google has made the event, but does not show it yet.")

    def find(self, key: str, tried: Sequence[Span]) -> Copy | None:
        with suppress(Missing):
            return self._fetch(key)
        return None

    def dates(self, series: Copy, window: Span) -> list[Copy]:
        url = f"{self._url(series.id)}/instances"
        with self.api.rest.understanding():
            found = self.api.items(self.host, Scope.EVENTS, url, maxResults=2500)
            return [_copy(each) for each in found if each.get("status") != "cancelled"]

    def update(self, copy: Copy, change: Change) -> Copy:
        body = _body(change, copy.id + copy.version, copy.raw.get("attendees") or [])
        if change.span and "date" in copy.raw["start"]:  # the host has made it an all-day event
            body["start"]["date"] = body["end"]["date"] = None
        try:
            return self._write("PATCH", copy.id, body, copy.version)
        except Missing as error:
            raise Conflict(str(error)) from None

    def cancel(self, event: str) -> None:
        with self.api.rest.understanding(), suppress(Missing):
            self.api.call(self.host, Scope.EVENTS, "DELETE", self._url(event), sendUpdates="all")

    def _fetch(self, event: str) -> Copy | None:
        with self.api.rest.understanding():
            found = self.api.call(self.host, Scope.EVENTS, "GET", self._url(event))
            return None if found.get("status") == "cancelled" else _copy(found)

    def _require_calendar(self) -> None:
        asked: Json = times.bounds(self.api.rest.next_minute()) | {"fields": "items(status)"}
        with self.api.rest.understanding():
            self.api.call(self.host, Scope.EVENTS, "GET", self._url(""), **asked)

    def _write(self, method: str, event: str, body: Json, version: str = "") -> Copy:
        url, how = self._url(event), {"sendUpdates": "all", "conferenceDataVersion": 1}
        with self.api.rest.understanding():
            return _copy(self.api.call(self.host, Scope.EVENTS, method, url, body, version, **how))

    def _url(self, event: str) -> str:
        return f"{self.api.calendar}calendars/primary/events/{quote(event, safe='')}".rstrip("/")


def _body(change: Change, seed: str, present: list[Json]) -> Json:
    agenda = change.agenda and escape(change.agenda, quote=False)  # Google shows it as HTML
    texts = {"summary": change.title, "location": change.place, "description": agenda}
    body: Json = {name: text for name, text in texts.items() if text is not None}
    if change.span:
        body["start"], body["end"] = (times.written(each, change.zone) for each in change.span)
    if change.span and change.rule:
        first = local(change.span.start, change.zone).date()
        body["recurrence"] = [f"RRULE:{text_of(change.rule, first)}"]
    if change.roles is not None:
        # The list is replaced whole, so whoever stays is sent back with their answer.
        known = {each["email"].lower(): each for each in present if each.get("email")}
        body["attendees"] = [
            _attendee(known.get(address, {"email": address}), role)
            for address, role in change.roles.items()
        ]
    if change.add_call:
        request = {"requestId": sha256(seed.encode()).hexdigest()[:32]}
        kind = {"conferenceSolutionKey": {"type": "hangoutsMeet"}}
        body["conferenceData"] = {"createRequest": request | kind}
    return body


def _attendee(known: Json, role: Role) -> Json:
    rest = {name: value for name, value in known.items() if name != "optional"}
    return rest | {Role.OPTIONAL: {"optional": True}, Role.ROOM: {"resource": True}}.get(role, {})


def _copy(event: Json) -> Copy:
    if event.get("attendeesOmitted"):  # or those left out would seem to have been taken off
        raise Away("Google did not list everyone on the event.")
    zone, call = event["start"].get("timeZone") or "UTC", event.get("conferenceData") or {}
    videos = (e["uri"] for e in call.get("entryPoints") or () if e.get("entryPointType") == "video")
    original = event.get("originalStartTime")
    return Copy(
        event["id"],
        event.get("etag", ""),
        times.span_of(event, zone),
        {
            each["email"].lower(): Attendee(
                _role(each), _RESPONSES.get(each.get("responseStatus"), Response.NONE)
            )
            for each in event.get("attendees") or ()
            if each.get("email")
        },
        link := event.get("hangoutLink") or next(videos, ""),
        not link and call.get("createRequest", {}).get("status", {}).get("statusCode") == "pending",
        times.instant_in(original, zone) if original else None,
        event,
    )


def _role(attendee: Json) -> Role:
    if attendee.get("resource"):
        return Role.ROOM
    return Role.OPTIONAL if attendee.get("optional") else Role.REQUIRED
