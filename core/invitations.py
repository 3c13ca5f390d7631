"""One person's invitation to a meeting (iTIP), and the messages that keep their copy up to date.

Outlook reads only the first event of a message, so each date to come that differs has its own.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from typing import Literal, NamedTuple

from icalendar import Event, vRecur

from core import ics
from core.editing import Wording
from core.meeting import Meeting
from core.people import Person
from core.recurrence import Rule, text_of
from core.shared_event import is_invited, shared_event
from core.spans import Span
from core.vtimezone import vtimezone
from core.zones import local

MOST_SINGLY = 3  # with more dates gone at once, the series is sent again without them


@dataclass(frozen=True)
class Invitation:
    wording: Wording
    span: Span
    rule: Rule | None = None
    # By original start: where a date has moved to, or None if it is off or not for this person.
    exceptions: dict[datetime, Span | None] = field(default_factory=dict)
    is_optional: bool = field(default=False, compare=False)
    last: datetime | None = field(default=None, compare=False)  # how far its zone has to reach

    def span_of(self, date: datetime | None) -> Span:
        """Of one date, or of the event as a whole."""
        if date is None:
            return self.span
        return self.exceptions.get(date) or Span(date, date + self.span.duration)

    def without_moves_after(self, now: datetime) -> "Invitation":
        kept = {at: span for at, span in self.exceptions.items() if not span or span.end <= now}
        return replace(self, exceptions=kept)


@dataclass(frozen=True)
class Held:
    """What a person's calendar has been sent."""

    invitation: Invitation | None = None
    sequence: int = -1
    start: datetime | None = None  # of the last invitation, even if that has been cancelled
    # The sequence that first had that time. An answer to an earlier one no longer counts.
    timed: int = 0
    dates_timed: dict[datetime, int] = field(default_factory=dict)
    revision: int = -1  # the meeting's, when they were last sent anything

    def sequence_at(self, revision: int) -> int:
        """SEQUENCE keeps pace with the meeting, so no mail ranks below an earlier download."""
        return self.sequence + max(0, revision - self.revision)

    def counts(self, sequence: int, date: datetime | None) -> bool:
        return sequence >= (self.dates_timed.get(date, self.timed) if date else self.timed)


class Step(NamedTuple):
    """One message, and what their calendar holds after it."""

    method: Literal["REQUEST", "CANCEL", "PUBLISH"]
    invitation: Invitation
    date: datetime | None
    then: Held

    @property
    def span(self) -> Span:
        return self.invitation.span_of(self.date)


class Parties(NamedTuple):
    uid: str
    organizer: Person  # the mailbox to which answers go
    host: Person
    recipient: Person


def invitation_for(
    meeting: Meeting, person: str, people: Mapping[str, Person], *, if_optional: bool = False
) -> Invitation | None:
    """With the dates that they attend. `if_optional`, also if they have merely not said no."""
    award, event = meeting.award, meeting.award and shared_event(meeting, {})
    if not (award and event):
        return None
    theirs = {each.original for each in award.attended_by(person, award.occurrences)}
    is_optional = not theirs
    if is_optional and not (if_optional and is_invited(meeting, person)):
        return None
    rooms = [
        people[room].name for room in meeting.rooms if room in award.attendees and room in people
    ]
    place = ", ".join(filter(None, [*map(ics.clean_text, rooms), event.wording.place]))
    whole = Invitation(replace(event.wording, place=place), event.span, is_optional=is_optional)
    if not event.rule:
        return whole
    dates = [
        (each.original, date.span if date and (is_optional or each.original in theirs) else None)
        for each, date in zip(award.occurrences, event.dates.values(), strict=False)
    ]
    last = max((n for n, (_, span) in enumerate(dates) if span), default=None)
    if last is None:
        return None
    dates = dates if len(dates) - last <= 2 else dates[: last + 1]  # it ends early
    length = event.span.duration
    exceptions = {at: span for at, span in dates if span != Span(at, at + length)}
    rule = replace(event.rule, count=len(dates))
    return replace(whole, rule=rule, exceptions=exceptions, last=dates[-1][0])


