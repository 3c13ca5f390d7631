"""Invitations by mail, which calendars keep up to date and answer."""

import pytest

from bot.meetings import judging
from bot.sandbox.suites import GoogleSuite
from storage.guests import guest_id
from tests.core.office import MINUTE
from tests.mail_servers import ADDRESS
from tests.scenarios.guests.kit import JO, invitations, last, meeting, replies, rsvps, text
from tests.scenarios.office import MONDAY
from tests.scenarios.suites.kit import at, reschedule


def books(office, words="at Feb 3 10:00"):
    office.types(f"Sync with @ana {JO} {words}")
    agree(office)
    return invitations(office)[-1][1]


def agree(office):
    ballots = [mail for mail in office.mail.to(JO) if "which times" in mail["Subject"]]
    replies(office, "1 yes", ballots[-1])
    office.all_accept(office.ana)


def attends(office):
    return guest_id(JO) in meeting(office).award.attendees


def test_an_invitation_is_updated_in_place_and_cancelled(office):
    event = books(office)
    assert event["organizer"] == f"mailto:{ADDRESS}" and "ana@" not in repr(event)
    assert dict(event["attendee"][0].params).items() >= {"RSVP": "TRUE"}.items()
    reschedule(office, "Feb 4 11:00")
    agree(office)
    office.manage("Edit")
    office.submits(office.pm, {"Title": "Retro; a, b"})
    office.manage("Cancel meeting")
    sent = invitations(office)
    assert [(method, e["sequence"], e.start, e["summary"]) for method, e in sent] == [
        ("REQUEST", 0, at(3), "Sync"),
        ("REQUEST", 1, at(4, 11), "Sync"),
        ("REQUEST", 2, at(4, 11), "Retro; a, b"),
        ("CANCEL", 3, at(4, 11), "Retro; a, b"),
    ]
    assert len({e["uid"] for _, e in sent}) == 1 and len(invitations(office, office.ana.email)) == 4


@pytest.mark.slow
def test_each_date_of_a_series_has_a_mail_of_its_own_and_an_early_end_shortens_the_rule(office):
    books(office, "weekly 5 times at Jan 26 10:00")
    reschedule(office, "Feb 3 14:00", "Tue 2 Feb")
    agree(office)
    office.manage("Cancel one date")
    office.submits(office.pm, {"Date": "Tue 9 Feb, 10:00-10:30"})
    office.now = at(27, month=1)
    office.manage("Cancel meeting")
    series, moved, gone, end = invitations(office)
    assert (moved[0], moved[1]["recurrence-id"].dt, moved[1].start) == ("REQUEST", at(2), at(3, 14))
    assert (gone[0], gone[1]["recurrence-id"].dt) == ("CANCEL", at(9))
    assert [(m, e["rrule"]["COUNT"]) for m, e in (series, end)] == [
        ("REQUEST", [5]),
        ("REQUEST", [1]),
    ]


def test_a_decline_is_a_drop_out_and_an_accept_a_join_and_neither_is_answered(office):
    event = books(office)
    before = len(office.mail.to(JO))
    rsvps(office, event, "DECLINED")
    assert not attends(office)
    rsvps(office, event, "ACCEPTED")
    assert attends(office) and len(office.mail.to(JO)) == before


def test_one_date_is_declined_and_joining_again_brings_it_back(office):
    event = books(office, "weekly 3 times at Feb 3 10:00")
    rsvps(office, event, "DECLINED", "RECURRENCE-ID:20270210T090000Z")
    assert [each.absent for each in meeting(office).award.occurrences] == [[], [guest_id(JO)], []]
    assert len(invitations(office)) == 1
    replies(office, "yes", next(m for m in office.mail.to(JO) if "Invitation" in m["Subject"]))
    assert [(method, "exdate" in e) for method, e in invitations(office)] == [
        ("REQUEST", False)
    ] * 2


def test_an_rsvp_counts_only_with_the_secret_for_the_present_time_and_from_that_attendee(office):
    old = books(office)
    rsvps(office, old, "DECLINED", uid=meeting(office).uid)
    rsvps(office, old, "DECLINED", attendee="someone@example.net")
    assert attends(office) and office.dms(office.pm, "someone@example.net answered declined")
    reschedule(office, "Feb 4 11:00")
    agree(office)
    rsvps(office, old, "DECLINED")
    assert attends(office)


def test_a_counter_is_a_suggestion_that_the_host_can_put_to_everyone(office):
    event = books(office)
    times = "DTSTART:20270205T130000Z", "DTEND:20270205T133000Z", "COMMENT:Flight is late"
    rsvps(office, event, "TENTATIVE", *times, method="COUNTER")
    assert office.dms(office.pm, "Flight is late")
    office.click(office.pm, office.dms(office.pm, "suggests Fri 5 Feb, 14:00")[0], "Add it")
    office.all_accept(office.ana)
    assert invitations(office)[-1][1].start == at(5, 14) and attends(office)


