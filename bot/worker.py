"""Takes due work from the queue and runs it, on threads or one job at a time."""

import logging
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from itertools import chain

from bot.context import Context
from bot.crews import HELD_UP_SECONDS, MOST_THREADS, THREADS, Crew, muster
from bot.jobs import RECURRING, Again, Kind, Lane, Priority, is_soon
from bot.logs import about_meeting
from bot.post.failures import Later
from bot.slack import BAD_TOKEN, RateLimited, Refused, Unavailable
from storage import queue
from storage.database import DATABASE_ERRORS
from storage.queue import Job, Lease

__all__ = ["HELD_UP_SECONDS", "MOST_THREADS", "THREADS", "Handler", "Worker"]

Handler = Callable[[Context, Job], datetime | Again | None]  # returns when to run again, if ever

POLL_SECONDS = 0.25  # for timers, and for work that another process added
LONGEST_BACK_OFF = timedelta(minutes=5)
STUCK_SECONDS = 300
# Any other lane stands still when its one service does, which a restart would not mend.
VITAL = (Lane.DECIDE, Lane.SLACK, Lane.SLOW)
OWED = (Kind.MESSAGE, Kind.FILE)  # still wanted once the operator has mended the token

log = logging.getLogger(__name__)


class Worker:
    def __init__(self, ctx: Context, handlers: Mapping[Kind, Handler]) -> None:
        self._ctx, self._handlers = ctx, handlers
        self._running: dict[int, Lease] = {}
        self._stopping, self._stopped = threading.Event(), threading.Event()
        self._threads: list[threading.Thread] = []
        self._crews = muster(time.monotonic())
        self._awaited = {crew.lane: crew for crew in self._crews if not crew.is_routine}
        ctx.db.on_work = lambda lane: self._awaited[Lane(lane)].fed.set()

    def start(self) -> None:
        for crew in self._crews:
            for number in range(crew.limits.least):
                self._spawn(f"{crew.name}-{number}", self._work, crew, number == 0)
        threading.Thread(target=self._renew_leases, name="leases", daemon=True).start()
        self._spawn("relief", self._relieve)

    def stop(self, patience: float = 20) -> None:
        """Let running jobs finish. One that does not is taken over when its lease runs out."""
        self._stopping.set()
        for crew in self._crews:
            crew.fed.set()
        deadline = time.monotonic() + patience
        for thread in chain(self._threads, *(crew.extras for crew in self._crews)):
            thread.join(max(0, deadline - time.monotonic()))
        self._stopped.set()

    def is_alive(self) -> bool:
        last_seen = min(self._awaited[lane].last_seen for lane in VITAL)
        is_recent = time.monotonic() - last_seen < STUCK_SECONDS
        return is_recent and bool(self._threads) and all(t.is_alive() for t in self._threads)

    def run_due(self) -> None:
        """Run everything that is due, on this thread, until nothing is."""
        while self.run_one(Lane.DECIDE) or self.run_one(Lane.SLACK) or self._run_most_urgent():
            pass

    def run_one(self, lane: Lane) -> bool:
        return self._take(self._awaited[Lane(lane)], queue.ANY_PRIORITY)

    def renew_leases(self) -> None:
        """One at a time, since a writer that holds several jobs' rows could deadlock."""
        for lease in list(self._running.values()):
            with self._ctx.db.write() as tx:
                queue.renew(tx, lease, self._ctx.now())

    def _run_most_urgent(self) -> bool:
        with self._ctx.db.read() as tx:
            lane = queue.most_urgent_lane(tx, self._ctx.now(), tuple(self._running))
        return lane is not None and self.run_one(Lane(lane))

    def _take(self, crew: Crew, priorities: range) -> bool:
        began = time.monotonic()
        with self._ctx.db.write() as tx:
            lease = queue.claim(tx, crew.lane, self._ctx.now(), tuple(self._running), priorities)
        if lease is None:
            crew.note_nothing_due()
            return False
        self._running[lease.id] = lease
        crew.note_claim(lease.id, now := time.monotonic(), took=now - began)
        crew.fed.set()  # there may be more, for another thread
        try:
            with about_meeting(lease.job.meeting):
                again = self._run(lease)
            crew.note_outcome(failed=again.failed)
            with self._ctx.db.write() as tx:
                queue.release(
                    tx,
                    lease,
                    again.at,
                    failed=again.failed,
                    method=again.method,
                    lane=again.lane,
                    priority=again.priority,
                )
        finally:
            del crew.running[lease.id], self._running[lease.id]
        return True

    def _run(self, lease: Lease) -> Again:
        ctx, job = self._ctx, lease.job
        try:
            with queue.holding(lease):
                return self._next_run(job, self._handlers[Kind(job.kind)](ctx, job))
        except queue.Revoked:
            log.info("A %s job was called off while it ran", job.kind)
        except RateLimited as error:
            return Again(error.until, method=error.method)
        except Refused as error:
            log.warning("Slack refused a %s job: %s", job.kind, error)
            if error.code in BAD_TOKEN and job.kind in OWED:
                return Again(ctx.now() + LONGEST_BACK_OFF)
        except Exception as error:
            # Never dropped: what a fault blocks today, a mended release will finish.
            expected = isinstance(error, (Unavailable, Later, *DATABASE_ERRORS))
            wait = min(timedelta(seconds=2 ** min(lease.attempts, 10)), LONGEST_BACK_OFF)
            level = logging.WARNING if expected else logging.ERROR
            message = "A %s job failed and runs again in %s: %s"
            log.log(level, message, job.kind, wait, error, exc_info=not expected)
            return Again(ctx.now() + wait, failed=True)
        return Again(None)

    def _next_run(self, job: Job, asked: datetime | Again | None) -> Again:
        if isinstance(asked, Again):
            return asked
        ctx = self._ctx
        if asked and job.kind in RECURRING:
            is_routine = not is_soon(asked - ctx.now(), ctx.settings.calendar_refresh)
            return Again(asked, Priority.ROUTINE if is_routine else None)
        return Again(asked)

    def _spawn(self, name: str, target: Callable[..., None], *arguments: object) -> None:
        self._threads.append(threading.Thread(None, target, name, arguments, daemon=True))
        self._threads[-1].start()

    def _work(self, crew: Crew, polls: bool) -> None:
        is_prompt = polls and crew.lane in VITAL and not crew.is_routine
        while not self._stopping.is_set():
            crew.last_seen = time.monotonic()
            crew.fed.clear()
            try:
                if not (self._work_once(crew) or self._stopping.is_set()):
                    crew.fed.wait(POLL_SECONDS if is_prompt else 4 * POLL_SECONDS)
            except Exception as error:
                log.warning("The queue cannot be reached: %s", error)
                self._stopping.wait(2)

    def _relieve(self) -> None:
        while not self._stopping.wait(POLL_SECONDS):
            now = time.monotonic()
            for crew in self._crews:
                crew.extras = [thread for thread in crew.extras if thread.is_alive()]
                for _ in range(crew.threads_lacking(now)):
                    name = f"{crew.name}-extra"
                    extra = threading.Thread(None, self._help, name, (crew,), daemon=True)
                    extra.start()
                    crew.extras.append(extra)

    def _help(self, crew: Crew) -> None:
        with suppress(*DATABASE_ERRORS):  # the crew's own threads report it
            while self._work_once(crew):
                pass

    def _work_once(self, crew: Crew) -> bool:
        traffic = self._ctx.traffic
        if self._stopping.wait(crew.take_turn(time.monotonic())):
            return False
        traffic.wait_for_lull()
        before = time.thread_time()
        if not self._take(crew, crew.priorities):
            return False
        worked = (time.thread_time() - before) * crew.size
        self._stopping.wait(traffic.rest_after(worked * traffic.pressure()))
        return True

    def _renew_leases(self) -> None:
        while not self._stopped.wait(queue.LEASE.total_seconds() / 4):
            try:
                self.renew_leases()
            except Exception as error:
                log.warning("The leases could not be renewed: %s", error)
