"""An office whose company has connected a suite. Each test runs once for each of the two."""

from contextlib import ExitStack

import pytest

from bot.sandbox.suites import GoogleSuite, MicrosoftSuite
from tests.sandbox import conformance
from tests.scenarios.office import MONDAY


@pytest.fixture
def database_url(request, sqlite_url):
    is_marked = request.node.get_closest_marker("postgresql")
    return request.getfixturevalue("postgresql_url") if is_marked else sqlite_url


@pytest.fixture(params=[GoogleSuite, MicrosoftSuite], ids=["google", "microsoft"])
def kind(request):
    return request.param


@pytest.fixture
def open_company(kind, open_office):
    """Whatever a test is about, the suite refuses nothing as invalid, and its schema holds."""
    offices = []
    with ExitStack() as stack:
        suite = stack.enter_context(kind(lambda: offices[0].now if offices else MONDAY))

        def start(**settings):
            offices.append(office := open_office(**suite.environment, **settings))
            office.suite = suite
            for user in office.team:
                suite.add_person(user.email, "Europe/Berlin")
            return office

        yield start
    assert not [call.violation for call in suite.violations]
    conformance.check(suite)


@pytest.fixture
def office(open_company):
    return open_company()


@pytest.fixture
def agents(open_company):
    """An office in which calendars answer for everyone."""
    return open_company(CONVENER_ANSWER_BY_DEFAULT="true")
