"""Joining and dropping out, and finding a replacement when a drop-out breaks a quorum."""

from datetime import datetime
from itertools import zip_longest

from core import limits
from core.bids import already_attending, bid
from core.booking import Attendance
from core.errors import UserError
from core.meeting import Answer, Award, GroupKind, Meeting, Status
from core.negotiation import lapse_questions, lapse_time, new_question
from core.people import Hold, HoldKind
from core.quorum import shortfalls
from core.turn import Happened, Outdated, Turn


def join(turn: Turn, person: str) -> None:
    """Join an open meeting's search for a time, or attend at the time awarded."""
    meeting, group = turn.meeting, turn.meeting.open_group
    turn.require_status(Status.OPEN, Status.AWARDED)
    is_newcomer = group is not None and person not in group.members
    if not group:
        turn.require_invitee(person)
    elif person not in meeting.invitees and len(meeting.invitees) >= limits.INVITEES:
        raise UserError(
            f"This meeting is full at {limits.INVITEES:,} people. Please tell the host."
        )

    if meeting.status is Status.AWARDED or not group:
        attend(turn, person)
    elif is_newcomer:
        turn.record(Happened.INVITED, meeting.round, [person])
        turn.ask_late([person])
    else:
        raise UserError("You have already joined. The times are in your DM with me.")
    if group and is_newcomer:
        group.members.append(person)


def attend(turn: Turn, person: str) -> None:
    award = standing_award(turn)
    if attends_all(turn, award, person):
        raise UserError("You are already attending.")
    if hold := clash_with(turn, award, person):
        raise already_attending(hold.title)
    if person not in award.attendees and award.over(turn.now):
        _keep_past(turn, award, person)
        award.joined_at[person] = turn.now
    for attendees in (award.attendees, *(each.people for each in _to_come(turn, award))):
        if person not in attendees:
            attendees.append(person)
    if person in award.dropped_out:
        award.dropped_out.remove(person)
    turn.record(Happened.JOINED, people=[person])


def drop_out(turn: Turn, person: str) -> None:
    turn.require_invitee(person)
    award = standing_award(turn)
    if person not in everyone_attending(award):
        raise UserError("You are not down as attending, so nothing was changed.")
    _drop(turn, award, person)
    turn.note_click()


def leave(turn: Turn, award: Award, person: str) -> None:
    _keep_past(turn, award, person)
    for attendees in (award.attendees, *(o.attendees or [] for o in award.occurrences)):
        if person in attendees:
            attendees.remove(person)
    turn.record(Happened.DROPPED_OUT, people=[person])


def answer_question(turn: Turn, person: str, question_id: int, yes: bool) -> None:
    questions = turn.meeting.questions
    if not 0 <= question_id < len(questions) or questions[question_id].person != person:
        raise UserError("That question was put to someone else, so nothing was changed.")
    question = questions[question_id]
    if not question.vacancy:
        bid(turn, person, question.slot, Answer.ACCEPT if yes else Answer.REFUSE)
        return
    turn.require_invitee(person)
    award = standing_award(turn)
    if award.slot != question.slot:
        raise Outdated
    if yes != attends_all(turn, award, person):
        (attend if yes else drop_out)(turn, person)
    question.open, question.reply = False, yes
    turn.record(Happened.QUESTION_CHANGED, question.id)


def keep_quorum(turn: Turn) -> datetime | None:
    """See to a booked meeting's deactivated accounts and empty places. Returns when next due."""
    meeting, award = turn.meeting, turn.meeting.booking
    if not award:
        return None
    lapse_questions(turn)
    for person in everyone_attending(award) if award.upcoming(turn.now) else []:
        if not turn.person(person).active:
            _drop(turn, award, person)
    if meeting.status is not Status.AWARDED:
        return None

    short = vacancies(meeting, award, turn.now)
    award.mending = [group for group in award.mending if short[group]]
    able = {group: set(_could_fill(turn, award, group)) for group in award.mending}
    for question in (question for question in meeting.questions if question.open):
        if question.person not in able.get(question.group, ()):
            question.open = False
            turn.record(Happened.QUESTION_CHANGED, question.id)
    if not award.mending:
        return None
    if meeting.clicked_at and turn.now < meeting.clicked_at + turn.settle:
        return meeting.clicked_at + turn.settle
    for group in award.mending:
        _ask_the_rest(turn, award, group)
    if not any(question.open for question in meeting.questions):
        award.mending = []
        meeting.quorums_lost += 1
        turn.record(Happened.QUORUM_LOST, meeting.quorums_lost)
    return None


