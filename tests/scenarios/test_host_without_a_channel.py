"""A private meeting's notices go to its host's DM, where they are the host's only result."""

import pytest


@pytest.fixture
def database_url(sqlite_url):
    return sqlite_url


def test_a_host_who_takes_themselves_off_is_not_left_with_a_booking_that_is_cancelled(office):
    office.types("Sync with @ana @ben at Feb 3 10:00, private")
    office.all_accept(office.ana, office.ben)
    [card] = [dm for dm in office.dms(office.pm) if "Manage" in dm.buttons]
    office.click(office.pm, card, "Manage")
    office.click(office.pm, office.slack.modal(office.pm), "Edit")
    assert not office.submits(office.pm, {"remove": [office.pm]})

    office.click(office.pm, card, "Cancel meeting")
    office.wait(seconds=5)

    assert office.dms(office.pm, "Cancelled")
    assert not office.dms(office.pm, "Booked for")
