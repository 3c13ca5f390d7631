"""Counting bids: whether a slot holds quorum, what it lacks, and which slot is best."""

from collections import Counter
from collections.abc import Collection, Set
from datetime import datetime

from core.meeting import Answer, GroupKind, Meeting, Slot

Merit = tuple[int, tuple[int, ...], tuple[float, ...], datetime]


def shortfalls(meeting: Meeting, accepted: Collection[str]) -> list[int]:
    """How many more each group needs."""
    present = set(accepted)
    return [max(0, g.quorum - len(present.intersection(g.members))) for g in meeting.groups]


def holds_quorum(meeting: Meeting, accepted: Collection[str]) -> bool:
    return not (any(shortfalls(meeting, accepted)) or lacks_company(meeting, accepted))


def lacks_company(meeting: Meeting, present: Collection[str]) -> int:
    """How many more it takes to make two, in a meeting that has lost invitees."""
    return max(0, 2 - len(set(present).difference(meeting.rooms))) if meeting.needs_two else 0


def is_for_several(meeting: Meeting) -> bool:
    """A meeting that its host does not attend may be meant for any one of its invitees."""
    places = sum(group.quorum for group in meeting.groups if group.kind is not GroupKind.ROOMS)
    return meeting.needs_two or is_with_host(meeting) or (len(meeting.invitees) > 1 and places > 1)


def is_with_host(meeting: Meeting) -> bool:
    """Whether it is for its host and at least one other."""
    return meeting.host in meeting.invitees and len(meeting.invitees) > 1


def is_down_to_one(meeting: Meeting) -> bool:
    return len(meeting.invitees) < 2 and not meeting.open_group


def is_sunk(meeting: Meeting, slot: Slot) -> bool:
    """Whether some group has more refusals than it can spare, or too few are left to meet."""
    refused = slot.who(Answer.REFUSE)
    if meeting.needs_two and not meeting.open_group and len(set(meeting.invitees) - refused) < 2:
        return True
    return any(
        len(refused.intersection(group.members)) > len(group.members) - group.quorum
        for group in meeting.groups
        if group.kind is not GroupKind.OPEN
    )


def lacking(meeting: Meeting, slot: Slot) -> int:
    """How many more people a slot needs, where one person can fill a place in several groups."""
    accepted = slot.who(Answer.ACCEPT)
    short = Counter(dict(enumerate(shortfalls(meeting, accepted))))
    places: dict[str, list[int]] = {}
    for index in +short:
        for person in meeting.groups[index].members:
            if person not in accepted:
                places.setdefault(person, []).append(index)
    # Greedy, so with groups that overlap in odd ways it can be over by a little.
    people = 0
    for groups in sorted(places.values(), key=len, reverse=True):
        if sum(short[index] > 0 for index in groups) > 1:
            short.subtract(groups)
            people += 1
    return max(people + (+short).total(), lacks_company(meeting, accepted))


def merit(meeting: Meeting, slot: Slot, accepted: set[str] | None = None) -> Merit:
    """Lowest for the best slot: most accepts, accepts by group order, least stress, most
    comfort, earliest."""
    people = (slot.who(Answer.ACCEPT) if accepted is None else accepted) - set(meeting.rooms)
    by_group = tuple(-len(people.intersection(group.members)) for group in meeting.groups)
    return -len(people), by_group, slot.stress + slot.discomfort, slot.start


def best_slot(meeting: Meeting, assuming: Set[str] = frozenset()) -> Slot | None:
    """`assuming` that these people accept wherever they have not answered."""
    accepted = {slot.id: _hoping(slot, assuming) for slot in meeting.live_slots}
    holding = (slot for slot in meeting.live_slots if holds_quorum(meeting, accepted[slot.id]))
    return min(
        holding,
        key=lambda slot: (_switches(meeting, slot), merit(meeting, slot, accepted[slot.id])),
        default=None,
    )


def nearest_first(meeting: Meeting, slots: list[Slot]) -> list[Slot]:
    return sorted(
        slots, key=lambda s: (_switches(meeting, s), lacking(meeting, s), merit(meeting, s))
    )


def nearest_miss(meeting: Meeting, now: datetime) -> Slot | None:
    """Of the slots that could still be booked, if there are any, the one that came closest."""
    slots = meeting.live_slots or [s for s in meeting.slots if s.cutoff > now] or meeting.offered
    return next(iter(nearest_first(meeting, slots)), None)


def is_unbeatable(
    meeting: Meeting,
    leader: Slot,
    missing: Set[str] | None = None,
    assuming: Set[str] = frozenset(),
) -> bool:
    """Whether it stays best if every answer still to come goes against it and for its rivals."""
    missing = set(meeting.members) if missing is None else missing
    standing = merit(meeting, leader, _hoping(leader, assuming))
    for rival in meeting.live_slots:
        hoped = _hoping(rival, missing)
        beats = merit(meeting, rival, hoped) < standing and holds_quorum(meeting, hoped)
        if beats and rival is not leader:
            return False
    return True


def _switches(meeting: Meeting, slot: Slot) -> int:
    return sum(bool(bid.switch) for bid in slot.bids.values()) if meeting.making_room else 0


def _hoping(slot: Slot, people: Set[str]) -> set[str]:
    accepted = slot.who(Answer.ACCEPT)
    return accepted.union(people - slot.answered) if people else accepted
