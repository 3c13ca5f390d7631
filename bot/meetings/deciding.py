"""Storing a decision: the meeting's new state and the work that follows, in one commit.

A decision is worked out before the workspace's lock is taken, since in a large meeting that can
take seconds. Under the lock it is only checked against what has changed meanwhile, and written.
"""

import logging
from collections.abc import Callable, Collection
from dataclasses import dataclass
from datetime import datetime
from typing import Self, TypeVar

from bot import jobs
from bot.actions import Click, Move
from bot.calendars.write_back import write_backs
from bot.context import Context
from bot.delivery import outdated_files
from bot.guests import passes
from bot.meetings import others
from bot.meetings.fan_out import messages_after, outdated_topics
from bot.suites import work as suite_work
from core import own_file, partings, rotation
from core.turn import Happened, Turn
from storage import events, invitees, meetings, messages, people, queue
from storage.database import Transaction
from storage.queue import Job

T = TypeVar("T")
Write = Callable[[Transaction], T]

TRIES = 3  # after so many are overtaken, a decision is worked out under the lock

log = logging.getLogger(__name__)


class Overtaken(Exception):
    """Another decision has changed what this one rests on."""


@dataclass(frozen=True)
class Footing:
    """The version of a meeting, and of the holds of all that share people with it.

    Calendars and hours are not part of it: a change to those has the meeting judged again.
    """

    meeting: str
    version: int | None
    people: Collection[str]
    now: datetime
    rivals: dict[str, int]

    @classmethod
    def of(
        cls, tx: Transaction, meeting: str, version: int | None, who: Collection[str], now: datetime
    ) -> Self:
        """Take it before reading the holds, and `version` before reading the meeting."""
        return cls(meeting, version, who, now, invitees.versions(tx, who, now))

    def check(self, tx: Transaction) -> None:
        version = meetings.version_of(tx, self.meeting)
        if version != self.version or invitees.versions(tx, self.people, self.now) != self.rivals:
            raise Overtaken


def decide(ctx: Context, work_out: Callable[[Transaction], Write[T]]) -> T:
    """`work_out` only reads. What it returns checks its footing, and then writes."""
    for _ in range(TRIES):
        with ctx.db.read() as tx:
            write = work_out(tx)
        try:
            with ctx.db.decide() as tx:
                return write(tx)
        except Overtaken:
            log.debug("A decision was overtaken, and is worked out again")
    with ctx.db.decide() as tx:
        return work_out(tx)(tx)


def storing(ctx: Context, tx: Transaction, turn: Turn) -> Write[None]:
    """Make ready all that has to be stored after a turn."""
    meeting, now = turn.meeting, turn.now
    file_work = _note_changes(ctx, tx, turn)
    saves = [meetings.prepare(tx, meeting)]
    rivals = invitees.affected_by(tx, saves[0].rows.changes, now)
    topics = outdated_topics(turn)
    sent = messages.sent(tx, meeting.id, topics) if topics else []
    work = messages_after(turn, sent) + [jobs.judge(rival, now) for rival in rivals.meetings]
    work += file_work + [jobs.redraw_ballots(person, now) for person in rivals.people]
    work += write_backs(tx, turn) + suite_work.after(ctx, tx, turn) + others.ways_back(tx, turn)
    suite = suite_work.for_new_event(ctx, tx, turn)
    issue_passes = passes.after(ctx, tx, turn, has_event=bool(suite))
    if any(event.what is Happened.NEXT_OCCURRENCE_DUE for event in turn.events):
        saves.append(meetings.prepare(tx, rotation.next_occurrence(turn)))
        work.append(suite_work.first_job(ctx, saves[-1].meeting, now))
    departures = [_storing_left(ctx, tx, *each) for each in others.left_in(turn)]

    def write(tx: Transaction) -> None:
        for departure in departures:
            departure(tx)
        for save in saves:
            save.write(tx)
        if suite:
            events.begin(tx, meeting.id, suite)
        issue_passes(tx)
        for event in turn.events:
            match event.what:
                case Happened.INVITED:
                    people.note_first_meeting(tx, event.people, meeting.id)
                    log.info("Round %d: %d invited", event.ref, len(event.people))
                case Happened.DECIDED:
                    outcome = meeting.outcomes[event.ref].kind
                    ctx.metrics.outcomes.labels(outcome).inc()
                    log.info("Outcome: %s", outcome)
                case Happened.SERIES_STOPPED if meeting.rotation:
                    following = rotation.next_id(meeting.rotation)
                    move = Move.UNDO if meeting.withdrawn else Move.STOP_SERIES
                    jobs.submit(tx, Click(move, following, meeting.host, now))
        queue.add(tx, work)

    return write


def _note_changes(ctx: Context, tx: Transaction, turn: Turn) -> list[Job]:
    """Compare the meeting with its stored state, and return the work that its files need."""
    may_part = any(e.what in (Happened.UNINVITED, Happened.DELEGATED) for e in turn.events)
    if not (turn.events and (turn.meeting.award or turn.meeting.parted or may_part)):
        return []
    if (before := ctx.snapshots.load(tx, turn.meeting.id)) is None:
        return []
    partings.note(before, turn)
    return outdated_files.after(ctx, tx, before, turn, own_file.note_turnover(before, turn))


def _storing_left(ctx: Context, tx: Transaction, left: Turn, version: int | None) -> Write[None]:
    """A meeting that someone has switched from. It could spare them only as it was read."""
    footing, store = Footing.of(tx, left.meeting.id, version, (), left.now), storing(ctx, tx, left)

    def write(tx: Transaction) -> None:
        footing.check(tx)
        store(tx)
        queue.add(tx, [jobs.judge(left.meeting.id, left.now)])

    return write
