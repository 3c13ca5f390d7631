"""Asking the doubtful and the silent, one slot and one group at a time."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from core.meeting import Answer, GroupKind, Meeting, Question, Slot
from core.quorum import best_slot, nearest_first, shortfalls
from core.rounds import TIME_TO_NEGOTIATE
from core.spans import Span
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
        waiting = {q.person for q in asked if q.open and q.slot == slot.id}
        askable, silent = _askable(turn, slot, group), set(meeting.silent())
        # Nobody who has answered is chased for a slot that someone who has not could still sink.
        if (beyond := lacks - len({*askable, *waiting} - silent)) > 0:
            lacks, waiting = beyond, waiting & silent
            askable = [person for person in askable if person in silent]
        if people := askable[: max(0, lacks * 2**lapses - len(waiting))]:
            return Ask(slot.id, group, tuple(people))
    return None


def ask(turn: Turn, step: Ask) -> None:
    meeting, slot = turn.meeting, turn.slot(step.slot)
    meeting.negotiating, meeting.stalled = True, False
    withdrawn = {q.person: q for q in meeting.questions if q.slot == slot.id and _fits(slot, q)}
    for person in step.people:
        # Each is asked once a slot, so a question that was withdrawn is opened again.
        question = withdrawn.get(person) or new_question(turn, person, slot.id, step.group)
        question.open, question.group, question.round = True, step.group, meeting.round
        question.reply, question.switch = None, slot.switch_of(person)
        question.lapses_at = lapse_time(turn, person, slot.cutoff)
        turn.record(Happened.QUESTION_CHANGED, question.id)


def new_question(turn: Turn, person: str, slot: int, group: int) -> Question:
    questions = turn.meeting.questions
    questions.append(Question(len(questions), person, slot, group, turn.meeting.round, turn.now))
    return questions[-1]


def lapse_time(turn: Turn, person: str, cutoff: datetime) -> datetime:
    """After two of their working hours, or half of those that they have left."""
    working_time, left = turn.working_time(person), Span(turn.now, cutoff)
    if worked := working_time.worked_in(left):
        return working_time.after_working(turn.now, min(TIME_TO_NEGOTIATE, worked / 2))
    return turn.now + left.duration / 2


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
            and _fits(turn.slot(question.slot), question)
        )
        if not is_needed:
            question.open = False
            turn.record(Happened.QUESTION_CHANGED, question.id)


def spent_on(
    meeting: Meeting, slot: Slot, counts: Callable[[Question], bool] = lambda q: not q.switch
) -> set[str]:
    """Those who have had a question of the sort that `counts` about a slot.

    Someone who let any question lapse is not asked again in that round, unless they click later.
    """
    return {
        q.person
        for q in meeting.questions
        if (q.lapsed and q.round == meeting.round and not _has_returned(meeting, q))
        or (q.slot == slot.id and counts(q) and (q.open or q.lapsed or _is_answered(slot, q)))
    }


def _fits(slot: Slot, question: Question) -> bool:
    """Whether it names the meetings that they would now have to leave, if any."""
    return question.switch == slot.switch_of(question.person) and not question.called_off


def _first_short_group(meeting: Meeting, slot: Slot) -> tuple[int, int] | None:
    for index, lacks in enumerate(shortfalls(meeting, slot.who(Answer.ACCEPT))):
        if lacks and meeting.groups[index].kind is GroupKind.CLOSED:
            return index, lacks
    return None


def _askable(turn: Turn, slot: Slot, group: int) -> list[str]:
    """Doubtful, then those who left it blank, then silent; and the least stressed first."""
    meeting = turn.meeting
    spent = spent_on(meeting, slot, lambda question: _fits(slot, question))
    people = [
        person
        for person in meeting.groups[group].members
        if person not in spent and slot.answer_of(person) in (Answer.DOUBTFUL, None)
    ]
    costs = {w: stress_of(w, slot.spans).mean() for w in {*map(turn.working_time, people)}}

    def order(person: str) -> tuple[bool, bool, float]:
        is_blank = slot.answer_of(person) is None
        is_silent = is_blank and person not in meeting.answered_at
        return is_blank, is_silent, costs[turn.working_time(person)]

    return sorted(people, key=order)


def _is_answered(slot: Slot, question: Question) -> bool:
    """A yes is asked for again if their calendar has filled the time since."""
    bid = slot.bids.get(question.person)
    return question.reply is not None and not (bid and bid.overtaken)


def _has_returned(meeting: Meeting, lapsed: Question) -> bool:
    clicked = meeting.answered_at.get(lapsed.person)
    return clicked is not None and clicked > lapsed.lapses_at
