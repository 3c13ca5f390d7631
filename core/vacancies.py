"""Finding a replacement when a drop-out breaks a booked meeting's quorum."""

from datetime import datetime

from core.booking import Award, Occurrence
from core.clashes import is_kept_from
from core.meeting import GroupKind, Meeting
from core.negotiation import lapse_time, new_question
from core.quorum import shortfalls
from core.turn import Happened, Turn


def vacancies(meeting: Meeting, award: Award, now: datetime) -> list[int]:
    """How many more each group needs, at whichever occurrence to come it needs the most."""
    each = [shortfalls(meeting, dates.people) for dates in award.attendance(award.upcoming(now))]
    return [max((short[n] for short in each), default=0) for n in range(len(meeting.groups))]


def fill_vacancies(turn: Turn, award: Award) -> datetime | None:
    """Ask the rest of each group that has lost its quorum. Returns when next due."""
    meeting = turn.meeting
    short = vacancies(meeting, award, turn.now)
    award.mending = [group for group in award.mending if short[group]]
    able = {
        (group, date): could_fill(turn, award, group, date)
        for group in award.mending
        for date in short_dates(turn, award, group)
    }
    wanted = {(*place, person) for place, people in able.items() for person in people}
    for question in (question for question in meeting.questions if question.open):
        if (question.group, question.date, question.person) not in wanted:
            question.open = False
            turn.record(Happened.QUESTION_CHANGED, question.id)
    if not award.mending:
        return None
    if meeting.clicked_at and turn.now < meeting.clicked_at + turn.settle:
        return meeting.clicked_at + turn.settle
    for (group, date), people in able.items():
        _ask(turn, award, group, date, people)
    if not any(question.open for question in meeting.questions):
        award.mending = []
        meeting.quorums_lost += 1
        turn.record(Happened.QUORUM_LOST, meeting.quorums_lost)
    return None


def short_dates(turn: Turn, award: Award, group: int) -> list[datetime | None]:
    """The dates that a group lacks someone at, if they only miss those. None stands for all."""
    meeting, upcoming = turn.meeting, award.upcoming(turn.now)
    if shortfalls(meeting, award.attendees)[group] or len(upcoming) == 1:
        return [None]
    unusual = (o for o in upcoming if not o.is_usual)
    short = [o for o in unusual if shortfalls(meeting, award.attendees_of(o))[group]]
    return [o.original for o in short] if all(o.absent for o in short) else [None]


def could_fill(turn: Turn, award: Award, group: int, date: datetime | None) -> list[str]:
    """The members who are free then, and have not said that they cannot come."""
    dates = _dates(turn, award, date)
    members = turn.meeting.groups[group].members
    present = set(members).intersection(*(each.people for each in award.attendance(dates)))
    declined = {*award.dropped_out, *(person for each in dates for person in each.absent)}
    declined |= {
        question.person
        for question in turn.meeting.questions
        if question.vacancy
        and (question.slot, question.date, question.reply) == (award.slot, date, False)
    }
    rest = (turn.person(p) for p in members if p not in present and p not in declined)
    spans = [each.span for each in dates]
    return [each.id for each in rest if each.active and not is_kept_from(each, spans)]


def _dates(turn: Turn, award: Award, date: datetime | None) -> list[Occurrence]:
    return [each for each in award.upcoming(turn.now) if date in (None, each.original)]


def _ask(turn: Turn, award: Award, group: int, date: datetime | None, people: list[str]) -> None:
    meeting = turn.meeting
    start = next((o.span.start for o in _dates(turn, award, date) if o.span.start > turn.now), None)
    if start is None or meeting.groups[group].kind is not GroupKind.CLOSED:
        return
    earlier = (q for q in meeting.questions if q.vacancy and (q.slot, q.date) == (award.slot, date))
    asked = {q.person for q in earlier if q.open or q.lapsed or q.reply is not None}
    for person in (person for person in people if person not in asked):
        question = new_question(turn, person, award.slot, group)
        question.vacancy, question.date = True, date
        question.lapses_at = lapse_time(turn, person, start)
        turn.record(Happened.QUESTION_CHANGED, question.id)
