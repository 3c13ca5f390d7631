"""Asking the doubtful and the silent, one slot and one group at a time."""

from dataclasses import dataclass
from datetime import datetime

from core.meeting import Answer, GroupKind, Meeting, Question, Slot
from core.quorum import best_slot, nearest_first, shortfalls
from core.rounds import TIME_TO_NEGOTIATE
from core.stress import stress_of
from core.turn import Happened, Turn


@dataclass(frozen=True)
class Ask:
    slot: int
    group: int
    people: tuple[str, ...]


def whom_to_ask(turn: Turn) -> Ask | None:
    """The next questions. There are none while enough are open, or if nobody is left."""
    meeting = turn.meeting
    under_way = {question.slot for question in meeting.questions if question.open}
    slots = nearest_first(meeting, meeting.live_slots)
    for slot in [slot for slot in slots if slot.id in under_way][:1] or slots:
        short = _first_short_group(meeting, slot)
        if short is None:
            continue
        group, lacks = short
        members = set(meeting.groups[group].members)
        asked = [q for q in meeting.questions if q.round == meeting.round and q.person in members]
        lapses = sum(question.lapsed for question in asked)
        waiting = sum(question.open and question.slot == slot.id for question in asked)
        wanted = max(0, lacks * 2**lapses - waiting)
        if people := _askable(turn, slot, group)[:wanted]:
            return Ask(slot.id, group, tuple(people))
    return None


def ask(turn: Turn, step: Ask) -> None:
    meeting, slot = turn.meeting, turn.slot(step.slot)
    meeting.negotiating, meeting.stalled = True, False
    withdrawn = {q.person: q for q in meeting.questions if q.slot == slot.id}
    for person in step.people:
        # Each is asked once a slot, so a question that was withdrawn is opened again.
        question = withdrawn.get(person) or new_question(turn, person, slot.id, step.group)
        question.open, question.group, question.round = True, step.group, meeting.round
        question.lapses_at = lapse_time(turn, person, slot.cutoff)
        turn.record(Happened.QUESTION_CHANGED, question.id)


def new_question(turn: Turn, person: str, slot: int, group: int) -> Question:
    questions = turn.meeting.questions
    questions.append(Question(len(questions), person, slot, group, turn.meeting.round, turn.now))
    return questions[-1]


def lapse_time(turn: Turn, person: str, cutoff: datetime) -> datetime:
    worked = turn.working_time(person).after_working(turn.now, TIME_TO_NEGOTIATE)
    return min(worked, turn.now + (cutoff - turn.now) / 2)


def lapse_questions(turn: Turn) -> None:
    for question in turn.meeting.questions:
        if question.open and turn.now >= question.lapses_at:
            question.open, question.lapsed = False, True
            turn.record(Happened.QUESTION_CHANGED, question.id)


def withdraw_needless_questions(turn: Turn) -> None:
    meeting = turn.meeting
    questions = [question for question in meeting.questions if question.open]
    if not questions:
        return
    slots = [] if best_slot(meeting) else meeting.live_slots
    short = {slot.id: shortfalls(meeting, slot.who(Answer.ACCEPT)) for slot in slots}
    for question in questions:
        is_needed = (
            question.slot in short
            and short[question.slot][question.group]
            and question.person in meeting.groups[question.group].members
            and turn.slot(question.slot).answer_of(question.person) in (Answer.DOUBTFUL, None)
        )
        if not is_needed:
            question.open = False
            turn.record(Happened.QUESTION_CHANGED, question.id)


def _first_short_group(meeting: Meeting, slot: Slot) -> tuple[int, int] | None:
    for index, lacks in enumerate(shortfalls(meeting, slot.who(Answer.ACCEPT))):
        if lacks and meeting.groups[index].kind is GroupKind.CLOSED:
            return index, lacks
    return None


def _askable(turn: Turn, slot: Slot, group: int) -> list[str]:
    """Doubtful before silent, and the least stressed first."""
    meeting = turn.meeting
    spent = {
        q.person
        for q in meeting.questions
        if (q.lapsed and q.round == meeting.round)
        or (q.slot == slot.id and (q.open or q.lapsed or q.reply is not None))
    }
    people = [
        person
        for person in meeting.groups[group].members
        if person not in spent and slot.answer_of(person) in (Answer.DOUBTFUL, None)
    ]
    costs = {w: stress_of(w, slot.spans).mean() for w in {*map(turn.working_time, people)}}
    return sorted(people, key=lambda p: (slot.answer_of(p) is None, costs[turn.working_time(p)]))
