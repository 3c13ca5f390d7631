"""The common meeting: booked as soon as people agree, with nobody woken."""

import pytest

from tests.databases import sqlite_only

pytestmark = sqlite_only

SYNC = "Sync with @ana next week"


def test_two_who_pick_the_same_time_are_booked_a_minute_later(office):
    office.types(SYNC)
    for person in (office.pm, office.ana):
        office.answers(person, None, "Accept")
    assert "2 of 2 have answered" in office.card().text
    assert "waiting for" not in office.card().text
    office.wait(seconds=60)
    assert "Attending: @pm @ana" in office.notice().text
    assert "follows" not in office.dms(office.ana)[0].text


def test_the_time_for_finishing_a_ballot_is_a_setting(open_office):
    office = open_office(CONVENER_FINISH_SECONDS="0")
    office.types(SYNC)
    office.answers(office.ana, None, "Accept")
    assert office.questions(office.pm)


def test_a_host_with_nothing_to_answer_gets_no_ballot(office):
    assert "Please answer too" not in office.types("Named with @ana at Feb 3 10:00").text
    office.drops(office.pm, "a.ics", "BEGIN:VCALENDAR\nVERSION:2.0\nEND:VCALENDAR\n")
    assert "Please answer too" not in office.types(SYNC).text
    office.click(office.ana, office.ballot(office.ana, "Sync"), "Accept all")
    assert [dm.text.split()[0] for dm in office.dms(office.pm) if dm.text] == ["Calendar", "Sync"]
    assert "You are attending" in office.last_dm(office.pm).text


def test_what_the_bot_starts_waits_for_the_readers_morning(office):
    sam = office.slack.add_user("sam", "America/Los_Angeles")  # where it is 01:00
    office.types("Sync with @sam @ana next week")
    assert len(office.dms(sam)) == 1, "a first ballot goes out at once"
    office.click(office.ana, office.ballot(office.ana), "None work")
    office.click(office.ana, office.ballot(office.ana), "Accept all")
    office.click(office.pm, office.ballot(office.pm), "Accept all")
    office.click(office.pm, office.card(), "Decide now")
    office.wait(hours=7, minutes=59)
    assert len(office.dms(sam)) == 1
    office.wait(minutes=1)
    assert office.ballot(sam)
    assert office.questions(sam)


def test_a_question_does_not_wait_for_someone_who_is_up_or_for_a_slot_that_would_be_lost(office):
    sam = office.slack.add_user("sam", "America/Los_Angeles")
    office.types("Later with @sam at Feb 3 18:00")
    office.click(office.pm, office.card(), "Decide now")
    assert not office.questions(sam)
    office.answers(sam, "Doubtful")
    assert office.questions(sam)
    office.wait(hours=2)
    office.types("Today with @sam at Jan 25 17:30")
    office.click(office.pm, office.card("Today"), "Decide now")
    assert len(office.questions(sam)) == 2


def test_a_stall_and_a_failure_on_a_timer_wait_for_working_hours(office):
    sam = office.slack.add_user("sam", "America/Los_Angeles")
    office.types("Sync with @sam at Feb 10 18:00")
    office.wait(hours=22)  # it stalled at midnight in Berlin
    assert not office.dms(office.pm)
    office.wait(hours=1)
    assert "If nothing changes by Wed 27 Jan, 17:00" in office.last_dm(office.pm).text
    assert "you can answer until Wed 10 Feb, 08:45" in office.questions(sam)[0].text
    office.wait(hours=32, minutes=30)  # 08:30 in Los Angeles
    assert not office.dms(sam, "No time was found")
    assert not office.questions(sam), "it no longer promises that a late answer counts"
    office.wait(minutes=30)
    assert office.dms(sam, "No time was found")


def test_a_private_meeting_stays_in_dms(office):
    assert "The channel #design will see" in office.types("Sync with @ben").text
    before = len(office.slack.messages(office.channel))
    assert "stays in DMs" in office.types("Pay with @ana at Feb 3 10:00 private").text
    office.all_accept(office.ana)
    assert len(office.slack.messages(office.channel)) == before
    assert "cannot post" not in office.dms(office.pm, "Attending")[0].text
    assert office.files(office.slack.dm(office.ana))


def test_night_is_flagged_when_named_and_previewed_when_chosen(office):
    sam = office.slack.add_user("sam", "America/Los_Angeles")
    assert "10:00 (night for @sam)" in office.types("One with @sam at Feb 3 10:00").text
    preview = office.types("Three with @sam from Feb 3 9:00 to Feb 3 15:00")
    assert "Every time that I found is night for someone who is needed: @sam" in preview.text
    assert not office.dms(sam, "Three")
    office.click(office.pm, preview, "Send")
    assert office.dms(sam, "Three")
    assert "Inviting" in office.types("Four with optional @sam from Feb 3 9:00 to Feb 3 15:00").text


