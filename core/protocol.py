"""Judging a meeting: given its bids and the clock, what happens next.

announce -> bid -> close -+-> award
              ^           +-> negotiate -> award, or stall
              +-- next round <- every slot released -> fail
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from core import attendance, negotiation, outcomes, proposals, reminders, rotation
from core.bids import let_agents_bid
from core.holds import reconcile
from core.meeting import Status
from core.negotiation import Ask
from core.offers import rank_for
from core.quorum import best_slot, is_unbeatable
from core.ranking import Candidates
from core.rounds import try_next_round
from core.turn import Happened, Turn

WAIT_FOR_OPTIONAL = timedelta(hours=1)


@dataclass(frozen=True)
class Book:
    slot: int


@dataclass(frozen=True)
class Stall:
    """Live slots wait only on people who do not answer."""


@dataclass(frozen=True)
class GiveUp:
    """No slot of this round is left."""


Verdict = Book | Ask | Stall | GiveUp


def advance(turn: Turn) -> datetime | None:
    """Do all that is due, and return when the meeting next needs judging if nobody acts."""
    meeting = turn.meeting
    while meeting.status is Status.OPEN:
        _take_stock(turn)
        verdict = _verdict(turn)
        if not _has_settled(turn, verdict) or verdict is None:
            break
        _act(turn, verdict)
    times = [attendance.keep_quorum(turn), reminders.remind(turn), rotation.carry_on(turn)]
    times += [proposals.close_delegations(turn), *_timers(turn)]
    return min((time for time in times if time and time > turn.now), default=None)


def is_closed(turn: Turn) -> bool:
    """Whether bidding has closed."""
    meeting = turn.meeting
    if meeting.negotiating or (meeting.deadline and turn.now >= meeting.deadline):
        return True
    if meeting.open_group:
        return False
    if not meeting.silent():
        return True
    leader, since = best_slot(meeting), meeting.only_optional_since
    waited = since is not None and turn.now >= since + WAIT_FOR_OPTIONAL
    return leader is not None and (waited or is_unbeatable(meeting, leader))


def _take_stock(turn: Turn) -> None:
    meeting = turn.meeting
    let_agents_bid(turn)
    negotiation.lapse_questions(turn)
    reconcile(turn)
    _measure_stress(turn)
    negotiation.withdraw_needless_questions(turn)
    if set(meeting.silent()).isdisjoint(meeting.required):
        meeting.only_optional_since = meeting.only_optional_since or turn.now
    else:
        meeting.only_optional_since = None


def _measure_stress(turn: Turn) -> None:
    """Afresh each time, since people correct their hours when they see their first ballot."""
    slots = [slot for slot in turn.meeting.slots if turn.now < slot.cutoff]
    if slots:
        ranking = rank_for(turn, Candidates.of([slot.spans for slot in slots]))
        for index, slot in enumerate(slots):
            slot.stress = tuple(float(key[index]) for key in ranking.keys)
            slot.outside, slot.worst = int(ranking.outside[index]), int(ranking.worst[index])


def _verdict(turn: Turn) -> Verdict | None:
    meeting = turn.meeting
    if not meeting.live_slots:
        return GiveUp()
    if not is_closed(turn):
        return None
    if leader := best_slot(meeting):
        return Book(leader.id)
    if step := negotiation.whom_to_ask(turn):
        return step
    is_waiting = meeting.stalled or any(question.open for question in meeting.questions)
    return None if is_waiting else Stall()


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


def _act(turn: Turn, verdict: Verdict) -> None:
    turn.meeting.settling = None
    match verdict:
        case Book(slot):
            outcomes.award(turn, turn.slot(slot))
        case Ask():
            negotiation.ask(turn, verdict)
        case Stall():
            turn.meeting.stalled = True
            turn.record(Happened.STALLED, turn.meeting.round)
        case GiveUp():
            if not try_next_round(turn):
                outcomes.fail(turn)


def _timers(turn: Turn) -> Iterator[datetime | None]:
    meeting = turn.meeting
    yield from (question.lapses_at for question in meeting.questions if question.open)
    if meeting.status is Status.OPEN:
        yield meeting.deadline
        yield from (slot.cutoff for slot in meeting.live_slots)
        if meeting.settling:
            yield meeting.settling[1]
        if meeting.only_optional_since:
            yield meeting.only_optional_since + WAIT_FOR_OPTIONAL
