"""Joining and dropping out, and finding a replacement when a drop-out breaks a quorum."""

from core import limits
from core.bids import already_attending, bid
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
    else:
        raise UserError("You have already joined. The times are in your DM with me.")
    if group and is_newcomer:
        group.members.append(person)


def attend(turn: Turn, person: str) -> None:
    award = standing_award(turn)
    if person in award.attendees:
        raise UserError("You are already attending.")
    if hold := clash_with(turn, award, person):
        raise already_attending(hold.title)
    award.attendees.append(person)
    if person in award.dropped_out:
        award.dropped_out.remove(person)
    turn.record(Happened.JOINED, people=[person])


def drop_out(turn: Turn, person: str) -> None:
    turn.require_invitee(person)
    award = standing_award(turn)
    if person not in everyone_attending(award):
        raise UserError("You are not down as attending, so nothing was changed.")
    before = shortfalls(turn.meeting, award.attendees)
    leave(turn, award, person)
    award.dropped_out.append(person)
    for index, lacks in enumerate(shortfalls(turn.meeting, award.attendees)):
        if lacks > before[index]:
            award.mending = True
            _ask_the_rest(turn, award, index)


def leave(turn: Turn, award: Award, person: str) -> None:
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
    if yes != (person in award.attendees):
        (attend if yes else drop_out)(turn, person)
    question.open, question.reply = False, yes
    turn.record(Happened.QUESTION_CHANGED, question.id)


def keep_quorum(turn: Turn) -> None:
    """See to a booked meeting: deactivated accounts, and places that are still to be filled."""
    meeting, award = turn.meeting, turn.meeting.booking
    if not award or not award.upcoming(turn.now):
        return
    for person in everyone_attending(award):
        if not turn.person(person).active:
            drop_out(turn, person)
    if meeting.status is not Status.AWARDED:
        return
    lapse_questions(turn)
    short = shortfalls(meeting, award.attendees)
    for question in meeting.questions:
        if question.open and (question.person in award.attendees or not short[question.group]):
            question.open = False
            turn.record(Happened.QUESTION_CHANGED, question.id)
    if award.mending and not any(question.open for question in meeting.questions):
        award.mending = False
        if any(short):
            turn.record(Happened.QUORUM_LOST, len(award.dropped_out))


def standing_award(turn: Turn) -> Award:
    award = turn.meeting.booking
    if not award or not award.upcoming(turn.now):
        raise Outdated
    return award


def clash_with(turn: Turn, award: Award, person: str) -> Hold | None:
    spans = [o.span for o in award.upcoming(turn.now) if o.attendees is None]
    return turn.person(person).hold_on(spans, HoldKind.BOOKED)


def everyone_attending(award: Award) -> list[str]:
    return list(dict.fromkeys(p for o in award.occurrences for p in award.attendees_of(o)))


def _ask_the_rest(turn: Turn, award: Award, index: int) -> None:
    meeting, group = turn.meeting, turn.meeting.groups[index]
    start = award.upcoming(turn.now)[0].span.start
    if meeting.status is not Status.AWARDED or group.kind is not GroupKind.CLOSED:
        return
    spent = {*award.attendees, *award.dropped_out, *_asked_to_fill(meeting, award)}
    for person in group.members:
        if person not in spent and turn.person(person).active and start > turn.now:
            if clash_with(turn, award, person):
                continue
            question = new_question(turn, person, award.slot, index)
            question.vacancy, question.lapses_at = True, lapse_time(turn, person, start)
            turn.record(Happened.QUESTION_CHANGED, question.id)


def _asked_to_fill(meeting: Meeting, award: Award) -> list[str]:
    """Those who have been asked already, unless the question was withdrawn."""
    asked = (q for q in meeting.questions if q.vacancy and q.slot == award.slot)
    return [q.person for q in asked if q.open or q.lapsed or q.reply is not None]
