import logging
from contextlib import ExitStack

import pytest

from tests.scenarios.office import Office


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
    faults = [record for record in caplog.get_records("call") if record.levelno >= logging.ERROR]
    assert not faults


@pytest.fixture
def office(open_office):
    return open_office()
