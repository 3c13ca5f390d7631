"""Every button is checked against what its message showed."""

from datetime import date, time
from urllib.parse import parse_qs, urlsplit

import pytest

from tests.databases import sqlite_only

pytestmark = sqlite_only


def button(on, label):
    """As it is now, to be pressed later from a screen that has not caught up."""
    blocks = on.blocks
    parts = (each for b in blocks for each in (*b.get("elements", ()), b.get("accessory")) if each)
    return next(
        dict(each) for each in parts if each.get("text", {}) and label in repr(each["text"])
    )


def as_released(pressed):
    return pressed | {"value": ":".join(pressed["value"].split(":")[:2])}


def press(office, user, pressed, on=None):
    place = on and {"type": "message", "channel_id": on.channel.id, "message_ts": on.ts}
    office.send_click(user, pressed, container=place)


def move(office, to="Feb 4 11:00", ben="Refuse", **more):
    office.click(office.pm, office.card(), "Reschedule")
    assert not office.submits(office.pm, {"Or these times": to, **more})
    office.answers(office.ben, ben)
    office.all_accept(office.ana)


def books(office, ben, text=""):
    office.types(f"Sync with @ana, optional @ben at Feb 3 10:00 {text}")
    office.answers(office.ben, ben)
    office.all_accept(office.ana)
    return office.last_dm(office.ben)


@pytest.mark.parametrize("age", [dict, as_released])
@pytest.mark.parametrize(("label", "ben"), [("Join", "Refuse"), ("Drop out", "Accept")])
def test_a_button_about_the_old_time_does_not_act_on_the_new_one(office, age, label, ben):
    old = books(office, ben)
    pressed = age(button(old, label))
    move(office, ben=ben)
    before = office.notice().text
    press(office, office.ben, pressed, old)
    assert "out of date" in office.last_dm(office.ben).text
    assert "Thu 4 Feb, 11:00" in office.last_dm(office.ben).text
    assert office.notice().text == before


@pytest.mark.parametrize("age", [dict, as_released])
def test_a_button_about_the_present_time_works(office, age):
    books(office, "Refuse")
    move(office)
    result = office.last_dm(office.ben)
    press(office, office.ben, age(button(result, "Join")), result)
    assert "@ben" in office.notice().text


def test_an_outdated_join_offers_one_for_the_time_that_it_names(office):
    pressed = button(books(office, "Refuse"), "Join")
    move(office)
    press(office, office.ben, pressed)
    office.click(office.ben, office.last_dm(office.ben), "Join")
    assert "@ben" in office.notice().text


def test_join_does_not_take_in_a_date_that_has_moved_unseen(office):
    pressed = button(books(office, "Refuse", "every week 3 times"), "Join")
    move(office, "Feb 11 12:00", Move="Wed 10 Feb, 10:00-10:30")
    press(office, office.ben, pressed)
    assert "Wed 10 Feb is now Thu 11 Feb, 12:00" in office.last_dm(office.ben).text
    assert "ben@" not in office.ics()


def test_drop_out_in_an_old_app_home_does_not_leave_the_new_time(office):
    books(office, "Accept")
    pressed = button(office.home(office.ben), "Drop out")
    move(office, ben="Accept")
    press(office, office.ben, pressed)
    assert "@ben" in office.notice().text


@pytest.mark.parametrize("said", ["moved", "cancelled"])
def test_an_outdated_result_says_so_and_loses_its_buttons(office, said):
    old = books(office, "Accept")
    move(office) if said == "moved" else office.click(office.pm, office.card(), "Cancel meeting")
    [now] = [message for message in office.dms(office.ben) if message.ts == old.ts]
    assert f"This has since been {said}" in now.text
    assert not now.buttons


def test_the_hosts_buttons_for_one_round_do_not_act_on_the_next(office):
    office.types("Sync with @ana next week")
    pressed = button(office.card(), "Decide now")
    office.click(office.ana, office.ballot(office.ana), "None work")
    press(office, office.pm, pressed)
    assert "out of date" in office.last_dm(office.pm).text
    assert not office.questions(office.ana) + office.questions(office.pm)


