"""Where the everyday rules meet series, later rounds and private meetings."""

import pytest

from tests.databases import sqlite_only

pytestmark = sqlite_only


def test_a_time_added_to_a_ballot_that_is_waiting_follows_it(office):
    sam = office.slack.add_user("sam", "America/Los_Angeles")  # where it is 01:00
    office.types("Sync with @ana @sam next week")
    office.click(office.ana, office.ballot(office.ana), "None work")
    office.manage("Add a time")
    assert not office.submits(office.pm, {"Day": "2027-02-03", "Time": "19:00"})
    assert office.dms(office.ana, "was added")
    assert len(office.dms(sam)) == 1
    office.wait(hours=8)
    _, ballot, added = office.dms(sam)
    assert "Wed 3 Feb, 10:00" in ballot.text
    assert "Please answer it on the invite above" in added.text


@pytest.mark.parametrize(("clause", "buttons"), [("", {"Drop out"}), ("without me", set())])
def test_a_result_in_the_hosts_dm_offers_only_what_the_host_can_do(office, clause, buttons):
    office.types(f"Pay with @ana, optional @ben at Feb 3 10:00 private {clause}")
    office.all_accept(office.ana)
    [result] = office.dms(office.pm, "Attending")
    assert {"Join", "Drop out"}.intersection(result.buttons) == buttons
    if buttons:
        office.click(office.pm, result, "Drop out")
        [result] = office.dms(office.pm, "Attending")
        assert {"Join", "Drop out"}.intersection(result.buttons) == {"Join"}


def test_the_card_does_not_number_the_only_group(office):
    office.types("Sync with @ana next week")
    assert "0 yes · needs 2 more" in office.card().text
    office.answers(office.pm, "Accept")
    assert "1 yes · needs 1 more" in office.card().text
    assert "Group" not in office.card().text


def test_only_the_latest_notice_of_a_lost_quorum_stands_and_it_names_who_is_missed(office):
    ana, ben, chi = office.team[1:]
    office.books("Sync with @ana @ben, optional @chi at Feb 3 10:00", chi, ana, ben)
    for person in (chi, ana, ben):
        office.click(person, office.notice(), "Drop out")
    [notice] = [dm for dm in office.dms(office.pm) if "Reschedule" in dm.buttons]
    assert "Nobody has stepped in since @ana @ben dropped out" in notice.text
    assert notice.text == office.last_dm(office.pm).text


def test_app_home_counts_the_dates_that_its_reader_attends(office):
    office.books("Sync with @ana at Feb 3 10:00 every week 4 times")
    office.click(office.ana, office.notice(), "Drop out")
    office.click(office.ana, office.private(office.ana), "This date")
    assert "Wed 10 Feb, 10:00-10:30 · a series, 3 dates to come" in office.home(office.ana).text
    assert "Wed 3 Feb, 10:00-10:30 · a series, 4 dates to come" in office.home(office.pm).text


@pytest.mark.parametrize("label", ["Add it", "Decline", None])
def test_nobody_is_asked_about_an_unwanted_slot_while_a_suggestion_is_open(office, label):
    office.types("Sync with @ana next week")
    office.click(office.ana, office.ballot(office.ana), "Suggest a time")
    assert not office.submits(office.ana, {"Day": "2027-02-03", "Time": "10:00"})
    office.wait(minutes=5)
    assert not office.questions(office.pm)
    if label:
        office.click(office.pm, office.last_dm(office.pm), label)
    office.wait(minutes=2, hours=0 if label else 4)
    assert bool(office.notice()) == (label == "Add it")
    assert bool(office.questions(office.pm)) == (label != "Add it")


def test_someone_added_or_removed_after_the_award_is_told_each_time(office):
    ben = office.ben
    office.books("Sync with @ana at Feb 3 10:00")

    def edit(field):
        office.manage("Edit")
        assert not office.submits(office.pm, {field: [ben]})
        return office.slack.dms(ben)[-1].text

    assert "You are invited. You are not down as attending until you press Join" in edit("Add")
    for _ in range(2):
        office.click(ben, office.dms(ben, "until you press Join")[0], "Join")
        assert "You are no longer invited" in edit("Remove")
        assert "You are invited again. It is booked for Wed 3 Feb, 10:00" in edit("Add")


@pytest.mark.parametrize("is_off", [False, True])
@pytest.mark.slow
def test_an_edit_reaches_the_later_dates_of_a_rotating_series(office, is_off):
    pm, ana, ben, chi = office.team
    office.types("Sync with @ana @ben every week 3 times rotating next week")
    office.all_accept(pm, ana, ben)
    office.wait(days=6, hours=23)  # the first date is half an hour away, and the second is open
    office.manage("Edit")
    assert not office.submits(pm, {"Place or link": "Attic"})
    if is_off:
        office.click(pm, office.card(), "Cancel this date")
    office.click(pm, office.posts()[0], "Manage")
    office.click(pm, office.slack.modal(pm), "Edit")
    assert not office.submits(pm, {"Title": "Weekly", "Add": [chi], "Remove": [ben]})
    assert len(office.dms(pm, "Saved")) == 2
    assert office.card().text.startswith("Weekly\n30 min · date 2 of 3")
    assert bool(office.dms(chi, "date 2 of 3")) != is_off
    office.wait(days=7)
    assert office.card().text.startswith("Weekly\n30 min · date 3 of 3")
    assert "Where: Attic" in office.dms(chi, "date 3 of 3")[0].text
    assert not office.dms(ben, "date 3 of 3")


def test_a_night_time_that_is_named_later_is_flagged(office):
    sam = office.slack.add_user("sam", "America/Los_Angeles")
    office.books("Sync with @sam at Feb 3 18:00", sam)
    office.click(office.pm, office.card(), "Reschedule")
    assert not office.submits(office.pm, {"From": "2027-02-04", "Time": "11:00"})
    assert "night for Sam" in office.private(office.pm).text


def test_someone_added_during_a_move_can_join_when_the_old_time_is_kept(office):
    office.books()
    office.click(office.pm, office.card(), "Reschedule")
    assert not office.submits(office.pm, {"From": "2027-02-04"})
    office.manage("Change invitees")
    assert not office.submits(office.pm, {"Add": [office.ben]})
    office.click(office.pm, office.card(), "Keep the old time")
    assert "Join" not in office.last_dm(office.ana).buttons
    office.click(office.ben, office.last_dm(office.ben), "Join")
    assert office.dms(office.ben, "You are attending")


def test_a_room_is_only_a_place_until_the_workspace_has_rooms(office):
    office.books("Retro with @ana in Room 12 at Feb 3 10:00")
    assert "LOCATION:Room 12" in office.ics()
    office.types("rooms add Blue", office.admin)
    assert "There is no room" in office.types("Retro with @ana in Room 12").text