def vacancies(meeting: Meeting, award: Award, now: datetime) -> list[int]:
    """How many more each group needs, at whichever occurrence to come it needs the most."""
    each = [shortfalls(meeting, dates.people) for dates in award.attendance(award.upcoming(now))]
    return [max((short[n] for short in each), default=0) for n in range(len(meeting.groups))]


def mend(turn: Turn, award: Award, before: list[int]) -> None:
    """Seek people for the groups that have more vacancies than before."""
    pairs = zip_longest(vacancies(turn.meeting, award, turn.now), before, fillvalue=0)
    broken = {group for group, (lacks, lacked) in enumerate(pairs) if lacks > lacked}
    award.mending = sorted(broken.union(award.mending))


def standing_award(turn: Turn) -> Award:
    award = turn.meeting.booking
    if not award or not award.upcoming(turn.now):
        raise Outdated
    return award


def clash_with(turn: Turn, award: Award, person: str) -> Hold | None:
    spans = [occurrence.span for occurrence in award.upcoming(turn.now)]
    return turn.person(person).hold_on(spans, HoldKind.BOOKED)


def attends_all(turn: Turn, award: Award, person: str) -> bool:
    return all(person in each.people for each in _to_come(turn, award))


def everyone_attending(award: Award) -> list[str]:
    lists = award.attendance(award.occurrences)
    return list(dict.fromkeys(person for each in lists for person in each.people))


def _to_come(turn: Turn, award: Award) -> list[Attendance]:
    return award.attendance(award.upcoming(turn.now))


def _keep_past(turn: Turn, award: Award, person: str) -> None:
    theirs = (each for each in award.attended(turn.now) if person in each.people)
    if spans := [span for each in theirs for span in each.spans]:
        award.past.append(Attendance(spans, [person]))


def _drop(turn: Turn, award: Award, person: str) -> None:
    before = vacancies(turn.meeting, award, turn.now)
    leave(turn, award, person)
    award.dropped_out.append(person)
    if turn.meeting.moving:  # they have left the whole series, the date that is moving too
        for slot in (slot for slot in turn.meeting.slots if turn.now < slot.cutoff):
            if slot.answer_of(person) in (Answer.ACCEPT, Answer.DOUBTFUL):
                del slot.bids[person]
                turn.record(Happened.BIDS_CHANGED, slot.round, [person])
    mend(turn, award, before)


def _ask_the_rest(turn: Turn, award: Award, index: int) -> None:
    meeting, group = turn.meeting, turn.meeting.groups[index]
    start = next((o.span.start for o in award.upcoming(turn.now) if o.span.start > turn.now), None)
    if start is None or group.kind is not GroupKind.CLOSED:
        return
    spent = {*award.dropped_out, *_asked_to_fill(meeting, award)}
    for person in _could_fill(turn, award, index):
        if person not in spent:
            question = new_question(turn, person, award.slot, index)
            question.vacancy, question.lapses_at = True, lapse_time(turn, person, start)
            turn.record(Happened.QUESTION_CHANGED, question.id)


def _could_fill(turn: Turn, award: Award, group: int) -> list[str]:
    members = turn.meeting.groups[group].members
    present = set(members).intersection(*(each.people for each in _to_come(turn, award)))
    spans = [occurrence.span for occurrence in award.upcoming(turn.now)]
    absent = (turn.person(person) for person in members if person not in present)
    return [p.id for p in absent if p.active and not p.hold_on(spans, HoldKind.BOOKED)]


def _asked_to_fill(meeting: Meeting, award: Award) -> list[str]:
    """Those who have been asked already, unless the question was withdrawn."""
    asked = (q for q in meeting.questions if q.vacancy and q.slot == award.slot)
    return [q.person for q in asked if q.open or q.lapsed or q.reply is not None]
