import pytest

from tests.scenarios.guest_page.visitor import PUBLIC_URL, Visitor, guest, invite


@pytest.fixture
def office(open_office):
    return open_office(CONVENER_PUBLIC_URL=PUBLIC_URL)


@pytest.fixture
def jo(office):
    """The one guest of a meeting with two times on offer."""
    person = guest(office, "jo@example.org")
    invite(office, person, place="https://call.example.org/1", agenda="Scope")
    return Visitor(office, person)
