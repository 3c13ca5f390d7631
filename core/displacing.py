"""People whom a move in a calendar has put in two meetings at once.

They are left out of one of them. Nobody asked them, so the place is theirs again as soon as they
are free.
"""

from collections.abc import Sequence
from itertools import compress

from core import attendance
from core.booking import Award, Occurrence
from core.spans import Span
from core.timeline import Timeline
from core.turn import Happened, Turn


def displace(turn: Turn, award: Award, person: str, taken: Sequence[Span]) -> None:
    """Leave someone out of the dates that clash, or out of the meeting if most of them do."""
    theirs = award.attended_by(person, award.upcoming(turn.now))
    clashes = _clashing(theirs, taken)
    if person in award.attendees and _is_most(clashes, theirs):
        for date in (date for date in theirs if date.attendees is not None):
            date.displaced.append(person)
        attendance.leave(turn, award, person)
        award.displaced.append(person)
    elif clashes:
        for date in clashes:
            date.excuse(person)
            date.displaced.append(person)
        turn.record(Happened.DROPPED_OUT, people=[person])


def seek_replacements(turn: Turn, award: Award, before: list[int]) -> None:
    """`before` is its vacancies before anyone was displaced."""
    attendance.mend(turn, award, before)
    award.overridden |= bool(award.mending)


def release(turn: Turn, person: str, needed: Sequence[Span]) -> None:
    """Let someone go to a meeting of their own, which they have moved onto this one."""
    award = turn.meeting.booking
    if award and person != turn.meeting.host:
        before = attendance.vacancies(turn.meeting, award, turn.now)
        displace(turn, award, person, needed)
        seek_replacements(turn, award, before)


def give_places_back(turn: Turn) -> None:
    meeting, award = turn.meeting, turn.meeting.booking
    if not (award and (dates := award.upcoming(turn.now))):
        return
    _forget_the_settled(turn, award, dates)
    back = [person for person in award.everyone_displaced() if _readmit(turn, award, person, dates)]
    if back:
        places = {person: place for place, person in enumerate(meeting.members)}
        award.attendees.sort(key=lambda person: places.get(person, len(places)))
        award.overridden &= any(attendance.vacancies(meeting, award, turn.now))
        turn.record(Happened.JOINED, people=back)


def _readmit(turn: Turn, award: Award, person: str, dates: list[Occurrence]) -> bool:
    """Returns whether they attend more than they did."""
    owed = award.owed_to(person, dates)
    clashes = _clashing(owed, turn.person(person).booked)
    if len(clashes) == len(owed):
        return False
    if person in award.displaced:
        if _is_most(clashes, owed):
            return False
        award.displaced.remove(person)
        award.attendees.append(person)
        if award.over(turn.now):
            award.joined_at[person] = turn.now
    for date in owed:
        date.displaced = [other for other in date.displaced if other != person]
        date.admit(person)
    for date in clashes:
        date.excuse(person)
        date.displaced.append(person)
    return True


def _forget_the_settled(turn: Turn, award: Award, dates: list[Occurrence]) -> None:
    """Nothing is owed to someone who has joined by themselves, dropped out or been removed."""
    members = set(turn.meeting.members)
    claims: list[Award | Occurrence] = [award, *dates]
    for claimed in claims:
        if not (claimed.displaced or claimed.declined):
            continue
        present = award.attendees if isinstance(claimed, Award) else award.attendees_of(claimed)
        missing = members.difference(present)
        claimed.declined = [person for person in claimed.declined if person in missing]
        missing.difference_update(award.dropped_out)
        claimed.displaced = [p for p in claimed.displaced if p in missing and turn.person(p).active]


def _clashing(dates: list[Occurrence], taken: Sequence[Span]) -> list[Occurrence]:
    if not dates:
        return []
    return list(compress(dates, Timeline.of(taken).meets([date.span for date in dates])))


def _is_most(some: list[Occurrence], dates: list[Occurrence]) -> bool:
    return 2 * len(some) > len(dates)
