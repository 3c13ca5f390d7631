"""Google's reads: availability, hours, events and rooms."""

from datetime import datetime, timedelta

from bot.sandbox.model import Json
from bot.sandbox.suites.calls import Call, Mistake, Refusal, Reply
from bot.sandbox.suites.company import Company
from bot.sandbox.suites.google.paging import page
from bot.sandbox.suites.google.payloads import busy_json, etag, event_json
from bot.sandbox.suites.google.schemas import FREE_BUSY_REQUEST
from bot.sandbox.suites.google.times import basic, stamp, zone_named
from bot.sandbox.suites.model import ALWAYS, TAKES_TIME, WEEKDAYS, Event, Person
from bot.sandbox.suites.shapes import body_of, moment, required
from core.spans import Span, merge

_MOST_CALENDARS = 50
_LONGEST_WINDOW = timedelta(days=90)


def free_busy(company: Company, call: Call, reader: Person) -> Reply:
    body = body_of(call, FREE_BUSY_REQUEST)
    window = _window(required(body, "timeMin"), required(body, "timeMax"))
    if window.duration > _LONGEST_WINDOW:
        raise Mistake("The requested time range is too long.", "timeRangeTooLong")
    zone = zone_named(body.get("timeZone") or "UTC").key
    calendars = {}
    for index, item in enumerate(required(body, "items")):
        name = required(item, "id")
        email = reader.email if name == "primary" else name.lower()
        if index >= _MOST_CALENDARS:
            call.violation = f"More than {_MOST_CALENDARS} calendars were asked for."
            calendars[name] = _unknown("tooManyCalendarsRequested")
        elif email not in company.people:
            calendars[name] = _unknown("notFound")
        elif company.faults.is_unreadable(email):
            calendars[name] = _unknown("internalError")
        else:
            calendars[name] = {"busy": _busy(company, email, window, zone)}
    edges = {"timeMin": stamp(window.start), "timeMax": stamp(window.end)}
    return 200, {"kind": "calendar#freeBusy", **edges, "calendars": calendars}


def calendar(company: Company, call: Call, reader: Person) -> Reply:
    shown: Json = {"kind": "calendar#calendar", "etag": etag(0), "id": reader.email}
    shown |= {"summary": reader.email, "timeZone": reader.zone}
    if reader.hours:
        times = [
            {"dayOfWeek": WEEKDAYS[day], "periodStart": start, "periodEnd": end}
            for day, (start, end) in sorted(reader.hours.items())
        ]
        shown["workingHours"] = {"workingHoursEnabled": True, "availableTimes": times}
    return 200, shown


def list_events(company: Company, call: Call, reader: Person) -> Reply:
    if company.faults.is_unreadable(reader.email):
        raise Refusal(503, "backendError", "Backend Error")
    single = _flag(call, "singleEvents")
    order = call.query.get("orderBy")
    if order and (order != "startTime" or not single):
        raise Mistake("The requested ordering is not available for the particular query.")
    items: dict[str, Json] = {}
    window = _window(call.query.get("timeMin"), call.query.get("timeMax"))
    for entry in company.entries(reader.email, window):
        if entry.busy:
            item = busy_json(entry.busy, reader)
        elif entry.event:
            is_own = single or entry.original in entry.event.overrides
            item = event_json(entry.event, entry.original if is_own else None, reader)
        items[item["id"]] = item
    # No order is promised unless one is asked for.
    return _events(company, call, reader, list(items.values())[:: 1 if order else -1])


def get_event(company: Company, call: Call, reader: Person, event_id: str) -> Reply:
    event, original = find_event(company, reader, event_id)
    company.finish_link(event)
    return 200, event_json(event, original, reader)


def instances(company: Company, call: Call, reader: Person, event_id: str) -> Reply:
    event, original = find_event(company, reader, event_id)
    company.finish_link(event)
    window = _window(call.query.get("timeMin"), call.query.get("timeMax"))
    wanted = moment(call.query["originalStart"]) if "originalStart" in call.query else None
    items = [
        event_json(event, date.original, reader)
        for date in reversed(event.dates(cancelled=_flag(call, "showDeleted")))
        if event.rule and not original
        if date.span.overlaps(window) and wanted in (None, date.original)
    ]
    return _events(company, call, reader, items)


def rooms(company: Company, call: Call, reader: Person) -> Reply:
    items = [
        {
            "kind": "admin#directory#resources#calendars#CalendarResource",
            "resourceId": room.id,
            "resourceName": room.name,
            "generatedResourceName": room.name,
            "resourceEmail": room.email,
            "resourceCategory": "CONFERENCE_ROOM",
            **({"capacity": room.capacity} if room.capacity else {}),
        }
        for room in company.rooms()
    ]
    found = {name: value for name, value in page(company, call, items, 100, 500).items() if value}
    return 200, {"kind": "admin#directory#resources#calendars#calendarResourcesList", **found}


def find_event(company: Company, reader: Person, event_id: str) -> tuple[Event, datetime | None]:
    """An instance's id is that of its series, an underscore, and its original start."""
    series_id, underscore, suffix = event_id.partition("_")
    event = company.events.get(series_id)
    if event and event.involves(reader.email):
        if not underscore:
            return event, None
        for original in event.originals() if event.rule else ():
            if basic(original) == suffix:
                return event, original
    raise Refusal(404, "notFound", "Not Found")


def _events(company: Company, call: Call, reader: Person, items: list[Json]) -> Reply:
    about = {"kind": "calendar#events", "summary": reader.email, "timeZone": reader.zone}
    return 200, about | {"accessRole": "owner"} | page(company, call, items, 250, 2500)


def _busy(company: Company, email: str, window: Span, zone: str) -> list[Json]:
    entries = company.entries(email, window)
    return [
        {"start": stamp(max(start, window.start), zone), "end": stamp(min(end, window.end), zone)}
        for start, end in merge(entry.span for entry in entries if entry.kind in TAKES_TIME)
    ]


def _unknown(reason: str) -> Json:
    return {"errors": [{"domain": "global", "reason": reason}], "busy": []}


def _window(start: str | None, end: str | None) -> Span:
    window = Span(
        ALWAYS.start if start is None else moment(start),
        ALWAYS.end if end is None else moment(end),
    )
    if window.end <= window.start:
        raise Mistake("The specified time range is empty.", "timeRangeEmpty")
    return window


def _flag(call: Call, name: str) -> bool:
    if call.query.get(name, "false") not in ("true", "false"):
        raise Mistake(f"{name} must be true or false.", "invalidParameter")
    return call.query.get(name) == "true"
