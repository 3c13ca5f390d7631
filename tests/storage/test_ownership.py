"""Rows belong to a workspace, and some to a person. Nobody else reads or changes them."""

from datetime import timedelta
from functools import partial

import pytest
from sqlmodel import SQLModel

from core.meeting import Group
from storage import (
    calendar_events,
    calendars,
    forgetting,
    inbox,
    invitees,
    meetings,
    messages,
    people,
    queue,
)
from storage.database import Transaction
from storage.queue import Job
from storage.tables import CalendarRow
from tests.core.kit import T1, all_of, answer, invite
from tests.core.office import DAY, MONDAY, Office
from tests.databases import sqlite_only

pytestmark = sqlite_only

NOW, LATER = MONDAY, MONDAY + 900 * DAY


def sample_meeting():
    office = Office()
    meeting = invite(office, all_of("ana ben"), at=[T1])
    answer(office, meeting, ana="y")
    return meeting


def add_calendar(tx, id_, person, admin=""):
    times = dict.fromkeys(("added_at", "read_at", "until"), NOW)
    facts = {"person": person, "admin": admin, "source": "caldav", "name": "", "reading": "{}"}
    tx.put(CalendarRow(workspace=tx.workspace, id=id_, **facts, **times))


def fill(tx):
    """With the same ids in any workspace, as when Enterprise Grid shares its people."""
    meetings.save(tx, sample_meeting())
    people.save_profiles(tx, [people.Profile("ana"), people.Profile("ben")], NOW)
    people.add_room(tx, "attic", "Attic", "UTC")
    add_calendar(tx, "hers", "ana")
    add_calendar(tx, "attics", "attic", admin="ana")
    messages.change(tx, "m000", "sent:ana", channel="D1", ts="1", error="no", response_url="url")
    messages.change(tx, "m000", "unsent", error="no")
    inbox.add_click(tx, "m000", '{"user":"ana"}')
    inbox.save_draft(tx, "hers", "ana", "{}", NOW)
    inbox.save_draft(tx, "his", "ben", f'["ana","{tx.workspace}"]', NOW)
    inbox.is_new(tx, "event", NOW)
    queue.add(tx, [Job("home:ana", "home", "slack", NOW, method="views.publish")])
    queue.add(tx, [Job("refresh", "refresh", "slow", NOW, "hers")])
    tx.last_step(tx)
    tx.jobs.clear()


def rows_of(tx):
    tables = SQLModel.metadata.tables.values()
    return [tx.run(table.select().filter_by(workspace=tx.workspace)).all() for table in tables]


@pytest.fixture
def ours(db):
    with db.write() as tx:
        fill(tx)
        yield tx


@pytest.fixture
def theirs(ours):
    return Transaction(ours.connection, "T2")


def test_a_workspace_reads_nothing_of_anothers(ours, theirs):
    for read, *arguments in [
        (meetings.load, "m000"),
        (meetings.host_of, "m000"),
        (meetings.version_of, "m000"),
        (meetings.ids_with, "host", NOW),
        (meetings.ids_with, "ana", NOW),
        (meetings.count_open, "host"),
        (meetings.holds_on, ["ana"], NOW, None),
        (meetings.open_to, "ana", NOW),
        (lambda tx: not meetings.prepare(tx, sample_meeting()).rows.changed,),
        (people.load, ["ana"]),
        (people.rooms,),
        (calendars.of, "ana"),
        (calendars.on_caldav, ["ana"]),
        (calendars.availability, ["ana"], None),
        (calendar_events.owners, ["ana"], ["caldav"]),
        (messages.key_of, "m000", "D1", "1"),
        (messages.undelivered, "m000"),
        (messages.unedited, ["no"]),
        (inbox.clicks, "m000"),
        (inbox.load_draft, "hers", "ana"),
        (queue.next_due,),
        (lambda tx: queue.backlog(tx, NOW)[0],),
        (queue.claim, "slack", NOW),
    ]:
        assert not read(theirs, *arguments), read
        assert read(ours, *arguments), read


def test_a_workspace_changes_nothing_of_anothers(ours, theirs):
    before, without_ben = rows_of(ours), sample_meeting()
    without_ben.groups = [Group(["ana"])]
    fill(theirs)
    for change, *arguments in [
        (meetings.save, without_ben),
        (partial(people.change, is_admin=True), "ana"),
        (people.note_first_meeting, ["ana"], "m000"),
        (partial(calendars.change, error="gone"), "hers"),
        (messages.spend_response_url, messages.load(theirs, "m000", "sent:ana"), "url"),
        (inbox.change_click, '{"user":"ana"}', '{"user":"ana","vetted":true}'),
        (queue.spread, "views.publish", 0, LATER, DAY),
        (inbox.remove_draft, "hers", "ana"),
        (forgetting.erase, "ana", NOW),
        (forgetting.purge, LATER, DAY),
    ]:
        own = rows_of(theirs)
        change(theirs, *arguments)
        assert rows_of(theirs) != own, change
        assert rows_of(ours) == before, change


def test_what_happens_in_one_workspace_sets_nothing_off_in_another(ours, theirs):
    office, before = Office(), meetings.version_of(ours, "m000")
    ended = invite(office, all_of("ana"), at=[T1])
    answer(office, ended, ana="y")
    for state in (sample_meeting(), ended):
        meetings.save(theirs, state)
    assert invitees.versions(ours, ["ana"], NOW) == {"m000": before}
    assert forgetting.purge(ours, LATER, timedelta()) == 0

    queue.pause(theirs, "views.publish", LATER)
    queue.claim(ours, "slow", NOW)
    assert queue.next_due(ours) == NOW
    assert queue.claim(ours, "slack", NOW)

    forgetting.erase(Transaction(ours.connection, "T3"), "ana", NOW)
    assert meetings.load(Transaction(ours.connection, "T3"), "m000") is None


def test_only_its_owner_lists_or_removes_a_calendar_or_a_draft(ours):
    before = rows_of(ours)
    assert not calendars.of(ours, "ben")
    assert not inbox.load_draft(ours, "hers", "ben")
    calendars.remove(ours, "ben", "hers")
    inbox.remove_draft(ours, "hers", "ben")
    assert rows_of(ours) == before


def test_erasure_deletes_a_persons_clicks_jobs_and_drafts_and_nobody_elses(ours):
    inbox.add_click(ours, "m000", '{"user":"ben"}')
    for person in ("ana", "ben"):
        queue.add(ours, [Job(f"{person}s", "reply", "slack", NOW, f'{{"user":"{person}"}}')])
    ours.last_step(ours)
    ours.jobs.clear()

    stand_in = forgetting.erase(ours, "ana", NOW)
    ours.last_step(ours)
    left = dict(zip(SQLModel.metadata.tables, rows_of(ours), strict=True))
    assert [row.payload for row in left["click"]] == ['{"user":"ben"}']
    assert [row.key for row in left["job"]] == ["bens"]
    assert [row.id for row in left["draft"]] == ["his"]
    assert [(row.id, row.admin) for row in left["calendar"]] == [("attics", stand_in)]