def next_step(
    held: Held,
    wanted: Invitation | None,
    now: datetime,
    declined: Collection[datetime] = (),
    revision: int = -1,
) -> Step | None:
    """None once their calendar is right. It is right about the dates that they `declined` there."""
    sequence = max(held.sequence + 1, held.sequence_at(revision))
    has, then = held.invitation, replace(held, sequence=sequence, revision=revision)
    if wanted is None:
        return Step("CANCEL", has, None, replace(then, invitation=None)) if has else None
    if has is None or has.span != wanted.span:
        then = replace(then, start=wanted.span.start, timed=then.sequence, dates_timed={})
    differing = _differing(has, wanted, now, declined) if has else []
    gone = [date for date in differing if wanted.exceptions.get(date, date) is None]
    is_back = has and any(has.exceptions.get(date, date) is None for date in differing)
    is_same = has and replace(has, exceptions={}) == replace(wanted, exceptions={})
    if not (has and is_same) or is_back or gone[MOST_SINGLY:]:
        # A moved date may not outlive this, so each follows again. One that is over rides along.
        whole = wanted.without_moves_after(now)
        return Step("REQUEST", whole, None, replace(then, invitation=whole))
    return _one_date(has, wanted, differing[0], then) if differing else None


def write(step: Step, parties: Parties, zone: str, now: datetime) -> bytes:
    invitation, calendar = step.invitation, ics.new_calendar(step.method)
    if invitation.rule:
        times = [*invitation.span, *step.span, *filter(None, [invitation.last, step.date])]
        times += (time for span in invitation.exceptions.values() for time in span or ())
        calendar.add_component(vtimezone(zone, min(times), max(times) + timedelta(days=2)))
    is_whole = step.date is None and step.method != "CANCEL"
    moved = [date for date, span in invitation.exceptions.items() if span and is_whole]
    for each in (step, *(step._replace(date=date) for date in moved)):
        calendar.add_component(_event(each, parties, zone, now))
    return bytes(calendar.to_ical())


def _one_date(has: Invitation, wanted: Invitation, date: datetime, then: Held) -> Step:
    exceptions = {at: span for at, span in has.exceptions.items() if at != date}
    exceptions |= {date: wanted.exceptions[date]} if date in wanted.exceptions else {}
    after = replace(wanted, exceptions=exceptions)
    then = replace(then, invitation=after)
    if exceptions.get(date, date) is None:
        return Step("CANCEL", replace(wanted, exceptions=has.exceptions), date, then)
    timed = then.dates_timed | {date: then.sequence}
    return Step("REQUEST", after, date, replace(then, dates_timed=timed))


def _differing(
    has: Invitation, wanted: Invitation, now: datetime, declined: Collection[datetime]
) -> list[datetime]:
    """The dates to come, by original start."""

    def differs(date: datetime) -> bool:
        usual = Span(date, date + wanted.span.duration)
        old, new = (each.exceptions.get(date, usual) for each in (has, wanted))
        is_ahead = any(span and span.end > now for span in (old, new))
        return old != new and is_ahead and not (new is None and date in declined)

    return sorted(filter(differs, {*has.exceptions, *wanted.exceptions}))


def _event(step: Step, parties: Parties, zone: str, now: datetime) -> Event:
    invitation, event = step.invitation, Event()

    def time(instant: datetime) -> datetime:
        """A series keeps its local hour. The second of a repeated hour can be told only in UTC."""
        wall = local(instant, zone)
        return wall if invitation.rule and not wall.fold else instant.astimezone(UTC)

    event.add("uid", parties.uid)
    event.add("sequence", max(step.then.sequence, 0))
    event.add("dtstamp", now.astimezone(UTC))
    event.add("dtstart", time(step.span.start))
    event.add("dtend", time(step.span.end))
    event.add("status", "CANCELLED" if step.method == "CANCEL" else "CONFIRMED")
    if step.date:
        event.add("recurrence-id", time(step.date))
    elif invitation.rule and step.method != "CANCEL":
        first = local(invitation.span.start, zone).date()
        event.add("rrule", vRecur.from_ical(text_of(invitation.rule, first)))
        for date in sorted(date for date, span in invitation.exceptions.items() if span is None):
            event.add("exdate", time(date))
    wording = invitation.wording
    texts = {"summary": wording.title, "location": wording.place, "description": wording.agenda}
    for name, text in texts.items():
        if text:
            event.add(name, ics.Text(text))
    event.add("organizer", ics.address(parties.organizer))
    if step.method == "PUBLISH":
        return event
    # Nobody else is listed, since who attends is not theirs to see.
    host, recipient = ics.address(parties.host), ics.address(parties.recipient)
    role = "OPT-PARTICIPANT" if invitation.is_optional else "REQ-PARTICIPANT"
    recipient.params.update(ROLE=role, PARTSTAT="NEEDS-ACTION", RSVP="TRUE")
    event.add("attendee", recipient)
    if parties.host.email and parties.host.id != parties.recipient.id:
        host.params.update(ROLE="CHAIR", PARTSTAT="ACCEPTED", RSVP="FALSE")
        event.add("attendee", host)
    return event
