"""Making room: counting on people whom another meeting can spare, and taking them out of it.

Once a meeting is making room, those whom a slot needs count as Doubtful there instead of as
refusing. So the slot is live again, and negotiation asks them as it asks anyone. The choice is
made afresh at each judging, so an award never rests on what another meeting could spare earlier.
"""

from collections import defaultdict
from collections.abc import Callable

from core import attendance
from core.bids import is_out_of_hours
from core.meeting import Answer, Bid, GroupKind, Question, Slot, Spared
from core.negotiation import spent_on
from core.quorum import shortfalls
from core.spans import Span
from core.sparing import Sparing, Switch, can_make_room, date_at, in_the_way
from core.turn import Happened, Turn


def is_worth_trying(turn: Turn) -> bool:
    """Whether making room has yet to begin, and some slot has lost someone who is needed."""
    meeting = turn.meeting
    if meeting.making_room or not can_make_room(turn):
        return False
    required = set(meeting.required)
    bids = (each for slot in meeting.slots if turn.now < slot.cutoff for each in slot.bids.items())
    return any(bid.taken and person in required for person, bid in bids)


def mark_switches(turn: Turn, slot: Slot) -> None:
    """After everyone who attends another meeting then has been marked as taken."""
    if not (turn.meeting.making_room and can_make_room(turn)):
        return
    asked = _asked(turn, slot)
    for switch in _choose(turn, slot, asked) or ():
        bid = slot.bids[switch.person]
        bid.switch = switch.meetings
        bid.taken = not (switch.person in asked and asked[switch.person].reply)
        bid.overtaken = False  # only the other meeting's event is in their calendar then


def carry_out(turn: Turn, slot: Slot) -> None:
    """At the award. Whoever stores it has to store the meetings that are left too."""
    for bid in slot.bids.values():
        if bid.taken:  # the host has booked it without waiting for their answer
            bid.switch = ()
    if people := [p for p in slot.who(Answer.ACCEPT) if slot.bids[p].switch]:
        turn.record(Happened.SWITCHED, slot.id, sorted(people))


def call_off(turn: Turn) -> None:
    """At a failure. Those who agreed are told that they stay where they are, so the host must not
    be able to move them later, by booking it anyway or by correcting the request."""
    for question in turn.meeting.questions:
        if question.switch and question.reply:
            question.called_off = True


def meetings_left(turn: Turn, turn_in: Callable[[str], Turn]) -> list[Turn]:
    """Take those who have just switched out of their other meetings, each in a turn of its own."""
    leaving: dict[str, list[tuple[str, Span]]] = defaultdict(list)
    for event in (event for event in turn.events if event.what is Happened.SWITCHED):
        slot = turn.slot(event.ref)
        for person in event.people:
            for meeting in in_the_way(turn.person(person), slot.spans[0]):
                leaving[meeting].append((person, slot.spans[0]))
    turns = [turn_in(meeting) for meeting in leaving]
    for other in turns:
        for person, span in leaving[other.meeting.id]:
            _leave(other, person, span)
    return turns


def _leave(turn: Turn, person: str, span: Span) -> None:
    meeting, date = turn.meeting, date_at(turn.meeting, span, turn.now)
    if not (date and meeting.award and person in meeting.award.attendees_of(date)):
        return
    if meeting.repeat:
        attendance.drop_out_of_date(turn, person, meeting.award.occurrences.index(date))
    else:
        attendance.drop_out(turn, person)
    meeting.spared.append(Spared(person, date.span))
    turn.record(Happened.SPARED, len(meeting.spared) - 1)


def _asked(turn: Turn, slot: Slot) -> dict[str, Question]:
    """A yes is to leaving the meetings that the question named, and no other."""
    return {
        q.person: q
        for q in turn.meeting.questions
        if q.switch
        and not q.called_off
        and q.slot == slot.id
        and q.switch == in_the_way(turn.person(q.person), slot.spans[0])
    }


def _choose(turn: Turn, slot: Slot, asked: dict[str, Question]) -> list[Switch] | None:
    """Those who have agreed, if they are enough. Otherwise anyone who is free and may yet say yes
    comes before a switch."""
    meeting, accepted = turn.meeting, slot.who(Answer.ACCEPT)
    taken = [p for p in meeting.required if p in slot.bids and slot.bids[p].taken]
    if not taken or _lacks_joiners(turn, accepted):
        return None
    waiting = {q.person for q in meeting.questions if q.open and q.slot == slot.id}
    spent = spent_on(meeting, slot) - waiting
    undecided = (p for p in meeting.invitees if slot.answer_of(p) in (Answer.DOUBTFUL, None))
    hoped = accepted.union(person for person in undecided if person not in spent)

    taken = [person for person in taken if not _refuses(turn, person, slot.bids[person], slot)]
    replied = {person for person, question in asked.items() if question.reply is not None}
    agreed = [p for p in taken if p in replied and asked[p].reply and _accepts(slot.bids[p])]
    spent = spent_on(meeting, slot, lambda question: question is asked.get(question.person))
    rest = [p for p in taken if p not in replied and (p in waiting or p not in spent)]
    rest.sort(key=lambda person: person not in waiting)

    sparing = Sparing(turn, slot.spans[0])
    enough = sparing.fewest(accepted, agreed)
    return sparing.fewest(hoped, agreed + rest) if enough is None else enough


def _accepts(bid: Bid) -> bool:
    return bid.answer is Answer.ACCEPT and not bid.by_agent


def _refuses(turn: Turn, person: str, bid: Bid, slot: Slot) -> bool:
    """An agent also refuses because of the other meeting's own event, which is no obstacle."""
    if bid.answer is not Answer.REFUSE:
        return False
    return not bid.by_agent or is_out_of_hours(turn, person, slot)


def _lacks_joiners(turn: Turn, accepted: set[str]) -> bool:
    """Nobody is asked to fill an open group, so after the deadline no switch would be enough."""
    meeting = turn.meeting
    pairs = zip(meeting.groups, shortfalls(meeting, accepted), strict=True)
    is_short = any(lacks for group, lacks in pairs if group.kind is GroupKind.OPEN)
    return is_short and meeting.deadline is not None and turn.now >= meeting.deadline
