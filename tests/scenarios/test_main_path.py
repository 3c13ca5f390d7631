"""From the command to ballots, negotiation, and an award with its file."""

from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import pytest

from tests.check_ics import check_ics


@pytest.mark.parametrize("socket", [False, True], ids=["http", "socket"])
def test_a_meeting_across_zones_is_negotiated_and_booked(open_office, socket):
    office = open_office(socket=socket)
    zones = {"dev1": "Asia/Tokyo", "dev2": "Asia/Calcutta", "dev3": "Europe/London"}
    dev1, dev2, dev3 = (office.slack.add_user(*each) for each in zones.items())
    reply = office.types(
        "Design review with 2 of @dev1 @dev2 @dev3, optional @ana for 45m next week"
    )
    assert "@dev1 @dev2 @dev3: 2 of 3 needed" in reply.text
    assert "Mon 1 Feb, 17:00-17:45 · 45 min after your day ends" in office.ballot(dev1).text
    assert "You are one of 3, of whom 2 are needed" in office.ballot(dev1).text

    office.click(office.pm, office.ballot(office.pm), "Accept all that fit")
    office.answers(dev1, "Doubtful", *["Refuse"] * 4)
    office.click(dev2, office.ballot(dev2), "Accept all that fit")
    office.click(dev3, office.ballot(dev3), "None work")
    assert "4 of 5 have answered · waiting for @ana" in office.card().text
    assert not office.questions(dev1)

    office.all_accept(office.ana)
    [question] = office.questions(dev1)
    assert "You were doubtful" in question.text
    office.click(dev1, question, "I can make it")

    notice = office.notice()
    assert "Mon 1 Feb, 09:00 Berlin · 17:00 Tokyo · 13:30 Kolkata · 08:00 London" in notice.text
    assert "Attending: @pm @dev1 @dev2 @ana" in notice.text
    assert {"Google Calendar", "Outlook"} <= set(notice.buttons)
    assert [file.name for file in office.files()] == ["design-review.ics"]
    assert "DTSTART:20270201T080000Z\r\nDTEND:20270201T084500Z" in office.ics()
    assert "You are not down as attending" in office.last_dm(dev3).text
    assert office.files(office.slack.dm(dev1)), "not in the channel, so the file goes by DM"
    assert not office.files(office.slack.dm(office.ana))
    check_ics(office.files()[0].content)


def test_later_groups_are_not_asked_until_earlier_ones_hold(office):
    office.types("Sync with @ana, 1 of @ben @chi at Feb 3 10:00")
    for person in (office.ana, office.ben, office.chi):
        office.answers(person, "Doubtful")
    assert not office.questions(office.ben)

    office.click(office.ana, office.questions(office.ana)[0], "I can make it")
    assert not office.questions(office.chi), "only as many are asked as are lacking"
    office.click(office.ben, office.questions(office.ben)[0], "I can't")
    office.click(office.chi, office.questions(office.chi)[0], "I can make it")
    assert "Attending: @pm @ana @chi" in office.notice().text


def test_a_mis_click_can_be_taken_back_while_the_decision_settles(open_office):
    office = open_office(CONVENER_SETTLE_SECONDS="10")
    office.types("Sync with @ana at Feb 3 10:00")
    office.answers(office.ana, "Refuse")
    office.wait(seconds=5)
    office.answers(office.ana, "Accept")
    office.wait(seconds=9)
    assert office.notice() is None
    office.wait(seconds=1)
    assert "Booked" in office.notice().text


def test_a_released_slot_shows_on_other_ballots_and_comes_back(office):
    office.types("Sync with @ana @ben at Feb 3 10:00 or Feb 4 10:00")
    office.answers(office.ana, "Refuse")
    assert "Ruled out" in office.ballot(office.ben).text
    assert "ruled out" in office.card().text
    office.answers(office.ana, "Doubtful")
    assert "Ruled out" not in office.ballot(office.ben).text


