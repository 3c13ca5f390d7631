"""When bidding closes: whom it still waits for, and for how long."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import cache

from core.meeting import Answer
from core.quorum import best_slot, is_unbeatable
from core.spans import Span
from core.turn import Turn
from core.working_time import WorkingTime

# Both count only once a slot holds quorum.
WAIT_FOR_NEEDED = timedelta(hours=1)  # of their own working time, so zones asleep have their say
WAIT_FOR_OPTIONAL = timedelta(hours=1)

HOST_WORKING_DAYS = 2  # to act on a stall or on a suggestion


def is_closed(turn: Turn) -> bool:
    meeting = turn.meeting
    if meeting.negotiating or (meeting.deadline and turn.now >= meeting.deadline):
        return True
    if meeting.open_group:
        return False
    missing = _missing(turn)
    # A host who has not clicked is not waited for, but asked about the slot that the others chose.
    host = missing & {meeting.host} - meeting.answered_at.keys()
    if not missing or (missing == host and len(meeting.invitees) > 1):
        return True
    leader, waited = best_slot(meeting, assuming=host), _patience_ends(turn)
    if leader is None or len(meeting.invitees) == len(host):
        return False
    return (waited is not None and turn.now >= waited) or is_unbeatable(
        meeting, leader, missing, assuming=host
    )


def rests_on_a_suggestion(turn: Turn) -> bool:
    """Whether all that anyone has asked for is a time that the host has yet to add or decline.

    Until the deadline, a question about a slot that no invitee wants would only cross with that.
    """
    meeting = turn.meeting
    if meeting.negotiating or not meeting.deadline or turn.now >= meeting.deadline:
        return False
    undecided = (each for each in meeting.suggestions if each.is_open)
    if not any(each.person in meeting.answered_at for each in undecided):
        return False
    others = set(meeting.invitees) - {meeting.host}
    return all(others.isdisjoint(slot.who(Answer.ACCEPT)) for slot in meeting.live_slots)


def suggestion_awaited_until(turn: Turn) -> datetime | None:
    """How long a search that would fail stays open for the host to answer a suggestion."""
    meeting = turn.meeting
    ends = (
        min(each.start, host_time_ends(turn, each.at or meeting.announced_at or turn.now))
        for each in meeting.suggestions
        if each.instead_of is None and each.is_open and each.person in meeting.invitees
    )
    if not turn.person(meeting.host).active:
        return None
    return max((end for end in ends if end > turn.now), default=None)


def host_time_ends(turn: Turn, since: datetime) -> datetime:
    """Two of the host's working days later, at the same point of their day."""
    host = turn.working_time(turn.meeting.host)
    days = Span(
        host.after_working_days(since, 1), host.after_working_days(since, 1 + HOST_WORKING_DAYS)
    )
    return host.after_working(since, host.worked_in(days) or timedelta(days=HOST_WORKING_DAYS))


def note_who_is_missing(turn: Turn) -> None:
    meeting = turn.meeting
    since = None if _waits_for_needed(turn) else meeting.only_optional_since or turn.now
    meeting.only_optional_since = since


def timers(turn: Turn) -> Iterator[datetime | None]:
    meeting = turn.meeting
    yield meeting.deadline
    yield _patience_ends(turn)
    yield suggestion_awaited_until(turn)
    answered = meeting.answered_at
    yield from (answered[person] + turn.finish for person in _missing(turn) & answered.keys())


def _missing(turn: Turn) -> set[str]:
    """Those who have not clicked, or have left blanks and may still be clicking."""
    answered, since = turn.meeting.answered_at, turn.now - turn.finish
    return {p for p in turn.meeting.with_blanks() if p not in answered or answered[p] > since}


def _patience_ends(turn: Turn) -> datetime | None:
    since = turn.meeting.only_optional_since
    return max(_waits_for_needed(turn), default=since and since + WAIT_FOR_OPTIONAL)


def _waits_for_needed(turn: Turn) -> list[datetime]:
    """Until when each missing member of a group with a quorum is waited for."""
    meeting = turn.meeting

    @cache
    def after_an_hour(person: WorkingTime, asked: datetime) -> datetime | None:
        return (
            None if person.is_on_leave(turn.now) else person.after_working(asked, WAIT_FOR_NEEDED)
        )

    def until(person: str) -> datetime | None:
        if clicked := meeting.answered_at.get(person):
            return clicked + turn.finish
        if meeting.deadline_stated:
            return meeting.deadline
        asked = meeting.asked_late.get(person) or meeting.announced_at or turn.now
        return after_an_hour(turn.working_time(person), asked)

    needed = _missing(turn).intersection(meeting.required) - {meeting.host}
    return list(filter(None, map(until, needed)))
