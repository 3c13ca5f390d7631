"""Reminders, the host's tools, and changes of plan."""

import csv
import io
import re
from datetime import date, time

import pytest

from tests.check_ics import check_ics


def test_one_reminder_comes_in_the_persons_own_hours_before_the_deadline(office):
    kei = office.slack.add_user("kei", "Asia/Tokyo")
    office.types("Sync with @kei @ana at Feb 3 09:00")
    office.all_accept(office.ana)
    office.wait(hours=15)  # to 09:00 in Tokyo
    assert not office.dms(kei, "reminder")
    office.wait(hours=3)
    assert len(office.dms(kei, "reminder")) == 1
    office.restart()
    office.wait(days=3)
    assert len(office.dms(kei, "reminder")) == 1
    assert not office.dms(office.ana, "reminder")


def test_the_host_nudges_only_the_silent_and_not_twice_in_an_hour(office):
    office.types("Sync with @ana @ben at Feb 3 10:00")
    office.all_accept(office.ana)
    assert "nudged the 1 who" in office.manage("Nudge").text
    assert "less than an hour ago" in office.manage("Nudge").text
    assert len(office.dms(office.ben, "is waiting for your answer")) == 1
    assert not office.dms(office.ana, "is waiting")


def test_the_host_extends_the_deadline(office):
    office.types("Sync with @ana at Feb 3 10:00")
    office.manage("Extend the deadline")
    assert "no later" in office.submits(office.pm, {"Time": time(11)})["Time"]
    assert not office.submits(office.pm, {"Day": date(2027, 1, 28)})
    assert "answer by Thu 28 Jan, 11:00" in office.ballot(office.ana).text
    office.wait(days=2)
    assert not office.questions(office.ana)


def test_adding_a_time_and_changing_invitees_lose_no_answers(office):
    office.types("Sync with @ana @ben at Feb 3 10:00")
    office.all_accept(office.ana)
    office.manage("Add a time")
    assert "already on the invite" in office.submits(office.pm, {"Time": time(10)})["Time"]
    assert not office.submits(office.pm, {"Time": time(15)})
    assert "Wed 3 Feb, 15:00-15:30 was added" in office.last_dm(office.ana).text
    assert office.ballot(office.ana).buttons[:4] == ["✓ Accept", "Refuse", "Doubtful", "Accept"]

    office.manage("Change invitees")
    assert list(office.submits(office.pm, {"Remove": [office.outsider]})) == ["Remove"]
    assert not office.submits(
        office.pm, {"Add": [office.chi], "To": "Group 1", "Remove": [office.ben]}
    )
    assert office.dms(office.ben, "no longer on this invite")
    office.all_accept(office.chi)
    assert "Attending: @pm @ana @chi" in office.notice().text


def test_a_name_cannot_become_a_formula_in_the_csv(office):
    sly = office.slack.add_user("sly", "UTC", real_name=' =HYPERLINK("x"),Zoë')
    office.types("Sync with @sly @ana at Feb 3 10:00")
    office.answers(sly, "Doubtful")
    office.manage("Answers as CSV")
    [file] = office.files(office.slack.dm(office.pm))
    assert list(csv.reader(io.StringIO(file.content.decode("utf-8-sig")))) == [
        ["name", "group", "quorum", "2027-02-03 10:00 Europe/Berlin"],
        ["Pm", "Host", "needed", "Accept"],
        ['\'=HYPERLINK("x"),Zoë', "Group 1", "both needed", "Doubtful"],
        ["Ana", "Group 1", "both needed", "No answer"],
    ]


@pytest.mark.parametrize(("choice", "times"), [("Add it", 2), ("Decline", 1)])
def test_a_suggestion_goes_to_the_host_in_the_hosts_zone(office, choice, times):
    kei = office.slack.add_user("kei", "Asia/Tokyo")
    office.types("Sync with @kei @ana at Feb 3 10:00")
    office.click(kei, office.ballot(kei), "Suggest a time")
    assert "in the past" in office.submits(kei, {"Day": date(2027, 1, 4), "Time": time(16)})["Time"]
    assert not office.submits(kei, {"Day": date(2027, 2, 4)})
    suggestion = office.last_dm(office.pm)
    assert "@kei suggests Thu 4 Feb, 08:00" in suggestion.text
    office.click(office.pm, suggestion, choice)
    assert office.ballot(office.ana).buttons.count("Refuse") == times
    assert office.dms(kei, "The host added" if times == 2 else "The host declined")


def test_a_delegate_takes_the_place_once_they_agree(office):
    ana, chi = office.ana, office.chi
    office.types("Sync with @ana @ben at Feb 3 10:00")
    office.all_accept(office.ben)
    office.click(ana, office.ballot(ana), "Delegate")
    assert "twice" in office.submits(ana, {"Who goes instead": office.ben})["Who goes instead"]
    assert not office.submits(ana, {"Who goes instead": chi})
    assert "waiting for @ana" in office.card().text

    office.click(chi, office.last_dm(chi), "I'll go")
    office.all_accept(chi)
    assert "Attending: @pm @chi @ben" in office.notice().text
    assert office.dms(office.pm, "@chi takes the place of @ana")


def test_cancelling_before_the_award_closes_the_ballots_and_posts_no_file(office):
    office.types("Sync with @ana")
    office.click(office.pm, office.card(), "Cancel meeting")
    assert "Cancelled" in office.last_dm(office.ana).text
    assert not any(message.buttons for message in office.dms(office.ana))
    assert not office.files()


