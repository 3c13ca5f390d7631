"""Taking back a meeting that was sent by mistake."""

from datetime import timedelta

from core import outcomes, steering
from core.errors import UserError
from core.meeting import Outcome, OutcomeKind, Status
from core.turn import Happened, Turn

# Agents can book before the host has read the read-back. Later than this, people plan around it.
SECOND_THOUGHTS = timedelta(hours=1)


def undo(turn: Turn, host: str) -> None:
    """Without a word to anyone, unless it is booked: then it may be in their calendars."""
    meeting = turn.meeting
    turn.require_host(host)
    if meeting.withdrawn:
        return
    require_fresh(turn)
    if meeting.award:
        steering.cancel(turn, host)
    else:
        outcomes.close(turn, Status.CANCELLED)
        meeting.outcomes.append(Outcome(OutcomeKind.CANCELLED, turn.now, meeting.round))
        turn.record(Happened.CORRECTED)
    meeting.withdrawn = True
    if meeting.rotation:
        steering.stop_series(turn, host)


def require_fresh(turn: Turn) -> None:
    """Whether the request can still be taken back or corrected."""
    turn.require_status(Status.OPEN, Status.AWARDED, Status.FAILED)
    meeting = turn.meeting
    bookings = {n: each.at for n, each in enumerate(meeting.outcomes) if each.books}
    # A time that a correction asked for is as new to its host as the first one was.
    asked_for = [at for n, at in bookings.items() if n in meeting.corrected]
    since = max(asked_for, default=min(bookings.values(), default=None))
    if meeting.rotation and meeting.rotation.continued:  # a later date may be booked
        since = since or meeting.announced_at
    if since and turn.now > since + SECOND_THOUGHTS:
        raise UserError(
            "People may have planned around this by now, so nothing was changed. "
            "Use Reschedule, Manage or Cancel meeting on its card."
        )
