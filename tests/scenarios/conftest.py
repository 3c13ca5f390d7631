import logging
from contextlib import ExitStack
from functools import cache

import pytest

from storage.database import connect
from tests.scenarios.office import Office

_engine_for = cache(connect)


@pytest.fixture(autouse=True)
def one_engine(monkeypatch):
    """Or each scenario would spend a sixth of its time compiling the same SQL again."""
    monkeypatch.setattr("bot.app.connect", _engine_for)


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
