"""Words that let a test of the rules read as a conversation."""

from core import attendance, bids
from core.meeting import Answer, Group
from core.people import Availability
from core.spans import Span, merge
from tests.core.office import DAY, HOUR, MONDAY

MARKS = {"y": Answer.ACCEPT, "n": Answer.REFUSE, "?": Answer.DOUBTFUL}


def wednesday(hour):
    return MONDAY + 2 * DAY + hour * HOUR


def hours(start, length=1):
    return Span(start, start + length * HOUR)


T1, T2, T3, T4 = map(wednesday, (10, 12, 14, 16))


def all_of(names):
    return Group(names.split())


def some(count, names):
    return Group(names.split(), count)


def optional(names):
    return some(0, names)


def calendar(busy=(), tentative=(), until=MONDAY + 400 * DAY):
    return Availability(tuple(merge(busy)), tuple(merge(tentative)), until)


def invite(office, *groups, at=(), **terms):
    """The host attends only if they are in a group."""
    return office.announce(office.draft(list(groups), **terms), at)


def book(office, *groups, at=T1, absent="", **terms):
    meeting = invite(office, *groups, at=[at], **terms)
    marks = {name: "n" if name in absent.split() else "y" for name in meeting.invitees}
    answer(office, meeting, **marks)
    assert meeting.award
    return meeting


def offered(meeting):
    return [slot for slot in meeting.slots if slot.round == meeting.round]


def answer(office, meeting, **ballots):
    """Answers that arrive together: a mark for each slot of the round, or "-" for no answer."""
    turn = office.turn(meeting)
    for name, marks in ballots.items():
        for slot, mark in zip(offered(meeting), marks, strict=True):
            if mark != "-":
                bids.bid(turn, name, slot.id, MARKS[mark])
    office.conclude(turn)


def asked(meeting):
    return [question.person for question in meeting.questions if question.open]


def reply(office, meeting, name, yes):
    question = [question for question in meeting.questions if question.person == name][-1]
    office.act(meeting, attendance.answer_question, name, question.id, yes)


def booked_at(meeting):
    return meeting.booking.occurrences[0].span.start if meeting.booking else None


def holds(office, name):
    """What each meeting holds of a person's time, as (kind, first start)."""
    held = (hold for each in office.holds[name].values() for hold in each)
    return sorted((hold.kind.value, hold.spans[0].start) for hold in held)
