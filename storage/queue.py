"""Due work. A job is added in the transaction that calls for it, and leased to one worker."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache
from secrets import token_hex
from typing import Any

from sqlalchemy import bindparam, case, delete, func, or_, update
from sqlmodel import col, select

from storage.database import Transaction, before_each_write
from storage.tables import JobRow, PauseRow

# Short, so that a dead worker's jobs are soon taken over. A live worker keeps renewing it.
LEASE = timedelta(seconds=8)
ANY_PRIORITY = range(-(2**31), 2**31 - 1)  # all that the column holds


@dataclass(frozen=True)
class Job:
    """Jobs with one key are one job: it runs once, as soon and as urgently as any asked."""

    key: str
    kind: str
    lane: str
    due_at: datetime
    payload: str = ""
    meeting: str | None = None
    priority: int = 0  # lowest first
    method: str = ""


@dataclass(frozen=True)
class Lease:
    id: int
    token: str
    job: Job
    attempts: int


@dataclass(frozen=True)
class Waiting:
    """How one lane's routine jobs stand, or the rest of its jobs."""

    lane: str
    is_routine: bool
    due: int
    age: timedelta  # of the oldest that is due
    failing: int


class Revoked(Exception):
    """The running job has been deleted, or another worker has taken it over."""


@contextmanager
def holding(lease: Lease) -> Iterator[None]:
    """Within this, a write goes ahead only while the job is still ours.

    So a job that was slow to finish cannot store anything about a person who has been erased.
    """

    def check(tx: Transaction) -> None:
        if tx.run(_STILL_HELD, {"job": lease.id, "token": lease.token}).first() is None:
            raise Revoked

    token = before_each_write.set(check)
    try:
        yield
    finally:
        before_each_write.reset(token)


def has(tx: Transaction, key: str) -> bool:
    return tx.get(JobRow, key=key) is not None


def job_in(row: JobRow) -> Job:
    return Job(*(getattr(row, name) for name in Job.__dataclass_fields__))


def add(tx: Transaction, jobs: Iterable[Job]) -> None:
    """They are written just before the commit and in key order, so writers cannot deadlock."""
    tx.jobs += jobs
    tx.last_step = _write


def claim(
    tx: Transaction,
    lane: str,
    now: datetime,
    running: Collection[int] = (),
    priorities: range = ANY_PRIORITY,
) -> Lease | None:
    """Lease the most urgent due job. A lease that has run out makes its job due again."""
    values = {"space": tx.workspace, "lane": lane, "now": now, "running": list(running)}
    values |= {"first": int(priorities.start), "beyond": int(priorities.stop)}
    row = tx.run(_most_urgent(), values).first()
    if row is None:
        return None
    token = token_hex(8)
    changes = {"lease": token, "due_at": now + LEASE, "again_at": None}
    tx.run(_CHANGE, {"job": row.id} | changes)
    return Lease(row.id, token, job_in(row), row.attempts)


def most_urgent_lane(tx: Transaction, now: datetime, running: Collection[int] = ()) -> str | None:
    values = {"space": tx.workspace, "now": now, "running": list(running)}
    row = tx.run(_due(), values).first()
    return str(row.lane) if row else None


def renew(tx: Transaction, lease: Lease, now: datetime) -> None:
    held = update(JobRow).filter_by(id=lease.id, lease=lease.token)
    tx.run(held.values(due_at=now + LEASE))


def release(
    tx: Transaction,
    lease: Lease,
    again_at: datetime | None = None,
    *,
    failed: bool = False,
    method: str | None = None,
    lane: str | None = None,
    priority: int | None = None,
) -> None:
    """End a lease. The job stays only if it, or someone meanwhile, asked for another run.

    `priority` is for that run. It does not make less urgent what someone asked for meanwhile.
    """
    row = tx.run(_HELD, {"job": lease.id, "token": lease.token}).first()
    if row is None:
        return
    if due_at := min(filter(None, (row.again_at, again_at)), default=None):
        changes = {"due_at": due_at, "lease": None, "attempts": lease.attempts + 1 if failed else 0}
        changes |= {"method": method} if method else {}
        changes |= {"lane": lane} if lane else {}
        if priority is not None:
            changes["priority"] = min(priority, row.priority) if row.again_at else priority
        tx.run(_CHANGE, {"job": lease.id} | changes)
    else:
        tx.run(_REMOVE, {"job": lease.id})


def pause(tx: Transaction, method: str, until: datetime) -> None:
    insert = tx.insert(PauseRow).values(workspace=tx.workspace, method=method, until=until)
    longest = _greatest(col(PauseRow.until), insert.excluded.until)
    tx.run(
        insert.on_conflict_do_update(
            index_elements=["workspace", "method"], set_={"until": longest}
        )
    )


def spread(tx: Transaction, method: str, priority: int, start: datetime, step: timedelta) -> None:
    """Have a method's waiting jobs of that priority and later fall due one at a time."""
    waiting = select(JobRow.id).filter_by(workspace=tx.workspace, method=method, lease=None)
    tail = waiting.where(JobRow.priority >= priority).order_by(col(JobRow.priority), col(JobRow.id))
    ids = tx.run(tail.with_for_update(skip_locked=True)).scalars().all()
    if ids:
        tx.run(_CHANGE, [{"job": job, "due_at": start + n * step} for n, job in enumerate(ids)])


