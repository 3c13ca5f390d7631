"""Correcting a meeting to what its host meant, in the messages that are already out.

`wanted` is the meeting as it would be if the corrected request were new, with its first round.
"""

from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from datetime import date, datetime, timedelta
from enum import Flag, auto

from core import editing, outcomes, rounds
from core.errors import UserError
from core.meeting import Award, Group, GroupKind, Meeting, OutcomeKind, Slot, Status
from core.moving import to_change, what_remains
from core.series import Repeat, Unit
from core.turn import Happened, Turn
from core.zones import local

NO_ROUND = 0  # of a slot that a correction took away. It keeps its id, for buttons that name it.


class Change(Flag):
    """How a corrected request differs, besides its wording. The rest is left as it now stands."""

    NONE = 0
    PEOPLE = auto()
    WHEN = auto()
    SHAPE = auto()  # how it repeats
    LENGTH = auto()


def can_correct(meeting: Meeting, wanted: Meeting, change: Change) -> bool:
    """Whether a meeting can be changed in place. Any other is taken back and sent anew."""
    if meeting.rotation and meeting.rotation.continued:  # the next date is a meeting of its own
        return not change and is_same_place(meeting, wanted)
    if not meeting.award:
        return True
    if not is_same_place(meeting, wanted):
        return False
    if change is Change.PEOPLE:
        return _differ_only_in_members(meeting, wanted)
    if meeting.rotation or meeting.moving:
        return not change
    return change in (Change.LENGTH if meeting.repeat else Change.LENGTH | Change.WHEN)


def correct(turn: Turn, wanted: Meeting, change: Change) -> None:
    meeting, before = turn.meeting, turn.meeting.invitees
    wanted = _with_delegates(meeting, wanted)
    if meeting.award and change is Change.PEOPLE:
        _change_attendees(turn, wanted)
    elif meeting.award and change:
        _move(turn, meeting.award, wanted, change)
    elif change:
        if Change.PEOPLE in change:
            _regroup(turn, wanted)
        _search_again(turn, wanted, before, change)
    if not is_same_place(meeting, wanted):
        meeting.channel, meeting.thread = wanted.channel, wanted.thread
        meeting.card += 1
    meeting.private = wanted.private
    editing.reword(turn, editing.wording_of(wanted))
    turn.record(Happened.CORRECTED)


def days_off(meeting: Meeting, repeat: Repeat | None) -> list[date]:
    """The days that a series sent in this one's place leaves out, since they were cancelled.

    If both meet on one day of the week, the whole week is off, as it is after Reschedule.
    """
    cancelled = (o for o in meeting.outcomes if o.kind is OutcomeKind.CANCELLED and o.is_about_one)
    days = {local(o.occurrence, meeting.zone).date() for o in cancelled if o.occurrence}
    if all(r and r.unit is Unit.WEEK and not r.has_fixed_days for r in (meeting.repeat, repeat)):
        days = {day + timedelta(days=n - day.weekday()) for day in days for n in range(7)}
    return sorted(days.union(meeting.days_off))


def has_same_people(meeting: Meeting, wanted: Meeting) -> bool:
    pairs = _pairs(meeting, wanted)
    return pairs is not None and all(set(old.members) == set(new.members) for old, new in pairs)


def is_same_place(meeting: Meeting, wanted: Meeting) -> bool:
    return (meeting.channel, meeting.thread) == (wanted.channel, wanted.thread)


def _with_delegates(meeting: Meeting, wanted: Meeting) -> Meeting:
    """The request still names someone who has since handed their place on."""
    groups = deepcopy(wanted.groups)
    for delegation in (each for each in meeting.delegations if each.agreed):
        for members in (group.members for group in groups):
            if delegation.person in members and delegation.delegate not in members:
                members[members.index(delegation.person)] = delegation.delegate
    return replace(wanted, groups=groups)


