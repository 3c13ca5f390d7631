"""The other meetings that one decision looks at to make room, and those that it then changes."""

from collections.abc import Collection
from contextlib import suppress
from copy import deepcopy
from datetime import datetime

from bot import jobs
from bot.actions import Move, News
from bot.jobs import Address, Priority, Topic
from bot.meetings import moves, vetting
from core import attendance, switching
from core.errors import UserError
from core.meeting import Meeting
from core.people import Availability
from core.turn import Happened, Turn
from storage import calendars, meetings, people
from storage.database import Transaction
from storage.queue import Job

_DROP_OUTS = {Move.DROP_OUT, Move.DROP_DATE, Move.DROP_SERIES, News.DECLINED}


class OtherMeetings:
    """Each is read once, so the meeting that is left is the very one that could spare someone."""

    def __init__(self, tx: Transaction, meeting: str, now: datetime) -> None:
        self._tx, self._meeting, self._now = tx, meeting, now
        self._stored: dict[str, Meeting] = {}
        self._seen: dict[str, Turn | None] = {}
        self._calendars: dict[tuple[str, ...], Availability | None] = {}
        self.versions: dict[str, int | None] = {}

    def look_at(self, meeting: str) -> Turn | None:
        if meeting not in self._seen:
            self.versions[meeting] = meetings.version_of(self._tx, meeting)
            stored = meetings.load(self._tx, meeting)
            self._seen[meeting] = self._as_it_will_be(stored) if stored else None
        return self._seen[meeting]

    def calendar_without(self, person: str, meetings: Collection[str]) -> Availability | None:
        if (key := (person, *meetings)) not in self._calendars:
            known = calendars.availability(self._tx, [person], self._meeting, key[1:])
            self._calendars[key] = known.get(person)
        return self._calendars[key]

    def left_in(self, turn: Turn) -> list[Turn]:
        return switching.meetings_left(turn, lambda id_: Turn(self._stored[id_], {}, turn.now))

    def _as_it_will_be(self, stored: Meeting) -> Turn:
        """A drop-out counts from when it was acknowledged, which may be before it is judged."""
        self._stored[stored.id] = stored
        clicks = [c for c in vetting.waiting(self._tx, stored.id).values() if c.move in _DROP_OUTS]
        attendees = attendance.everyone_attending(stored.award) if stored.award else []
        known = people.load(self._tx, attendees)
        turn = Turn(deepcopy(stored) if clicks else stored, known, self._now)
        for click in clicks:
            with suppress(UserError):
                moves.make(turn, click)
        return turn


def ways_back(tx: Transaction, turn: Turn) -> list[Job]:
    """What someone switched to may be cancelled or moved, or they may drop out of it. Their message
    about the meeting that they left then has to offer Join again."""
    if not any(e.what in (Happened.DECIDED, Happened.DROPPED_OUT) for e in turn.events):
        return []
    agreed = (q for q in turn.meeting.questions if q.reply and not q.called_off)
    work = []
    for person, id_ in sorted({(q.person, id_) for q in agreed for id_ in q.switch}):
        left = meetings.load(tx, id_)
        if left and left.booking and any(each.person == person for each in left.spared):
            result = Address(Topic.RESULT, left.booking_outcome, person)
            work.append(jobs.send(id_, result, turn.now, Priority.REDRAW))
    return work


def left_in(turn: Turn) -> list[tuple[Turn, int | None]]:
    """The meetings that people have just switched from, each with the version that was read."""
    others = turn.others
    if not isinstance(others, OtherMeetings):
        return []
    return [(left, others.versions[left.meeting.id]) for left in others.left_in(turn)]