def test_reschedule_and_cancel_keep_the_uid_and_raise_the_sequence(office):
    office.books()
    office.click(office.pm, office.card(), "Reschedule")
    assert not office.submits(office.pm, {"Or these times": "Feb 4 11:00"})
    assert "the old time stands" in office.ballot(office.ana).text
    assert "Wed 3 Feb" in office.types("list", office.ana).text
    office.all_accept(office.ana)
    assert "Moved to Thu 4 Feb, 11:00" in office.notice().text
    office.click(office.pm, office.card(), "Cancel meeting")
    assert "Cancelled. It was to be on Thu 4 Feb" in office.last_dm(office.ana).text

    facts = [re.findall(r"^(?:METHOD|UID|SEQUENCE):(\S+)", office.ics(n), re.M) for n in range(3)]
    uid = facts[0][1]
    assert facts == [["REQUEST", uid, "0"], ["REQUEST", uid, "1"], ["CANCEL", uid, "2"]]
    check_ics(*(file.content for file in office.files()))


def test_a_reschedule_that_finds_nothing_keeps_the_old_time(office):
    office.books()
    office.manage("Reschedule")
    assert not office.submits(office.pm, {"Or these times": "Feb 4 11:00"})
    office.answers(office.ana, "Refuse")
    assert "It stays on Wed 3 Feb, 10:00" in office.notice().text
    assert len(office.files()) == 1


def test_one_date_of_a_series_is_cancelled_or_moved_alone(office):
    office.books("Sync with @ana at Feb 3 10:00 every week 4 times")
    office.click(office.pm, office.card(), "Cancel one date")
    assert not office.submits(office.pm, {"Date": "Wed 10 Feb, 10:00-10:30"})
    assert "One date is cancelled: Wed 10 Feb" in office.notice().text
    assert "EXDATE;TZID=Europe/Berlin:20270210T100000" in office.ics()

    office.click(office.pm, office.card(), "Reschedule")
    values = {"Move": "Wed 17 Feb, 10:00-10:30", "Or these times": "Feb 18 12:00"}
    assert not office.submits(office.pm, values)
    office.all_accept(office.ana)
    assert "One date has moved to Thu 18 Feb, 12:00" in office.notice().text
    assert "Wed 10 Feb is cancelled · Wed 17 Feb is now Thu 18 Feb" in office.card().text
    assert "EXDATE;TZID=Europe/Berlin:20270210T100000" in office.ics()
    check_ics(*(file.content for file in office.files()))


def test_a_drop_out_that_breaks_quorum_asks_the_rest_and_then_tells_the_host(office):
    office.books("Sync with 1 of @ana @ben at Feb 3 10:00")
    office.click(office.ana, office.last_dm(office.ana), "Drop out")
    office.click(office.ben, office.questions(office.ben)[0], "I can make it")
    assert "Attending: @pm @ben" in office.notice().text
    assert not office.dms(office.pm, "no longer has everyone")

    office.click(office.ben, office.notice(), "Drop out")
    assert office.dms(office.pm, "no longer has everyone")[0].buttons == ["Reschedule"]


def test_a_deactivated_account_drops_out_once_however_often_slack_says_so(office):
    office.books()
    office.slack.deactivate(office.ana)
    office.slack.resend_event()
    office.work()
    assert "Attending: @pm\n" in office.notice().text
    assert len(office.dms(office.pm, "no longer has everyone")) == 1


def test_a_meeting_whose_host_is_deactivated_still_ends(office):
    office.types("Sync with @ana next week")
    office.slack.deactivate(office.pm)
    office.work()
    assert "No time was found" in office.last_dm(office.ana).text


@pytest.mark.parametrize("label", ["Decide now", "Cancel meeting", "Manage"])
def test_only_the_host_or_an_admin_steers(office, label):
    office.types("Sync with @ana, optional @ben at Feb 3 10:00 or Feb 4 10:00")
    office.answers(office.ana, "Accept", "Accept")
    card = office.card()
    for person in (office.ana, office.outsider):
        office.click(person, card, label)
        assert "Only the host" in office.private(person).text
        assert office.slack.modal(person) is None
    assert office.card().text == card.text

    office.click(office.admin, card, label)
    assert office.notice() or office.slack.modal(office.admin)


def test_only_an_invitee_answers_or_joins_a_closed_meeting(office):
    office.types("Sync with @ana at Feb 3 10:00")
    office.press(office.outsider, office.ballot(office.ana), "Accept")
    assert "Only invitees" in office.last_dm(office.outsider).text
    assert office.notice() is None

    office.all_accept(office.ana)
    office.click(office.ana, office.notice(), "Drop out")
    office.click(office.outsider, office.notice(), "Join")
    assert "Only invitees" in office.private(office.outsider).text
    assert "@outsider" not in office.notice().text


def test_a_new_search_stays_near_the_date_that_the_host_had_in_mind(office):
    office.books("Sync with @ana at Mar 10 10:00")
    office.manage("Reschedule")
    assert not office.submits(office.pm)
    assert office.ballot(office.ana).text.count(" Mar, ") == 5

    office.types("Retro with @ben at Apr 14 10:00")
    office.answers(office.ben, "Refuse")
    office.click(office.pm, office.last_dm(office.pm), "Try other times")
    assert office.ballot(office.ben).text.count(" Apr, ") == 5


def test_a_silent_host_who_books_it_anyway_attends(office):
    office.types("Sync with @ana next week")
    office.wait(days=3)
    office.click(office.pm, office.dms(office.pm, "nearest miss")[0], "Book it anyway")
    assert "Attending: @pm\n" in office.notice().text
