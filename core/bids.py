"""Answering a ballot: by hand, in one click, or through a person's agent."""

from collections.abc import Mapping
from datetime import timedelta
from functools import lru_cache

import numpy as np

from core.clashes import is_kept_from, obstacle, spare, taken_dates
from core.errors import UserError
from core.meeting import Answer, Bid, Question, Slot, Status
from core.shown import Shown
from core.stress import WORST, Gauge
from core.timeline import Timeline
from core.turn import Happened, Outdated, Turn
from core.working_time import WorkingTime


def bid(turn: Turn, person: str, slot_id: int, answer: Answer) -> None:
    _require_ballot(turn, person)
    slot = turn.slot(slot_id)
    if turn.now >= slot.cutoff:
        raise UserError("That time is no longer on offer. Please answer the other times.")
    if answer is Answer.ACCEPT:
        require_free(turn, person, slot)
    place_bid(turn, person, slot, answer)


def bid_many(turn: Turn, person: str, answers: Mapping[int, Answer]) -> None:
    """Answer several slots. Time that the person attends elsewhere counts as refused anyway."""
    _require_ballot(turn, person)
    slots = [slot for slot in map(turn.slot, answers) if turn.now < slot.cutoff]
    if not slots:
        raise _no_longer_offered()
    for slot in slots:
        place_bid(turn, person, slot, answers[slot.id])


def accept_all_that_fit(turn: Turn, person: str, round_: int, shown: Shown | None = None) -> None:
    """Accept the slots that are free and in working hours. The rest are left to the person."""
    slots = _on_ballot(turn, person, round_, shown)
    fitting = [slot.id for slot in slots if fits(turn, person, slot)]
    if not fitting:
        raise UserError(
            "None of these times is both free and in your working hours, so nothing was accepted. "
            "Please answer them one by one."
        )
    bid_many(turn, person, dict.fromkeys(fitting, Answer.ACCEPT))


def fits(turn: Turn, person: str, slot: Slot) -> bool:
    return turn.now < slot.cutoff and _by_calendar(turn, person, slot) is Answer.ACCEPT


def accept_all(turn: Turn, person: str, round_: int, shown: Shown | None = None) -> None:
    slots = _on_ballot(turn, person, round_, shown)
    bid_many(turn, person, {slot.id: Answer.ACCEPT for slot in slots})


def refuse_all(turn: Turn, person: str, round_: int, shown: Shown | None = None) -> None:
    slots = _on_ballot(turn, person, round_, shown)
    bid_many(turn, person, {slot.id: Answer.REFUSE for slot in slots})


def let_agents_bid(turn: Turn) -> None:
    """Answer for rooms and for people who asked for it, but never over their own answer.

    Dropping out was an answer too, so after that a person answers a new search by hand.
    A host with a calendar has the offers that fit it accepted, and answers the rest.
    """
    meeting, award = turn.meeting, turn.meeting.award
    dropped_out = set(award.dropped_out if award else ())
    for moving in (o for o in award.occurrences if o.original == meeting.moving) if award else ():
        dropped_out.update(moving.absent)
    everyone = map(turn.person, meeting.members)
    agents = [p for p in everyone if p.has_agent or p.is_room or p.id == meeting.host]
    for slot in (slot for slot in turn.meeting.slots if turn.now < slot.cutoff):
        for agent in agents:
            earlier = slot.bids.get(agent.id)
            if earlier and earlier.answer and not earlier.by_agent:
                continue
            has_left = agent.id in dropped_out and not agent.is_room
            answer = None if has_left else _by_agent(turn, agent.id, slot)
            if answer != (earlier.answer if earlier else None):
                slot.bids[agent.id] = Bid(answer, turn.now, by_agent=True)
                turn.record(Happened.BIDS_CHANGED, slot.round, [agent.id])


def require_free(turn: Turn, person: str, slot: Slot) -> None:
    """Someone who could switch is not told to drop out: they would lose their place even if this
    meeting then failed."""
    hold, bid = obstacle(turn.person(person), slot.spans), slot.bids.get(person)
    if not hold:
        return
    if not (bid and bid.switch):
        raise already_attending(hold.title)
    if bid.taken:
        is_asked = any(q.open for q in turn.meeting.questions if q.person == person and q.switch)
        step = (
            "To come to this one instead, press Switch on my question about it."
            if is_asked
            else "If this meeting turns out to need you, I will ask you to switch."
        )
        raise AlreadyAttending(f'You already attend "{hold.title}" at that time. {step}')


class AlreadyAttending(UserError):
    """Its message names the other meeting, so it is for nobody but that person."""


def already_attending(title: str) -> UserError:
    return AlreadyAttending(
        f'You already attend "{title}" at that time. To come to this one instead, '
        "press Drop out on that meeting's message, then try again."
    )


