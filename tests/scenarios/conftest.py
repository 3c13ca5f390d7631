import logging
from contextlib import ExitStack, closing
from functools import cache
from tempfile import TemporaryDirectory

import pytest
from sqlalchemy import inspect

from storage.database import connect
from storage.migrations import migrate
from tests.scenarios.office import Office

_engine_for = cache(connect)


@pytest.fixture(autouse=True)
def quick_start(monkeypatch):
    """A third of a scenario's time would go on migrating and on compiling the same SQL again."""

    def migrate_from_a_copy(engine):
        if engine.dialect.name == "sqlite" and not inspect(engine).get_table_names():
            with closing(engine.raw_connection()) as connection:
                connection.executescript(_empty_database())
        else:
            migrate(engine)

    monkeypatch.setattr("bot.app.connect", _engine_for)
    monkeypatch.setattr("bot.app.migrate", migrate_from_a_copy)


@cache
def _empty_database():
    with TemporaryDirectory() as folder:
        migrate(engine := connect(f"sqlite:///{folder}/empty.db"))
        with closing(engine.raw_connection()) as connection:
            script = "\n".join(connection.iterdump())
        engine.dispose()
    return script


@pytest.fixture
def open_office(database_url, caplog):
    """Whatever a test is about, Slack refuses nothing as invalid and the bot logs no fault."""
    offices = []
    with ExitStack() as stack:

        def start(**settings):
            offices.append(stack.enter_context(Office(database_url, **settings)))
            return offices[-1]

        yield start
    for office in offices:
        office.check_all_that_was_shown()
    ours = (each for each in caplog.get_records("call") if not each.name.startswith("slack_sdk"))
    assert not [record.getMessage() for record in ours if record.levelno >= logging.ERROR]


@pytest.fixture
def office(open_office):
    return open_office()
