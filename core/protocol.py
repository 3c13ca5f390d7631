"""Judging a meeting: given its bids and the clock, what happens next.

announce -> bid -> close -+-> award
              ^           +-> negotiate -> award, or stall -> fail
              +-- next round <- every slot released -> fail

Before it stalls or fails, it makes room: see `switching`. It does not fail while the host has a
suggestion to answer.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from core import (
    attendance,
    closing,
    displacing,
    extending,
    negotiation,
    outcomes,
    proposals,
    reminders,
    rotation,
    switching,
)
from core.bids import let_agents_bid
from core.closing import WAIT_FOR_OPTIONAL as WAIT_FOR_OPTIONAL
from core.closing import is_closed as is_closed
from core.comfort import discomfort
from core.holds import reconcile
from core.meeting import Answer, Slot, Status
from core.negotiation import Ask
from core.offers import rank_for
from core.quorum import best_slot
from core.ranking import Candidates
from core.rounds import try_next_round
from core.turn import Happened, Turn

STALL_WORKING_DAYS = closing.HOST_WORKING_DAYS
TIME_TO_CHECK = timedelta(seconds=30)  # a slot with less left is booked as it stands


@dataclass(frozen=True)
class Book:
    slot: int


@dataclass(frozen=True)
class MakeRoom:
    """Nobody is left to ask, but those who attend other meetings."""


@dataclass(frozen=True)
class Stall:
    """Live slots wait only on people who do not answer."""


@dataclass(frozen=True)
class GiveUp:
    """No slot of this round is left."""


@dataclass(frozen=True)
class Expire:
    """The host has done nothing about a stall."""


Verdict = Book | Ask | MakeRoom | Stall | GiveUp | Expire


def advance(turn: Turn) -> datetime | None:
    """Do all that is due, and return when the meeting next needs judging if nobody acts."""
    meeting = turn.meeting
    while meeting.status is Status.OPEN:
        _take_stock(turn)
        verdict = _verdict(turn)
        if not _has_settled(turn, verdict) or verdict is None:
            break
        if isinstance(verdict, Book) and _needs_checking(turn, turn.slot(verdict.slot)):
            turn.record(Happened.ABOUT_TO_BOOK, verdict.slot)
            break
        if not _act(turn, verdict):
            break
    displacing.give_places_back(turn)
    times = [attendance.keep_quorum(turn), reminders.remind(turn), rotation.carry_on(turn)]
    times += [proposals.close_delegations(turn), outcomes.note_the_end(turn), *_timers(turn)]
    times.append(extending.warn_of_the_end(turn))
    return min((time for time in times if time and time > turn.now), default=None)


def stall_ends(turn: Turn) -> datetime | None:
    """When the host has had their time to act on a stall, and on any suggestion."""
    meeting = turn.meeting
    if not (meeting.stalled and meeting.stalled_at):
        return None
    end = closing.host_time_ends(turn, meeting.stalled_at)
    return max(end, closing.suggestion_awaited_until(turn) or end)


def _take_stock(turn: Turn) -> None:
    if turn.meeting.stalled:
        turn.meeting.stalled_at = turn.meeting.stalled_at or turn.now
    let_agents_bid(turn)
    negotiation.lapse_questions(turn)
    reconcile(turn)
    _measure_stress(turn)
    negotiation.withdraw_needless_questions(turn)
    closing.note_who_is_missing(turn)


def _measure_stress(turn: Turn) -> None:
    """Afresh each time, since people correct their hours when they see their first ballot."""
    slots = [slot for slot in turn.meeting.slots if turn.now < slot.cutoff]
    if slots:
        candidates = Candidates.of([slot.spans for slot in slots])
        ranking, comfort = rank_for(turn, candidates), discomfort(turn, candidates)
        for index, slot in enumerate(slots):
            slot.stress = tuple(float(key[index]) for key in ranking.keys)
            if not turn.meeting.soonest:
                slot.discomfort = tuple(float(key[index]) for key in comfort)
            slot.outside, slot.worst = int(ranking.outside[index]), int(ranking.worst[index])


def _verdict(turn: Turn) -> Verdict | None:
    meeting = turn.meeting
    if not meeting.live_slots:
        return GiveUp()
    if not is_closed(turn):
        return None
    if leader := best_slot(meeting):
        return Book(leader.id)
    if closing.rests_on_a_suggestion(turn):
        return None
    if step := negotiation.whom_to_ask(turn):
        return step
    is_asking = any(question.open for question in meeting.questions)
    if not is_asking and switching.is_worth_trying(turn):
        return MakeRoom()
    if (ends := stall_ends(turn)) and turn.now >= ends:
        return Expire()
    return None if meeting.stalled or is_asking else Stall()


def _has_settled(turn: Turn, verdict: Verdict | None) -> bool:
    """A verdict that follows a click has to stand for a moment, in case it was a mis-click.
    Clicks that leave it as it is do not restart the wait, so a crowd cannot put it off."""
    meeting, name = turn.meeting, repr(verdict)
    if verdict is None or meeting.clicked_at is None:
        meeting.settling = None
        return True
    if not meeting.settling or meeting.settling[0] != name:
        meeting.settling = name, meeting.clicked_at + turn.settle
    due = meeting.settling[1]
    last_chance = isinstance(verdict, Book) and turn.slot(verdict.slot).cutoff <= due
    return last_chance or turn.now >= due


def _needs_checking(turn: Turn, slot: Slot) -> bool:
    """Someone's time may have been taken since their calendar was last read."""
    if slot.id in turn.checked or slot.cutoff <= turn.now + TIME_TO_CHECK:
        return False
    calendars = (turn.person(person).availability for person in slot.who(Answer.ACCEPT))
    return any(calendar and calendar.is_live for calendar in calendars)


def _act(turn: Turn, verdict: Verdict) -> bool:
    """Returns whether the meeting has moved on."""
    turn.meeting.settling = None
    match verdict:
        case Book(slot):
            outcomes.award(turn, turn.slot(slot))
        case Ask():
            negotiation.ask(turn, verdict)
        case MakeRoom():
            turn.meeting.making_room = True
        case Stall():
            turn.meeting.stalled, turn.meeting.stalled_at = True, turn.now
            turn.record(Happened.STALLED, turn.meeting.round)
        case Expire():
            outcomes.fail(turn, unprompted=True)
        case GiveUp():
            return _give_up(turn)
    return True


def _give_up(turn: Turn) -> bool:
    """Free time first, then room in a slot that people have answered, then in one they have not."""
    if try_next_round(turn):
        return True
    if switching.is_worth_trying(turn):
        turn.meeting.making_room = True
    elif not try_next_round(turn, making_room=True):
        if closing.suggestion_awaited_until(turn):
            return False
        clicked = turn.meeting.clicked_at
        is_prompt = clicked is not None and turn.now <= clicked + turn.settle + turn.finish
        outcomes.fail(turn, unprompted=not is_prompt)
    return True


def _timers(turn: Turn) -> Iterator[datetime | None]:
    meeting = turn.meeting
    yield from (question.lapses_at for question in meeting.questions if question.open)
    if meeting.status is Status.OPEN:
        yield from closing.timers(turn)
        yield stall_ends(turn)
        yield from (slot.cutoff for slot in meeting.live_slots)
        if meeting.settling:
            yield meeting.settling[1]
