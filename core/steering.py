"""What the host can do to a meeting."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from core import attendance, limits, outcomes, rounds
from core.editing import change_invitees as change_invitees
from core.editing import require_invitable as require_invitable
from core.editing import uninvite as uninvite
from core.errors import UserError
from core.holds import reconcile
from core.meeting import Meeting, Occurrence, Outcome, OutcomeKind, Slot, Status
from core.moving import leave_out, to_change, what_remains
from core.spans import Span, subtract
from core.turn import Happened, Outdated, Turn

NUDGE_INTERVAL = timedelta(hours=1)
NEAR = timedelta(days=3)  # how much earlier a new search begins, unless the host gives days


def decide_now(turn: Turn, host: str) -> None:
    _require_open(turn, host)
    meeting = turn.meeting
    if meeting.negotiating or meeting.stalled:
        raise UserError(
            "No time has everyone it needs yet, and I have asked those who are missing. "
            "I will book one as soon as it does."
        )
    meeting.deadline = min(meeting.deadline or turn.now, turn.now)
    if not meeting.live_slots:  # only a suggestion can be keeping it open
        outcomes.lapse_suggestions(meeting)
    turn.note_click()


def book_anyway(turn: Turn, host: str, slot_id: int) -> None:
    """Award a slot without its quorum. Only those whose Accept counts at present attend."""
    turn.require_host(host)
    turn.require_status(Status.OPEN, Status.FAILED)
    slot = turn.slot(slot_id)
    if turn.now >= slot.cutoff:
        raise UserError("That time is no longer on offer. Press Try other times instead.")
    if host == turn.meeting.host and slot.answer_of(host) is None:
        rounds.accept_for_host(turn, slot)  # as with a time that they named
    reconcile(turn)
    outcomes.award(turn, slot, overridden=True)


def try_other_times(turn: Turn, host: str, round_: int) -> None:
    meeting = turn.meeting
    turn.require_host(host)
    turn.require_status(Status.OPEN, Status.FAILED)
    if round_ != meeting.round:
        raise Outdated
    window = meeting.window or _window_near(turn, meeting.slots[-1].start)
    try:  # later days that are free come before making room in these
        rounds.announce_anew(replace(turn, others=None), replace(meeting, window=window))
    except UserError:
        # The window is used up, so look at the working days that follow it.
        rounds.announce_anew(turn, replace(meeting, window=_window_near(turn, window.end + NEAR)))


def reschedule(
    turn: Turn,
    host: str,
    window: Span | None = None,
    times: Sequence[datetime] = (),
    occurrence: datetime | None = None,
) -> None:
    """Look for a new time, for one occurrence or all that remain. The old stands meanwhile."""
    rounds.announce_anew(turn, terms_of_move(turn, host, window, occurrence), times)


def terms_of_move(
    turn: Turn, host: str, window: Span | None, occurrence: datetime | None
) -> Meeting:
    """The meeting as it would be while it is rescheduled. Nothing is changed or ranked."""
    meeting = turn.meeting
    turn.require_host(host)
    turn.require_status(Status.AWARDED)
    award, repeat = attendance.standing_award(turn), meeting.repeat
    moving = occurrence if repeat else None
    old = upcoming_date(turn, moving) if moving else to_change(turn, award)[0]
    window = window or _own_window(turn, old.span) or _window_near(turn, old.span.start)
    if repeat and not moving:
        repeat = what_remains(turn, award, repeat)
    return replace(meeting, window=window, moving=moving, repeat=repeat, soonest=False)


def keep_old_time(turn: Turn, host: str) -> None:
    _require_open(turn, host)
    if not turn.meeting.award:
        raise Outdated
    outcomes.fail(turn)


def cancel(turn: Turn, host: str) -> None:
    """Cancel the meeting. Of a series, that is every occurrence that has not taken place."""
    meeting = turn.meeting
    turn.require_host(host)
    turn.require_status(Status.OPEN, Status.AWARDED, Status.FAILED)
    outcome = Outcome(OutcomeKind.CANCELLED, turn.now, meeting.round)
    # A search for a new time can be called off even when the old time has passed.
    if meeting.award and (meeting.status is Status.AWARDED or meeting.award.upcoming(turn.now)):
        remaining = to_change(turn, attendance.standing_award(turn))
        first = min(remaining, key=lambda occurrence: occurrence.original)
        outcome = replace(outcome, sequence=outcomes.next_sequence(turn), span=first.span)
        has_begun = len(remaining) < sum(not each.cancelled for each in meeting.award.occurrences)
        if meeting.award.past or has_begun:
            outcome = replace(outcome, occurrence=first.original, onwards=True)
    outcomes.conclude(turn, Status.CANCELLED, outcome)


def cancel_occurrence(turn: Turn, host: str, original: datetime) -> None:
    meeting = turn.meeting
    turn.require_host(host)
    occurrence = upcoming_date(turn, original)
    if attendance.standing_award(turn).upcoming(turn.now) == [occurrence]:
        cancel(turn, host)
        return
    if meeting.moving == original:
        outcomes.fail(turn)
    occurrence.cancelled = True
    leave_out(turn, occurrence)
    outcome = Outcome(OutcomeKind.CANCELLED, turn.now, meeting.round, outcomes.next_sequence(turn))
    outcomes.publish(turn, replace(outcome, span=occurrence.span, occurrence=original))


def stop_series(turn: Turn, host: str) -> None:
    """Cancel this occurrence of a rotating series, unless it is over, and all that follow."""
    meeting = turn.meeting
    turn.require_host(host)
    if not meeting.rotation:
        raise Outdated
    is_over = meeting.award is not None and not meeting.award.upcoming(turn.now)
    if meeting.status is Status.OPEN or not (meeting.status is Status.CANCELLED or is_over):
        cancel(turn, host)
    meeting.rotation.stopped = True
    if meeting.rotation.continued:
        turn.record(Happened.SERIES_STOPPED, people=[host])


def nudge(turn: Turn, host: str) -> list[str]:
    _require_open(turn, host)
    meeting = turn.meeting
    silent = [person for person in meeting.silent() if person != host]
    if not silent:
        raise UserError("Everyone else has answered, so there is nobody to nudge.")
    if meeting.nudges and turn.now < meeting.nudges[-1] + NUDGE_INTERVAL:
        raise UserError("You nudged them less than an hour ago. Give them a little longer.")
    meeting.nudges.append(turn.now)
    turn.record(Happened.REMINDED, len(meeting.nudges), silent)
    return silent


def extend_deadline(turn: Turn, host: str, deadline: datetime) -> None:
    _require_open(turn, host)
    meeting = turn.meeting
    if deadline <= max(turn.now, meeting.deadline or turn.now):
        raise UserError("That is no later than the present deadline. Pick a later one.", "deadline")
    if all(slot.cutoff <= deadline for slot in meeting.live_slots):
        raise UserError(
            "That is too late for every time on offer. Pick an earlier deadline, "
            "or add a later time first.",
            "deadline",
        )
    meeting.deadline = meeting.extended_to = deadline
    meeting.deadline_stated = True
    meeting.negotiating = meeting.stalled = False
    rounds.withdraw_questions(turn)
    turn.record(Happened.ROUND_CHANGED, meeting.round)


def add_time(turn: Turn, host: str, start: datetime) -> None:
    _require_open(turn, host)
    slot = offer(turn, start)
    if host == turn.meeting.host:
        rounds.accept_for_host(turn, slot)


def offer(turn: Turn, start: datetime) -> Slot:
    """Put one more slot on every ballot."""
    meeting = turn.meeting
    spans = check_new_time(turn, start)
    turn.ask_late(sorted(set(meeting.invitees).difference(meeting.silent())))
    if not meeting.live_slots:
        rounds.renew_deadline(turn, start)
    slot = rounds.add_slot(turn, spans)
    slot.added = True
    turn.record(Happened.SLOT_ADDED, slot.id)
    return slot


def check_new_time(turn: Turn, start: datetime) -> list[Span]:
    slots = [slot for slot in turn.meeting.slots if slot.round == turn.meeting.round]
    if any(slot.start == start for slot in slots + turn.meeting.live_slots):
        raise UserError("That time is already on the invite. Pick another.", "times")
    # A round whose every time is ruled out has room for one more, or it could only fail.
    if len(slots) >= limits.SLOTS + (not turn.meeting.live_slots):
        raise UserError(
            f"An invite holds at most {limits.SLOTS} times. Please use one of those.", "times"
        )
    return rounds.named_slot(turn, start)


def _own_window(turn: Turn, old: Span) -> Span | None:
    """A host who chose some days and hours is offered those again, while they have room."""
    meeting, window = turn.meeting, turn.meeting.window
    if not (window and meeting.narrowing and window.overlaps(old)):
        return None
    gone = [old, Span(window.start, turn.now + rounds.OPEN_UNTIL_IT_STARTS)]
    left = subtract(meeting.narrowing.ranges(window, meeting.zone), gone)
    return window if any(each.duration >= 2 * meeting.duration for each in left) else None


def _window_near(turn: Turn, instant: datetime) -> Span:
    start = max(turn.now, instant - NEAR)
    return rounds.default_window(replace(turn, now=start), turn.meeting.host)


def _require_open(turn: Turn, host: str) -> None:
    turn.require_host(host)
    turn.require_status(Status.OPEN)


def upcoming_date(turn: Turn, original: datetime) -> Occurrence:
    for occurrence in attendance.standing_award(turn).upcoming(turn.now):
        if occurrence.original == original:
            return occurrence
    raise UserError("That date is over or already cancelled. Pick another.", "occurrence")