def test_three_rounds_of_refusals_end_in_an_explained_failure(office):
    office.types("Sync with @ana next week")
    offered = []
    for _ in range(3):
        ballot = office.ballot(office.ana)
        offered += [line for line in ballot.text.splitlines() if "working hours" in line]
        office.click(office.ana, ballot, "None work")
    assert len(set(offered)) == 15
    failure = office.last_dm(office.pm)
    assert "nearest miss" in failure.text
    assert "@ana (cannot)" in failure.text
    assert "No time was found" in office.card().text

    office.click(office.pm, failure, "Try other times")
    assert "please answer" in office.last_dm(office.ana).text


def test_silence_is_never_acceptance_and_the_host_may_book_anyway(office):
    office.types("Sync with @ana @ben at Feb 3 10:00")
    office.all_accept(office.ana)
    office.wait(days=2)
    assert office.notice() is None
    stall = office.last_dm(office.pm)
    assert "@ben (no answer)" in stall.text

    office.click(office.pm, stall, "Book it anyway")
    assert "Attending: @pm @ana\n" in office.notice().text
    assert "without everyone who was needed" in office.notice().text


def test_decide_now_closes_the_answers(office):
    office.types("Sync with @ana, optional @ben at Feb 3 10:00 or Feb 4 10:00")
    office.answers(office.ana, "Accept", "Accept")
    assert office.notice() is None
    office.click(office.pm, office.card(), "Decide now")
    assert "Wed 3 Feb" in office.notice().text


def test_a_restart_in_the_middle_loses_nothing(office):
    office.slack.command(office.pm, office.channel, "Sync with @ana at Feb 3 10:00")
    office.restart()
    office.work()
    office.slack.click(office.ana, office.ballot(office.ana), "Accept")
    office.restart()
    office.work()
    assert len(office.files()) == 1


def test_the_last_two_answers_at_once_make_one_award_and_one_file(office):
    office.types("Sync with @ana @ben at Feb 3 10:00")
    with ThreadPoolExecutor() as pool:
        late = [office.ana, office.ben]
        list(pool.map(lambda user: office.slack.click(user, office.ballot(user), "Accept"), late))
        list(pool.map(lambda _: office.work(), range(3)))
    office.work()
    assert len([post for post in office.posts() if "Attending" in post.text]) == 1
    assert len(office.files()) == 1


def test_a_click_on_a_stale_ballot_is_judged_against_the_present(office):
    office.types("Sync with 1 of @ana @ben at Feb 3 10:00")
    stale = office.ballot(office.ben)
    office.all_accept(office.ana)
    office.click(office.ben, stale, "Accept")
    explanation = office.last_dm(office.ben)
    assert "It is booked for Wed 3 Feb, 10:00" in explanation.text
    assert "Attending: @pm @ana\n" in office.notice().text
    assert explanation.buttons == ["Join"]


def test_a_new_york_time_is_right_in_the_file_and_in_every_message(open_office):
    office = open_office(now=datetime(2025, 7, 1, 14, tzinfo=UTC))
    office.slack.change_zone(office.pm, "America/New_York")
    notice = office.books("Sync with @ana at 2025-07-10 18:00")
    assert "DTSTART:20250710T220000Z" in office.ics()
    assert "Thu 10 Jul, 18:00 New York · Fri 11 Jul, 00:00 Berlin" in notice.text
    assert "18:00-18:30 (America/New_York)" in office.last_dm(office.pm).text


def test_a_title_stays_text_and_pings_nobody(office):
    title = "Q&A <draft> @here *now*"
    office.books(f'"{title}" with @ana at Feb 3 10:00')
    everything = office.posts() + office.dms(office.ana)
    assert all(message.text.startswith(title + "\n") for message in everything)
    assert not any(office.outsider in message.pings for message in everything)
    assert f"SUMMARY:{title}\r\n" in office.ics()


def test_the_channel_never_sees_who_answered_what(office):
    office.types("Sync with 2 of @ana @ben @chi at Feb 3 10:00")
    office.answers(office.ana, "Refuse")
    assert "@ana" not in office.card().text
    assert "Refuse: @ana" in office.manage().text


def test_a_burst_of_clicks_makes_one_edit_of_the_card(office):
    office.types("Sync with @ana @ben @chi at Feb 3 10:00 or Feb 4 10:00")
    for person in (office.ana, office.ben):
        office.answers(person, "Accept", "Doubtful")
    assert office.card().edits == 1
    assert len(office.calls("chat.update")) == 1, "ballots go through their response URLs"
