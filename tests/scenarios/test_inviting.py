"""Getting guests into a meeting. With a public address, that needs no mail server."""

import pytest

from storage import people
from storage.guests import guest_id

JO, SAM = guest_id("jo@example.net"), guest_id("sam@example.net")


@pytest.fixture
def office(open_office):
    return open_office(CONVENER_PUBLIC_URL="http://127.0.0.1:1")


def groups(office):
    (meeting,) = office.stored()
    return [(group.count, group.members) for group in meeting.groups[1:]]


def zone_of(office, guest):
    with office.bot.ctx.db.read() as tx:
        hours = people.load_one(tx, guest).working_time
    return hours and hours.zone


def test_an_address_is_a_colleague_or_a_guest(office):
    read = office.types("Sync with Ana@example.org, 1 of jo@example.net (London) sam@example.net")
    assert groups(office) == [(None, [office.ana.id]), (1, [JO, SAM])]
    assert (zone_of(office, JO), office.stored()[0].zone) == ("Europe/London", "Europe/Berlin")
    assert "I assumed this time zone for sam@example.net" in read.text
    assert "links I will DM you" in read.text
