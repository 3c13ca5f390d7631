"""Edit on the read-back."""

import json
from datetime import time
from urllib.parse import urlencode

import pytest

from bot.sandbox.payloads import view_json
from core.meeting import Status
from tests.databases import sqlite_only

TWO = "Sync with @ana @ben at Feb 3 10:00 or Feb 4 10:00"
ONE = "Sync with @ana at Feb 3 10:00"


def edits(office, values, read_back=None, more=False):
    """Return the new read-back."""
    office.click(office.pm, read_back or office.private(office.pm), "Edit")
    if more:
        office.click(office.pm, office.slack.modal(office.pm), "More options")
    assert office.submits(office.pm, values) == {}
    office.wait(seconds=2)
    return office.private(office.pm)


def test_times_are_corrected_in_place_and_answers_stay_only_with_the_same_slot(office):
    office.types(TWO)
    office.answers(office.ana, "Accept", "Accept")
    old, posts = office.ballot(office.ben), len(office.calls("chat.postMessage"))
    read_back = edits(office, {"Title": "Retro", "times": "Feb 4 10:00\nFeb 5 11:00"})

    assert "Corrected" in read_back.text and read_back.buttons == ["Undo", "Edit"]
    assert len(office.calls("chat.postMessage")) == posts and len(office.stored()) == 1
    ballot = office.ballot(office.ana, "Retro")
    assert "3 Feb" not in ballot.text + office.card("Retro").text + read_back.text
    assert ballot.buttons[:6] == ["✓ Accept", "Refuse", "Doubtful", "Accept", "Refuse", "Doubtful"]

    office.press(office.ben, old, "Accept")
    assert "no longer on offer" in office.last_dm(office.ben).text
    office.press(office.ben, old, "Accept all")
    assert [office.ben.id in slot.bids for slot in office.stored()[0].slots] == [False, True, False]
    office.wait(minutes=2)
    assert "Thu 4 Feb" in office.notice().text


@sqlite_only
def test_another_length_or_a_series_is_another_slot(office):
    office.types(TWO)
    for change in ({"Length": "1 h"}, {"Repeat": "every week 3 times"}):
        office.answers(office.ana, "Accept")
        edits(office, change)
        assert "✓ Accept" not in office.ballot(office.ana).buttons
    [ballot] = office.dms(office.ana)
    assert "10:00-11:00" in ballot.text and "3 times" in ballot.text
    office.all_accept(office.ana, office.ben)
    office.wait(minutes=2)
    assert "COUNT=3" in office.ics()


@sqlite_only
def test_only_someone_new_gets_a_message(office):
    office.types("Sync with @ana @ben next week")
    office.answers(office.ana, "Accept")
    edits(office, {"People": [office.ana, office.chi]})
    assert [len(office.dms(each)) for each in office.team] == [1, 1, 1, 1]
    assert "no longer on this invite" in office.last_dm(office.ben).text
    assert "✓ Accept" in office.ballot(office.ana).buttons


@sqlite_only
def test_a_form_that_is_left_as_it_was_read_changes_nothing(office):
    office.types("rooms add Attic", office.admin)
    office.types(
        "Sync with me, half of #design, optional @ben for 45m next week every 2 weeks 3 times "
        "reply by Friday room Attic where Berlin"
    )
    office.answers(office.ana, "Accept")
    office.wait(minutes=25)
    before = office.stored()
    edits(office, {})
    assert office.stored() == before


@sqlite_only
def test_what_manage_changed_is_not_put_back(office):
    read_back = office.types(TWO)
    office.manage("Edit")
    office.submits(office.pm, {"Title": "Retro", "Add": [office.chi]})
    edits(office, {"Place or link": "Cafe"}, read_back)
    assert "Cafe" in office.ballot(office.chi, "Retro").text


@sqlite_only
def test_going_private_takes_the_card_and_its_title_from_the_channel(office):
    office.types(ONE)
    edits(
        office, {"Title": "Salary", "Private": ["Keep the card and the result in DMs"]}, more=True
    )
    assert "Cancel meeting" in office.last_dm(office.pm).buttons
    office.all_accept(office.ana)
    [left] = office.slack.messages(office.channel, office.outsider)
    assert "Salary" not in left.text and not left.buttons
    assert office.dms(office.ana, "Booked")


@sqlite_only
def test_another_room_takes_the_place_of_the_first(office):
    for name in ("Attic", "Cellar"):
        office.types(f"rooms add {name}", office.admin)
    office.types(f"{ONE} room Attic")
    edits(office, {"Room": "Cellar"})
    office.all_accept(office.ana)
    assert "Room: Cellar" in office.notice().text and "Attic" not in office.notice().text


@sqlite_only
def test_a_meeting_can_become_a_rotating_series(office):
    office.types("Sync with @ana next week")
    edits(office, {"Repeat": "every week 2 times rotating"}, more=True)
    [ballot] = office.dms(office.ana)
    assert "date 1 of 2" in ballot.text
    office.wait(days=7, hours=1)
    assert office.dms(office.ana, "date 2 of 2")


