"""Which work has threads of its own, and how many. Clocks move only when a test moves them."""

import threading
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest

from bot import crews, jobs
from bot.jobs import Kind, Lane, Priority
from bot.suites.polling import POLLS_A_MINUTE, Rations
from bot.traffic import Traffic
from bot.worker import STUCK_SECONDS, Worker
from storage import queue
from storage.calendars import SUITES
from storage.database import Database, connect
from storage.migrations import migrate

NOW = datetime(2027, 1, 25, 9, tzinfo=UTC)
MINUTE = timedelta(minutes=1)
HUNG = 60  # seconds, waited out only when a test has failed already
WORK = {
    "an event in Google": (Kind.MIRROR, Lane.GOOGLE, Priority.CLICKED),
    "a poll of Google": (Kind.MIRROR, Lane.GOOGLE, Priority.ROUTINE),
    "an event in Microsoft": (Kind.MIRROR, Lane.MICROSOFT, Priority.CLICKED),
    "a poll of Microsoft": (Kind.MIRROR, Lane.MICROSOFT, Priority.ROUTINE),
    "a check before booking": (Kind.CHECK, None, Priority.URGENT),
    "an open meeting's refresh": (Kind.READ, None, Priority.ROUTINE),
    "a write to CalDAV": (Kind.WRITE_BACK, None, Priority.URGENT),
    "a feed's refresh": (Kind.REFRESH, None, Priority.ROUTINE),
    "mail out": (Kind.MAIL, None, Priority.RESULT),
    "mail in": (Kind.INBOX, None, Priority.URGENT),
    "a message in Slack": (Kind.MESSAGE, None, Priority.URGENT),
}


@pytest.fixture
def db(sqlite_url):
    engine = connect(sqlite_url)
    migrate(engine)
    yield Database(engine, "T1")
    engine.dispose()


def worker_with(db, handler):
    settings = SimpleNamespace(calendar_refresh=15 * MINUTE)
    ctx = SimpleNamespace(db=db, now=lambda: NOW, traffic=Traffic(), settings=settings)
    return Worker(ctx, dict.fromkeys(Kind, lambda _ctx, job: handler(job)))


def add(db, work, subject, count=1, due_at=NOW):
    kind, lane, priority = WORK[work]
    made = (jobs.job(kind, due_at, None) for _ in range(count))
    with db.write() as tx:
        queue.add(
            tx, [replace(j, lane=lane or j.lane, priority=priority, payload=subject) for j in made]
        )


def crew_named(name):
    return next(crew for crew in crews.muster(0) if crew.name == name)


@pytest.mark.parametrize("free", WORK)
def test_each_sort_of_work_is_done_while_every_other_sort_hangs(db, monkeypatch, free):
    monkeypatch.setattr(crews.Crew, "threads_lacking", lambda *_: 0)
    monkeypatch.setattr(crews, "LONGEST_GAP", 0)
    answered, done = threading.Event(), threading.Event()
    for work in WORK.keys() - {free}:
        add(db, work, "hangs", count=5, due_at=NOW - MINUTE)
    add(db, free, "goes")

    def handle(job):
        if job.payload == "hangs":
            answered.wait()
        else:
            done.set()

    running = worker_with(db, handle)
    running.start()
    try:
        assert done.wait(HUNG)
    finally:
        answered.set()
        running.stop()


def test_a_service_that_stands_still_does_not_make_the_worker_look_dead(db, monkeypatch):
    clock = SimpleNamespace(seconds=1.0, thread_time=lambda: 0)
    clock.monotonic = lambda: clock.seconds
    monkeypatch.setattr("bot.worker.time", clock)
    begun, answered = threading.Semaphore(0), threading.Event()

    def hang(_job):
        begun.release()
        answered.wait()

    running = worker_with(db, hang)
    add(db, "mail in", "hangs")
    running.start()
    try:
        assert begun.acquire(timeout=HUNG)
        clock.seconds += STUCK_SECONDS
        for lane in Lane.DECIDE, Lane.SLACK, Lane.SLOW:
            with db.write() as tx:
                queue.add(tx, [replace(jobs.job(Kind.PURGE, NOW, None), lane=lane)])
            assert begun.acquire(timeout=HUNG)
        assert running.is_alive()
        clock.seconds += STUCK_SECONDS
        assert not running.is_alive(), "the one thread that decides has stood still"
    finally:
        answered.set()
        running.stop()


