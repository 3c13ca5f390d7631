"""Takes due work from the queue and runs it, on threads or one job at a time."""

import logging
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from itertools import chain

from bot.context import Context
from bot.jobs import Kind, Lane
from bot.logs import about_meeting
from bot.post.failures import Later
from bot.slack import BAD_TOKEN, RateLimited, Refused, Unavailable
from storage import queue
from storage.database import DATABASE_ERRORS
from storage.queue import Job, Lease

Handler = Callable[[Context, Job], datetime | None]  # returns when to run again, if ever

THREADS = {Lane.DECIDE: 1, Lane.SLACK: 4, Lane.SLOW: 4}
# A lane whose every thread has been on one job for this long is waiting on someone else's server,
# so it is given more threads until it has caught up.
HELD_UP_SECONDS = 1.0
MOST_THREADS = {Lane.DECIDE: 1, Lane.SLACK: 16, Lane.SLOW: 128}
POLL_SECONDS = 0.25  # for timers, and for work that another process added
LONGEST_BACK_OFF = timedelta(minutes=5)
STUCK_SECONDS = 300
OWED = (Kind.MESSAGE, Kind.FILE)  # still wanted once the operator has mended the token

log = logging.getLogger(__name__)


class Worker:
    def __init__(self, ctx: Context, handlers: Mapping[Kind, Handler]) -> None:
        self._ctx, self._handlers = ctx, handlers
        self._running: dict[int, Lease] = {}
        self._stopping, self._stopped = threading.Event(), threading.Event()
        self._fed = {lane: threading.Event() for lane in Lane}
        self._threads: list[threading.Thread] = []
        self._extras: dict[Lane, list[threading.Thread]] = {lane: [] for lane in Lane}
        self._claimed_at = dict.fromkeys(Lane, 0.0)
        self._last_seen = dict.fromkeys(Lane, time.monotonic())
        ctx.db.on_work = lambda lane: self._fed[Lane(lane)].set()

    def start(self) -> None:
        for lane, count in THREADS.items():
            for number in range(count):
                self._spawn(f"{lane}-{number}", self._work, lane, number == 0)
        threading.Thread(target=self._renew_leases, name="leases", daemon=True).start()
        self._spawn("relief", self._relieve)

    def stop(self, patience: float = 20) -> None:
        """Let running jobs finish. One that does not is taken over when its lease runs out."""
        self._stopping.set()
        for fed in self._fed.values():
            fed.set()
        deadline = time.monotonic() + patience
        for thread in chain(self._threads, *self._extras.values()):
            thread.join(max(0, deadline - time.monotonic()))
        self._stopped.set()

    def is_alive(self) -> bool:
        is_recent = time.monotonic() - min(self._last_seen.values()) < STUCK_SECONDS
        return is_recent and bool(self._threads) and all(t.is_alive() for t in self._threads)

    def run_due(self) -> None:
        """Run everything that is due, on this thread, until nothing is."""
        while any(self.run_one(lane) for lane in Lane):
            pass

    def run_one(self, lane: Lane) -> bool:
        with self._ctx.db.write() as tx:
            lease = queue.claim(tx, lane, self._ctx.now(), tuple(self._running))
        if lease is None:
            return False
        self._running[lease.id] = lease
        self._claimed_at[lane] = self._last_seen[lane] = time.monotonic()
        self._fed[lane].set()  # there may be more, for another thread
        try:
            with about_meeting(lease.job.meeting):
                self._run(lease)
        finally:
            del self._running[lease.id]
        return True

    def renew_leases(self) -> None:
        """One at a time, since a writer that holds several jobs' rows could deadlock."""
        for lease in list(self._running.values()):
            with self._ctx.db.write() as tx:
                queue.renew(tx, lease, self._ctx.now())

    def _run(self, lease: Lease) -> None:
        ctx, job = self._ctx, lease.job
        again_at, failed, method = None, False, None
        try:
            with queue.holding(lease):
                again_at = self._handlers[Kind(job.kind)](ctx, job)
        except queue.Revoked:
            log.info("A %s job was called off while it ran", job.kind)
        except RateLimited as error:
            again_at, method = error.until, error.method
        except Refused as error:
            log.warning("Slack refused a %s job: %s", job.kind, error)
            if error.code in BAD_TOKEN and job.kind in OWED:
                again_at = ctx.now() + LONGEST_BACK_OFF
        except Exception as error:
            # Never dropped: what a fault blocks today, a mended release will finish.
            expected = isinstance(error, (Unavailable, Later, *DATABASE_ERRORS))
            wait = min(timedelta(seconds=2 ** min(lease.attempts, 10)), LONGEST_BACK_OFF)
            level = logging.WARNING if expected else logging.ERROR
            message = "A %s job failed and runs again in %s: %s"
            log.log(level, message, job.kind, wait, error, exc_info=not expected)
            again_at, failed = ctx.now() + wait, True
        with ctx.db.write() as tx:
            queue.release(tx, lease, again_at, failed=failed, method=method)

    def _spawn(self, name: str, target: Callable[..., None], *arguments: object) -> None:
        self._threads.append(threading.Thread(None, target, name, arguments, daemon=True))
        self._threads[-1].start()

    def _work(self, lane: Lane, polls: bool) -> None:
        while not self._stopping.is_set():
            self._last_seen[lane] = time.monotonic()
            self._fed[lane].clear()
            try:
                if not (self._work_once(lane) or self._stopping.is_set()):
                    self._fed[lane].wait(POLL_SECONDS if polls else 4 * POLL_SECONDS)
            except Exception as error:
                log.warning("The queue cannot be reached: %s", error)
                self._stopping.wait(2)

    def _relieve(self) -> None:
        while not self._stopping.wait(POLL_SECONDS):
            running = [lease.job.lane for lease in list(self._running.values())]
            for lane in Lane:
                extras = self._extras[lane] = [t for t in self._extras[lane] if t.is_alive()]
                count = THREADS[lane] + len(extras)
                is_held_up = time.monotonic() - self._claimed_at[lane] >= HELD_UP_SECONDS
                if is_held_up and running.count(lane) >= count:
                    for _ in range(min(3 * count, MOST_THREADS[lane] - count)):
                        extra = threading.Thread(None, self._help, f"{lane}-extra", (lane,))
                        extra.daemon = True
                        extra.start()
                        extras.append(extra)

    def _help(self, lane: Lane) -> None:
        with suppress(*DATABASE_ERRORS):  # the lane's own threads report it
            while not self._stopping.is_set() and self._work_once(lane):
                pass

    def _work_once(self, lane: Lane) -> bool:
        traffic = self._ctx.traffic
        traffic.wait_for_lull()
        before = time.thread_time()
        if not self.run_one(lane):
            return False
        worked = (time.thread_time() - before) * (THREADS[lane] + len(self._extras[lane]))
        self._stopping.wait(traffic.rest_after(worked * traffic.pressure()))
        return True

    def _renew_leases(self) -> None:
        while not self._stopped.wait(queue.LEASE.total_seconds() / 4):
            try:
                self.renew_leases()
            except Exception as error:
                log.warning("The leases could not be renewed: %s", error)
