"""How far behind each lane is, and putting the jobs of earlier releases in their lanes."""

from dataclasses import replace
from datetime import timedelta
from itertools import product

from bot.context import Context
from bot.jobs import LANES, Kind, Lane, Priority
from storage import events, queue
from storage.database import DATABASE_ERRORS, Transaction
from storage.events import Stage, Standing
from storage.queue import Job, Waiting

LATE, ROUTINE_LATE = timedelta(minutes=1), timedelta(minutes=5)
FAILURES = 4  # in a row, which is more than a blip
_WORK = {False: "awaited", True: "routine"}


def measure(ctx: Context) -> None:
    """A lane with no jobs reports zero, so that an alert on it ends."""
    if (lanes := _lanes(ctx)) is None:
        return
    found, metrics = {(each.lane, each.is_routine): each for each in lanes}, ctx.metrics
    for lane, is_routine in product(Lane, _WORK):
        each = found.get((lane, is_routine)) or Waiting(lane, is_routine, 0, timedelta(), 0)
        labels = lane.value, _WORK[is_routine]
        metrics.lane_length.labels(*labels).set(each.due)
        metrics.lane_age.labels(*labels).set(each.age.total_seconds())
        metrics.lane_failing.labels(*labels).set(each.failing)


def troubles(ctx: Context) -> list[dict[str, object]] | None:
    """The work that is late, or that keeps failing while someone waits. None if it is unknown."""
    if (lanes := _lanes(ctx)) is None:
        return None
    return [
        {
            "lane": each.lane,
            "work": _WORK[each.is_routine],
            "due": each.due,
            "seconds": round(each.age.total_seconds()),
            "failing": each.failing,
        }
        for each in lanes
        if (each.age > ROUTINE_LATE if each.is_routine else each.age > LATE or each.failing)
    ]


def refile_old_jobs(ctx: Context) -> None:
    """Earlier releases kept every service's jobs in the slow lane, and a poll stayed as urgent as
    the write that came before it."""
    kinds = [kind for kind, lane in LANES.items() if lane is not Lane.SLOW]
    with ctx.db.write(alone=True) as tx:
        _refile(tx, queue.in_lane(tx, Lane.SLOW, [*kinds, Kind.MIRROR, Kind.REFRESH]))


def _refile(tx: Transaction, stored: dict[int, Job]) -> None:
    has_events = any(job.kind == Kind.MIRROR for job in stored.values())
    standings = events.standings(tx) if has_events else {}
    filed = {n: _filed(job, standings.get(job.meeting or "")) for n, job in stored.items()}
    queue.refile(tx, {n: job for n, job in filed.items() if job != stored[n]})


def _filed(job: Job, event: Standing | None) -> Job:
    """A change that was yet to be written is taken for a poll. It fell due before the polls did,
    so it still goes ahead of them."""
    job = replace(job, lane=LANES[Kind(job.kind)])
    is_routine = job.kind == Kind.REFRESH or (job.kind == Kind.READ and job.priority > 0)
    if job.kind == Kind.MIRROR and event:
        job = replace(job, lane=Lane(event.source))
        is_routine = event.stage is not Stage.PENDING and not event.fault
    return replace(job, priority=Priority.ROUTINE) if is_routine else job


def _lanes(ctx: Context) -> list[Waiting] | None:
    try:
        with ctx.db.read() as tx:
            return queue.by_lane(tx, ctx.now(), Priority.ROUTINE, FAILURES)
    except DATABASE_ERRORS:
        return None
