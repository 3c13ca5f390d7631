from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest

from storage import queue
from storage.database import Database
from storage.queue import LEASE, Job

NOW = datetime(2027, 1, 25, tzinfo=UTC)
MINUTE = timedelta(minutes=1)


def add(db, key, due_at=NOW, **more):
    with db.write() as tx:
        queue.add(tx, [Job(key, "kind", "lane", due_at, **more)])


def claim(db, now=NOW):
    with db.write() as tx:
        return queue.claim(tx, "lane", now)


def release(db, lease):
    with db.write() as tx:
        queue.release(tx, lease)


def keys(db, now=NOW):
    return [lease.job.key for lease in iter(lambda: claim(db, now), None)]


def test_due_jobs_come_by_priority_and_then_by_age(db):
    add(db, "redraw", NOW - MINUTE, priority=9)
    add(db, "new")
    add(db, "old", NOW - MINUTE)
    add(db, "later", NOW + MINUTE)
    assert keys(db) == ["old", "new", "redraw"]


def test_jobs_with_one_key_run_once_and_at_the_earliest_asked(db):
    for due_at in (NOW + MINUTE, NOW, NOW + 2 * MINUTE):
        add(db, "card", due_at)
    release(db, claim(db))
    assert keys(db, NOW + 3 * MINUTE) == []


def test_a_job_asked_for_while_it_runs_waits_and_then_runs_again(db):
    add(db, "card")
    lease = claim(db)
    add(db, "card")
    assert claim(db) is None
    release(db, lease)
    assert keys(db) == ["card"]


def test_a_dead_workers_job_is_taken_over_and_its_late_release_ignored(db):
    add(db, "card")
    dead = claim(db)
    with db.write() as tx:
        queue.renew(tx, dead, NOW + LEASE / 2)
    assert claim(db, NOW + LEASE) is None
    assert claim(db, NOW + 2 * LEASE)
    release(db, dead)
    assert keys(db, NOW + 4 * LEASE) == ["card"]


def test_a_pause_holds_back_only_its_method_and_is_never_shortened(db):
    add(db, "edit", method="chat.update")
    add(db, "post", method="chat.postMessage")
    with db.write() as tx:
        queue.pause(tx, "chat.update", NOW + MINUTE)
        queue.pause(tx, "chat.update", NOW)
    release(db, claim(db))
    assert claim(db) is None
    assert keys(db, NOW + MINUTE) == ["edit"]


def test_workers_that_claim_at_once_never_share_a_job(db):
    for number in range(40):
        add(db, str(number))
    replicas = [Database(db.engine, db.workspace) for _ in range(4)]
    with ThreadPoolExecutor(4) as pool:
        claimed = [key for each in pool.map(keys, replicas) for key in each]
    assert sorted(map(int, claimed)) == list(range(40))


def test_work_is_added_with_its_transaction_or_not_at_all(db):
    with pytest.raises(ZeroDivisionError), db.write() as tx:
        queue.add(tx, [Job("card", "kind", "lane", NOW)])
        raise ZeroDivisionError
    assert keys(db) == []


def test_a_workspace_sees_only_its_own_work(db):
    add(db, "card")
    assert keys(Database(db.engine, "T2")) == []


def test_spreading_paces_only_the_tail_of_a_method(db):
    for priority in (3, 2, 1, 0):
        add(db, str(priority), priority=priority, method="post")
    with db.write() as tx:
        queue.spread(tx, "post", 1, NOW, MINUTE)
    for minutes, due in enumerate([["0", "1"], ["2"], ["3"]]):
        leases = list(iter(lambda at=NOW + minutes * MINUTE: claim(db, at), None))
        assert [lease.job.key for lease in leases] == due
        for lease in leases:
            release(db, lease)


def test_a_priority_below_zero_goes_first(db):
    add(db, "usual")
    add(db, "pressing", priority=-1)
    assert [claim(db).job.key, claim(db).job.key] == ["pressing", "usual"]
