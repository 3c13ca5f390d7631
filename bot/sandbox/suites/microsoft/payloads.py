"""Events as Graph shows them in one mailbox."""

from base64 import urlsafe_b64encode
from datetime import datetime
from hashlib import sha256

from bot.sandbox.model import Json
from bot.sandbox.suites.calls import Call
from bot.sandbox.suites.microsoft.bodies import read_body, text_of
from bot.sandbox.suites.microsoft.odata import preference, selected
from bot.sandbox.suites.microsoft.schemas import EVENT, KEPT
from bot.sandbox.suites.microsoft.times import day_of, recurrence_json, shown_zone, stamp, time_json
from bot.sandbox.suites.model import Attendee, Busy, Event, Kind, Person, Response

# A declined invitation is missing, because Outlook takes it out of the calendar.
SHOWN_AS: dict[Kind, str] = {
    "busy": "busy",
    "tentative": "tentative",
    "unanswered": "tentative",
    "free": "free",
    "out_of_office": "oof",
    "working_elsewhere": "workingElsewhere",
}
FIELDS = {
    *EVENT,
    *("id", "iCalUId", "changeKey", "createdDateTime", "lastModifiedDateTime", "webLink"),
    *("type", "seriesMasterId", "originalStart", "originalStartTimeZone", "originalEndTimeZone"),
    *("organizer", "isOrganizer", "isCancelled", "responseStatus", "onlineMeeting", "bodyPreview"),
}

_RESPONSES: dict[Response, str] = {
    "none": "notResponded",
    "accepted": "accepted",
    "tentative": "tentativelyAccepted",
    "declined": "declined",
}
_NEVER = "0001-01-01T00:00:00Z"


def opaque(*parts: object) -> str:
    """An id like Outlook's: sensitive to case, and ending in a sign that URLs escape."""
    return "AAkA" + urlsafe_b64encode(sha256(repr(parts).encode()).digest()).decode()


def id_in(mailbox: Person, event: Event, original: datetime | None) -> str:
    """Every copy and every occurrence has an id of its own."""
    if mailbox.email == event.organizer and not original:
        return event.id
    return opaque(event.id, mailbox.email, original and stamp(original))


def etag(version: int) -> str:
    return f'W/"{version}"'


def spelt(email: str) -> str:
    """Exchange gives an address as its directory spells it, which need not be as it was sent."""
    return email.capitalize()


def event_json(call: Call, event: Event, original: datetime | None, mailbox: Person) -> Json:
    date, hosts, zone = event.date(original), mailbox.email == event.organizer, shown_zone(call)
    response = date.attendees.get(mailbox.email, Attendee()).response
    link, html = date.extra.get("link"), date.extra.get("html") or read_body({})
    as_text = preference(call, "outlook.body-content-type") == "text"
    shown = {
        "@odata.etag": etag(date.version),
        "id": id_in(mailbox, event, original),
        "changeKey": str(date.version),
        "createdDateTime": stamp(event.created),
        "lastModifiedDateTime": stamp(event.updated or event.created),
        "iCalUId": _uid(event.id, original and stamp(original)),
        "transactionId": date.extra.get("transactionId") if hosts else None,
        "webLink": f"https://outlook.office365.com/owa/?itemid={event.id}",
        "subject": date.title,
        "body": {
            "contentType": "text" if as_text else "html",
            "content": text_of(html) if as_text else html,
        },
        "bodyPreview": text_of(html)[:255],
        "location": {"displayName": date.place},
        "start": time_json(date.span.start, zone),
        "end": time_json(date.span.end, zone),
        "originalStartTimeZone": event.extra["zone"],
        "originalEndTimeZone": event.extra["zone"],
        "isAllDay": False,
        "isCancelled": False,
        "isOrganizer": hosts,
        "organizer": _recipient(event.organizer),
        "showAs": "busy" if hosts or response == "accepted" else "tentative",
        "responseStatus": _status("organizer" if hosts else _RESPONSES[response]),
        "attendees": [_attendee(email, guest, hosts) for email, guest in date.attendees.items()],
        "isOnlineMeeting": bool(link),
        "onlineMeetingProvider": "teamsForBusiness" if link else "unknown",
        "onlineMeeting": {"joinUrl": link} if link and not event.link_pending else None,
        "type": "seriesMaster" if event.rule else "singleInstance",
        "seriesMasterId": None,
        "recurrence": recurrence_json(event, event.rule) if event.rule and not original else None,
        **{name: date.extra[name] for name in KEPT if name in date.extra},
    }
    if original:
        shown["type"] = "exception" if original in event.overrides else "occurrence"
        shown |= {"seriesMasterId": id_in(mailbox, event, None), "originalStart": stamp(original)}
    # Nothing promises originalStart among the default fields.
    return selected(call, shown, on_request=["originalStart"])


def busy_json(call: Call, busy: Busy, mailbox: Person) -> Json:
    def when(time: datetime) -> Json:
        if not busy.all_day:
            return time_json(time, shown_zone(call))
        # A whole day runs from midnight in whatever zone it is shown in.
        midnight = f"{day_of(time, mailbox.zone)}T00:00:00.0000000"
        return {"dateTime": midnight, "timeZone": shown_zone(call)}

    invited = {"tentative": "tentativelyAccepted", "unanswered": "notResponded"}.get(busy.kind)
    shown: Json = {
        "@odata.etag": etag(0),
        "id": opaque(busy.id),
        "iCalUId": _uid(busy.id),
        "transactionId": None,
        "subject": busy.title,
        "start": when(busy.span.start),
        "end": when(busy.span.end),
        "isAllDay": busy.all_day,
        "isCancelled": False,
        "isOrganizer": not invited,
        "showAs": SHOWN_AS[busy.kind],
        "responseStatus": _status(invited or "organizer"),
        "attendees": [],
        "type": "singleInstance",
        "seriesMasterId": None,
    }
    return selected(call, shown)


def _uid(*parts: object) -> str:
    return "040000008200E000" + sha256(repr(parts).encode()).hexdigest().upper()


def _recipient(email: str) -> Json:
    return {"emailAddress": {"name": email, "address": spelt(email)}}


def _status(response: str) -> Json:
    return {"response": response, "time": _NEVER}


def _attendee(email: str, guest: Attendee, for_host: bool) -> Json:
    """Answers go to the host's copy alone."""
    response = _RESPONSES[guest.response] if for_host and guest.response != "none" else "none"
    kind = "resource" if guest.resource else "optional" if guest.optional else "required"
    return {"type": kind, "status": _status(response), **_recipient(email)}