def test_a_guest_who_refused_is_told_the_result_and_one_who_was_silent_is_invited(office):
    office.types(f"Sync with @ana, optional {JO} sam@example.net at Feb 3 10:00")
    replies(office, "1 no")
    office.all_accept(office.ana)
    office.wait(hours=1)
    assert "is booked for" in text(last(office)) and not invitations(office)
    [(_, event)] = invitations(office, "sam@example.net")
    assert event["attendee"][0].params["ROLE"] == "OPT-PARTICIPANT"


def test_an_attendee_in_slack_is_mailed_instead_of_given_buttons_unless_they_turn_it_off(office):
    office.types("calendar mail off", office.ben)
    office.books("Sync with @ana @ben at Feb 3 10:00", office.ben, office.ana)
    assert len(invitations(office, office.ana.email)) == 1
    assert not office.mail.to(office.ben.email) and "Outlook" in office.last_dm(office.ben).buttons
    result = office.last_dm(office.ana)
    assert "Outlook" not in result.buttons and "calendar mail off" in result.text
    office.click(office.ana, result, "Drop out")
    assert invitations(office, office.ana.email)[-1][0] == "CANCEL"
    rsvps(office, invitations(office, office.pm.email)[0][1], "DECLINED", attendee=office.pm.email)
    assert meeting(office).award.attendees == [office.ben.id]


def test_a_mailed_invitation_in_someones_calendar_does_not_count_against_its_meeting(office):
    office.books("Sync with @ana for 1h at Feb 3 10:00")
    [mail] = office.mail.to(office.ana.email)
    office.drops(office.ana, "mine.ics", next(mail.iter_attachments()).get_content())
    reschedule(office, "Feb 3 10:30")
    assert "Busy in your calendar" not in office.ballot(office.ana).text


def test_a_guest_on_a_suites_event_gets_that_invitation_and_ours_only_if_it_fails(open_post_office):
    with GoogleSuite(lambda: MONDAY) as suite:
        office = open_post_office(**suite.environment)
        for user in office.team:
            suite.add_person(user.email, "Europe/Berlin")
        office.types(f"One with @ana {JO} at Feb 3 10:00")
        agree(office)
        assert JO in suite.events[0].attendees and "host's calendar" in text(last(office))
        reschedule(office, "Feb 5 11:00")
        agree(office)
        assert last(office)["Subject"].startswith("One has moved to Fri 5 Feb")
        assert "It was on Wed 3 Feb" in text(last(office))
        assert not (invitations(office) or office.mail.to(office.ana.email))
        suite.faults.fail("POST /calendar/v3/calendars/primary/events", 403)
        office.types(f"Two with @ana {JO} at Feb 4 10:00")
        agree(office)
        assert len(invitations(office)) == len(invitations(office, office.ana.email)) == 1


@pytest.mark.parametrize(
    ("name", "button", "methods"),
    [("ben", "Join", ["REQUEST"]), ("ana", "Drop out", ["REQUEST", "CANCEL"])],
)
def test_a_click_that_is_judged_while_the_event_is_given_up_is_mailed_too(
    open_post_office, monkeypatch, name, button, methods
):
    with GoogleSuite(lambda: MONDAY) as suite:
        office = open_post_office(**suite.environment)
        for user in office.team:
            suite.add_person(user.email, "Europe/Berlin")
        suite.faults.fail("POST /calendar/v3/calendars/primary/events", times=None)
        office.books("Sync with 1 of @ana @ben at Feb 3 10:00", office.ana)
        office.wait(minutes=9)
        user, storing = getattr(office, name), judging.storing

        def overtaken(*arguments):
            write = storing(*arguments)
            monkeypatch.setattr(judging, "storing", storing)
            office.now += 10 * MINUTE
            office.work()
            return write

        monkeypatch.setattr(judging, "storing", overtaken)
        office.click(user, office.notice(), button)
        assert [method for method, _ in invitations(office, user.email)] == methods


@pytest.mark.slow
def test_a_date_that_was_moved_and_is_over_stays_where_it_was_when_the_series_ends(office):
    books(office, "weekly 3 times at Jan 26 10:00")
    reschedule(office, "Jan 27 14:00", "Tue 26 Jan")
    agree(office)
    office.now = at(28, month=1)
    office.manage("Cancel meeting")
    _, series, moved = invitations(office)[-1]
    assert (series["rrule"]["COUNT"], moved.start) == ([1], at(27, 14, month=1))