@sqlite_only
def test_a_correction_that_cannot_work_leaves_the_meeting_and_can_be_mended(office):
    office.types(ONE)
    before = office.stored()
    office.click(office.pm, office.private(office.pm), "Edit")
    office.click(office.pm, office.slack.modal(office.pm), "More options")
    empty = office.slack.add_channel("empty", [], with_bot=True)
    office.submits(office.pm, {"people_0": [], "channels_0": [empty]})
    refusal = office.private(office.pm)
    assert "nobody to invite" in refusal.text and office.stored() == before
    office.click(office.pm, refusal, "Open the form")
    office.submits(office.pm, {"people_0": [office.ben], "channels_0": []})
    [meeting] = office.stored()
    assert meeting.invitees == [office.pm.id, office.ben.id]


@sqlite_only
def test_a_crowd_is_previewed_before_it_is_added(office):
    crowd, people = office.crowd(13)
    office.types(ONE)
    preview = edits(office, {"channels_0": [crowd]}, more=True)
    assert "Not changed yet" in preview.text and not office.dms(people[0])
    office.click(office.pm, preview, "Half is enough")
    assert len(office.stored()) == len(office.dms(people[0])) == len(office.dms(office.ana)) == 1


@sqlite_only
def test_a_form_that_is_saved_after_undo_brings_nothing_back(office):
    read_back = office.types(ONE)
    office.click(office.pm, read_back, "Edit")
    office.click(office.pm, read_back, "Undo")
    office.submits(office.pm, {"Title": "Retro"})
    assert "was withdrawn" in office.private(office.pm).text
    assert [meeting.status for meeting in office.stored()] == [Status.CANCELLED]


@sqlite_only
def test_a_search_that_failed_is_opened_again(office):
    read_back = office.types(ONE)
    office.answers(office.ana, "Refuse")
    edits(office, {"Time": time(14)}, read_back)
    office.all_accept(office.ana)
    assert "14:00" in office.notice().text and len(office.stored()) == 1


@sqlite_only
def test_a_booking_keeps_its_event_through_a_new_title_person_and_time(office):
    office.types("calendar answer on", office.ana)
    office.types(ONE)
    edits(office, {"Title": "Retro"})
    assert "SUMMARY:Retro" in office.ics()
    edits(office, {"People": [office.ana, office.ben]})
    assert "Join" in office.last_dm(office.ben).buttons
    assert "that time stands" in edits(office, {"Time": time(14)}).text
    office.all_accept(office.ben)
    assert "Moved" in office.notice().text and len(office.stored()) == 1


@sqlite_only
def test_a_booking_of_the_wrong_length_gets_the_new_one_in_place(office):
    office.types("calendar answer on", office.ana)
    office.types(ONE)
    assert "stands until the new length" in edits(office, {"Length": "1 h"}).text
    assert [meeting.status for meeting in office.stored()] == [Status.AWARDED]
    assert office.dms(office.ana, "Now lasts 1 h, on Wed 3 Feb, 10:00-11:00")


@sqlite_only
def test_a_form_that_is_sent_twice_corrects_once(office):
    office.click(office.pm, office.types(ONE), "Edit")
    view = view_json(office.slack.modal(office.pm).source)
    office.submits(office.pm, {"Title": "Retro"})
    again = {"type": "view_submission", "user": {"id": office.pm.id}, "view": view}
    assert office.post(urlencode({"payload": json.dumps(again)})) == 200
    office.work()
    assert [meeting.title for meeting in office.stored()] == ["Retro"]


@sqlite_only
def test_a_new_title_reaches_a_later_date_that_is_already_out(office):
    read_back = office.types("Sync with @ana this week every week 3 times rotating")
    office.all_accept(office.pm, office.ana)
    edits(office, {"Title": "Retro"}, read_back)
    assert [meeting.title for meeting in office.stored()] == ["Retro", "Retro"]


@sqlite_only
@pytest.mark.parametrize(
    "series",
    [
        "every weekday at 9:30",
        "every other Tuesday and Thursday at 10",
        "every month on the 22nd at 10",
        "on the last day of every month at 10",
        "the last Friday of every month at 10",
        "every Tuesday afternoon",
    ],
)
def test_a_series_keeps_its_pattern_through_the_form(office, series):
    office.types(f"Sync with @ana {series}")
    [before] = office.stored()
    edits(office, {})
    assert office.stored() == [before]
    office.click(office.pm, office.private(office.pm), "Edit")
    shown = office.slack.modal(office.pm).values["Repeat"]
    assert office.submits(office.pm, {"Repeat": f"{shown} 4 times"}) == {}
    [after] = office.stored()
    assert after.live_slots[0].spans == before.live_slots[0].spans[:4]


def test_a_change_of_people_leaves_a_delegate_in_place(office):
    read_back = office.types(TWO)
    office.click(office.ana, office.ballot(office.ana), "Delegate")
    assert not office.submits(office.ana, {"Who goes instead": office.chi})
    request = office.last_dm(office.chi)
    office.click(office.chi, request, request.buttons[0])
    edits(office, {"Group 1: people": [office.ana, office.ben, office.outsider]}, read_back)
    office.all_accept(office.chi, office.ben, office.outsider)
    assert "Attending: @pm @chi @ben @outsider" in office.notice().text


@sqlite_only
def test_a_replacement_ignores_the_old_event_in_a_calendar_file(office):
    office.types("calendar answer on", office.ana)
    read_back = office.types(ONE)
    office.drops(
        office.ana, "mine.ics", office.ics().replace("METHOD:REQUEST", "METHOD:PUBLISH").encode()
    )
    edits(office, {"Repeat": "every week 2 times"}, read_back, more=True)
    assert {m.status for m in office.stored()} == {Status.CANCELLED, Status.AWARDED}
