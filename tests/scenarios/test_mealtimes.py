"""A lunch stays at lunchtime, however it was asked for and whenever it is looked for again."""

from datetime import date

import pytest

from core.zones import local
from tests.databases import sqlite_only

pytestmark = sqlite_only


def hours(office):
    [meeting] = office.stored()
    return {local(slot.start, meeting.zone).hour for slot in meeting.live_slots}


def test_the_read_back_says_so_and_a_later_round_keeps_to_it(office):
    reply = office.types("Lunch with @ana next week").text
    assert "only 12:00-14:00" in reply
    assert "The hours are those of lunch" in reply
    assert hours(office) == {12, 13}
    office.click(office.ana, office.ballot(office.ana), "None work")
    assert hours(office) == {12, 13}


@pytest.mark.parametrize(("time", "keeps"), [("12:30", True), ("16:00", False)])
def test_a_reschedule_keeps_a_named_lunch_at_lunchtime(office, time, keeps):
    office.books(f"Lunch with @ana Feb 3 {time}")
    office.click(office.pm, office.card(), "Reschedule")
    assert office.submits(office.pm) == {}
    assert (hours(office) == {12, 13}) is keeps


def test_the_form_goes_by_the_title_too(office):
    office.types("")
    values = {"Title": "Team dinner", "People": [office.ana], "From": date(2027, 2, 3)}
    assert office.submits(office.pm, values) == {}
    assert min(hours(office)) == 18
