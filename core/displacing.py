"""People whom a move in a calendar has put in two meetings at once.

They are left out of one of them. Nobody asked them, so the place is theirs again as soon as they
are free.
"""

from collections.abc import Sequence
from datetime import timedelta
from itertools import compress

from core import attendance
from core.booking import Award, Occurrence
from core.spans import Span
from core.timeline import Timeline
from core.turn import Happened, Turn

WITH_THE_MOVE = timedelta(seconds=10)  # moves that cross are judged one after another


def displace(turn: Turn, award: Award, person: str, taken: Sequence[Span]) -> None:
    """Leave someone out of the dates that clash.

    If most do, they leave the series and attend the rest singly, so that few dates are exceptions.
    """
    theirs = award.attended_by(person, award.upcoming(turn.now))
    clashes = _clashing(theirs, taken)
    if person in award.attendees and _is_most(clashes, theirs):
        for date in (date for date in clashes if date.attendees is not None):
            date.displaced.append(person)
        attendance.leave(turn, award, person)
        award.displaced.append(person)
        _admit(award, person, _without(theirs, clashes))
    elif clashes:
        _excuse(person, clashes)
        turn.record(Happened.DROPPED_OUT, people=[person])


def seek_replacements(turn: Turn, award: Award, before: list[int]) -> None:
    """Seek people for the places that are empty now and were not `before`."""
    attendance.mend(turn, award, before)
    award.overridden |= bool(award.mending)


def release(turn: Turn, person: str, needed: Sequence[Span]) -> None:
    """Let someone go to a meeting of their own, which they have moved onto this one."""
    award = turn.meeting.booking
    if award and person != turn.meeting.host:
        before = attendance.vacancies(turn.meeting, award, turn.now)
        theirs = attendance.dates_of(turn, person)
        displace(turn, award, person, needed)
        if attendance.dates_of(turn, person) != theirs:
            seek_replacements(turn, award, before)
            _tell(turn, [person])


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
        _tell(turn, back)


def _tell(turn: Turn, people: list[str]) -> None:
    """The news of a move says who attends, so nothing more is said when there has just been one."""
    meeting, last = turn.meeting, turn.meeting.outcomes[-1]
    if last.was and turn.now < last.at + WITH_THE_MOVE:
        return
    for person in (person for person in people if person not in meeting.rooms):
        turn.record(Happened.RESEATED, len(meeting.reseated), [person])
        meeting.reseated.append(person)


def _readmit(turn: Turn, award: Award, person: str, dates: list[Occurrence]) -> bool:
    """Give someone the dates that they are owed and free for. Returns whether there are any."""
    owed = award.owed_to(person, dates)
    clashes = _clashing(owed, turn.person(person).booked)
    if len(clashes) == len(owed):
        return False
    if person in award.displaced and not _is_most(clashes, owed + award.attended_by(person, dates)):
        award.displaced.remove(person)
        award.attendees.append(person)
        if award.over(turn.now):
            award.joined_at[person] = turn.now
        _excuse(person, clashes)
    _admit(award, person, _without(owed, clashes))
    return True


def _admit(award: Award, person: str, dates: list[Occurrence]) -> None:
    for date in dates:
        if date.attendees is None and person not in award.attendees:
            date.attendees = list(award.attendees_of(date))
        date.displaced = [other for other in date.displaced if other != person]
        date.admit(person)


def _excuse(person: str, dates: list[Occurrence]) -> None:
    for date in dates:
        date.excuse(person)
        if person not in date.displaced:
            date.displaced.append(person)


def _forget_the_settled(turn: Turn, award: Award, dates: list[Occurrence]) -> None:
    """Nothing is owed to someone who has joined by themselves, left or been deactivated."""
    members = set(turn.meeting.members)
    for person in sorted(members.intersection(award.everyone_displaced())):
        if not (turn.person(person).active or person in award.dropped_out):
            award.dropped_out.append(person)
            turn.record(Happened.DROPPED_OUT, people=[person])
    claims: list[Award | Occurrence] = [award, *dates]
    for claimed in claims:
        if not (claimed.displaced or claimed.declined):
            continue
        present = award.attendees if isinstance(claimed, Award) else award.attendees_of(claimed)
        missing = members.difference(present)
        claimed.declined = [person for person in claimed.declined if person in missing]
        missing.difference_update(award.dropped_out)
        claimed.displaced = [person for person in claimed.displaced if person in missing]


def _clashing(dates: list[Occurrence], taken: Sequence[Span]) -> list[Occurrence]:
    if not dates:
        return []
    return list(compress(dates, Timeline.of(taken).meets([date.span for date in dates])))


def _without(dates: list[Occurrence], clashes: list[Occurrence]) -> list[Occurrence]:
    taken = {date.original for date in clashes}
    return [date for date in dates if date.original not in taken]


def _is_most(some: list[Occurrence], dates: list[Occurrence]) -> bool:
    return 2 * len(some) > len(dates)
