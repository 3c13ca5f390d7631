"""A guest after a search that found no time, and in a series that they cannot always make."""

from core.meeting import Group
from core.series import Repeat, Unit
from tests.databases import sqlite_only
from tests.scenarios.guest_page.visitor import Visitor, guest, invite


@sqlite_only
def test_a_guest_who_refused_every_time_can_suggest_one(office, jo):
    jo.answers("refuse", "refuse")
    office.work()
    assert "No time was found" in jo.opens().text
    page = jo.presses("Suggest a time", date="2027-02-04", time="14:30")
    assert "The host has yet to answer" in page.text
    office.work()
    office.click(office.pm, office.last_dm(office.pm), "Add it")
    assert "Booked Thu 4 Feb 14:30" in jo.opens().text


@sqlite_only
def test_a_guest_leaves_any_one_date_and_comes_back_for_it(office):
    person = guest(office, "jo@example.org")
    invite(office, Group([person]), days=[8], repeat=Repeat(Unit.WEEK, count=4))
    jo = Visitor(office, person)
    jo.answers("accept")
    office.work()
    assert '<option value="2">Tue 16 Feb, 10:00-11:00' in jo.opens().html
    for number in "23":
        page = jo.presses("Drop that date", number=number)
    assert "except on Tue 16 Feb, Tue 23 Feb." in page.text
    assert "except on Tue 23 Feb." in jo.presses("Attend that date", number="2").text
    assert jo.presses("Drop that date", number="9").status == 409
