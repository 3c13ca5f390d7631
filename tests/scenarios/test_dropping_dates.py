"""Leaving dates of a series, and how Manage counts those who have left."""

from tests.databases import sqlite_only


@sqlite_only
def test_any_one_date_can_be_left_and_joined_again(office):
    ana, dm = office.ana, office.slack.dm(office.ana)
    office.books("Sync with @ana at Feb 3 10:00 every week 4 times")
    for date in ("Wed 17 Feb, 10:00-10:30", "Wed 24 Feb, 10:00-10:30"):
        office.click(ana, office.dms(ana, "You are attending")[0], "Drop out")
        office.click(ana, office.private(ana, dm), "Another date")
        assert not office.submits(ana, {"Date": date})
    [result] = office.dms(ana, "You are attending, except on Wed 17 Feb, Wed 24 Feb")
    assert "Wed 17 Feb: without @ana · too few" in office.manage().text
    office.click(ana, result, "Join one date")
    assert not office.submits(ana, {"Date": "Wed 17 Feb, 10:00-10:30"})
    assert office.dms(ana, "You are attending, except on Wed 24 Feb.")


@sqlite_only
def test_manage_and_its_file_count_those_who_attend_now(office):
    ana, ben, chi = office.team[1:]
    office.books("Sync with @ana @ben, optional @chi at Feb 3 10:00", ana, ben)
    office.click(ana, office.notice(), "Drop out")
    office.click(chi, office.notice(), "Join")
    assert (
        "Group 1: 1 of 2 needed · Group 2 (optional): 1 of 1\n"
        "Accept: @pm @ben @chi\nDropped out: @ana"
    ) in office.manage().text
    office.manage("Answers as CSV")
    [file] = office.files(office.slack.dm(office.pm))
    assert '"Ana","Group 1","both needed","Dropped out"' in file.content.decode()
    assert '"Chi","Group 2","optional","Accept"' in file.content.decode()
