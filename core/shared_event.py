"""A booking as one event that its host owns and everyone else is invited to."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from enum import StrEnum

from core.booking import Award, Occurrence
from core.editing import Wording
from core.ics import clean_text
from core.meeting import Answer, Meeting
from core.people import Person
from core.recurrence import Rule as Rule
from core.spans import Span
from core.zones import local


class Role(StrEnum):
    REQUIRED = "required"
    OPTIONAL = "optional"
    ROOM = "room"


Roles = dict[str, Role]  # by e-mail address in lower case, and without the host


@dataclass(frozen=True)
class Date:
    original: datetime
    span: Span
    roles: Roles


@dataclass(frozen=True)
class SharedEvent:
    meeting: str
    wording: Wording
    zone: str
    span: Span  # in a series, where the rule puts the first date
    roles: Roles  # those who are needed most come first
    rule: Rule | None = None
    # A series' dates by their day on the rule. One that is cancelled is None.
    dates: dict[date, Date | None] = field(default_factory=dict)
    has_call: bool = True
    is_private: bool = False

    def ahead(self, now: datetime) -> dict[date, Date]:
        return {day: each for day, each in self.dates.items() if each and each.span.end > now}


def shared_event(meeting: Meeting, people: Mapping[str, Person]) -> SharedEvent | None:
    """None once nothing of it stands. Dates before a series last moved are another event's."""
    award, last = meeting.award, meeting.outcomes[-1]
    assert award
    occurrences = list(award.occurrences)
    if not meeting.booking and last.sequence is not None:
        # Of a series that is cancelled, the dates that have begun stay in calendars.
        while occurrences and not (last.onwards and _stands(occurrences[-1], last.at)):
            occurrences.pop()
    if not occurrences:
        return None

    def roles(occurrence: Occurrence | None) -> Roles:
        addressed = ((people.get(p), role) for p, role in roles_in(meeting, occurrence).items())
        return {p.email.lower(): role for p, role in addressed if p and p.email and p.active}

    # A room that has no address cannot be invited, so it is named instead.
    rooms = (people[room] for room in meeting.rooms if room in award.attendees and room in people)
    place = ", ".join(filter(None, [*(r.name for r in rooms if not r.email), meeting.place]))
    wording = Wording(*map(clean_text, (meeting.name, place, meeting.agenda)))
    usual = roles(None)
    event = SharedEvent(meeting.id, wording, meeting.zone, first_span(meeting), usual)
    event = replace(event, has_call=not meeting.place, is_private=meeting.private)
    if not meeting.repeat:
        return event
    ended = None if meeting.booking else last.at
    dates = {
        local(each.original, meeting.zone).date(): (
            Date(each.original, each.span, usual if each.is_usual else roles(each))
            if _stands(each, ended)
            else None
        )
        for each in occurrences
    }
    rule = Rule.of(meeting.repeat, next(iter(dates)), len(dates))
    return replace(event, rule=rule, dates=dates)


def first_span(meeting: Meeting) -> Span:
    """The time of the event as a whole. In a series, that is where the rule puts the first date."""
    assert meeting.award
    first = meeting.award.occurrences[0]
    return Span(first.original, first.original + meeting.duration) if meeting.repeat else first.span


def roles_in(meeting: Meeting, occurrence: Occurrence | None = None) -> dict[str, Role]:
    """By person: those who attend, and as optional the invitees who have not said no."""
    award = meeting.award
    assert award
    attendees = award.attendees_of(occurrence) if occurrence else award.attendees
    roles = {person: Role.ROOM for person in meeting.rooms if person in attendees}
    roles |= {person: Role.REQUIRED for person in attendees if person not in roles}
    away = {*award.dropped_out, *(occurrence.absent if occurrence else ()), *roles}
    away |= _refusers(meeting, award, occurrence)
    roles |= {person: Role.OPTIONAL for person in meeting.invitees if person not in away}
    roles.pop(meeting.host, None)
    return roles


def is_invited(meeting: Meeting, person: str) -> bool:
    """To the event or to any date of it. Every message asks, so this lists nobody else."""
    award = meeting.award
    assert award
    if person in award.attendees or any(person in (o.attendees or ()) for o in award.occurrences):
        return True
    has_refused = meeting.slots[award.slot].answer_of(person) is Answer.REFUSE
    return not (has_refused or person in award.dropped_out) and person in meeting.invitees


def _stands(occurrence: Occurrence, ended: datetime | None) -> bool:
    return not (occurrence.cancelled or (ended and occurrence.span.start > ended))


def _refusers(meeting: Meeting, award: Award, occurrence: Occurrence | None) -> set[str]:
    """A date that was moved by itself had a slot of its own."""
    later = meeting.slots[: award.slot : -1] if occurrence else []
    own = (slot for slot in later if occurrence and slot.spans == [occurrence.span])
    return next(own, meeting.slots[award.slot]).who(Answer.REFUSE)