def place_bid(turn: Turn, person: str, slot: Slot, answer: Answer) -> None:
    earlier = slot.bids.get(person)
    if earlier and earlier.answer is answer:
        # It keeps its place in the wait-list, and now stands whatever their calendar says.
        earlier.by_agent = earlier.was_free = earlier.overtaken = False
    else:
        slot.bids[person] = Bid(answer, turn.now)
    if slot.round == turn.meeting.round:
        turn.note_answer(person)
    turn.note_click()
    turn.record(Happened.BIDS_CHANGED, slot.round, [person])

    for question in turn.meeting.questions:
        if (question.person, question.slot) == (person, slot.id) and _replies(answer, question):
            question.open, question.reply = False, answer is Answer.ACCEPT
            turn.record(Happened.QUESTION_CHANGED, question.id)


def answer_switch(turn: Turn, question: Question, yes: bool) -> None:
    """A yes counts only while the slot needs them and their other meeting can spare them."""
    person, slot = question.person, turn.slot(question.slot)
    _require_ballot(turn, person)
    if turn.now >= slot.cutoff or question.called_off:
        raise Outdated
    place_bid(turn, person, slot, Answer.ACCEPT if yes else Answer.REFUSE)
    question.open, question.reply = False, yes
    turn.record(Happened.QUESTION_CHANGED, question.id)


def is_out_of_hours(turn: Turn, person: str, slot: Slot) -> bool:
    """So far out that an agent refuses it, whatever the calendar says."""
    starts, length = Timeline.of(slot.spans).starts.tobytes(), slot.spans[0].duration
    return _by_hours(turn.working_time(person), starts, length) is Answer.REFUSE


def _replies(answer: Answer, question: Question) -> bool:
    """A ballot can take back a yes to a switch, but never give one."""
    if question.switch:
        return answer is Answer.REFUSE or (answer is Answer.DOUBTFUL and bool(question.reply))
    return answer is not Answer.DOUBTFUL


def _require_ballot(turn: Turn, person: str) -> None:
    turn.require_invitee(person)
    turn.require_status(Status.OPEN)


def _on_ballot(turn: Turn, person: str, round_: int, shown: Shown | None) -> list[Slot]:
    """Without any that were added after the ballot was drawn."""
    _require_ballot(turn, person)
    seen = turn.meeting.slots[: shown.slots if shown else None]
    slots = [s for s in seen if s.round == round_ and turn.now < s.cutoff]
    if not slots:
        raise _no_longer_offered()
    return slots


def _no_longer_offered() -> UserError:
    return UserError("Those times are no longer on offer. Please answer the latest invite.")


def _by_agent(turn: Turn, person: str, slot: Slot) -> Answer | None:
    agent = turn.person(person)
    is_known = not agent.availability or slot.start < agent.availability.until
    if agent.is_room:
        calendar = agent.availability
        in_use = calendar and (calendar.is_busy(slot.spans) or calendar.is_tentative(slot.spans))
        in_use = in_use and taken_dates(agent, slot.spans).sum() > spare(len(slot.spans))
        return Answer.ACCEPT if is_known and not in_use else Answer.REFUSE
    if not is_known or not agent.working_time:
        return None
    if not agent.has_agent:
        return Answer.ACCEPT if agent.availability and fits(turn, person, slot) else None
    return _by_calendar(turn, person, slot, count_awards=False)


def _by_calendar(turn: Turn, person: str, slot: Slot, *, count_awards: bool = True) -> Answer:
    """Busy or at night is Refuse; tentative or outside working hours is Doubtful.

    So is being busy on the odd date of a long series: only they know if they can miss it.
    """
    calendar, spans = turn.person(person).availability, Timeline.of(slot.spans)
    answer = _by_hours(turn.working_time(person), spans.starts.tobytes(), slot.spans[0].duration)
    busy = np.count_nonzero(Timeline.of(calendar.busy).meets(spans)) if calendar else 0
    if answer is Answer.REFUSE or busy > spare(len(spans)):
        return Answer.REFUSE
    if count_awards and is_kept_from(turn.person(person), spans):
        return Answer.REFUSE
    return Answer.DOUBTFUL if busy or (calendar and calendar.is_tentative(spans)) else answer


@lru_cache(maxsize=1024)  # every agent asks at every judging, and most people work alike
def _by_hours(working_time: WorkingTime, starts: bytes, length: timedelta) -> Answer:
    gauge = Gauge(np.frombuffer(starts, np.int64), length)
    costs = gauge.stress(working_time)
    if (costs >= WORST).mean() >= 0.5:
        return Answer.REFUSE
    # A long series meets a few days off whatever its hour, so they are no reason for doubt.
    days_off = (costs >= WORST) & ~gauge.touches_night(working_time.zone)
    if days_off.sum() <= spare(len(costs)):
        costs = costs[~days_off]
    return Answer.DOUBTFUL if costs.any() else Answer.ACCEPT
