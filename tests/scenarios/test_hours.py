"""A person's own hours, `when`, and series."""

from datetime import UTC, datetime

from tests.check_ics import check_ics
from tests.databases import sqlite_only

pytestmark = sqlite_only


def test_only_the_first_ballot_says_what_was_assumed(office):
    office.types("First with @ana")
    assert "I assumed 09:00-17:00 Mon-Fri in Europe/Berlin" in office.ballot(office.ana).text
    office.types("Second with @ana")
    assert "I assumed" not in office.ballot(office.ana).text


def test_hours_in_words_shape_the_offers(office):
    reply = office.types("hours 14-22 Sun-Thu", office.ana)
    assert "14:00-22:00 Sun-Thu in Europe/Berlin" in reply.text
    office.types("hours off Feb 1 to Feb 2", office.ana)
    office.types("Sync with @ana next week")
    slots = [line for line in office.ballot(office.ana).text.splitlines() if "Feb," in line]
    assert {slot[:3] for slot in slots} == {"Wed", "Thu"}
    assert all("14:00" <= slot[11:16] <= "16:30" for slot in slots)


def test_a_zone_follows_slack_until_it_is_named(office):
    office.types("hours 8-16", office.ana)
    office.slack.change_zone(office.ana, "Asia/Tokyo")
    assert "in Asia/Tokyo, with public holidays for Japan" in office.types("hours", office.ana).text
    office.types("hours Asia/Tokyo", office.ana)
    office.slack.change_zone(office.ana, "Europe/Paris")
    assert "08:00-16:00 Mon-Fri in Asia/Tokyo" in office.types("hours", office.ana).text
    assert "09:00-17:00 Mon-Fri in Europe/Paris" in office.types("hours reset", office.ana).text


def test_changed_hours_show_on_a_ballot_already_sent(office):
    office.types("Sync with @ana at Feb 3 10:00")
    office.types("hours 12-20", office.ana)
    assert "2 h before your day starts" in office.ballot(office.ana).text


def test_the_hours_form_shows_errors_at_the_field_and_then_saves(office):
    ana = office.ana
    office.click(ana, office.types("hours", ana), "Change hours")
    assert office.slack.modal(ana).values["Saturday"] == "off"
    errors = office.submits(ana, {"Time zone": "America/Pacific"})
    assert list(errors) == ["Time zone"]
    errors = office.submits(ana, {"Time zone": "", "Monday": "early", "State or region": "XX"})
    assert set(errors) == {"Monday", "State or region"}

    changes = {"Monday": "9-12, 13-18", "Friday": "off", "Sunday": "22-6", "Days off": "Feb 3"}
    assert not office.submits(ana, changes | {"State or region": "BY"})
    saved = office.private(ana).text
    assert "22:00-06:00 Sun; 09:00-12:00, 13:00-18:00 Mon; 09:00-17:00 Tue-Thu" in saved
    assert "Germany (BY)" in saved
    assert "Days off: 2027-02-03" in saved

    office.click(ana, office.private(ana), "Change hours")
    assert not office.submits(ana)
    assert office.private(ana).text == saved, "what the form shows is read back as it was"


def test_when_says_what_each_time_costs_and_whom_and_becomes_a_meeting(office):
    kei = office.slack.add_user("kei", "Asia/Tokyo")
    reply = office.types("when @ana @kei next week for 1h")
    assert "1. Mon 1 Feb, 08:30-09:30 · stress 0.8" in reply.text  # three times 0.5 squared
    assert "@pm @ana: 08:30 Berlin, 30 min before their day starts" in reply.text
    assert "@kei: 16:30 Tokyo, 30 min after their day ends" in reply.text
    [chart] = office.files(office.slack.dm(office.pm))
    assert chart.content.startswith(b"\x89PNG")
    assert not office.dms(kei)
    assert not office.posts()

    office.click(office.pm, reply, "Invite them")
    assert "Mon 1 Feb, 16:30-17:30" in office.ballot(kei).text


def test_when_stands_alone_if_the_chart_is_refused(office):
    office.slack.faults.ban_uploads()
    assert "1. Mon 1 Feb" in office.types("when @ana next week").text
    assert "would not take best-times.png" in office.last_dm(office.pm).text


def test_a_series_keeps_its_local_hour_and_warns_of_clock_changes_and_holidays(open_office):
    office = open_office(now=datetime(2027, 2, 22, 9, tzinfo=UTC))
    joe = office.slack.add_user("joe", "America/New_York")
    office.types("Sync with @joe @ana at 2027-03-05 16:00 every week 6 times")
    assert "from Fri 19 Mar it is at 11:00 for you" in office.ballot(joe).text
    assert "Fri 26 Mar is a holiday (Good Friday)" in office.ballot(office.ana).text
    office.all_accept(joe, office.ana)
    assert "every week, 6 times" in office.notice().text
    assert "DTSTART;TZID=Europe/Berlin:20270305T160000" in office.ics()
    assert "RRULE:FREQ=WEEKLY;COUNT=6" in office.ics()
    check_ics(office.files()[0].content)


def test_a_rotating_series_invites_to_each_date_and_shows_who_has_carried_what(office):
    sam = office.slack.add_user("sam", "America/Los_Angeles")
    kei = office.slack.add_user("kei", "Asia/Tokyo")
    preview = office.types("Sync with @sam @kei for 1h next week every week 3 times rotating")
    assert "@sam would have the worst hour on every date" in preview.text
    assert preview.text.count("hardest on @sam, at 22:00") == 3
    assert preview.buttons == ["Use one time", "Take turns anyway", "Edit", "Discard"]
    office.click(office.pm, preview, "Take turns anyway")
    assert office.private(office.pm).text.count("hardest on @sam") == 2
    for number in (1, 2):
        assert f"date {number} of 3" in office.ballot(sam).text
        office.all_accept(office.pm, sam, kei)
        assert "Outside working hours so far: " in office.card().text
        office.wait(days=8 if number == 1 else 7)
    assert "1 of them at night" in office.card().text
    assert len({office.ics(n).split("UID:")[1].split()[0] for n in (0, 1)}) == 2

    office.click(office.pm, office.card(), "Cancel meeting")
    assert "date 3 of 3" in office.card().text
    assert "Cancelled" in office.card().text


def test_use_one_time_makes_an_ordinary_series(office):
    for name, zone in (("sam", "America/Los_Angeles"), ("kei", "Asia/Tokyo")):
        office.slack.add_user(name, zone)
    preview = office.types("Sync with @sam @kei next week every week 6 times rotating")
    office.click(office.pm, preview, "Use one time")
    assert "every week, 6 times" in office.card().text
