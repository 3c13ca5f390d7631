"""Who is invited, where the card goes, and what is refused before anyone is."""

import pytest

from tests.databases import sqlite_only

pytestmark = sqlite_only


def test_user_groups_and_channels_leave_out_bots_and_the_deactivated(office):
    slack = office.slack
    robot, gone = slack.add_user("robot", is_bot=True), slack.add_user("gone", deleted=True)
    slack.add_user_group("platform", [office.ana, gone])
    slack.add_channel("ops", [office.ana, office.ben, robot])
    reply = office.types("Sync with @platform, any of #ops next week")
    assert "Inviting 3 people" in reply.text
    assert "Left out, as bots or deactivated accounts: @gone @robot" in reply.text
    assert len(office.dms(office.ana)) == 1, "in two groups, with one ballot"
    assert not office.dms(robot)


def test_a_large_audience_is_previewed_and_sent_once(office):
    _, people = office.crowd(26)
    preview = office.types("All hands with half of #crowd next week")
    assert preview.buttons == ["Send", "Edit", "Discard"]
    assert not office.dms(people[0])
    for _ in range(2):
        office.click(office.pm, preview, "Send")
    assert all(len(office.dms(person)) == 1 for person in people)
    assert len(office.posts()) == 1


def test_a_discarded_preview_invites_nobody(office):
    _, people = office.crowd(26)
    preview = office.types("All hands with half of #crowd")
    office.click(office.pm, preview, "Discard")
    office.click(office.pm, preview, "Send")
    assert not office.posts()
    assert not office.dms(people[0])


def test_a_crowd_with_no_quorum_is_warned_of_and_half_is_one_click(office):
    _, people = office.crowd(13)
    preview = office.types("Retro with #crowd")
    assert "everyone in #crowd has to accept" in preview.text
    office.click(office.pm, preview, "Half is enough")
    assert "one of 13, of whom 7 are needed" in office.ballot(people[0]).text


def test_a_command_in_a_dm_between_people_puts_the_card_in_the_hosts_dm(office):
    between = office.slack.dm_between(office.pm, office.ana)
    reply = office.types("Sync with @ana at Feb 3 10:00", channel=between)
    assert "Updates go to your DM" in reply.text
    office.all_accept(office.ana)
    assert "/invite" in office.dms(office.pm, "Attending")[0].text
    assert len(office.files(office.slack.dm(office.pm))) == 1
    assert len(office.files(office.slack.dm(office.ana))) == 1


def test_in_a_private_channel_without_the_bot_the_card_goes_to_the_host(office):
    secret = office.slack.add_channel("secret", office.team, private=True)
    office.types("Sync with @ana", channel=secret)
    assert "Decide now" in office.dms(office.pm, "/invite")[0].buttons


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("Sync with @ana on 3/4", "3/4"),
        ("Sync with @ana soonish", "soonish"),
        ("Sync with @ana at 2027-01-04 10:00", "in the past"),
        ("Sync with @ana at Feb 3 10:00 America/Pacific", "America/Pacific"),
        ("Sync with @ana at 2027-03-28 02:30", "does not exist"),
        ("Sync with 3 of @ana @ben", "3"),
        ("Sync with #secret", "I cannot read who is in that channel"),
        ("Sync with @ana room Attic", "no room"),
    ],
)
def test_what_is_unclear_or_impossible_is_named_privately_and_kept(office, text, named):
    office.slack.add_channel("secret", office.team, private=True)
    reply = office.types(text)
    problem, typed = reply.text.split("You typed:")
    assert named in problem
    assert typed.startswith(" /schedule Sync with")
    assert not office.posts()
    assert not office.dms(office.ana)


def test_a_pasted_command_is_read_as_the_clean_one(office):
    reply = office.types("“Lunch with legal”\u00a0with\u00a0@ana\u00a0for\u00a01h")
    assert reply.text.startswith("Lunch with legal\n")
    assert "Length: 1 h" in reply.text


def test_someone_with_no_zone_is_not_silently_put_in_utc(office):
    nomad = office.slack.add_user("nomad")
    assert "no time zone for @nomad" in office.types("Sync with @nomad").text
    assert "no time zone for you, so I used the host's" in office.ballot(nomad).text
    office.slack.invite(office.channel, nomad)
    assert "I do not know your time zone" in office.types("Sync with @ana", nomad).text


def test_the_command_can_have_another_name(open_office):
    office = open_office(CONVENER_COMMAND="/meet")
    for text in ("help", "hours blue", "Sync with @ana soonish", "hours"):
        reply = office.types(text)
        assert "/meet" in reply.text
        assert "/schedule" not in reply.text


def test_people_join_an_open_meeting_from_its_card(office):
    office.types("Ask me anything with @ana, 2 of anyone at Feb 3 10:00")
    office.all_accept(office.ana)
    for person in (office.ben, office.outsider):
        office.click(person, office.card(), "Join")
        office.all_accept(person)
    assert "2 joined, 2 needed" in office.card().text
    assert office.notice() is None, "it stays open until its deadline"

    office.wait(days=3)
    office.click(office.chi, office.card(), "Join")
    assert "Attending: @pm @ana @ben @outsider @chi" in office.notice().text
    assert office.files(office.slack.dm(office.chi))
