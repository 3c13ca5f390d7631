"""Reading the suites on demand: before offers, while a meeting is open, and before it is booked."""

import logging
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from time import monotonic

from bot import jobs
from bot.actions import Click, News
from bot.calendars.rereading import AHEAD, DAY
from bot.context import Context
from bot.jobs import Kind
from bot.suites import asking, readers
from bot.suites.interface import Absent, Away, SuiteError
from bot.suites.kinds import suites
from bot.suites.readers import Reader
from core.errors import UserError
from core.meeting import Answer, Meeting, Status
from core.series import OPEN_END, series_days
from core.zones import local
from storage import meetings, queue
from storage.queue import Job

# In real seconds. With the rest of the work, ballots are then at most five seconds late.
BEFORE_OFFERS, BEFORE_BOOKING, IN_THE_BACKGROUND = 3.5, 10.0, 240.0
QUICK_LOOK = 3.0
STORED_TOGETHER = 200
USUAL_REACH = timedelta(weeks=4)  # covers the usual window, holidays included
TRIES_BEFORE_BOOKING = 3
BLIP = timedelta(seconds=20)

log = logging.getLogger(__name__)


def before_offers(ctx: Context, meeting: Meeting, named: Iterable[datetime] = ()) -> bool:
    """Returns whether everyone's calendar answered. A later job reads those that did not."""
    if not suites(ctx):
        return False
    until = _reach(meeting, ctx.now(), named)
    everyone = readers.among(ctx, [meeting.host, *meeting.members], until, with_hours=True)
    return not _read(ctx, everyone, BEFORE_OFFERS)


def before_more_offers(
    ctx: Context, meeting: Meeting, named: Iterable[datetime], *, extends: bool = False
) -> None:
    """A new search lies near the times that the meeting has had, or in the weeks after them."""
    ends = [meeting.window.end] if meeting.window else []
    ends += [each.span.end for each in meeting.award.occurrences] if meeting.award else []
    ends += [slot.spans[-1].end for slot in meeting.slots[-1:]]
    last = max([ctx.now(), *ends]) + USUAL_REACH
    before_offers(ctx, meeting, [*named, last + OPEN_END if extends else last])


def read_open_meeting(ctx: Context, job: Job) -> datetime | None:
    """The job that keeps an open meeting's calendars fresh."""
    meeting = _open_meeting(ctx, job)
    if meeting is None:
        return None
    now, cycle = ctx.now(), ctx.settings.calendar_refresh
    faults: list[tuple[Reader, SuiteError]] = []
    if not meeting.round:  # the next date of a rotating series, which waits for this
        before_offers(ctx, meeting)
        with ctx.db.write() as tx:
            queue.add(tx, [jobs.judge(meeting.id, ctx.now())])
    elif suites(ctx):
        everyone = readers.among(ctx, [meeting.host, *meeting.members], _reach(meeting, now))
        due = [reader for reader in everyone if reader.is_due(now, cycle)]
        faults = _read(ctx, due, IN_THE_BACKGROUND)
    return min([now + cycle, *_retries(ctx, faults)]) if suites(ctx) else None


def check(ctx: Context, job: Job) -> datetime | None:
    """The job that looks once more at the calendars of those who are about to be booked."""
    meeting = _open_meeting(ctx, job)
    if meeting is None:
        return None
    slot = meeting.slots[int(job.payload)]
    accepting = readers.among(ctx, slot.who(Answer.ACCEPT), _reach(meeting, ctx.now()))
    accepting = [reader for reader in accepting if not reader.is_absent]
    every = suites(ctx).values()
    free = asking.surely_free(every, accepting, slot.spans, QUICK_LOOK)
    rest = [reader for reader in accepting if reader.query.email not in free]
    # A slow service gets its time, or it would pass every reading and fail every check.
    patience = BEFORE_BOOKING + 2 * max((suite.seconds_to_read for suite in every), default=0)
    deadline = monotonic() + patience
    faults = _read(ctx, rest, patience, copy_serves=False)
    # Those whose calendars cannot be read would now be asked themselves, so a blip is waited out.
    may_wait = monotonic() < deadline and any(reader.keeps_copy for reader, _ in faults)
    if may_wait and (again := min(_retries(ctx, faults))) < ctx.now() + BLIP:
        return again
    with ctx.db.write() as tx:
        readers.forget(tx, [reader for reader, _ in faults if reader.keeps_copy], ctx.now())
        jobs.submit(
            tx, Click(News.CHECKED, meeting.id, meeting.host, ctx.now(), slot.id, vetted=True)
        )
        queue.add(tx, [jobs.job_for(Kind.READ, at, "", meeting.id) for at in _retries(ctx, faults)])
    return None


def _open_meeting(ctx: Context, job: Job) -> Meeting | None:
    assert job.meeting
    with ctx.db.read() as tx:
        meeting = meetings.load(tx, job.meeting)
    return meeting if meeting and meeting.status is Status.OPEN else None


def _reach(meeting: Meeting, now: datetime, named: Iterable[datetime] = ()) -> datetime:
    """How far ahead a meeting's offers can lie. It is a midnight, as each reading starts at one."""
    starts = [*named, *([meeting.window.end] if meeting.window else [])]
    last = max([*starts, *(slot.start for slot in meeting.live_slots)], default=now + USUAL_REACH)
    if meeting.repeat and not (meeting.moving or meeting.repeat.rotating):
        day = local(last, meeting.zone).date()
        try:
            last += series_days(meeting.repeat, day)[-1] - day
        except UserError:  # it cannot start that late, or has too many dates
            last += DAY * max(0, ((meeting.repeat.until or day) - day).days)
    last = max([last, *(slot.spans[-1].start for slot in meeting.live_slots)])
    return min(last + 3 * DAY, now + AHEAD).replace(hour=0, minute=0, second=0, microsecond=0)


def _retries(ctx: Context, faults: list[tuple[Reader, SuiteError]]) -> Iterator[datetime]:
    for reader, fault in faults:
        wait = timedelta(seconds=2 ** min(reader.failures + 1, 10))
        until = fault.until if isinstance(fault, Away) else None
        yield max(until or ctx.now(), ctx.now() + min(wait, ctx.settings.calendar_refresh))


def _read(
    ctx: Context, everyone: list[Reader], patience: float, *, copy_serves: bool = True
) -> list[tuple[Reader, SuiteError]]:
    """Read and store. Returns those who have a calendar that was not read."""
    faults, results, started = [], [], ctx.now()
    for reader, suite, answer in asking.answers(suites(ctx).values(), everyone, patience):
        if isinstance(answer, SuiteError) and not isinstance(answer, Absent):
            is_early = copy_serves or reader.failures + 1 < TRIES_BEFORE_BOOKING
            is_recent = reader.is_recent(started, ctx.settings.calendar_refresh)
            reader = replace(reader, keeps_copy=isinstance(answer, Away) and is_early and is_recent)
            faults.append((reader, answer))
        results.append((reader, suite.source, answer))
        if len(results) == STORED_TOGETHER:
            readers.store(ctx, results, started)
            results = []
    readers.store(ctx, results, started)
    for why in {fault.nameless for _, fault in faults}:
        log.warning("Not every calendar was read: %s", why)
    return faults
