"""Moves in calendars that land on other meetings.

Each event is looked at by itself, so a swap first shows as one event on top of another. The move
therefore waits until the events in its way have been looked at too, and all are judged together.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from bot.actions import Click, News
from bot.meetings import moves, vetting
from core import attendance
from core.errors import UserError
from core.holds import holds_of
from core.meeting import Meeting
from core.people import HoldKind
from core.spans import Span
from core.turn import Turn
from storage import events, meetings
from storage.database import Transaction

PATIENCE = timedelta(seconds=30)  # the meeting's other clicks wait meanwhile
LOOK_AGAIN = timedelta(seconds=1)


@dataclass
class Crossing:
    moving: list[str] = field(default_factory=list)
    in_the_way: list[str] = field(default_factory=list)  # and not known to have moved
    unread: dict[str, str] = field(default_factory=dict)  # of those, whose suite is to be asked

    @property
    def meetings(self) -> list[str]:
        return [*self.moving, *self.in_the_way]


def around(tx: Transaction, meeting: str, now: datetime) -> Crossing:
    """A meeting whose event has moved, those in its way, and those in theirs if they move too."""
    found, seen, due = Crossing(), {meeting}, [(meeting, now)]
    while due:
        id_, since = due.pop(0)
        news = [click for click in vetting.waiting(tx, id_).values() if click.move is News.MOVED]
        if news:
            found.moving.append(id_)
            others = sorted(_in_the_way(tx, id_, news, now) - seen)
            seen.update(others)
            due += [(other, news[0].at) for other in others]
        else:
            found.in_the_way.append(id_)
            stored = events.load(tx, id_)
            if stored and now < since + PATIENCE and _may_have_moved(stored[1], since):
                found.unread[id_] = stored[0].source
    return found


def host_lacks(meeting: Meeting) -> list[Span]:
    """The dates of a meeting that its own host is displaced from."""
    theirs = holds_of(meeting).get(meeting.host, [])
    return sorted(span for hold in theirs if hold.kind is HoldKind.DISPLACED for span in hold.spans)


def _in_the_way(tx: Transaction, id_: str, news: list[Click], now: datetime) -> set[str]:
    meeting = meetings.load(tx, id_)
    if not (meeting and (award := meeting.booking)):
        return set()
    for click in news:
        with suppress(UserError):
            moves.make(Turn(meeting, {}, now), click)
    spans = [date.span for date in award.upcoming(now)]
    everyone = {*attendance.everyone_attending(award), *award.everyone_displaced()}
    holds = {hold for each in meetings.holds_on(tx, everyone, now, id_).values() for hold in each}
    booked = (hold for hold in holds if hold.kind is HoldKind.BOOKED)
    return {hold.meeting for hold in booked if spans and hold.overlaps(spans)}


def _may_have_moved(mirror: events.Mirror, since: datetime) -> bool:
    """An event that cannot be read at present is not waited for."""
    is_read = mirror.read_at is not None and mirror.read_at >= since
    return bool(mirror.event) and not (is_read or mirror.failing_since)