@pytest.mark.parametrize(
    ("name", "moving", "hanging"),
    [
        ("routine-google", 16, 16),
        ("microsoft", 16, 64),
        ("routine-slow", 16, 128),
        ("slack", 4, 16),
        ("mail", 2, 2),
        ("decide", 1, 1),
    ],
)
def test_threads_follow_a_backlog_up_to_the_services_limit(name, moving, hanging):
    crew = crew_named(name)

    def grow(seconds, job_lasts):
        for now in seconds:
            for job in range(crew.size):
                crew.note_claim(job, now - job_lasts)
            crew.extras += [None] * crew.threads_lacking(now)
        return crew.size

    assert grow([1, 1.5], job_lasts=0.3) == crew.limits.least
    assert grow(range(2, 9), job_lasts=0.3) == moving
    assert grow(range(9, 19), job_lasts=5) == hanging


def test_commands_that_wait_on_a_suite_do_not_leave_slack_short_of_threads():
    crew = crew_named("slack")
    for job in range(4):
        crew.note_claim(job, 1 + 0.8 * job)
    assert crew.threads_lacking(3.5) == 12


def test_a_crew_that_keeps_up_or_has_a_thread_free_gets_no_more():
    crew = crew_named("google")
    crew.note_claim(1, now=1)
    assert not crew.threads_lacking(9)
    crew.note_nothing_due()
    crew.note_claim(2, now=9)
    assert not crew.threads_lacking(9.5) and crew.threads_lacking(10)


def test_polls_keep_within_the_quota_and_slow_down_while_they_fail():
    polls, writes = crew_named("routine-google"), crew_named("google")
    assert [polls.take_turn(0) for _ in range(3_001)][-1] == pytest.approx(60)
    for crew in [polls, writes] * 20:
        crew.note_outcome(failed=True)
    assert [polls.take_turn(100) for _ in range(3)] == [0, 1, 2]
    assert [writes.take_turn(100) for _ in range(3)] == [0, 0, 0]
    polls.note_outcome(failed=False)
    assert [polls.take_turn(200) for _ in range(2)] == pytest.approx([0, 0.02])


@pytest.mark.parametrize(
    ("name", "took", "gap"),
    [
        ("routine-slow", 0.01, 0),
        ("routine-slow", 0.03, 0.12),
        ("routine-slow", 1, 0.2),
        ("slow", 1, 0),
    ],
)
def test_routine_work_makes_room_when_the_database_is_busy(name, took, gap):
    crew = crew_named(name)
    for _ in range(50):
        crew.note_claim(1, now=1, took=took)
    assert [crew.take_turn(1) for _ in range(2)] == pytest.approx([0, gap], abs=0.001)


def test_one_hosts_polls_are_shared_among_the_minutes_ahead():
    rations = Rations()
    waits = [rations.put_off_until("busy", NOW) for _ in range(2 * POLLS_A_MINUTE + 1)]
    assert waits == [None] * POLLS_A_MINUTE + [NOW + MINUTE] * POLLS_A_MINUTE + [NOW + 2 * MINUTE]
    assert rations.put_off_until("other", NOW) is None
    assert rations.put_off_until("busy", NOW + MINUTE) is None


@pytest.mark.parametrize("kind", [Kind.JUDGE, Kind.READ, Kind.WRITE_BACK])
@pytest.mark.parametrize(("minutes", "priority"), [(1, Priority.URGENT), (15, Priority.ROUTINE)])
def test_a_run_that_a_job_sets_far_ahead_for_itself_is_routine(db, kind, minutes, priority):
    job = jobs.job_for(kind, NOW, "")
    with db.write() as tx:
        queue.add(tx, [job])
    worker_with(db, lambda _job: NOW + minutes * MINUTE).run_due()
    with db.write() as tx:
        assert queue.claim(tx, job.lane, NOW + minutes * MINUTE).job.priority == priority


def test_each_suite_has_a_lane_and_a_crew_for_its_polls():
    assert all(Lane(source) in crews.ROUTINE for source in SUITES)
