from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import text
from sqlmodel import SQLModel

from bot import jobs
from bot.jobs import Kind, Lane
from core.errors import UserError
from storage import queue, tables
from storage.database import Database, connect
from storage.migrations import is_current, migrate

NOW = datetime(2027, 1, 25, tzinfo=UTC)


@pytest.mark.parametrize("steps", [["head"], ["0001", "head"]], ids=["new", "upgraded"])
def test_a_new_database_and_an_upgraded_one_have_exactly_the_tables(database_url, steps):
    engine = connect(database_url)
    for revision in steps:
        migrate(engine, revision)
    with engine.connect() as connection:
        context = MigrationContext.configure(connection, opts={"compare_server_default": True})
        assert compare_metadata(context, SQLModel.metadata) == [] and is_current(connection)
    engine.dispose()


def test_every_row_carries_its_workspace():
    assert all("workspace" in table.c for table in tables.MeetingRow.metadata.tables.values())


def test_several_that_start_together_migrate_once(database_url):
    engines = [connect(database_url) for _ in range(4)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(migrate, engines))
    with engines[0].connect() as connection:
        assert len(connection.execute(text("SELECT * FROM alembic_version")).all()) == 1
    for engine in engines:
        engine.dispose()


def test_a_database_from_a_newer_release_is_left_alone(db):
    with db.write() as tx:
        tx.run(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(UserError, match="newer Convener"):
        migrate(db.engine)


@pytest.mark.parametrize("url", ["mysql://host/name", "sqlite://", "convener.db", ""])
def test_a_database_that_cannot_be_used_is_refused_with_an_example(url):
    with pytest.raises(UserError, match=r"sqlite:///convener\.db"):
        connect(url)


def test_the_upgrade_has_events_in_rooms_calendars_written_again(database_url):
    engine = connect(database_url)
    migrate(engine, "0002")
    with engine.begin() as connection:
        rows = [{"key": key, "no": False} for key in ("event:0:room-ab", "event:0:U1", "card:0:")]
        columns = "workspace, meeting, key, in_doubt, redirected"
        connection.execute(
            text(f"INSERT INTO message ({columns}) VALUES ('T', 'm1', :key, :no, :no)"), rows
        )
    migrate(engine)
    with Database(engine, "T").write() as tx:
        job = queue.claim(tx, Lane.SLOW, NOW).job
        assert job == jobs.job_for(Kind.WRITE_BACK, job.due_at, "room-ab", "m1")
        assert queue.claim(tx, Lane.SLOW, NOW) is None
    engine.dispose()
