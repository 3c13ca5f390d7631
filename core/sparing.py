"""Whom booked meetings can spare, and the fewest who would have to switch for a slot to hold."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from datetime import datetime
from typing import NamedTuple

import numpy as np

from core.booking import Occurrence
from core.comfort import ruled_out
from core.meeting import GroupKind, Meeting
from core.people import HoldKind, Person
from core.quorum import shortfalls
from core.ranking import Candidates
from core.spans import Span
from core.stress import Floats
from core.turn import Turn

MOST_STEPS = 1_000  # of looking for fewer. A small meeting's search ends long before.
MOST_SLOTS = 500  # that are looked into, of a window with no free time

Place = tuple[str, datetime, int]  # a meeting, one of its dates, and one of its groups


class Switch(NamedTuple):
    person: str
    meetings: tuple[str, ...]  # that they would leave
    places: list[Place]  # that they fill there


class _Date(NamedTuple):
    """Of another meeting, which holds every quorum then."""

    host: str
    span: Span
    present: dict[Place, set[str]]


def can_make_room(turn: Turn) -> bool:
    """Nobody is asked to switch for a whole series."""
    meeting = turn.meeting
    return turn.others is not None and not (meeting.repeat and not meeting.moving)


def date_at(meeting: Meeting, span: Span, now: datetime) -> Occurrence | None:
    """The date that is in the way of a slot, if there is just one."""
    dates = meeting.booking.upcoming(now) if meeting.booking else []
    dates = [date for date in dates if date.span.overlaps(span)]
    return dates[0] if len(dates) == 1 else None


def in_the_way(person: Person, span: Span) -> tuple[str, ...]:
    booked = (hold for hold in person.holds if hold.kind is HoldKind.BOOKED)
    return tuple(sorted(hold.meeting for hold in booked if hold.overlaps([span])))


def switches_needed(
    turn: Turn, candidates: Candidates, slots: Sequence[list[Span]], order: Iterable[int]
) -> Floats:
    """For each slot, as far as known busy time tells. It is infinite where none would do."""
    people = [person for person in map(turn.person, turn.meeting.required) if person.active]
    booked = {each.id: candidates.touching(each.booked) for each in people}
    taken = {each.id: candidates.touching(ruled_out(each)) for each in people}
    anyone = np.any([np.zeros(len(slots), dtype=bool), *booked.values()], axis=0)
    needed = np.full(len(slots), np.inf)
    for index in [index for index in order if anyone[index]][:MOST_SLOTS]:
        free = [person for person in taken if not taken[person][index]]
        held = [person for person in booked if booked[person][index]]
        if switches := Sparing(turn, slots[index][0]).fewest(free, held):
            needed[index] = len(switches)
    return needed


class Sparing:
    """What other meetings can spare at one time. Each is looked at only if it could matter."""

    def __init__(self, turn: Turn, span: Span) -> None:
        self._turn, self._span = turn, span
        self._dates: dict[str, _Date | None] = {}
        self._spare: Counter[Place] = Counter()
        self._stays = [q for q in turn.meeting.questions if q.switch and q.reply is False]

    def fewest(self, counted: Collection[str], people: Sequence[str]) -> list[Switch] | None:
        """Which of `people`, the first by preference, would complete every quorum beside those
        who are `counted`. An open group is left to fill by itself."""
        meeting = self._turn.meeting
        short = Counter(dict(enumerate(shortfalls(meeting, counted))))
        for index, group in enumerate(meeting.groups):
            short[index] *= group.kind is not GroupKind.OPEN
        members = {index: set(meeting.groups[index].members) for index in +short}
        leeway = {n: len(each.intersection(people)) - short[n] for n, each in members.items()}
        able = []
        for person in people:
            if min(leeway.values(), default=0) < 0:
                return None
            groups = [index for index in members if person in members[index]]
            if groups and (switch := self._switch(self._turn.person(person))):
                able.append((switch, Counter(groups)))
            else:
                leeway |= {index: leeway[index] - 1 for index in groups}
        return _search(able, +short, self._spare)

    def _switch(self, person: Person) -> Switch | None:
        meetings, places = in_the_way(person, self._span), []
        if person.is_room or not (person.active and meetings):
            return None
        for meeting in meetings:
            date = self._date(meeting)
            if not date or date.host == person.id or self._stays_at(person.id, meeting, date):
                return None
            places += [place for place, present in date.present.items() if person.id in present]
        if not all(self._spare[place] for place in places) or self._is_busy(person, meetings):
            return None
        return Switch(person.id, meetings, places)

    def _date(self, meeting: str) -> _Date | None:
        if meeting not in self._dates:
            other = self._turn.others and self._turn.others.look_at(meeting)
            self._dates[meeting] = self._count(other) if other else None
        return self._dates[meeting]

    def _count(self, other: Turn) -> _Date | None:
        meeting, date = other.meeting, date_at(other.meeting, self._span, other.now)
        if not (date and meeting.award):
            return None
        attending = {p for p in meeting.award.attendees_of(date) if other.person(p).active}
        if any(shortfalls(meeting, attending)):
            return None
        present = {}
        for index, group in enumerate(meeting.groups):
            place = meeting.id, date.original, index
            present[place] = attending.intersection(group.members)
            self._spare[place] = len(present[place]) - group.quorum
        return _Date(meeting.host, date.span, present)

    def _stays_at(self, person: str, meeting: str, date: _Date) -> bool:
        """One Stay answers for every slot that falls on that date of the meeting."""
        theirs = (q for q in self._stays if q.person == person and meeting in q.switch)
        return any(self._turn.slot(q.slot).spans[0].overlaps(date.span) for q in theirs)

    def _is_busy(self, person: Person, meetings: tuple[str, ...]) -> bool:
        """With something besides those meetings' own events."""
        calendar, others = person.availability, self._turn.others
        if calendar and others and calendar.is_busy([self._span]):
            calendar = others.calendar_without(person.id, meetings)
        return calendar is not None and calendar.is_busy([self._span])


def _search(
    able: list[tuple[Switch, Counter[int]]], short: Counter[int], spare: Counter[Place]
) -> list[Switch] | None:
    """Depth first, taking each person before doing without them, so ties go to the first."""
    best: list[Switch] | None = None
    paths = [(0, list[Switch](), short, spare)]
    for _ in range(len(able) + MOST_STEPS):
        if not paths:
            break
        index, chosen, short, spare = paths.pop()
        if best is not None and len(chosen) + max(short.values(), default=0) >= len(best):
            continue
        if not short:
            best = chosen
        elif max(short.values()) <= len(able) - index:
            switch, groups = able[index]
            paths.append((index + 1, chosen, short, spare))
            if groups & short and all(spare[place] for place in switch.places):
                left = spare - Counter(switch.places)
                paths.append((index + 1, [*chosen, switch], short - groups, left))
    return best
