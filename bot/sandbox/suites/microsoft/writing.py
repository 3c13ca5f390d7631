"""Graph's writes. Each is checked whole before anything changes."""

from datetime import datetime

from bot.sandbox.model import Json
from bot.sandbox.suites.calls import Call, Mistake, Refusal, Reply
from bot.sandbox.suites.company import Company
from bot.sandbox.suites.microsoft.bodies import description_of, has_teams, read_body, with_teams
from bot.sandbox.suites.microsoft.payloads import etag, event_json, opaque
from bot.sandbox.suites.microsoft.reading import find_event
from bot.sandbox.suites.microsoft.schemas import EVENT, KEPT
from bot.sandbox.suites.microsoft.times import day_of, read_rule, read_time, zone_named
from bot.sandbox.suites.model import Attendee, Attendees, Date, Event, Person
from bot.sandbox.suites.rules import Rule
from bot.sandbox.suites.shapes import address, body_of, required
from core.spans import Span

_MOST_ATTENDEES = 500
_LONGEST_SUBJECT = 255


def create(company: Company, call: Call, host: Person) -> Reply:
    body = body_of(call, EVENT)
    span = Span(read_time(body.get("start")), read_time(body.get("end")))
    key = body.get("transactionId")
    if key and any(
        other.organizer == host.email and other.extra["transactionId"] == key
        for other in company.events.values()
    ):
        raise Refusal(400, "ErrorDuplicateTransactionId", "The transaction id has been used.")
    event_id = opaque(company.next_number())
    event = Event(event_id, host.email, span, company.clock(), extra={"transactionId": key})
    _write(company, call, event, None, body)
    company.events[event.id] = event
    company.mail(call, event, event.attendees)
    return 201, event_json(call, event, None, host)


def patch(company: Company, call: Call, host: Person, event_id: str) -> Reply:
    body = body_of(call, EVENT)
    event, original = _open(company, call, host, event_id)
    if body.get("transactionId") not in (None, event.extra["transactionId"]):
        raise Mistake("A transactionId cannot be changed.")
    before = event.date(original).attendees.keys()
    _write(company, call, event, original, body)
    after = event.date(original).attendees.keys()
    if body.keys() <= {"attendees"}:
        company.mail(call, event, before ^ after)
    else:
        company.mail(call, event, before | after)
        for date in [] if original else event.dates():
            if date.original in event.overrides:
                company.mail(call, event, date.attendees)
    return 200, event_json(call, event, original, host)


def delete(company: Company, call: Call, host: Person, event_id: str) -> Reply:
    company.cancel(call, *_open(company, call, host, event_id))
    return 204, None


def _open(
    company: Company, call: Call, host: Person, event_id: str
) -> tuple[Event, datetime | None]:
    event, original = find_event(company, host, event_id)
    if event.organizer != host.email:
        raise Mistake("A change to a guest's copy reaches nobody else.")
    if call.headers.get("if-match", "*") not in ("*", etag(event.date(original).version)):
        raise Refusal(412, "ErrorIrresolvableConflict", "The change key does not match.")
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
        raise Mistake("The end must be after the start.", "ErrorPropertyValidationFailure")
    if len(body.get("subject") or "") > _LONGEST_SUBJECT:
        raise Mistake("The subject is too long.", "ErrorPropertyValidationFailure")
    attendees = _attendees(date, body.get("attendees") or [])
    if not original:
        rule, zone = _rule(event, body, span)
    elif body.get("recurrence"):
        raise Mistake("An occurrence cannot have a recurrence.")
    elif span != date.span:
        _check_neighbours(event, original, span)

    call.wrote = True
    target = company.edit(event, original)
    target.extra = target.extra | {name: body[name] for name in KEPT if name in body}
    if "body" in body or body.get("isOnlineMeeting"):
        target.extra |= _body_and_link(company, date, body)
        target.description = description_of(target.extra["html"])
    if "subject" in body:
        target.title = body["subject"] or ""
    if "location" in body:
        target.place = (body["location"] or {}).get("displayName") or ""
    if "attendees" in body:
        target.attendees = attendees
    company.retime(event, original, span)
    if not original:
        event.extra["zone"] = zone
        company.repeat(event, rule, zone_named(zone).key)
        company.set_link(event, event.extra.get("link"))


def _rule(event: Event, body: Json, span: Span) -> tuple[Rule | None, str]:
    """The event's rule after this write, and the name of the zone that it repeats in."""
    name = body["start"]["timeZone"] if "start" in body else event.extra["zone"]
    if recurrence := body.get("recurrence"):
        zone_named(name, windows_only=True)
        name = required(recurrence, "range").get("recurrenceTimeZone") or name
        return read_rule(recurrence, span.start, zone_named(name, windows_only=True)), name
    if "recurrence" in body or not event.rule:
        return None, name
    zone = zone_named(name, windows_only=True).key
    if day_of(span.start, zone) != day_of(event.span.start, event.zone):
        raise Mistake("The range must start on the event's date.")
    return event.rule, name


def _check_neighbours(event: Event, original: datetime, span: Span) -> None:
    """Nothing says that a cancelled neighbour gives up its day, so it keeps it."""
    day = day_of(span.start, event.zone)
    for other in event.dates(cancelled=True):
        its_day = day_of(other.span.start, event.zone)
        if (other.original < original and its_day >= day) or (
            other.original > original and its_day <= day
        ):
            message = "Modified occurrence is crossing or overlapping adjacent occurrence."
            raise Refusal(400, "ErrorOccurrenceCrossingBoundary", message)


def _attendees(date: Date, written: list[Json]) -> Attendees:
    """Those who stay keep their answers, whatever `status` is sent."""
    if len(written) > _MOST_ATTENDEES:
        raise Mistake(f"An event has at most {_MOST_ATTENDEES} attendees.")
    attendees: Attendees = {}
    for item in written:
        email = address(required(required(item, "emailAddress"), "address"))
        if email in attendees:
            raise Mistake(f"{email} is listed twice.")
        kind, old = required(item, "type"), date.attendees.get(email, Attendee())
        attendees[email] = Attendee(kind == "optional", kind == "resource", old.response)
    return attendees


def _body_and_link(company: Company, date: Date, body: Json) -> Json:
    """`isOnlineMeeting: false` does nothing. Only a body without its block ends a Teams meeting."""
    html = None if "body" in body else date.extra.get("html")
    html = html or read_body(body.get("body") or {})
    if link := date.extra.get("link"):
        return {"html": html, "link": link if has_teams(html, link) else None}
    if not body.get("isOnlineMeeting"):
        return {"html": html}
    link = f"https://teams.microsoft.com/l/meetup-join/sandbox-{company.next_number():04}"
    return {"html": with_teams(html, link), "link": link}