def test_cancel_is_checked_against_a_time_but_not_against_a_search(office):
    office.types("Sync with @ana, optional @ben at Feb 3 10:00")
    while_open = button(office.card(), "Cancel meeting")
    office.all_accept(office.ana)
    for_wednesday = button(office.card(), "Cancel meeting")
    move(office)
    press(office, office.pm, for_wednesday)
    assert "Booked" in office.card().text
    press(office, office.pm, while_open)
    assert "Cancelled" in office.card().text


@pytest.mark.parametrize(
    ("label", "mark"), [("Accept all that fit", "Accept"), ("None work", "Refuse")]
)
def test_one_click_for_all_times_leaves_out_a_time_added_since(office, label, mark):
    office.types("Sync with @ana @ben at Feb 3 10:00 or Feb 4 10:00")
    pressed = button(office.ballot(office.ana), label)
    office.manage("Add a time")
    office.submits(office.pm, {"Day": date(2027, 2, 5), "Time": time(10)})
    press(office, office.ana, pressed)
    assert [each for each in office.ballot(office.ana).buttons if "✓" in each] == [f"✓ {mark}"] * 2


def test_a_form_that_was_opened_for_the_old_time_is_refused(office):
    office.click(office.ben, books(office, "Accept"), "Delegate")
    move(office, ben="Accept")
    assert "no longer applies" in str(office.submits(office.ben, {"Who goes instead": office.chi}))
    assert not office.dms(office.chi)


def test_a_delegate_does_not_agree_to_a_time_that_they_were_not_shown(office):
    office.click(office.ben, books(office, "Accept"), "Delegate")
    office.submits(office.ben, {"Who goes instead": office.chi})
    pressed = button(office.last_dm(office.chi), "I'll go")
    move(office, ben="Accept")
    press(office, office.chi, pressed)
    assert "@chi" not in office.notice().text
    [request] = office.dms(office.chi, "asks you to take their place. It is booked for Thu 4 Feb")
    office.click(office.chi, request, "I'll go")
    assert "@chi" in office.notice().text


def test_a_request_to_delegate_can_be_withdrawn_and_otherwise_lapses(office):
    result = books(office, "Accept")
    for delegate in (office.chi, office.outsider):
        office.click(office.ben, result, "Delegate")
        office.submits(office.ben, {"Who goes instead": delegate})
    office.click(office.ben, office.dms(office.ben, "until @chi agrees")[0], "Withdraw")
    assert "is withdrawn" in office.last_dm(office.chi).text
    office.wait(days=1)
    assert "has lapsed" in office.last_dm(office.outsider).text
    assert "@outsider did not answer in time" in office.last_dm(office.ben).text
    assert not any("Withdraw" in message.buttons for message in office.dms(office.ben))


def test_calendar_buttons_add_a_series_rightly_or_not_at_all(office):
    def google():
        link = button(office.dms(office.ana, "Booked for")[0], "Google Calendar")["url"]
        return {name: value for name, (value,) in parse_qs(urlsplit(link).query).items()}

    def cancel(day):
        office.click(office.pm, office.card(), "Cancel one date")
        office.submits(office.pm, {"Date": f"Wed {day} Feb, 10:00-10:30"})

    notice = office.books("Sync with @ana at Feb 3 10:00 every week 4 times")
    assert "Outlook" not in notice.buttons
    assert "to Outlook, open the .ics" in notice.text
    assert "COUNT=4" in google()["recur"]
    cancel(3)
    assert "COUNT=3" in google()["recur"]
    assert google()["dates"].startswith("20270210T09")
    cancel(17)
    for message in (*office.dms(office.ana, "Booked for"), office.posts()[1]):
        assert "Google Calendar" not in message.buttons
        assert "Wed 17 Feb is cancelled" in message.text


def test_a_request_to_delegate_ends_when_the_delegate_leaves(office):
    office.click(office.ben, books(office, "Accept"), "Delegate")
    office.submits(office.ben, {"Who goes instead": office.chi})
    office.slack.deactivate(office.chi)
    office.work()
    assert "It is still your place" in office.last_dm(office.ben).text
