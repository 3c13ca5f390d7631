"""A guest's own zone stands, and a host's guess holds only in that host's meetings."""

from storage.guests import guest_id
from tests.scenarios.guest_page.visitor import Visitor

JO = "jo@example.org"


def invites(office, host, title, zone=""):
    read_back = office.types(f"{title} with {JO} {zone} at Feb 3 10:00", host)
    [meeting] = [each for each in office.stored() if each.title == title]
    return Visitor(office, guest_id(JO), meeting.id), read_back.text


def hour_on(page):
    return page.opens().text.partition("Wed 3 Feb ")[2][:5]


def test_one_hosts_guess_does_not_reach_another_hosts_meeting(office):
    one, _ = invites(office, office.pm, "Alpha", "(Lisbon)")
    two, _ = invites(office, office.ana, "Beta", "(Tokyo)")
    three, _ = invites(office, office.ben, "Gamma")
    again, _ = invites(office, office.pm, "Delta")
    assert list(map(hour_on, (one, two, three, again))) == ["09:00", "18:00", "10:00", "09:00"]


def test_the_zone_that_a_guest_chose_stands_even_if_it_was_the_guess(office):
    one, _ = invites(office, office.pm, "Alpha", "(Lisbon)")
    one.presses("Save zone", zone="Europe/Lisbon")
    two, read_back = invites(office, office.ana, "Beta", "(Tokyo)")
    assert hour_on(one) == hour_on(two) == "09:00"
    assert "Lisbon" in read_back and "Tokyo" not in read_back
