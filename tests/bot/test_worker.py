"""Retries, leases and threads. Clocks move only when a test moves them."""

import threading
import time
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest

from bot import jobs, worker
from bot.jobs import Kind, Lane
from bot.slack import Unavailable
from bot.traffic import Traffic
from storage import inbox, queue
from storage.database import Database, connect
from storage.migrations import migrate

START = datetime(2027, 1, 25, 9, tzinfo=UTC)
HUNG = 60  # seconds, waited out only when a test has failed already


class Bench:
    """A worker whose only kind of job is in the slow lane."""

    def __init__(self, db):
        self.db, self.now = db, START

    def worker(self, handler, count=1):
        with self.db.write() as tx:
            queue.add(tx, [jobs.job(Kind.REFRESH, START, number) for number in range(count)])
        ctx = SimpleNamespace(db=self.db, now=lambda: self.now, traffic=Traffic())
        return worker.Worker(ctx, {Kind.REFRESH: lambda _ctx, _job: handler()})

    def due(self):
        with self.db.read() as tx:
            return queue.next_due(tx)

    def rival_claims(self):
        """As another process, which the running job's lease does not bind."""
        with self.db.engine.begin() as connection:
            return queue.claim(queue.Transaction(connection, "T1"), Lane.SLOW, self.now)


@pytest.fixture
def bench(sqlite_url):
    engine = connect(sqlite_url)
    migrate(engine)
    yield Bench(Database(engine, "T1"))
    engine.dispose()


def test_a_failing_job_waits_twice_as_long_each_time_up_to_five_minutes_until_it_succeeds(bench):
    works = iter([False] * 11 + [True, False])

    def job():
        if not next(works):
            raise Unavailable("chat.update", "http_503")
        return bench.now + timedelta(hours=1)

    running, waits = bench.worker(job), []
    for _ in range(13):
        assert running.run_one(Lane.SLOW)
        waits.append((bench.due() - bench.now).total_seconds())
        bench.now = bench.due()
    assert waits == [1, 2, 4, 8, 16, 32, 64, 128, 256, 300, 300, 3600, 1]


def test_a_long_job_is_not_taken_over_while_its_lease_is_renewed(bench):
    taken = []

    def job():
        for _ in range(3):
            bench.now += queue.LEASE * 0.75
            taken.append(bench.rival_claims())
            running.renew_leases()

    running = bench.worker(job)
    running.run_due()
    assert taken == [None] * 3
    assert bench.due() is None


def test_a_job_that_was_taken_over_neither_writes_nor_renews_its_successors_lease(bench):
    overtaken, entered = threading.Event(), threading.Event()

    def job():
        entered.set()
        overtaken.wait(HUNG)
        with bench.db.write() as tx:
            inbox.add_click(tx, "meeting", "too late")

    running = bench.worker(job)
    thread = threading.Thread(target=running.run_one, args=[Lane.SLOW], daemon=True)
    thread.start()
    assert entered.wait(HUNG)
    bench.now += queue.LEASE
    assert bench.rival_claims()
    bench.now += queue.LEASE / 2
    running.renew_leases()
    overtaken.set()
    thread.join()
    assert bench.due() == START + 2 * queue.LEASE
    with bench.db.read() as tx:
        assert not inbox.clicks(tx, "meeting")


def test_a_started_worker_goes_on_renewing_leases_even_after_one_renewal_fails(bench, monkeypatch):
    monkeypatch.setattr(queue, "LEASE", timedelta(milliseconds=40))
    renew, attempts, renewed = queue.renew, [], threading.Event()

    def fails_once(tx, lease, now):
        attempts.append(lease)
        if len(attempts) == 1:
            raise OSError("The database is away.")
        renew(tx, lease, now)
        renewed.set()

    monkeypatch.setattr(queue, "renew", fails_once)
    running = bench.worker(lambda: renewed.wait(HUNG) and None)
    running.start()
    try:
        assert renewed.wait(HUNG)
    finally:
        renewed.set()
        running.stop()


class Stopwatch:
    """In place of the worker's `time`."""

    thread_time = staticmethod(time.thread_time)

    def __init__(self):
        self.seconds, self._read = 100.0, threading.Event()

    def monotonic(self):
        if threading.current_thread().name == "relief":
            self._read.set()
        return self.seconds

    def move(self, seconds):
        """Returns once the worker has considered every lane at the new time."""
        self.seconds += seconds
        for _ in range(len(Lane) + 2):
            self._read.clear()
            assert self._read.wait(HUNG)


def test_the_slow_lane_gains_threads_up_to_a_limit_while_its_own_are_held_up(bench, monkeypatch):
    monkeypatch.setattr(worker, "time", stopwatch := Stopwatch())
    monkeypatch.setattr(worker, "POLL_SECONDS", 0.005)
    monkeypatch.setitem(worker.THREADS, Lane.SLOW, 2)
    monkeypatch.setitem(worker.MOST_THREADS, Lane.SLOW, 5)
    begun, answered, others = threading.Semaphore(0), threading.Event(), threading.enumerate()

    def hanging_feed():
        begun.release()
        answered.wait()

    def threads():
        return sum(t.name.startswith(Lane.SLOW) for t in threading.enumerate() if t not in others)

    running = bench.worker(hanging_feed, count=9)
    running.start()
    try:
        assert all(begun.acquire(timeout=HUNG) for _ in range(2))
        stopwatch.move(worker.HELD_UP_SECONDS / 2)
        assert threads() == 2
        stopwatch.move(worker.HELD_UP_SECONDS / 2)
        assert all(begun.acquire(timeout=HUNG) for _ in range(3))
        stopwatch.move(worker.HELD_UP_SECONDS)
        assert threads() == 5
    finally:
        answered.set()
        running.stop()
    assert threads() == 0
