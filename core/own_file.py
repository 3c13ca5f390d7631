"""A meeting as the calendar file of one person, or of the channel, has to hold it."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from hashlib import sha256
from typing import NamedTuple, Self

from core.booking import Award, Occurrence
from core.meeting import Answer, Meeting, Outcome, OutcomeKind
from core.moving import dates_on_rule
from core.own_event import left_with, part_of
from core.partings import as_last_known, is_in
from core.spans import Span
from core.turn import Turn

_OFF, _ATTENDS = "off", "attends"


class Digest(NamedTuple):
    """What makes a new file worth sending. Only the channel's follows who else attends."""

    event: str
    role: str = ""
    attendees: str = ""

    def __str__(self) -> str:
        return " ".join(self)

    @classmethod
    def parse(cls, text: str) -> Self:
        return cls(*text.split(" "))


@dataclass(frozen=True)
class Copy:
    meeting: Meeting  # to write the file from
    digest: Digest
    is_like_the_channels: bool = False  # so that one serves them, if they are in it
    is_worth_having: bool = True  # for someone who has no file of their own yet

    def with_attendees_of(self, meeting: Meeting) -> Self:
        if not meeting.booking:
            return self
        roll = _hash(sorted(map(str, _roll(meeting.booking))))
        return replace(self, digest=self.digest._replace(attendees=roll))


class Copies:
    """Everyone's copy of one meeting. The dates that most people share are worked out once."""

    def __init__(self, meeting: Meeting) -> None:
        assert meeting.award
        self._meeting, self._award, self._whole = meeting, meeting.award, _event_in(meeting)
        self._usual = [each for each in meeting.award.occurrences if not each.cancelled]

    def of(self, person: str) -> Copy:
        """The copy for one person, or for the channel if `person` is empty."""
        meeting, award = self._meeting, self._award
        if not person:
            return Copy(meeting, Digest(self._whole), True)
        if not is_in(meeting, person):
            return self._after_leaving(person)
        theirs = award.attended_by(person, self._usual)
        if not theirs and self._has_stepped_back(person):
            return self._after_leaving(person)
        if self._whole == _OFF:
            return Copy(meeting, Digest(_OFF), True)
        if not theirs:
            # Someone who is added to a booked meeting gets a file when they join it.
            return Copy(meeting, Digest(self._whole), True, person not in meeting.added)
        has_all = len(theirs) == len(self._usual)
        if has_all and not (award.past or person in award.joined_at):
            return Copy(meeting, Digest(self._whole, _ATTENDS), True)
        part = replace(meeting, award=part_of(award, person, None))
        event = _event_in(part)
        if event == _OFF:
            return self._after_leaving(person)
        return Copy(meeting if event == self._whole else part, Digest(event, _ATTENDS), has_all)

    def _has_stepped_back(self, person: str) -> bool:
        """An invitee who never attended still gets the meeting, to add it if they like."""
        meeting, award = self._meeting, self._award
        has_moved = meeting.outcomes[meeting.booking_outcome].was is not None
        return (
            person in (*award.dropped_out, *award.displaced, *meeting.removed)
            or any(person in each.absent for each in award.occurrences)
            or (has_moved and meeting.slots[award.slot].answer_of(person) is Answer.REFUSE)
        )

    def _after_leaving(self, person: str) -> Copy:
        """One file takes away what was ahead. Nothing that happens later calls for another."""
        kept = left_with(self._meeting, person) or _cancelled_for(self._meeting, person)
        return Copy(kept, Digest(_OFF), is_worth_having=False)


def note_turnover(before: Meeting, turn: Turn) -> set[str]:
    """Returns those whose part in the booking has changed, and has files' SEQUENCE rise for it."""
    meeting = turn.meeting
    if not (before.award and meeting.award) or before.sequence != meeting.sequence:
        return set()
    changed = {person for person, _ in _roll(before.award) ^ _roll(meeting.award)}
    either = {*before.invitees} ^ {*meeting.invitees}
    changed |= either & {*before.parted, *meeting.parted}
    if changed and meeting.revision == before.revision:
        meeting.turnover, meeting.turnover_at = meeting.turnover + 1, turn.now
    return changed


def _roll(award: Award) -> set[tuple[str, datetime | None]]:
    """Those who attend as a rule, and by date those for whom that date is an exception."""
    regulars = set(award.attendees)
    roll: set[tuple[str, datetime | None]] = {(person, None) for person in regulars}
    for each in (each for each in award.occurrences if not (each.cancelled or each.is_usual)):
        if each.attendees is None:
            exceptions = regulars.intersection(each.absent)
        else:
            exceptions = regulars.symmetric_difference(each.attendees)
        roll.update((person, each.original) for person in exceptions)
    return roll


def _event_in(meeting: Meeting) -> str:
    """A digest of the dates, the rooms and the wording."""
    award, rooms = meeting.award, meeting.rooms
    assert award
    last = meeting.outcomes[meeting.calendar_outcome]
    has_ended = last.kind is OutcomeKind.CANCELLED and not last.is_about_one
    standing = [
        o for o in dates_on_rule(meeting, last.at if has_ended else None) if not o.cancelled
    ]
    if not standing or (has_ended and not last.onwards):
        return _OFF
    dates = [
        (
            *(time.timestamp() for time in each.span),
            [r for r in rooms if award.attended_by(r, [each])],
        )
        for each in standing
    ]
    return _hash([meeting.name, meeting.place, meeting.agenda, dates])


def _cancelled_for(meeting: Meeting, person: str) -> Meeting:
    """The meeting as cancelled, with only them attending, at the time that they last knew of."""
    assert meeting.award
    booked, parting = meeting.outcomes[meeting.booking_outcome], meeting.parted.get(person)
    span: Span = (parting and parting.span) or booked.span or meeting.award.occurrences[0].span
    award = Award(meeting.award.slot, booked.at, [Occurrence(span, span.start)], [person])
    off = Outcome(OutcomeKind.CANCELLED, booked.at, booked.round, meeting.sequence, span)
    known = as_last_known(meeting, person)
    return replace(known, award=award, repeat=None, outcomes=[booked, off])


def _hash(facts: Sequence[object]) -> str:
    return sha256(json.dumps(facts).encode()).hexdigest()[:24]
