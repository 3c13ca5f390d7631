"""What people do in their calendars comes back, and nothing is written in return."""

from contextlib import contextmanager

import pytest

from tests.scenarios.suites.kit import (
    HALF,
    at,
    google_only,
    meeting,
    microsoft_only,
    poll,
    reschedule,
    roles,
    starts,
    the_event,
)

WEEKLY = "Sync with @ana, 1 of @ben @chi weekly 5 times at Feb 3 10:00"


@contextmanager
def without_echo(office):
    before = len(office.suite.writes)
    yield office.suite
    poll(office)
    state = meeting(office)
    poll(office)
    assert meeting(office) == state and len(office.suite.writes) == before


def standing(office):
    return [each.span.start for each in meeting(office).award.upcoming(office.now)]


def test_a_decline_is_a_drop_out_and_a_yes_is_a_join(office):
    office.books("Sync with @ana, optional @ben at Feb 3 10:00")
    office.wait(hours=2)
    event = the_event(office)
    with without_echo(office) as suite:
        suite.respond(office.ana.email, event, "declined")
        suite.respond(office.ben.email, event, "accepted")
    assert meeting(office).award.attendees == [office.pm.id, office.ben.id]
    assert office.dms(office.pm, "no longer has everyone")
    with without_echo(office) as suite:
        suite.respond(office.ana.email, event, "accepted")
    assert office.ana.id in meeting(office).award.attendees


def test_joining_in_slack_after_a_decline_brings_the_event_back(agents):
    agents.types("Sync with 1 of @ana @ben at Feb 3 10:00")
    agents.suite.respond(agents.ana.email, the_event(agents), "declined")
    poll(agents)
    agents.click(agents.ana, agents.notice(), "Join")
    poll(agents)
    assert "ana" in roles(the_event(agents)) and agents.ana.id in meeting(agents).award.attendees


def test_someone_whom_the_host_takes_off_has_dropped_out(agents):
    agents.types("Sync with 1 of @ana @ben at Feb 3 10:00")
    with without_echo(agents) as suite:
        suite.remove_attendee(the_event(agents), agents.ana.email)
    assert meeting(agents).award.dropped_out == [agents.ana.id]


def test_the_host_moves_and_then_deletes_the_event(agents):
    agents.types("Sync with @ana at Feb 3 10:00")
    with without_echo(agents) as suite:
        suite.move(the_event(agents), at(4, 14), at(4, 15))
    assert "Moved to Thu 4 Feb, 14:00" in agents.notice().text and "1 h" in agents.notice().text
    assert "DTSTART:20270204T130000Z" in agents.ics()
    with without_echo(agents) as suite:
        suite.delete(the_event(agents))
    assert "Cancelled" in agents.notice().text


def test_a_move_onto_another_meeting_leaves_nobody_in_two(agents):
    agents.types("One with @ana @ben at Feb 3 10:00")
    agents.types("Two with @ana at Feb 4 10:00", agents.chi)
    one, _ = agents.suite.events
    agents.suite.move(one, at(4))
    poll(agents)
    assert roles(one) == {"ana": "optional", "ben": "yes"}
    assert agents.dms(agents.pm, "no longer has everyone")


def test_a_move_that_the_meeting_cannot_follow_is_put_back(agents):
    agents.types("Sync with @ana at Feb 3 10:00")
    agents.suite.move(the_event(agents), at(3), at(6))
    poll(agents)
    assert the_event(agents).span == (at(3), at(3) + HALF)
    assert agents.dms(agents.pm, "putting the event back")


def test_single_dates_follow(agents):
    agents.types(WEEKLY)
    event = the_event(agents)
    with without_echo(agents) as suite:
        suite.respond(agents.ben.email, event, "declined", at(3))
        suite.move(event, at(11, 14), date=at(10))
        suite.delete(event, at(17))
    award = meeting(agents).award
    assert standing(agents) == starts(event) == [at(3), at(11, 14), at(24), at(3, month=3)]
    assert [agents.ben.id in award.attendees_of(o) for o in award.occurrences[:2]] == [False, True]
    with without_echo(agents) as suite:
        suite.respond(agents.ben.email, event, "accepted", at(3))
    award = meeting(agents).award
    assert agents.ben.id in award.attendees_of(award.occurrences[0])


