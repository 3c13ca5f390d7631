"""Announcing a round: its reply deadline first, then its slots."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial
from operator import attrgetter

from core import limits, rota
from core.errors import UserError
from core.first_dates import window_on_pattern
from core.meeting import Answer, Bid, Group, GroupKind, Meeting, Slot, Status
from core.offers import choose_offers, other_occurrences, spans_at
from core.quorum import is_down_to_one, is_with_host
from core.spans import Span, any_overlap, intersect
from core.sparing import can_make_room
from core.turn import Happened, Turn
from core.windows import ranges_of
from core.working_time import WorkingTime
from core.zones import local

ROUNDS = 3
TIME_TO_REPLY = timedelta(hours=4)  # of each person's own working time
TIME_TO_NEGOTIATE = timedelta(hours=2)  # likewise
CUTOFF = timedelta(minutes=15)
OPEN_UNTIL_IT_STARTS = timedelta(hours=2)  # a slot with less notice than this has no cut-off
SHORT_NOTICE = timedelta(hours=1)
SHORTEST_NOTICE = timedelta(minutes=15)  # for a meeting that is wanted as soon as possible
OPEN_WORKING_DAYS = 2
DEFAULT_WORKING_DAYS = 10


def announce(turn: Turn, times: Sequence[datetime] = ()) -> None:
    """Start looking for a time: among those that the host named, or else in the window."""
    turn.meeting.window = window_on_pattern(turn.meeting, turn.now)
    plan = _plan(turn, times)
    if times and turn.meeting.rotation:
        rota.plan_from(turn, min(times))
    _begin(turn, *plan)


def announce_anew(turn: Turn, revised: Meeting, times: Sequence[datetime] = ()) -> None:
    """Start again on revised terms, which the meeting takes on only if they can work."""
    meeting = turn.meeting
    window = None if times else window_on_pattern(revised, turn.now)
    groups = without_deactivated(turn, revised.groups)
    revised = replace(revised, groups=groups, window=window, reply_by=None)
    if not (revised.invitees or revised.open_group):
        raise UserError("Every invitee's account is deactivated. Please start a new meeting.")
    has_shrunk = len(revised.invitees) < len(meeting.invitees) and is_with_host(meeting)
    if has_shrunk and is_down_to_one(revised):
        raise UserError(
            "All but one of the invitees' accounts are deactivated. Invite someone else with "
            "Edit under Manage, or start a new meeting."
        )
    plan = _plan(replace(turn, meeting=revised), times)
    meeting.needs_two |= has_shrunk
    meeting.groups, meeting.window, meeting.reply_by = groups, window, None
    meeting.repeat, meeting.moving = revised.repeat, revised.moving
    meeting.soonest = revised.soonest
    _begin(turn, *plan)


def try_next_round(turn: Turn, *, making_room: bool = False) -> bool:
    """Offer the next best untried slots, if the rules allow another round and there are any."""
    meeting = turn.meeting
    refused = any(s.who(Answer.REFUSE) for s in meeting.slots if s.round == meeting.round)
    if meeting.round >= meeting.last_round or (meeting.round and not refused):
        return False
    deadline, slots = _plan_offers(turn, strict=False, making_room=making_room)
    if slots:
        _open_round(turn, deadline, slots, making_room)
        meeting.unprompted = True
    return bool(slots)


def default_window(turn: Turn, host: str) -> Span:
    end = turn.working_time(host).after_working_days(turn.now, DEFAULT_WORKING_DAYS)
    return Span(turn.now, min(end, turn.now + limits.WINDOW))


def without_deactivated(turn: Turn, groups: list[Group]) -> list[Group]:
    """The groups for a fresh search, which could never succeed if it needed someone who has left.
    A room that is gone is still needed: the host asked for one."""
    remaining = []
    for group in groups:
        if group.kind is GroupKind.CLOSED:
            members = [person for person in group.members if turn.person(person).active]
            count = group.count and min(group.count, len(members))
            group = replace(group, members=members, count=count)
        remaining.append(group)
    return remaining


def too_many_invitees() -> UserError:
    return UserError(
        f"A meeting has at most {limits.INVITEES:,} invitees. Invite fewer, or open it to the "
        'channel with "10 of anyone".',
        "groups",
    )


def check_groups(meeting: Meeting) -> None:
    if len(set(meeting.invitees) - {meeting.host}) > limits.INVITEES:
        raise too_many_invitees()
    for group in meeting.groups:
        if group.kind is not GroupKind.OPEN and group.quorum > len(group.members):
            raise UserError(
                f"A group needs {group.quorum} people but would have only {len(group.members)}. "
                "Lower its quorum or add people to it.",
                "groups",
            )


def named_slot(turn: Turn, start: datetime) -> list[Span]:
    if start <= turn.now:
        raise UserError("That time is in the past. Pick a later one.", "times")
    spans = spans_at(turn.meeting, start)
    if any_overlap(spans, other_occurrences(turn.meeting)):
        raise UserError("That overlaps another date of this series. Pick another time.", "times")
    return spans


def add_slot(turn: Turn, spans: list[Span]) -> Slot:
    meeting, start = turn.meeting, spans[0].start
    cutoff = _cutoff(turn, start)
    meeting.slots.append(Slot(len(meeting.slots), meeting.round, spans, cutoff))
    return meeting.slots[-1]


def accept_for_host(turn: Turn, slot: Slot) -> None:
    if turn.meeting.host in turn.meeting.members:
        slot.bids[turn.meeting.host] = Bid(Answer.ACCEPT, turn.now)


def renew_deadline(turn: Turn, first: datetime) -> None:
    """Give people their usual time to answer a slot that is all that its round has left."""
    meeting, deadline = turn.meeting, _deadline_before(turn, first, strict=False)
    meeting.deadline, meeting.deadline_stated = deadline, deadline == _stated_deadline(turn)
    meeting.negotiating = False
    turn.record(Happened.ROUND_CHANGED, meeting.round)


def retire_slots(turn: Turn) -> None:
    """Release every slot for good."""
    for slot in turn.meeting.slots:
        slot.cutoff, slot.released = min(slot.cutoff, turn.now), True


def withdraw_questions(turn: Turn) -> None:
    for question in turn.meeting.questions:
        if question.open:
            question.open = False
            turn.record(Happened.QUESTION_CHANGED, question.id)


def _plan(turn: Turn, times: Sequence[datetime]) -> tuple[datetime, list[list[Span]], bool]:
    """The deadline, the slots, and whether they were chosen to make room in."""
    check_groups(turn.meeting)
    if times:
        slots = [named_slot(turn, start) for start in sorted(set(times))]
        return _deadline_before(turn, slots[0][0].start, strict=True), slots, False
    for making_room in (False, True):
        deadline, slots = _plan_offers(turn, strict=True, making_room=making_room)
        if slots:
            return deadline, slots, making_room
    raise UserError(
        "No time in that window can work: it is too short or too soon, or the people needed "
        "are known to be busy. Try a longer window, a shorter meeting or a smaller quorum.",
        "window",
    )


def _begin(turn: Turn, deadline: datetime, slots: list[list[Span]], making_room: bool) -> None:
    meeting = turn.meeting
    retire_slots(turn)
    meeting.status = Status.OPEN
    meeting.last_round = meeting.round + (ROUNDS if meeting.window else 1)
    _open_round(turn, deadline, slots, making_room)
    if not meeting.window:
        for slot in meeting.live_slots:
            accept_for_host(turn, slot)


def _open_round(turn: Turn, deadline: datetime, slots: list[list[Span]], making_room: bool) -> None:
    meeting = turn.meeting
    if meeting.round:
        turn.record(Happened.ROUND_CHANGED, meeting.round)
    withdraw_questions(turn)
    meeting.round += 1
    meeting.announced_at, meeting.deadline = turn.now, deadline
    meeting.deadline_stated = deadline == _stated_deadline(turn)
    meeting.asked_late, meeting.answered_at = {}, {}
    meeting.negotiating = meeting.stalled = meeting.unprompted = False
    meeting.only_optional_since = meeting.settling = None
    meeting.making_room = making_room
    for spans in sorted(slots):
        add_slot(turn, spans)
    turn.record(Happened.INVITED, meeting.round, meeting.invitees)


def _plan_offers(
    turn: Turn, *, strict: bool, making_room: bool
) -> tuple[datetime, list[list[Span]]]:
    """Offers start after the deadline, unless that would cost most of the window."""
    meeting, now = turn.meeting, turn.now
    if not meeting.window or meeting.window.end <= now or (making_room and not can_make_room(turn)):
        return now, []
    window = Span(max(now, meeting.window.start), meeting.window.end)
    if stated := _stated_deadline(turn):
        deadline, earliest = stated, stated + 2 * CUTOFF
    else:
        deadline = _usual_deadline(turn)
        earliest = _when_all_have_worked(turn, deadline, TIME_TO_NEGOTIATE) + CUTOFF
    soonest = now + min(
        SHORTEST_NOTICE if meeting.soonest else SHORT_NOTICE, (window.end - now) / 4
    )
    choosers: list[Callable[[Turn, Span], list[list[Span]]]] = []
    if meeting.rotation and not (meeting.slots or making_room):
        choosers.append(rota.offer)  # first, what its plan has for this date
    choosers.append(partial(choose_offers, making_room=making_room))
    for choose in choosers:
        if (stated or not (meeting.soonest or _is_short(turn, window, earliest))) and (
            slots := choose(turn, Span(max(earliest, window.start), window.end))
        ):
            return deadline, slots
        if slots := choose(turn, Span(max(soonest, window.start), window.end)):
            return _deadline_before(turn, min(slots)[0].start, strict=strict), slots
    return now, []


def _is_short(turn: Turn, window: Span, earliest: datetime) -> bool:
    if earliest <= window.start:
        return False
    meeting, host = turn.meeting, turn.working_time(turn.meeting.host)
    ranges = ranges_of(window, meeting.narrowing, meeting.zone)
    lost = intersect(ranges, [Span(window.start, earliest)])
    measure = host.worked_in if any(map(host.worked_in, ranges)) else attrgetter("duration")
    return sum(map(measure, lost), timedelta()) > sum(map(measure, ranges), timedelta()) / 2


def _deadline_before(turn: Turn, first: datetime, *, strict: bool) -> datetime:
    """A stated deadline is kept if it can be; any other is at most halfway to the first slot."""
    stated, halfway = _stated_deadline(turn), _halfway(turn, first)
    if stated and stated <= max(halfway, first - 2 * CUTOFF):
        return stated
    if stated and strict and stated >= first:
        raise UserError(
            "The reply deadline is not before the first time on offer. "
            "Give an earlier deadline, or leave it out.",
            "deadline",
        )
    return min(stated or _usual_deadline(turn), halfway)


def _halfway(turn: Turn, first: datetime) -> datetime:
    """In working time, so that a night or a weekend does not use up anyone's time to answer."""
    span, cutoff = Span(turn.now, first), _cutoff(turn, first)
    worked = ((person, person.worked_in(span)) for person in _needed_at_work(turn))
    halves = (person.after_working(turn.now, time / 2) for person, time in worked if time)
    return max((half for half in halves if half < cutoff), default=turn.now + span.duration / 2)


