"""Events as Google shows them in one person's calendar."""

from datetime import datetime
from zoneinfo import ZoneInfo

from bot.sandbox.model import Json
from bot.sandbox.suites.google.times import basic, rule_lines, stamp
from bot.sandbox.suites.model import Attendee, Attendees, Busy, Date, Event, Kind, Person

# With more guests than this, their answers do not reach the other copies.
MOST_ANSWERS = 200

_INVITER = "somebody@example.com"
_KINDS: dict[Kind, Json] = {
    "free": {"transparency": "transparent"},
    "out_of_office": {"eventType": "outOfOffice"},
    "working_elsewhere": {"eventType": "workingLocation", "transparency": "transparent"},
}
_INVITATIONS = {"tentative": "tentative", "unanswered": "needsAction", "declined": "declined"}


def etag(version: int) -> str:
    return f'"{version}"'


def meet_link(conference: Json) -> str:
    return f"https://meet.google.com/{conference['conferenceId']}"


def event_json(event: Event, original: datetime | None, reader: Person) -> Json:
    date = event.date(original)

    def when(time: datetime) -> Json:
        return {"dateTime": stamp(time, reader.zone), "timeZone": event.zone}

    shown: Json = {"kind": "calendar#event", "etag": etag(date.version), "id": event.id}
    if original:
        shown["id"] = f"{event.id}_{basic(original)}"
        shown |= {"recurringEventId": event.id, "originalStartTime": when(original)}
    if date.cancelled:
        return shown | {"status": "cancelled"}
    host = _person(event.organizer, reader)
    shown |= date.extra | {
        "status": "confirmed",
        "htmlLink": f"https://www.google.com/calendar/event?eid={shown['id']}",
        "created": stamp(event.created),
        "updated": stamp(event.updated or event.created),
        "summary": date.title,
        "description": date.description,
        "location": date.place,
        "creator": host,
        "organizer": host,
        "start": when(date.span.start),
        "end": when(date.span.end),
        "recurrence": rule_lines(event.rule) if event.rule and not original else None,
        "iCalUID": f"{event.id}@google.com",
        "eventType": "default",
        "attendees": [_attendee(event, date.attendees, email, reader) for email in date.attendees],
        "extendedProperties": {
            side: values
            for side, values in (date.extra.get("extendedProperties") or {}).items()
            if values and (side == "shared" or reader.email == event.organizer)
        },
        **_conference(event, date),
    }
    # Google leaves out whatever is empty.
    return {name: value for name, value in shown.items() if value not in (None, "", [], {})}


def busy_json(busy: Busy, reader: Person) -> Json:
    def when(time: datetime) -> Json:
        if busy.all_day:
            return {"date": time.astimezone(ZoneInfo(reader.zone)).date().isoformat()}
        return {"dateTime": stamp(time, reader.zone), "timeZone": reader.zone}

    shown: Json = {
        "kind": "calendar#event",
        "etag": etag(0),
        "id": busy.id,
        "iCalUID": f"{busy.id}@google.com",
        "status": "confirmed",
        "summary": busy.title,
        "organizer": _person(reader.email, reader),
        "start": when(busy.span.start),
        "end": when(busy.span.end),
        "eventType": "default",
    }
    if response := _INVITATIONS.get(busy.kind):
        shown["organizer"] = {"email": _INVITER}
        shown["attendees"] = [
            {"email": _INVITER, "organizer": True, "responseStatus": "accepted"},
            _person(reader.email, reader) | {"responseStatus": response},
        ]
    return shown | _KINDS.get(busy.kind, {})


def response_status(guest: Attendee) -> str:
    return "needsAction" if guest.response == "none" else guest.response


def _person(email: str, reader: Person) -> Json:
    return {"email": email, "self": True} if email == reader.email else {"email": email}


def _attendee(event: Event, attendees: Attendees, email: str, reader: Person) -> Json:
    guest = attendees[email]
    hosts = email == event.organizer
    flags = {"organizer": hosts, "optional": guest.optional, "resource": guest.resource}
    is_known = len(attendees) <= MOST_ANSWERS or email == reader.email
    return {
        **_person(email, reader),
        **{name: True for name, is_set in flags.items() if is_set},
        "responseStatus": response_status(guest) if is_known else "needsAction",
    }


def _conference(event: Event, date: Date) -> Json:
    conference = date.extra.get("conferenceData")
    if not conference:
        return {}
    status = {"statusCode": "pending" if event.link_pending else "success"}
    request = {"createRequest": conference["createRequest"] | {"status": status}}
    if event.link_pending:
        return {"conferenceData": request}
    link = meet_link(conference)
    ready = {
        "conferenceSolution": {"key": {"type": "hangoutsMeet"}, "name": "Google Meet"},
        "entryPoints": [{"entryPointType": "video", "uri": link}],
    }
    return {"hangoutLink": link, "conferenceData": conference | request | ready}
