"""Large meetings. Their size tests Slack's limits and not the database, so one kind is enough."""

import pytest

from tests.databases import sqlite_only

pytestmark = sqlite_only


@pytest.mark.slow
def test_300_answers_are_all_kept_and_no_message_outgrows_its_limits(office):
    _, people = office.crowd(300)
    for person in people:
        office.slack.invite(office.channel, person)
    office.click(office.pm, office.types("All hands with all of #crowd at Feb 3 10:00"), "Send")
    assert "No answer: @crowd0" in office.manage().text
    for person in people:
        office.slack.click(person, office.ballot(person), "Accept")
    office.work()
    assert "301 attending" in office.card().text
    assert office.ics().count("ATTENDEE") == 301


@pytest.mark.slow
def test_under_slacks_tiers_an_announce_to_1000_does_not_hold_up_a_meeting_of_five(office):
    _, people = office.crowd(1000)
    office.slack.faults.enforce_rate_limits()
    office.click(office.pm, office.types("All hands with half of #crowd next week"), "Send")
    office.types("Small with @ben @chi @outsider @admin at Jan 28 10:00", office.ana)
    office.wait(seconds=70)  # the first minute's allowance was spent before Slack objected
    office.all_accept(office.ben, office.chi, office.outsider, office.admin, title="Small")
    office.wait(seconds=2)
    assert "Attending" in office.notice("Small").text
    assert office.dms(office.admin, "You are attending")
    assert not office.dms(people[-1]), "the large one is still going out"


@pytest.mark.parametrize(("size", "said"), [(2000, "would invite 2,001"), (2001, "at most 2,000")])
def test_a_meeting_has_at_most_2000_invitees(office, size, said):
    office.crowd(size)
    assert said in office.types("All hands with half of #crowd").text


def test_a_host_has_at_most_50_open_meetings(office):
    office.store_meetings(49, "Sync", office.pm, [office.ana])
    assert "Inviting" in office.types("The fiftieth with @ana").text
    assert "already host 50" in office.types("One more with @ana").text


def test_the_largest_request_fits_in_every_message(office):
    groups = ", ".join(["any of @ana @ben"] * 20)
    times = " or ".join(f"Feb {day} 10:00" for day in range(1, 20, 2))
    reply = office.types(f'"{"&" * 200}" with {groups} at {times} for 24h every week 52 times')
    assert "Inviting 3 people" in reply.text
    assert office.ballot(office.ana).buttons.count("Accept") == 10
    assert "Group 20" in office.manage().text
    office.click(office.ana, office.ballot(office.ana), "None work")
    office.click(office.ben, office.ballot(office.ben), "None work")
    assert "nearest miss" in office.last_dm(office.pm).text