def _closed(meeting: Meeting) -> dict[int, Group]:
    """The closed groups by number, less any that removals emptied, since no request has those."""
    groups = enumerate(meeting.groups)
    return {n: group for n, group in groups if group.kind is GroupKind.CLOSED and group.members}


def _pairs(meeting: Meeting, wanted: Meeting) -> list[tuple[Group, Group]] | None:
    """Each closed group and what it is to become. None if the quorums or the rooms differ."""

    def rules(of: Meeting) -> object:
        quorums = [(group.count, group.percent) for group in _closed(of).values()]
        return quorums, of.open_group and of.open_group.count, sorted(of.rooms)

    if rules(meeting) != rules(wanted):
        return None
    return list(zip(_closed(meeting).values(), _closed(wanted).values(), strict=True))


def _differ_only_in_members(meeting: Meeting, wanted: Meeting) -> bool:
    if (pairs := _pairs(meeting, wanted)) is None:
        return False
    leaving = {person for old, new in pairs for person in old.members if person not in new.members}
    return leaving.isdisjoint(wanted.invitees)


def _change_attendees(turn: Turn, wanted: Meeting) -> None:
    """The time stands. Newcomers first, so that no group falls below its quorum on the way."""
    meeting, leaving = turn.meeting, set()
    pairs = zip(_closed(meeting).items(), _closed(wanted).values(), strict=True)
    for (index, old), new in pairs:
        present = set(old.members)
        leaving |= present.difference(new.members)
        if add := [person for person in new.members if person not in present]:
            editing.change_invitees(turn, meeting.host, add, index, ())
    if leaving:
        editing.change_invitees(turn, meeting.host, (), None, sorted(leaving))


def _move(turn: Turn, award: Award, wanted: Meeting, change: Change) -> None:
    """The booking stands, with its own length, until another time or length has been agreed."""
    meeting, length = turn.meeting, turn.meeting.duration
    ahead = to_change(turn, award)
    first = sorted(each.original if meeting.repeat else each.span.start for each in ahead)[:1]
    is_settled = meeting.status is Status.AWARDED or [s.start for s in meeting.live_slots] == first
    # A new length alone is no reason to move it, so its own start is offered before any other.
    own_start = first if is_settled and Change.WHEN not in change else []
    if own_start and wanted.duration == length:  # the host has taken a new length back
        if meeting.status is Status.OPEN:
            outcomes.fail(turn)
        return
    if ahead and (own_start or meeting.repeat):
        named = [] if wanted.window else [slot.start for slot in wanted.slots]
        repeat = meeting.repeat and what_remains(turn, award, meeting.repeat.plain)
        wanted = replace(wanted, repeat=repeat, days_off=[], slots=[], round=0)
        rounds.announce(replace(turn, meeting=wanted, events=[]), own_start or named)
        for slot in wanted.slots if own_start else ():
            rounds.accept_for_host(turn, slot)  # as with a time that they named
    _search_again(turn, wanted, meeting.invitees, change)
    meeting.duration = length
    meeting.new_length = None if wanted.duration == length else wanted.duration


def _regroup(turn: Turn, wanted: Meeting) -> None:
    meeting, before, rooms = turn.meeting, set(turn.meeting.invitees), set(turn.meeting.rooms)
    joined = meeting.open_group.members if meeting.open_group else []
    meeting.groups, meeting.audience = deepcopy(wanted.groups), wanted.audience
    if meeting.open_group:
        meeting.open_group.members = joined
    for person in sorted(before.difference(meeting.invitees)):
        editing.uninvite(turn, person)
    for slot in meeting.slots:
        for room in rooms.difference(meeting.rooms):
            slot.bids.pop(room, None)
    # These name groups by their number.
    for question in meeting.questions:
        theirs = (n for n, group in enumerate(meeting.groups) if question.person in group.members)
        question.group = next(theirs, 0)
    for delegation in meeting.delegations:
        held = (n for n, group in enumerate(meeting.groups) if delegation.delegate in group.members)
        delegation.groups = list(held) if delegation.agreed else []


