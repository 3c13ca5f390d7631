"""A series that was given no end: warning its host that it runs out, and adding to it."""

from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import compress, pairwise, takewhile

from core import limits, outcomes
from core.attendance import standing_award
from core.booking import Award, Occurrence
from core.clashes import make_way
from core.errors import UserError
from core.meeting import Meeting, Outcome, OutcomeKind, Rotation, Status
from core.moving import dates_on_rule, occurrence_on
from core.series import OPEN_END, Repeat, rule_days
from core.timeline import Timeline
from core.turn import Happened, Outdated, Turn
from core.zones import local, whole_days

NOTICE = timedelta(days=14)


def runs_out(meeting: Meeting, now: datetime) -> datetime | None:
    """When a series that can still be extended has its last date."""
    if rotation := meeting.rotation:  # its last date speaks for it
        if rotation.stopped or rotation.index + 1 < len(rotation.days):
            return None
        last = rotation.days[-1] + timedelta(days=rotation.window_days - 1)
        end = whole_days(last, last, meeting.zone).end - timedelta.resolution
        return end if rotation.repeat.open_ended and now < end else None
    if not (meeting.repeat and meeting.repeat.open_ended and meeting.booking):
        return None
    return max((each.span.start for each in meeting.booking.upcoming(now)), default=None)


def warn_of_the_end(turn: Turn) -> datetime | None:
    """Once before each end, and not while the series is being moved. Returns when it is due."""
    meeting = turn.meeting
    if meeting.running_out or not (meeting.rotation or meeting.status is Status.AWARDED):
        return None
    end = runs_out(meeting, turn.now)
    if end and turn.now >= end - NOTICE:
        meeting.running_out = True
        turn.record(Happened.RUNNING_OUT, meeting.extensions)
    return end and end - NOTICE


def extend(turn: Turn, host: str, extensions: int) -> None:
    """Add six months. `extensions` is how many the button knew of, so it works only once."""
    meeting = turn.meeting
    turn.require_host(host)
    if extensions != meeting.extensions or not runs_out(meeting, turn.now):
        raise Outdated
    if meeting.rotation:
        _extend_rotation(turn, meeting.rotation)
    elif meeting.status is Status.OPEN:
        raise UserError("I am looking for a new time for it. Press Extend once that is settled.")
    else:
        _extend_booking(turn, standing_award(turn))
    meeting.extensions, meeting.running_out = extensions + 1, False
    turn.record(Happened.EXTENDED, extensions)


def _extend_rotation(turn: Turn, rotation: Rotation) -> None:
    """Each of its dates is put to everyone when its time comes, so nothing is booked here."""
    rotation.days = rotation.days + _days_after(
        rotation.repeat, rotation.days[0], rotation.days[-1]
    )


def _extend_booking(turn: Turn, award: Award) -> None:
    meeting, repeat = turn.meeting, turn.meeting.repeat
    assert repeat
    first, last = (local(award.occurrences[n].original, meeting.zone) for n in (0, -1))
    ahead = [each.span for each in award.upcoming(turn.now)]
    # The limit is on the dates to come, so a series can be extended time after time.
    room = min(limits.OCCURRENCES - len(ahead), limits.DATES_EVER - len(dates_on_rule(meeting)))
    days = _days_after(repeat, first.date(), last.date())[: max(0, room)]
    if not days:
        raise UserError(
            f"A series has at most {limits.OCCURRENCES} dates ahead and {limits.DATES_EVER} in "
            "all. Start a new one that begins where this one ends."
        )
    dates = [occurrence_on(meeting, day, first) for day in days]
    rooms = [room for room in meeting.rooms if turn.person(room).active]
    for each in make_way(turn, dates, award.attendees, rooms):
        each.cancelled = True
    _excuse_the_busy(turn, award, dates)
    for each in compress(dates, Timeline.of(ahead).meets([each.span for each in dates])):
        each.cancelled = True  # one of its own dates was moved there
    for earlier, later in pairwise(dates):  # the clocks go forward during a date of 24 hours
        later.cancelled |= not earlier.cancelled and earlier.span.overlaps(later.span)
    standing = [each for each in dates if not each.cancelled]
    if not standing:
        raise UserError(
            "On every new date, someone or a room that it needs is booked for something else. "
            "Press Reschedule to move the series, and then Extend."
        )
    award.occurrences += dates
    meeting.repeat = replace(repeat, count=None, until=days[-1])
    sequence = outcomes.next_sequence(turn)
    outcomes.publish(
        turn, Outcome(OutcomeKind.EXTENDED, turn.now, meeting.round, sequence, standing[-1].span)
    )


def _excuse_the_busy(turn: Turn, award: Award, dates: list[Occurrence]) -> None:
    """Nobody was asked about these dates, so nobody is put down against their own calendar.
    The date stands for the others, as it does when someone drops out of it."""
    spans = Timeline.of([each.span for each in dates])
    for person in map(turn.person, award.attendees):
        busy = person.availability.busy if person.availability else ()
        for each in compress(dates, Timeline.of(busy).meets(spans)):
            each.excuse(person.id)
    rooms = set(turn.meeting.rooms)
    for each in (each for each in dates if each.absent):
        each.cancelled |= rooms.issuperset(award.attendees_of(each))


def _days_after(repeat: Repeat, first: date, last: date) -> list[date]:
    """Six months of a pattern, or its next day if that is further off."""
    later = (day for day in rule_days(repeat, first) if day > last)
    return [next(later), *takewhile(lambda day: day <= last + OPEN_END, later)]