def put_off(tx: Transaction, kinds: Collection[str], until: datetime) -> None:
    waiting = update(JobRow).filter_by(workspace=tx.workspace, lease=None)
    sooner = waiting.where(col(JobRow.kind).in_(kinds), col(JobRow.due_at) < until)
    tx.run(sooner.values(due_at=until))


def in_lane(tx: Transaction, lane: str, kinds: Collection[str]) -> dict[int, Job]:
    """The jobs of these kinds that are in a lane, by their rows' ids."""
    query = select(JobRow).filter_by(workspace=tx.workspace, lane=lane)
    return {row.id: job_in(row) for row in tx.run(query.where(col(JobRow.kind).in_(kinds)))}


def refile(tx: Transaction, jobs: Mapping[int, Job]) -> None:
    """Give the rows with these ids the lanes and priorities of these jobs."""
    rows = [{"job": n, "lane": job.lane, "priority": job.priority} for n, job in jobs.items()]
    if rows:
        tx.run(_CHANGE, rows)


def paused_until(tx: Transaction, method: str, now: datetime) -> datetime | None:
    row = tx.get(PauseRow, method=method)
    return row.until if row and row.until > now else None


def next_due(tx: Transaction) -> datetime | None:
    """When the next job can run, counting the pauses that it has to wait out."""
    paused = (col(PauseRow.workspace) == JobRow.workspace) & (PauseRow.method == JobRow.method)
    ready = _greatest(col(JobRow.due_at), PauseRow.until)
    query = select(ready).select_from(JobRow).outerjoin(PauseRow, paused)
    query = query.where(JobRow.workspace == tx.workspace).order_by(ready).limit(1)
    due: datetime | None = tx.run(query).scalar()
    return due


def backlog(tx: Transaction, now: datetime) -> tuple[int, timedelta]:
    """How many jobs are due, and how long the oldest has waited."""
    due = select(func.count(), func.min(JobRow.due_at)).where(col(JobRow.due_at) <= now)
    count, oldest = tx.run(due.where(JobRow.workspace == tx.workspace)).one()
    return count, now - (oldest or now)


def by_lane(tx: Transaction, now: datetime, routine_from: int, failures: int) -> list[Waiting]:
    """A job counts as failing once it has failed that many times running."""
    due_at = case((col(JobRow.due_at) <= now, JobRow.due_at))
    failing = case((col(JobRow.attempts) >= failures, 1))
    is_routine = (col(JobRow.priority) >= routine_from).label("is_routine")
    figures = func.count(due_at), func.min(JobRow.due_at), func.count(failing)
    query = select(JobRow.lane, is_routine).add_columns(*figures)
    query = query.where(col(JobRow.workspace) == tx.workspace).group_by(JobRow.lane, "is_routine")
    return [
        Waiting(lane, bool(routine), due, now - min(oldest, now), failed)
        for lane, routine, due, oldest, failed in tx.run(query)
    ]


def _write(tx: Transaction) -> None:
    merged: dict[str, Job] = {}
    for job in sorted(tx.jobs, key=lambda job: (job.key, job.due_at, job.priority)):
        merged.setdefault(job.key, job)
    if merged:
        rows = [vars(job) | {"workspace": tx.workspace, "attempts": 0} for job in merged.values()]
        tx.run(_upsert(tx.dialect), rows)


# These run for every click and every job, so they are built once.
_THIS = col(JobRow.id) == bindparam("job")
_CHANGE = update(JobRow).where(_THIS)
_REMOVE = delete(JobRow).where(_THIS)
_OURS = JobRow.lease == bindparam("token")
_HELD = select(JobRow.again_at, JobRow.priority).where(_THIS, _OURS).with_for_update()
# This weaker lock keeps the job from being deleted, but not from being asked for again.
_STILL_HELD = _HELD.with_for_update(read=True, key_share=True)


@cache
def _upsert(dialect: Any) -> Any:
    insert = dialect.insert(JobRow)
    new, is_leased = insert.excluded, col(JobRow.lease).is_not(None)
    changes = {
        "due_at": case((is_leased, JobRow.due_at), else_=_least(JobRow.due_at, new.due_at)),
        "again_at": case((is_leased, _least(JobRow.again_at, new.due_at))),
        "priority": _least(JobRow.priority, new.priority),
        "method": case((new.priority <= JobRow.priority, new.method), else_=JobRow.method),
    }
    return insert.on_conflict_do_update(index_elements=["workspace", "key"], set_=changes)


@cache
def _due() -> Any:
    now: Any = bindparam("now")
    workspace: Any = bindparam("space")
    paused = select(PauseRow.method).where(PauseRow.workspace == workspace, PauseRow.until > now)
    return (
        select(JobRow)
        .where(JobRow.workspace == workspace)
        .where(JobRow.due_at <= now, col(JobRow.method).not_in(paused))
        .where(col(JobRow.id).not_in(bindparam("running", expanding=True)))
        .order_by(col(JobRow.priority), col(JobRow.due_at), col(JobRow.id))
        .limit(1)
    )


@cache
def _most_urgent() -> Any:
    priority = col(JobRow.priority)
    wanted = priority >= bindparam("first"), priority < bindparam("beyond")
    return _due().where(JobRow.lane == bindparam("lane"), *wanted).with_for_update(skip_locked=True)


def _least(old: Any, new: Any) -> Any:
    return case((or_(old.is_(None), new < old), new), else_=old)


def _greatest(old: Any, new: Any) -> Any:
    return case((new > old, new), else_=old)