@pytest.mark.parametrize("booked", [False, True])
def test_a_change_of_wording_reaches_every_message_and_only_a_booked_place_is_news(office, booked):
    office.types("Sync with @ana, optional @ben at Feb 3 10:00")
    office.all_accept(office.ana if booked else office.ben)
    before = [len(office.dms(person)) for person in office.team[1:]]
    office.manage("Edit")
    assert list(office.submits(office.pm, {"Title": "x" * 201})) == ["Title"]
    assert not office.submits(office.pm, {"Title": "Q&A", "Place or link": "Attic"})
    if booked:
        before[0] += 1  # Ana attends, and has only the file
    assert [len(office.dms(person)) for person in office.team[1:]] == before
    assert office.card().text.startswith("Q&A\n")
    assert all(each.text.startswith("Q&A\n") for each in office.posts() + office.dms(office.ana))
    assert office.dms(office.ana, "Where: Attic")
    if booked:
        assert "SEQUENCE:1" in office.ics() and "SUMMARY:Q&A" in office.ics()


def test_invitees_are_changed_after_the_award(office):
    office.books("Sync with @ana @ben at Feb 3 10:00", office.ana, office.ben)
    office.manage("Edit")
    assert not office.submits(office.pm, {"Add": [office.chi], "Remove": [office.ben]})
    assert "no longer invited" in office.last_dm(office.ben).text
    assert not any(dm.buttons for dm in office.dms(office.ben))
    office.click(office.chi, office.last_dm(office.chi), "Join")
    assert "Attending: @pm @ana @chi" in office.notice().text


def test_in_a_series_drop_out_asks_which_dates_and_messages_follow_the_calendar(office):
    ana, dm = office.ana, office.slack.dm(office.ana)
    office.types("Sync with @ben, optional @ana at Feb 3 10:00 every week 3 times")
    office.all_accept(ana, office.ben)
    office.wait(days=10)
    assert "Booked for Wed 10 Feb, 10:00 Berlin · the next of 2 dates" in office.card().text
    assert "Wed 10 Feb, 10:00-10:30 · a series, 2 dates to come" in office.home(ana).text

    result = office.dms(ana, "You are attending")[0]
    office.click(ana, result, "Drop out")
    assert "@ana" in office.notice().text
    office.click(ana, office.private(ana, dm), "This date")
    [result] = office.dms(ana, "You are attending, except on Wed 10 Feb")
    assert not office.private(ana, dm).buttons
    office.click(ana, result, "Join")
    office.click(ana, result, "Drop out")
    office.click(ana, office.private(ana, dm), "All that remain")
    assert "@ana" not in office.notice().text

    office.wait(days=14)
    assert "Over" in office.card().text
    assert not any(each.buttons for each in office.posts() + office.dms(ana))


def test_a_ballot_offers_what_applies_and_uses_the_full_width(office):
    office.books("Other with @ana at Feb 4 10:00")
    office.types("Sync with 1 of @ana @ben at Feb 3 20:00 or Feb 4 10:00")
    assert "Accept all that fit" in office.ballot(office.ben).buttons
    ballot = office.ballot(office.ana)
    assert {"Accept all", "Accept all that fit"} & {*ballot.buttons} == {"Accept all"}
    buttons = [each for block in ballot.blocks for each in block.get("elements", ())]
    assert [each["style"] for each in buttons if "style" in each] == ["danger"]
    office.home(office.ana)
    assert "fields" not in repr([call.arguments for call in office.slack.calls])


def test_the_card_names_the_group_that_is_short(office):
    office.slack.add_user_group("platform", [office.ben, office.chi])
    office.types("Sync with @ana, 1 of @platform at Feb 3 10:00 or Feb 4 10:00")
    office.answers(office.ana, "Accept")
    assert "○ Wed 3 Feb, 10:00 · 2 yes · @platform needs 1" in office.card().text
    assert "○ Thu 4 Feb, 10:00 · 1 yes · Group 1 needs 1" in office.card().text


def test_join_shows_only_where_someone_can_and_a_notice_names_only_who_could_help(office):
    assert "Join" not in office.books("All with @ana at Feb 2 10:00").buttons
    office.types("Other with @outsider at Feb 3 10:00", office.admin)
    office.all_accept(office.outsider)
    office.books("Sync with 1 of @ana @ben @chi @outsider at Feb 3 10:00")
    assert "Join" not in office.last_dm(office.outsider).buttons
    office.click(office.ana, office.notice("Sync"), "Drop out")
    office.click(office.ben, office.questions(office.ben)[0], "I can't")
    office.wait(hours=2)
    assert "Needs 1 more. @chi could still step in." in office.last_dm(office.pm).text
    office.click(office.chi, office.questions(office.chi)[0], "I can make it")
    assert not office.last_dm(office.pm).buttons
