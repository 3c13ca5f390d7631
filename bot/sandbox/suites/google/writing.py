"""Google's writes. Each is checked whole before anything changes."""

import re
from datetime import datetime
from typing import Any

from bot.sandbox.model import Json
from bot.sandbox.suites.calls import Call, Mistake, Refusal, Reply
from bot.sandbox.suites.company import Company
from bot.sandbox.suites.google.payloads import (
    MOST_ANSWERS,
    etag,
    event_json,
    meet_link,
    response_status,
)
from bot.sandbox.suites.google.reading import find_event
from bot.sandbox.suites.google.schemas import KEPT, WRITTEN_EVENT
from bot.sandbox.suites.google.times import read_rule, read_time
from bot.sandbox.suites.model import Attendee, Attendees, Date, Event, Person, Room
from bot.sandbox.suites.rules import Rule
from bot.sandbox.suites.shapes import address, body_of, number, required
from core.spans import Span

_TEXTS = {"summary": "title", "location": "place", "description": "description"}
_LONGEST_KEY, _LONGEST_VALUE = 44, 1024


def insert(company: Company, call: Call, host: Person) -> Reply:
    _check_updates(call)
    body = body_of(call, WRITTEN_EVENT)
    if "iCalUID" in body:
        raise Mistake("An iCalUID cannot go with an id, and is not modelled without one.")
    event_id = body.get("id") or f"made{company.next_number():08}"
    if not re.fullmatch("[0-9a-v]{5,1024}", event_id):
        raise Mistake("Invalid resource id value.")
    span = Span(read_time(body.get("start")), read_time(body.get("end")))
    if event_id in company.events:
        raise Refusal(409, "duplicate", "The requested identifier already exists.")
    event = Event(event_id, host.email, span, company.clock(), host.zone)
    _write(company, call, event, None, body)
    company.events[event.id] = event
    company.mail(call, event, event.attendees)
    return 200, event_json(event, None, host)


def patch(company: Company, call: Call, host: Person, event_id: str) -> Reply:
    body = body_of(call, WRITTEN_EVENT)
    event, original = _open(company, call, host, event_id)
    before, rule = event.date(original), event.rule
    _write(company, call, event, original, body)
    after = event.date(original)
    if _gist(before) != _gist(after) or rule != event.rule:
        company.mail(call, event, before.attendees.keys() | after.attendees.keys())
    elif not after.cancelled:
        company.mail(call, event, before.attendees.keys() ^ after.attendees.keys())
    return 200, event_json(event, original, host)


def delete(company: Company, call: Call, host: Person, event_id: str) -> Reply:
    event, original = _open(company, call, host, event_id)
    if event.date(original).cancelled:
        raise Refusal(410, "deleted", "Resource has been deleted")
    company.cancel(call, event, original)
    return 204, None


def _check_updates(call: Call) -> None:
    if call.query.get("sendUpdates") != "all":
        raise Mistake("Without sendUpdates=all, guests can lose the event.")


def _open(
    company: Company, call: Call, host: Person, event_id: str
) -> tuple[Event, datetime | None]:
    _check_updates(call)
    event, original = find_event(company, host, event_id)
    if event.organizer != host.email:
        raise Mistake("Only the organizer can change this.", "forbiddenForNonOrganizer", 403)
    if call.headers.get("if-match", "*") not in ("*", etag(event.date(original).version)):
        raise Refusal(412, "conditionNotMet", "Precondition Failed")
    return event, original


def _write(
    company: Company, call: Call, event: Event, original: datetime | None, body: Json
) -> None:
    date = event.date(original)
    span = Span(
        read_time(body["start"]) if "start" in body else date.span.start,
        read_time(body["end"]) if "end" in body else date.span.end,
    )
    if span.end <= span.start:
        raise Mistake("The specified time range is empty.", "timeRangeEmpty")
    if original and body.get("recurrence"):
        raise Mistake("An instance cannot have a recurrence.")
    zone = body.get("start", {}).get("timeZone") or event.zone
    rule = _rule(event, body, span, zone)
    attendees = _attendees(company, event, date, body.get("attendees") or [])
    extra = {name: _merged(date.extra.get(name), body[name]) for name in KEPT if name in body}
    _check_properties(extra.get("extendedProperties") or {})
    version = number(call, "conferenceDataVersion", 0, 0, 1)
    if "conferenceData" in body:
        if not version:
            raise Mistake("Without conferenceDataVersion=1, conferenceData is ignored.")
        extra["conferenceData"] = _conference(company, date, body["conferenceData"])

    call.wrote = True
    target = company.edit(event, original)
    target.extra = target.extra | extra
    for name, attribute in _TEXTS.items():
        if name in body:
            setattr(target, attribute, body[name] or "")
    if "attendees" in body:
        target.attendees = attendees
    if body.get("status"):
        target.cancelled = body["status"] == "cancelled"
    company.retime(event, original, span)
    if not original:
        company.repeat(event, rule, zone)
        conference = event.extra.get("conferenceData")
        company.set_link(event, meet_link(conference) if conference else None)


def _rule(event: Event, body: Json, span: Span, zone: str) -> Rule | None:
    if "recurrence" not in body:
        return event.rule
    if not body["recurrence"]:
        return None
    if not event.rule and not all(body.get(edge, {}).get("timeZone") for edge in ("start", "end")):
        raise Mistake("Missing time zone definition for a recurring event.", "required")
    return read_rule(body["recurrence"], span.start, zone)


def _attendees(company: Company, event: Event, date: Date, written: list[Json]) -> Attendees:
    """An answer survives only if it is sent back as it stands. Only the host's can be set."""
    attendees: Attendees = {}
    for item in written:
        email = address(required(item, "email"))
        if email in attendees:
            raise Mistake(f"{email} is listed twice.")
        old, status = date.attendees.get(email, Attendee()), item.get("responseStatus")
        is_kept = status == response_status(old) or len(date.attendees) > MOST_ANSWERS
        response = old.response if is_kept else "none"
        if email == event.organizer and status and status != "needsAction":
            response = status
        is_room = bool(item.get("resource")) or isinstance(company.people.get(email), Room)
        attendees[email] = Attendee(bool(item.get("optional")), is_room, response)
    return attendees


def _conference(company: Company, date: Date, written: Json | None) -> Json | None:
    if written is None:
        return None
    request = required(written, "createRequest")
    required(required(request, "conferenceSolutionKey"), "type")
    request_id = required(request, "requestId")
    old: Json | None = date.extra.get("conferenceData")
    if old and old["createRequest"]["requestId"] == request_id:
        return old
    return {"createRequest": request, "conferenceId": f"sandbox-{company.next_number():04}"}


def _check_properties(sides: Json) -> None:
    for properties in sides.values():
        for key, value in properties.items():
            if len(key) > _LONGEST_KEY or len(value) > _LONGEST_VALUE:
                raise Mistake(f"The extended property {key} would be dropped or cut short.")


def _merged(old: Any, new: Any) -> Any:
    """A PATCH merges objects, replaces anything else, and removes what it sets to null."""
    if not isinstance(new, dict):
        return new
    old = old or {}
    merged = old | {name: _merged(old.get(name), value) for name, value in new.items()}
    return {name: value for name, value in merged.items() if value is not None}


def _gist(date: Date) -> object:
    """A change to any of this is mailed to every guest."""
    conference = date.extra.get("conferenceData")
    return date.span, date.title, date.place, date.description, date.cancelled, conference
