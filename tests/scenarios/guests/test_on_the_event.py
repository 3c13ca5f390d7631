"""A guest who is on the event in the host's calendar."""

import pytest

from bot.sandbox.suites import GoogleSuite
from tests.scenarios.guests.kit import JO, last, replies, text
from tests.scenarios.office import MONDAY
from tests.scenarios.suites.kit import at, poll, the_event


@pytest.fixture
def office(open_post_office):
    with GoogleSuite(lambda: MONDAY) as suite:
        office = open_post_office(**suite.environment)
        office.suite = suite
        for user in office.team:
            suite.add_person(user.email, "Europe/Berlin")
        office.types(f"Sync with @ana {JO} weekly 3 times at Feb 3 10:00")
        replies(office, "1 yes")
        office.all_accept(office.ana)
        yield office


def test_a_new_length_is_not_mailed_as_a_move(office):
    office.suite.move(the_event(office), at(3), at(3, 11))
    poll(office)
    assert last(office)["Subject"].startswith("Sync is now 1 h long")
    assert "moved" not in text(last(office))


def test_a_removed_guest_comes_off_the_date_that_they_had_declined_too(office):
    event = the_event(office)
    office.suite.respond(JO, event, "declined", at(10))
    poll(office)
    office.manage("Edit")
    assert not office.submits(office.pm, {"Remove guests": [JO], "Title": "Layoffs"})
    assert event.title == "Layoffs" and not event.involves(JO)
    assert not [m for m in office.suite.mails if JO in m.to and "Layoffs" in repr(m.call.body)]
