"""Whom a slot would keep up at night."""

from collections.abc import Sequence

from core.meeting import GroupKind
from core.spans import Span
from core.stress import Gauge, seconds
from core.turn import Turn


def in_their_night(turn: Turn, spans: Sequence[Span]) -> list[str]:
    """The invitees for whom a slot first falls at night, and outside their working hours."""
    gauge = Gauge(seconds([spans[0].start]), spans[0].duration)
    invitees = {person: turn.working_time(person) for person in turn.meeting.invitees}
    asleep = {
        w for w in {*invitees.values()} if gauge.touches_night(w.zone)[0] and gauge.stress(w)[0]
    }
    return [person for person, working_time in invitees.items() if working_time in asleep]


def needed_at_night(turn: Turn, spans: Sequence[Span]) -> list[str]:
    """Of those, the members of groups that cannot hold unless one of them is woken."""
    asleep = in_their_night(turn, spans)
    needed: set[str] = set()
    for group in (group for group in turn.meeting.groups if group.kind is GroupKind.CLOSED):
        if len(set(group.members).difference(asleep)) < group.quorum:
            needed.update(group.members)
    return [person for person in asleep if person in needed]


def woken_by_every_offer(turn: Turn) -> list[str]:
    """Who might have to get up, if every slot that the bot chose is night for someone needed."""
    meeting = turn.meeting
    each = [needed_at_night(turn, slot.spans) for slot in meeting.slots] if meeting.window else []
    return list(dict.fromkeys(p for people in each for p in people)) if all(each) else []
