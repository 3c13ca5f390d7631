"""The odd clash in a long series.

Nobody is free at one hour on every day for six months. So someone who is booked elsewhere on a
few dates can still attend the series, and is left out of those dates.
"""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from core.booking import Occurrence
from core.meeting import Meeting
from core.people import Hold, HoldKind, Person
from core.quorum import shortfalls
from core.spans import Span
from core.stress import Flags
from core.timeline import Timeline
from core.turn import Turn

ONE_DATE_IN = 10  # fewer than a weekly meeting takes of a daily one: that is no odd clash
MOST_LEFT_OUT = 0.25  # of a series' dates, through everyone's odd clashes together


def spare(dates: int) -> int:
    """How many of so many dates one person may miss."""
    return dates // ONE_DATE_IN


def taken_dates(person: Person, spans: Sequence[Span]) -> Flags:
    """Which of some spans, in time order, are booked elsewhere. A room's calendar binds it too."""
    taken = person.booked.meets(spans)
    if person.is_room and person.availability:
        for each in (person.availability.busy, person.availability.tentative):
            taken |= Timeline.of(each).meets(spans)
    return taken


def is_kept_from(person: Person, spans: Sequence[Span]) -> bool:
    """Whether they attend something else on more dates of a slot than they may miss."""
    if may_miss := spare(len(spans)):
        return bool(np.count_nonzero(person.booked.meets(spans)) > may_miss)
    return person.hold_on(spans, HoldKind.BOOKED) is not None


def obstacle(person: Person, spans: Sequence[Span]) -> Hold | None:
    """The booking that is most in the way, if someone is kept from a slot."""
    if not is_kept_from(person, spans):
        return None
    booked = (each for each in person.holds if each.kind is HoldKind.BOOKED)
    return max(booked, key=lambda each: Timeline.of(each.spans).meets(spans).sum())


def too_many_between_them(turn: Turn, accepted: set[str], spans: Sequence[Span]) -> set[str]:
    """Those who accept with odd clashes, if together they would cost a slot too many dates."""
    meeting = turn.meeting
    if not spare(len(spans)):
        return set()
    away = {p: taken_dates(turn.person(p), spans) for p in accepted.intersection(meeting.required)}
    lost, culprits = np.zeros(len(spans), dtype=bool), set[str]()
    for group in meeting.groups:
        present = [person for person in group.members if person in away]
        if 0 < group.quorum <= len(present):
            short = len(present) - np.sum([away[p] for p in present], axis=0) < group.quorum
            lost |= short
            culprits.update(person for person in present if (away[person] & short).any())
    if lost.mean() <= MOST_LEFT_OUT:
        return set()
    return culprits | too_many_between_them(turn, accepted - culprits, spans)


def make_way(
    turn: Turn, dates: list[Occurrence], attendees: list[str], other_rooms: Sequence[str]
) -> list[Occurrence]:
    """Take people out of the new dates on which they are booked elsewhere, and return those that
    then lose a quorum. Another room stands in if one is free."""
    meeting, spans = turn.meeting, Timeline.of([date.span for date in dates])
    for person in attendees:
        for date in compress(dates, taken_dates(turn.person(person), spans)):
            date.absent.append(person)
    rooms, usual, lost = set(meeting.rooms), shortfalls(meeting, attendees), []
    free = {room: ~taken_dates(turn.person(room), spans) for room in other_rooms}
    for index, date in ((index, date) for index, date in enumerate(dates) if date.absent):
        absent = set(date.absent)
        present = [person for person in attendees if person not in absent]
        room = next((room for room in free if free[room][index]), None)
        if room and rooms & absent:
            date.attendees = present = [*present, room]
        if _is_worse(meeting, present, usual):
            lost.append(date)
    return lost


def _is_worse(meeting: Meeting, present: list[str], usual: list[int]) -> bool:
    """A group that lacks its quorum on every date, since the host overrode it, loses nothing."""
    pairs = zip(shortfalls(meeting, present), usual, strict=True)
    return any(lacks and not lacked for lacks, lacked in pairs)
