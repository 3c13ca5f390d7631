"""Judging a meeting: its waiting clicks, the rules, and the work that follows, in one commit."""

import logging
from collections.abc import Iterable
from datetime import datetime
from secrets import token_hex

from bot import jobs
from bot.actions import Click, Move
from bot.calendars.write_back import write_backs
from bot.context import Context
from bot.delivery.replies import RESPONSE_URL_LIFE, reply
from bot.jobs import Address, Kind, Priority, submit
from bot.meetings import moves, vetting
from bot.meetings.fan_out import messages_after
from bot.views import notices
from bot.views.blocks import View
from bot.views.scene import Scene
from core import protocol, rotation
from core.errors import UserError
from core.meeting import Meeting
from core.turn import Happened, Outdated, Turn
from storage import inbox, meetings, messages, people, queue
from storage.database import DATABASE_ERRORS, Transaction
from storage.queue import Job

log = logging.getLogger(__name__)


class _FaultyClick(Exception):
    """A click met a fault in the rules, which may have left the meeting half changed."""

    def __init__(self, number: int, click: Click) -> None:
        self.number, self.click = number, click


def judge(ctx: Context, job: Job) -> datetime | None:
    assert job.meeting
    try:
        with ctx.db.decide() as tx:
            return _judge(ctx, tx, job.meeting)
    except _FaultyClick as fault:
        reference = token_hex(4)
        log.exception("A %s click was set aside, reference %s", fault.click.move, reference)
        with ctx.db.write() as tx:
            inbox.remove_clicks(tx, [fault.number])
            queue.add(tx, [_answer(fault.click, notices.fault(reference))])
        return ctx.now()


def turn_for(ctx: Context, tx: Transaction, meeting: Meeting, others: Iterable[str] = ()) -> Turn:
    now = ctx.now()
    everyone = {meeting.host, *meeting.members, *meeting.audience, *others}
    known = people.load_with_commitments(tx, everyone, now, meeting.id)
    return Turn(meeting, known, now, ctx.settings.settle)


def conclude(ctx: Context, tx: Transaction, turn: Turn) -> datetime | None:
    """Advance a meeting and store it with all that follows. Returns when it is next due."""
    meeting, now = turn.meeting, turn.now
    due = protocol.advance(turn)
    rivals = meetings.affected_by(tx, meetings.save(tx, meeting), now)
    work = messages_after(turn) + [jobs.judge(rival, now) for rival in rivals.meetings]
    work += [jobs.redraw_ballots(person, now) for person in rivals.people]
    work += write_backs(tx, turn)
    for event in turn.events:
        match event.what:
            case Happened.INVITED:
                people.note_first_meeting(tx, event.people, meeting.id)
                log.info("Round %d: %d invited", event.ref, len(event.people))
            case Happened.DECIDED:
                outcome = meeting.outcomes[event.ref].kind
                ctx.metrics.outcomes.labels(outcome).inc()
                log.info("Outcome: %s", outcome)
            case Happened.NEXT_OCCURRENCE_DUE:
                following = rotation.next_occurrence(turn)
                meetings.save(tx, following)
                work.append(jobs.judge(following.id, now))
            case Happened.SERIES_STOPPED if meeting.rotation:
                following_id = rotation.next_id(meeting.rotation)
                submit(tx, Click(Move.STOP_SERIES, following_id, meeting.host, now))
    queue.add(tx, work)
    return due


def _judge(ctx: Context, tx: Transaction, meeting_id: str) -> datetime | None:
    clicks = vetting.waiting(tx, meeting_id)
    meeting = meetings.load(tx, meeting_id)
    if meeting and vetting.needs_look_up(tx, meeting.host, clicks.values()):
        # Nothing may be decided past an acknowledged click. The look-up calls for judging again.
        queue.add(tx, [jobs.job_for(Kind.VET, ctx.now(), "", meeting_id)])
        return None
    inbox.remove_clicks(tx, list(clicks))
    if meeting is None:
        queue.add(tx, [_answer(click, notices.say(notices.GONE)) for click in clicks.values()])
        return None

    turn = turn_for(ctx, tx, meeting, (p for c in clicks.values() for p in (c.user, *c.add)))
    work: list[Job] = []
    for number, click in clicks.items():
        try:
            work += _apply(ctx, tx, turn, click)
        except DATABASE_ERRORS:
            raise
        except Exception as error:
            raise _FaultyClick(number, click) from error
    queue.add(tx, work)
    return conclude(ctx, tx, turn)


def _apply(ctx: Context, tx: Transaction, turn: Turn, click: Click) -> list[Job]:
    meeting = turn.meeting
    scene = Scene(meeting, turn.people, turn.now, ctx.settings.command, click.user)
    work = jobs.redraw_home(tx, click.user, turn.now) if click.from_view else []
    key = click.channel and click.ts and messages.key_of(tx, meeting.id, click.channel, click.ts)
    try:
        if confirmation := moves.make(turn, click):
            work.append(_answer(click, notices.about(meeting, confirmation)))
        elif click.modal or (click.ts and not key):  # what was clicked will not change to show it
            work.append(_answer(click, notices.done(scene)))
    except Outdated:
        work.append(_answer(click, notices.outdated(scene)))
    except UserError as error:
        work.append(_answer(click, notices.about(meeting, str(error))))

    # A message in a channel is shared, so it is edited at its own pace and not once a click.
    if key and (address := Address.parse(key)).person == click.user and click.response_url:
        until = click.at + RESPONSE_URL_LIFE
        messages.change(tx, meeting.id, key, response_url=click.response_url, response_until=until)
        work.append(jobs.send(meeting.id, address, turn.now, Priority.CLICKED))
    return work


def _answer(click: Click, view: View) -> Job:
    return reply(click.user, click.response_url, view, click.at, modal=click.modal)
