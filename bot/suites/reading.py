"""Reading the suites on demand: before offers, while a meeting is open, and before it is booked."""

import logging
from collections.abc import Collection, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timedelta
from time import monotonic

from bot import jobs
from bot.actions import Click, News
from bot.calendars.interface import Query, Snapshot
from bot.calendars.rereading import AHEAD, DAY
from bot.context import Context
from bot.jobs import Kind
from bot.suites import readers
from bot.suites.interface import Absent, Away, Suite, SuiteError
from bot.suites.kinds import suites
from bot.suites.readers import Reader
from core.errors import UserError
from core.meeting import Answer, Meeting, Status
from core.series import OPEN_END, series_days
from core.spans import Span
from core.zones import local
from storage import meetings, queue
from storage.queue import Job

# In real seconds. With the rest of the work, ballots are then at most five seconds late.
BEFORE_OFFERS, BEFORE_BOOKING, IN_THE_BACKGROUND = 3.5, 10.0, 240.0
SIDE_BY_SIDE = 16
STORED_TOGETHER = 200
USUAL_REACH = timedelta(weeks=4)  # covers the usual window, holidays included
TRIES_BEFORE_BOOKING = 3

Result = tuple[Reader, Suite, Snapshot | SuiteError]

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
    deadline = monotonic() + BEFORE_BOOKING
    free = _surely_free(ctx, accepting, slot.spans)
    rest = [reader for reader in accepting if reader.query.email not in free]
    faults = _read(ctx, rest, deadline - monotonic(), copy_serves=False)
    # Those whose calendars cannot be read would now be asked themselves, so a blip is waited out.
    brief = [r for r, _ in faults if r.keeps_copy and monotonic() < deadline]
    if brief and (again := min(_retries(ctx, faults))) < ctx.now() + 2 * timedelta(
        seconds=BEFORE_BOOKING
    ):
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


def _surely_free(ctx: Context, accepting: list[Reader], spans: Sequence[Span]) -> set[str]:
    free: set[str] = set()
    pool = ThreadPoolExecutor(len(suites(ctx)) or 1, "suite")
    looks = [
        pool.submit(suite.surely_free, queries, spans)
        for source, suite in suites(ctx).items()
        if (queries := [r.query for r in accepting if r.row and r.row.source == source])
    ]
    pool.shutdown(wait=False)
    with suppress(TimeoutError):
        for look in as_completed(looks, BEFORE_BOOKING):
            free |= look.result()
    return free


def _read(
    ctx: Context, everyone: list[Reader], patience: float, *, copy_serves: bool = True
) -> list[tuple[Reader, SuiteError]]:
    """Read and store. Returns those who have a calendar that was not read."""
    faults, results, started = [], [], ctx.now()
    for reader, suite, answer in _answers(suites(ctx).values(), everyone, monotonic() + patience):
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
    for why in {str(fault) for _, fault in faults}:
        log.warning("Not every calendar was read: %s", why)
    return faults


def _answers(every: Collection[Suite], left: list[Reader], deadline: float) -> Iterator[Result]:
    """In a company with both suites, someone whom the first does not know is asked of the other."""
    for suite in every:
        asked = [r for r in left if r.source in (None, suite.source)]
        left = [r for r in left if r.source not in (None, suite.source)]
        by_address: dict[str, list[Reader]] = {}
        for reader in asked:
            by_address.setdefault(reader.query.email, []).append(reader)
        queries = [same[0].query for same in by_address.values()]
        for address, answer in _ask(suite, queries, deadline):
            for reader in by_address[address]:
                if isinstance(answer, Absent) and not reader.source and suite is not [*every][-1]:
                    left.append(reader)
                else:
                    yield reader, suite, answer


def _ask(
    suite: Suite, queries: list[Query], deadline: float
) -> Iterator[tuple[str, Snapshot | SuiteError]]:
    """A call that outlasts the deadline is left to end by itself, and its answer is not used."""
    pool = ThreadPoolExecutor(SIDE_BY_SIDE, "suite")
    batches = suite.batches(queries) if monotonic() < deadline else ()
    waiting = {pool.submit(suite.read_batch, batch): batch for batch in batches}
    unanswered = {query.email for query in queries}
    try:
        with suppress(TimeoutError):
            for done in as_completed(waiting, max(0, deadline - monotonic())):
                addresses = [query.email for query in waiting[done]]
                unanswered.difference_update(addresses)
                try:
                    yield from done.result().items()
                except SuiteError as error:
                    yield from ((address, error) for address in addresses)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
    yield from ((address, Away("The calendar service is slow.")) for address in sorted(unanswered))
