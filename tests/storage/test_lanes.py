"""A job's priority and lane from one run to the next, and the figures for each lane."""

from datetime import UTC, datetime, timedelta

from storage import queue
from storage.queue import Job, Waiting

NOW = datetime(2027, 1, 25, tzinfo=UTC)
MINUTE = timedelta(minutes=1)
ROUTINE = 100
AWAITED = range(ROUTINE)


def add(db, key, priority, due_at=NOW):
    with db.write() as tx:
        queue.add(tx, [Job(key, "kind", "lane", due_at, priority=priority)])


def claim(db, priorities=queue.ANY_PRIORITY, lane="lane"):
    with db.write() as tx:
        return queue.claim(tx, lane, NOW, priorities=priorities)


def release(db, lease, again_at=NOW, **changes):
    with db.write() as tx:
        queue.release(tx, lease, again_at, **changes)


def test_a_job_is_routine_until_someone_asks_for_it_even_while_it_runs(db):
    add(db, "event", 5)
    release(db, claim(db), priority=ROUTINE)
    assert claim(db, AWAITED) is None
    add(db, "event", 5)
    release(db, claim(db, AWAITED), priority=ROUTINE)
    poll = claim(db, range(ROUTINE, ROUTINE + 1))
    add(db, "event", 5)
    release(db, poll, NOW + MINUTE, priority=ROUTINE)
    assert claim(db, AWAITED).job.key == "event"


def test_a_job_can_move_to_another_lane(db):
    add(db, "event", 5)
    release(db, claim(db), lane="other")
    assert claim(db) is None
    assert claim(db, lane="other").job.priority == 5


def test_a_lanes_routine_work_is_counted_apart(db):
    add(db, "write", 5)
    for _ in range(2):
        release(db, claim(db), failed=True)
    release(db, claim(db), NOW + MINUTE, failed=True)
    for minutes in (-60, -1, 1):
        add(db, f"poll{minutes}", ROUTINE, NOW + minutes * MINUTE)
    with db.read() as tx:
        assert set(queue.by_lane(tx, NOW, ROUTINE, failures=3)) == {
            Waiting("lane", False, 0, timedelta(), 1),
            Waiting("lane", True, 2, 60 * MINUTE, 0),
        }
