"""Where the everyday rules meet series, later rounds and private meetings."""

import pytest


@pytest.fixture
def database_url(sqlite_url):
    return sqlite_url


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
