"""The work on suites that a meeting's turn calls for."""

from dataclasses import replace
from datetime import datetime

from bot import jobs
from bot.context import Context
from bot.jobs import Kind, Lane, Priority
from bot.suites.kinds import suites
from core.meeting import OutcomeKind
from core.turn import Happened, Turn
from storage import calendars, events, people
from storage.database import Transaction
from storage.queue import Job

_OFFERED = {Happened.INVITED, Happened.SLOT_ADDED, Happened.CORRECTED}
_REBOOKED = {Happened.DECIDED, Happened.REWORDED, Happened.JOINED, Happened.DROPPED_OUT}
_REBOOKED |= {Happened.ADDED, Happened.UNINVITED, Happened.INVITED, Happened.DELEGATED}


def after(ctx: Context, tx: Transaction, turn: Turn) -> list[Job]:
    meeting, now, happened = turn.meeting, turn.now, {event.what for event in turn.events}
    # Even with no suite, since one may have been taken away while the slot waited.
    work = [
        jobs.job_for(Kind.CHECK, now, str(event.ref), meeting.id)
        for event in turn.events
        if event.what is Happened.ABOUT_TO_BOOK
    ]
    if suites(ctx) and happened & _OFFERED and meeting.live_slots:
        work.append(replace(jobs.job_for(Kind.READ, now, "", meeting.id), priority=Priority.BALLOT))
    standing = events.standing_of(tx, meeting.id) if meeting.award else None
    source = standing.source if standing else for_new_event(ctx, tx, turn)
    if source and (happened & _REBOOKED or _has_host_changed(tx, meeting.host, standing)):
        work.append(look_now(meeting.id, source, now))
    return work


def look_now(meeting: str, source: str, now: datetime) -> Job:
    """Have a meeting's event read and brought into line, ahead of the polls."""
    mirror = jobs.job_for(Kind.MIRROR, now, "", meeting)
    return replace(mirror, lane=Lane(source), priority=Priority.CLICKED)


def first_job(ctx: Context, meeting: str, now: datetime) -> Job:
    """For a meeting whose first times will be chosen when it is judged."""
    return jobs.job_for(Kind.READ, now, "", meeting) if suites(ctx) else jobs.judge(meeting, now)


def for_new_event(ctx: Context, tx: Transaction, turn: Turn) -> str | None:
    """The suite in which a meeting gets its event, if it has just been booked for the first time.

    One that was booked without a suite never gets one, since people will have added its .ics.
    """
    meeting = turn.meeting
    decided = (meeting.outcomes[e.ref].kind for e in turn.events if e.what is Happened.DECIDED)
    if not suites(ctx) or OutcomeKind.BOOKED not in decided:
        return None
    host = people.row_of(tx, meeting.host)
    if not host or host.suite_off:
        return None
    theirs = calendars.load(tx, calendars.suite_id(host.id))
    return theirs.source if theirs and theirs.source in suites(ctx) else next(iter(suites(ctx)))


def _has_host_changed(tx: Transaction, host: str, standing: events.Standing | None) -> bool:
    """Whether they have turned the company's calendar off or on, or have left or come back."""
    if not standing or standing.stage is not events.Stage.MADE:
        return False
    row = people.row_of(tx, host)
    return standing.is_allowed != bool(row and row.active and not row.suite_off)
