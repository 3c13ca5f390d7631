"""Suggest a time, when the named one is refused."""

import pytest

from tests.databases import sqlite_only

THURSDAY = {"Day": "2027-02-04", "Time": "14:00"}


@sqlite_only
@pytest.mark.parametrize("order", ["suggest refuse", "refuse suggest", "open refuse send"])
def test_the_host_can_add_a_suggestion_in_any_order_of_clicks(office, order):
    ana = office.ana
    office.types("Sync with @ana @ben at Feb 3 10:00")
    for step in order.split():
        if step == "refuse":
            office.click(office.ben, office.ballot(office.ben), "None work")
        if step in ("suggest", "open"):
            office.click(ana, office.slack.dms(ana)[0], "Suggest a time")
        if step in ("suggest", "send"):
            assert not office.submits(ana, THURSDAY)
    assert "Another was suggested" in office.card().text
    [suggestion] = office.dms(office.pm, "I wait for your answer until Wed 27 Jan, 10:00")
    office.click(office.pm, suggestion, "Add it")
    office.answers(office.ben, None, "Accept")
    assert "Thu 4 Feb, 14:00" in office.notice().text


@sqlite_only
def test_only_its_author_hears_that_a_suggestion_after_the_failure_came_to_nothing(office):
    ana = office.ana
    office.types("Sync with @ana @ben at Feb 3 10:00")
    office.click(ana, office.ballot(ana), "None work")
    office.click(ana, office.slack.dms(ana)[0], "Suggest a time")
    assert not office.submits(ana, THURSDAY)
    before = [len(office.dms(person)) for person in (office.pm, office.ben)]
    office.wait(days=3)
    assert "No time was found" in office.card().text
    assert "did not take up Thu 4 Feb, 14:00" in office.last_dm(ana).text
    assert [len(office.dms(person)) for person in (office.pm, office.ben)] == before
    buttons = [label for dm in office.dms(office.pm) for label in dm.buttons]
    assert buttons == ["Try other times", "Book it anyway"]


@sqlite_only
def test_a_move_that_was_refused_whole_takes_suggestions_until_the_meeting_is_over(office):
    ana = office.ana
    office.books()
    office.click(office.pm, office.card(), "Reschedule")
    assert not office.submits(office.pm, {"From": "2027-02-05", "Time": "11:00"})
    office.click(ana, office.ballot(ana), "None work")
    [ballot] = office.dms(ana, "11:00-11:30: Refuse")
    office.click(ana, ballot, "Suggest a time")
    assert not office.submits(ana, THURSDAY)
    assert "Add it" in office.last_dm(office.pm).buttons
    office.wait(days=10)
    assert not any(dm.buttons for dm in office.dms(ana))
