from contextlib import ExitStack

import pytest

from tests.mail_servers import mail_servers
from tests.scenarios.office import MONDAY


@pytest.fixture
def database_url(request, sqlite_url):
    is_marked = request.node.get_closest_marker("postgresql")
    return request.getfixturevalue("postgresql_url") if is_marked else sqlite_url


@pytest.fixture
def open_post_office(open_office):
    """An office with real mail servers. Tests fetch the mail themselves, so polling is rare."""
    offices = []
    with ExitStack() as stack:

        def start(oauth=False, **settings):
            clock = lambda: offices[0].now if offices else MONDAY  # noqa: E731
            mail = stack.enter_context(mail_servers(clock=clock, oauth=oauth))
            settings = {"CONVENER_MAIL_POLL_SECONDS": "3600"} | mail.environment | settings
            offices.append(office := open_office(**settings))
            office.mail = mail
            return office

        yield start


@pytest.fixture
def office(open_post_office):
    return open_post_office()
