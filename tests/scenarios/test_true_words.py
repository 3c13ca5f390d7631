"""Counts, dates and pointers in messages, where they could be untrue or said twice."""

from datetime import date, time

from tests.databases import sqlite_only

pytestmark = sqlite_only


def test_a_cancelled_date_is_counted_nowhere(office):
    office.books("Sync with @ana at Feb 3 10:00 every week 3 times")
    office.click(office.pm, office.types("cancel the sync on Feb 10"), "Cancel this date")
    office.wait(seconds=5)
    [notice] = (post for post in office.posts() if "Attending" in post.text)
    for message in (office.card(), notice, *office.dms(office.ana, "Booked for")):
        assert "2 times" in message.text


def test_todays_weekday_also_finds_the_next_one(office):
    office.books("Sync with @ana at Feb 1 09:00 every week 3 times")  # today is Monday 25 January
    for line in ("cancel Monday's sync", "reschedule the sync on Monday"):
        assert "Mon 1 Feb, 09:00-09:30, one date" in office.types(line).text
    assert "None of your meetings" in office.types("cancel today's sync").text


def test_a_suggestion_alone_is_not_counted_as_an_answer(office):
    office.types("Sync with @ana @ben at Feb 3 10:00")
    office.click(office.ana, office.ballot(office.ana), "Suggest a time")
    assert not office.submits(office.ana, {"day": date(2027, 2, 4), "times": time(11)})
    office.wait(seconds=5)
    assert "1 of 3 have answered, and 1 suggested a time" in office.card().text


def test_joining_in_the_dm_does_not_point_to_that_dm(office):
    office.books("Sync with @ana, optional @ben at Feb 3 10:00", office.ana)
    office.wait(days=1)
    office.click(office.ben, office.dms(office.ben, "Booked for")[-1], "Join")
    [said] = office.dms(office.ben, "You have joined")
    assert "in your DM" not in said.text


def test_the_host_is_told_which_group_lacks_someone(office):
    office.books("Sync with @ana at Feb 3 10:00")
    office.click(office.ana, office.dms(office.ana, "Booked for")[-1], "Drop out")
    office.wait(seconds=5)
    assert office.dms(office.pm, "Needs @ana, who cannot come.")


def test_someone_removed_from_a_rotating_series_is_told_of_which_date(office):
    office.types("Sync with @ana @ben this week every week 3 times rotating")
    for _ in range(2):
        office.all_accept(office.pm, office.ana, office.ben)
    office.click(office.pm, office.posts()[0], "Manage")
    office.click(office.pm, office.slack.modal(office.pm), "Edit")
    assert not office.submits(office.pm, {"Remove": [office.ben]})
    office.wait(seconds=5)
    told = [each.text for each in office.dms(office.ben, "no longer invited to its date on")]
    assert len(told) == len(set(told)) == 2