def _search_again(turn: Turn, wanted: Meeting, invited: list[str], change: Change) -> None:
    """In the same round, so on the same ballots, unless people were told that it had ended."""
    meeting = turn.meeting
    starts, extended = _added_times(meeting, wanted, change), meeting.extended_to
    is_extended = meeting.status is Status.OPEN and meeting.deadline == extended
    if meeting.award:
        meeting.corrected.append(len(meeting.outcomes))
    if meeting.status is not Status.OPEN:
        meeting.status, meeting.round, meeting.over = Status.OPEN, meeting.round + 1, False
        invited = []
    for name in _TERMS:
        setattr(meeting, name, deepcopy(getattr(wanted, name)))
    if meeting.rotation:
        meeting.rotation = replace(meeting.rotation, series=meeting.id)
    meeting.last_round = meeting.round + wanted.last_round - wanted.round
    rounds.withdraw_questions(turn)
    for question in meeting.questions:
        question.round = NO_ROUND  # so that one who let it lapse can be asked again
    meeting.negotiating = meeting.stalled = meeting.unprompted = False
    meeting.only_optional_since = meeting.settling = None
    if is_extended and extended and extended > turn.now and Change.WHEN not in change:
        meeting.deadline, meeting.deadline_stated = extended, True
    if _offer(turn, wanted.slots + _offers_at(turn, wanted, starts)):
        meeting.announced_at, meeting.reminded = turn.now, []
        meeting.asked_late, meeting.answered_at = {}, {}
    known = set(invited)
    newcomers = [person for person in meeting.invitees if person not in known]
    turn.ask_late(newcomers)
    turn.record(Happened.INVITED, meeting.round, newcomers)
    turn.record(Happened.ROUND_CHANGED, meeting.round)


def _added_times(meeting: Meeting, wanted: Meeting, change: Change) -> list[datetime]:
    """The times that the host added to a search in a window, unless it has gone to other days."""
    if not wanted.window:  # the request names them itself
        return []
    added = (slot for slot in meeting.live_slots if slot.added)
    is_same = Change.WHEN not in change
    return [slot.start for slot in added if is_same or wanted.window.overlaps(slot.spans[0])]


def _offers_at(turn: Turn, wanted: Meeting, starts: list[datetime]) -> list[Slot]:
    """Slots at these times on the corrected terms, less any that the series cannot start at."""
    trial, count = replace(turn, meeting=deepcopy(wanted)), len(wanted.slots)
    offered = {slot.start for slot in wanted.slots}
    for start in (start for start in starts if start not in offered):
        with suppress(UserError):
            slot = rounds.add_slot(trial, rounds.named_slot(trial, start))
            slot.added = True
            rounds.accept_for_host(trial, slot)
    return trial.meeting.slots[count:]


def _offer(turn: Turn, offers: list[Slot]) -> bool:
    """Answers stay with a slot that is the same in every date. Returns whether any is new."""
    meeting, count = turn.meeting, len(turn.meeting.slots)
    left = {tuple(slot.spans): slot for slot in meeting.slots if turn.now < slot.cutoff}
    for offer in offers:
        slot = left.pop(tuple(offer.spans), None) or rounds.add_slot(turn, offer.spans)
        slot.round, slot.added = meeting.round, slot.added or offer.added
        slot.bids = deepcopy(offer.bids) | slot.bids
    for slot in left.values():
        slot.round, slot.cutoff, slot.released, slot.bids = NO_ROUND, turn.now, True, {}
    return len(meeting.slots) > count


_TERMS = (
    *("zone", "duration", "repeat", "rotation", "window", "narrowing", "soonest"),
    *("slots_per_round", "reply_by", "reply_within", "deadline", "deadline_stated"),
    "making_room",
)