def test_a_series_follows_to_another_hour_and_ends_early_in_one_message(agents):
    agents.types(WEEKLY)
    event = the_event(agents)
    with without_echo(agents) as suite:
        suite.move(event, at(3, 14))
    assert standing(agents) == starts(event) and standing(agents)[-1] == at(3, 14, month=3)
    before = len(agents.slack.dms(agents.ana))
    with without_echo(agents) as suite:
        suite.end_series(event, at(10, 14))
    assert standing(agents) == [at(3, 14), at(10, 14)] and "COUNT=2" in agents.ics()
    assert len(agents.slack.dms(agents.ana)) == before + 1


def test_an_outage_is_not_taken_for_a_deletion(agents):
    agents.types("Sync with @ana at Feb 3 10:00")
    agents.suite.faults.fail("GET", times=30)
    agents.wait(hours=3)
    assert meeting(agents).booking and not agents.dms(agents.pm, "could not")


@pytest.mark.parametrize("times", [1, None])
def test_nor_is_a_404_unless_the_calendar_is_there_and_the_event_is_not(agents, times):
    agents.types("Sync with @ana at Feb 3 10:00")
    agents.suite.faults.fail("GET", 404, times)
    poll(agents)
    assert meeting(agents).booking


@google_only
def test_moving_the_event_after_a_decline_does_not_leave_them_invited(agents):
    agents.types("Sync with 1 of @ana @ben at Feb 3 10:00")
    agents.suite.respond(agents.ana.email, the_event(agents), "declined")
    poll(agents)
    agents.suite.move(the_event(agents), at(4))
    poll(agents)
    with without_echo(agents):
        assert list(the_event(agents).attendees) == [agents.ben.email]


@microsoft_only
def test_a_series_follows_to_other_weekdays_with_a_date_that_was_deleted_too(agents):
    agents.types("Sync with @ana every Mon and Wed 4 times at Feb 1 10:00")
    event = the_event(agents)
    with without_echo(agents) as suite:
        suite.move(event, at(2))
        suite.delete(event, at(9))
    assert standing(agents) == starts(the_event(agents)) == [at(2), at(4), at(11)]


@google_only
def test_a_move_is_followed_while_a_change_of_attendees_cannot_be_written(agents):
    agents.types("Sync with 1 of @ana @ben at Feb 3 10:00")
    agents.suite.faults.fail("PATCH", 403)
    agents.click(agents.ben, agents.notice(), "Drop out")
    agents.suite.move(the_event(agents), at(4))
    poll(agents)
    assert standing(agents) == [at(4)] and roles(the_event(agents)) == {"ana": "yes"}


@google_only
def test_a_move_in_the_meetings_last_minutes_is_followed(open_company):
    office = open_company(CONVENER_CALENDAR_REFRESH_MINUTES="1440")
    office.books("Sync with @ana at Jan 26 14:00")
    office.skip(at(26, 14, month=1) - office.now)
    office.suite.move(the_event(office), at(4))
    office.wait(hours=1)
    assert standing(office) == [at(4)]


@microsoft_only
def test_deleting_a_series_that_has_begun_takes_its_separate_dates_too(open_company):
    office = open_company(
        CONVENER_ANSWER_BY_DEFAULT="true", CONVENER_CALENDAR_REFRESH_MINUTES="1440"
    )
    office.types("Sync with @ana weekly 3 times at Jan 26 10:00")
    reschedule(office, "Feb 10 14:00", "Tue 2 Feb")
    series, _ = office.suite.events
    office.wait(hours=25)
    office.suite.delete(series)
    office.wait(days=1)
    assert not (meeting(office).booking or office.suite.events)


@google_only
def test_a_host_who_stays_away_has_not_accepted_by_being_listed(agents):
    agents.types("Sync with @ana without me at Feb 3 10:00")
    agents.suite.add_attendee(the_event(agents), agents.pm.email)
    with without_echo(agents) as suite:
        suite.respond(agents.pm.email, the_event(agents), "accepted")
    assert meeting(agents).award.attendees == [agents.ana.id]
    assert not agents.dms(agents.pm, "Your answer")


@microsoft_only
def test_an_alias_that_the_service_replaces_is_no_drop_out(agents):
    agents.types("Sync with @ana at Feb 3 10:00")
    with without_echo(agents) as suite:
        suite.remove_attendee(the_event(agents), agents.ana.email)
        suite.add_attendee(the_event(agents), "ana.main@example.org")
    assert agents.ana.id in meeting(agents).award.attendees