def _cutoff(turn: Turn, start: datetime) -> datetime:
    return start if start - turn.now < OPEN_UNTIL_IT_STARTS else start - CUTOFF


def _stated_deadline(turn: Turn) -> datetime | None:
    meeting = turn.meeting
    if meeting.reply_within:
        return _after_working_days(turn, meeting.reply_within)
    return meeting.reply_by if meeting.reply_by and meeting.reply_by > turn.now else None


def _after_working_days(turn: Turn, length: timedelta) -> datetime:
    """A day to reply, given on Friday, ends on Monday. Hours and whole weeks go by the clock."""
    if not length.days % 7:
        return turn.now + length
    host = turn.working_time(turn.meeting.host)
    last = host.after_working_days(turn.now, length.days) - timedelta.resolution
    days = local(last, host.zone).date() - local(turn.now, host.zone).date()
    return turn.now + days + length % timedelta(days=1)


def _usual_deadline(turn: Turn) -> datetime:
    deadline = _when_all_have_worked(turn, turn.now, TIME_TO_REPLY)
    if turn.meeting.open_group:
        host = turn.working_time(turn.meeting.host)
        return max(deadline, host.after_working_days(turn.now, OPEN_WORKING_DAYS))
    return deadline


def _when_all_have_worked(turn: Turn, since: datetime, needed: timedelta) -> datetime:
    """Waits for everyone in a group with a quorum, so that the zones awake first do not decide."""
    ends = (person.after_working(since, needed) for person in _needed_at_work(turn))
    return max(ends, default=since + needed)


def _needed_at_work(turn: Turn) -> list[WorkingTime]:
    meeting = turn.meeting
    people = set(meeting.required) - set(meeting.rooms) or meeting.invitees
    return [w for w in {*map(turn.working_time, people)} if not w.is_on_leave(turn.now)]
