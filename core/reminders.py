"""One reminder for each person who has not answered."""

from datetime import datetime, timedelta
from functools import cache, partial

from core.meeting import Status
from core.spans import Span
from core.turn import Happened, Turn
from core.working_time import WorkingTime

CROWD = 12
LULL = timedelta(minutes=20)


def remind(turn: Turn) -> datetime | None:
    """Remind those whose time has come, and return when the next one's does."""
    meeting = turn.meeting
    if meeting.status is not Status.OPEN or not (meeting.announced_at and meeting.deadline):
        return None
    if meeting.negotiating or meeting.settling or turn.now >= meeting.deadline:
        return None
    # In a crowd, answers that keep coming will soon be enough, so nobody is chased until a lull.
    is_crowd = len(meeting.invitees) > CROWD
    lull = max(meeting.answered_at.values(), default=None) if is_crowd else None
    time_for = cache(partial(_time_for, turn.now, meeting.deadline, lull and lull + LULL))
    reminded, announced = set(meeting.reminded), meeting.announced_at
    times = {
        person: time_for(meeting.asked_late.get(person, announced), turn.working_time(person))
        for person in meeting.silent()
        if person not in reminded
    }
    if due := [person for person, time in times.items() if time == turn.now]:
        meeting.reminded += due
        turn.record(Happened.REMINDED, people=due)
    return min((time for time in times.values() if time and time > turn.now), default=None)


def _time_for(
    now: datetime, deadline: datetime, lull: datetime | None, asked: datetime, person: WorkingTime
) -> datetime | None:
    """Halfway through the working time that they have for answering, or when next at work.

    A lull is waited for until three quarters of that time have gone.
    """
    worked = person.worked_in(Span(asked, deadline))
    due = max(person.after_working(asked, worked / 2), now)
    if lull:
        due = max(due, min(lull, person.after_working(asked, worked * 3 / 4)))
    period = next(person.periods_from(due), None)
    if period is None:
        return None
    due = max(due, period.start)
    return due if due + timedelta(seconds=1) < deadline else None
