"""When an event's job runs: in its suite's lane, and as routine unless someone is waiting."""

import threading
from collections import Counter, defaultdict
from contextlib import AbstractContextManager, nullcontext
from datetime import datetime, timedelta
from weakref import WeakKeyDictionary

from bot.context import Context
from bot.jobs import Again, Lane, Priority, is_soon
from bot.suites import mirroring
from storage import events
from storage.queue import Job

# A poll makes one or two calls. Google allows a person 600 a minute, and Graph a mailbox 1,000
# with four at once. What polls leave of that is for the host's new meetings.
POLLS_A_MINUTE, POLLS_AT_ONCE = 240, 2


class Rations:
    """Each host's share of the polls."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._minute: datetime | None = None
        self._asked: Counter[str] = Counter()
        self._gates: dict[str, threading.Semaphore] = defaultdict(
            lambda: threading.Semaphore(POLLS_AT_ONCE)
        )

    def put_off_until(self, host: str, now: datetime) -> datetime | None:
        """None if the poll may go now. Those that may not are shared among the minutes ahead."""
        minute = now.replace(second=0, microsecond=0)
        with self._lock:
            if minute != self._minute:
                self._minute, self._asked = minute, Counter()
            minutes = self._asked[host] // POLLS_A_MINUTE
            self._asked[host] += 1
        return minute + timedelta(minutes=minutes) if minutes else None

    def gate(self, host: str) -> threading.Semaphore:
        with self._lock:
            return self._gates[host]


_rations: WeakKeyDictionary[Context, Rations] = WeakKeyDictionary()


def keep_in_step(ctx: Context, job: Job) -> Again | None:
    if not (stored := _load(ctx, job)):
        return None
    lane, host = Lane(stored[0].source), stored[1].host
    if job.lane != lane:
        return Again(job.due_at, lane=lane)
    gate: AbstractContextManager[object] = nullcontext()
    if job.priority >= Priority.ROUTINE:
        rations = _rations.setdefault(ctx, Rations())
        if later := rations.put_off_until(host, ctx.now()):
            return Again(later)
        gate = rations.gate(host)
    with gate:
        at = mirroring.mirror(ctx, job)
    if not (at and (stored := _load(ctx, job))):
        return None
    standing, mirror = stored
    lane = Lane(standing.source)  # in a company with both, the host may be in the other
    # An event that the bot has been told to leave alone says nothing about its suite.
    failed = mirror.failing_since is not None and standing.is_allowed
    if not is_soon(at - ctx.now(), ctx.settings.calendar_refresh):
        return Again(at, Priority.ROUTINE, lane, failed=failed)
    # A retry is as urgent as its first try. Any other early run follows up on news, or waits for
    # a call's link or a room's answer.
    return Again(at, None if failed else Priority.CLICKED, lane, failed=failed)


def _load(ctx: Context, job: Job) -> tuple[events.Standing, events.Mirror] | None:
    assert job.meeting
    with ctx.db.read() as tx:
        return events.load(tx, job.meeting)
