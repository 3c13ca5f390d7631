"""A ballot as a free/busy request, and its answers as a reply (RFC 5546 3.3)."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime

from icalendar import FreeBusy, vCalAddress, vPeriod

from core import limits
from core.calendars.components import Component, read_calendars, unfold
from core.calendars.free_busy import read_free_busy, read_period
from core.calendars.reading import Reading, clip, combine
from core.calendars.values import UNREADABLE, meeting_of, read_email
from core.errors import UserError
from core.ics import address, new_calendar
from core.meeting import Answer, Meeting
from core.people import Availability, Person
from core.spans import Span

_HEAD = 2**16  # a message says what it is within its first lines
_URI = re.compile(r"[A-Za-z][\w+.-]*:\S+")
_EMAIL = re.compile(r"[^\s@]+@[^\s@]+")


@dataclass(frozen=True)
class Request:
    uid: str
    organizer: str  # a URI
    window: Span


@dataclass(frozen=True)
class Reply:
    meeting: str  # "" if the UID is not one of ours
    email: str
    window: Span
    busy: tuple[Span, ...]
    tentative: tuple[Span, ...]


def write_request(meeting: Meeting, people: Mapping[str, Person], now: datetime) -> bytes:
    spans = [span for slot in meeting.live_slots for span in slot.spans]
    if not spans:
        raise UserError("No times are on offer now. Export the request while a ballot is open.")
    window = Span(min(span.start for span in spans), max(span.end for span in spans))
    host, *invitees = (
        address(people.get(person) or Person(person))
        for person in (meeting.host, *(meeting.invitees or [meeting.host]))
    )
    return _write("REQUEST", _free_busy(meeting.uid, host, invitees, window, now))


def read_request(content: bytes) -> Request:
    request = _read("REQUEST", content)
    if not request:
        raise UserError(
            "That is not a free/busy request. Ask the meeting's host to export one for you."
        )
    uid, organizer, window = request.text("UID"), request.text("ORGANIZER"), _window(request)
    if not (uid and window and _URI.fullmatch(organizer) and (uid + organizer).isprintable()):
        raise UserError(
            "The request lacks a readable UID, organizer, start or end. Ask for it again."
        )
    return Request(re.sub(r"\\([\\;,])", r"\1", uid), organizer, window)


def write_reply(request: Request, reading: Reading, email: str, now: datetime) -> bytes:
    email = read_email(email)
    if not (_EMAIL.fullmatch(email) and email.isprintable()):
        raise UserError("That is not an e-mail address. Write it like ana@example.org.")
    organizer, attendee = vCalAddress(request.organizer), address(Person("", email=email))
    reply = _free_busy(request.uid, organizer, [attendee], request.window, now)
    reading = combine([reading], but=meeting_of(request.uid))
    periods = [(span, "BUSY") for span in clip(reading.busy, request.window)]
    periods += ((span, "BUSY-TENTATIVE") for span in clip(reading.tentative, request.window))
    for span, kind in sorted(periods):
        period = vPeriod((span.start, span.end))
        period.params.clear()  # of VALUE=PERIOD, which goes without saying here
        reply.add("freebusy", period, parameters={"FBTYPE": kind})
    return _write("REPLY", reply)


def read_reply(content: bytes) -> Reply | None:
    """None for any other file. It follows no rules and unzips nothing, so any file is safe."""
    reply = _read("REPLY", content)
    if not reply:
        return None
    window, attendees = _window(reply), reply.all("ATTENDEE")
    if window and len(attendees) == 1 and (uid := reply.text("UID")):
        reading = read_free_busy(reply, window)
        if not reading.skipped:  # or busy time would be taken for a yes
            email = read_email(attendees[0].value)
            return Reply(meeting_of(uid), email, window, reading.busy, reading.tentative)
    raise UserError(
        "The reply needs a UID, one attendee, and a start, an end and busy times in UTC. "
        "Make it again with `convener reply`."
    )


def answers_from(reply: Reply, meeting: Meeting, now: datetime) -> dict[int, Answer]:
    """By slot. A slot that reaches outside the reply's window is left unanswered."""
    known = Availability(reply.busy, reply.tentative, reply.window.end)
    answers = {}
    for slot in meeting.slots:
        if now < slot.cutoff and clip(slot.spans, reply.window) == slot.spans:
            if known.is_busy(slot.spans):
                answers[slot.id] = Answer.REFUSE
            elif known.is_tentative(slot.spans):
                answers[slot.id] = Answer.DOUBTFUL
            else:
                answers[slot.id] = Answer.ACCEPT
    return answers


def _free_busy(
    uid: str, organizer: vCalAddress, attendees: list[vCalAddress], window: Span, now: datetime
) -> FreeBusy:
    component = FreeBusy()
    component.add("uid", uid)
    component.add("dtstamp", now.astimezone(UTC))
    component.add("dtstart", window.start.astimezone(UTC))
    component.add("dtend", window.end.astimezone(UTC))
    component.add("organizer", organizer)
    for attendee in attendees:
        component.add("attendee", attendee)
    return component


def _write(method: str, component: FreeBusy) -> bytes:
    calendar = new_calendar(method)
    calendar.add_component(component)
    return bytes(calendar.to_ical())


def _read(method: str, content: bytes) -> Component | None:
    """The VFREEBUSY of a file that says it is such a message."""
    head = {line.strip() for line in unfold(content[:_HEAD]).upper().split("\n")}
    if not {"BEGIN:VCALENDAR", f"METHOD:{method}", "BEGIN:VFREEBUSY"} <= head:
        return None
    if len(content) > limits.REQUEST_BYTES:
        raise UserError(
            f"The {method.lower()} is larger than {limits.REQUEST_BYTES // 2**20} MB. "
            "Make one that covers less time."
        )
    found = [part for calendar in read_calendars(content) for part in calendar.named("VFREEBUSY")]
    if len(found) != 1:
        raise UserError(f"The file must hold exactly one {method.lower()}. Use one at a time.")
    return found[0]


def _window(component: Component) -> Span | None:
    try:
        window = read_period(component.text("DTSTART"), component.text("DTEND"))
    except UNREADABLE:
        return None
    return (
        window if 1900 <= window.start.year <= window.end.year <= 2200 and window.duration else None
    )
