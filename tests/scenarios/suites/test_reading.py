import time
from functools import partial

import pytest
from google.auth.exceptions import RefreshError
from google.oauth2.service_account import Credentials

from bot.calendars.interface import Query, Version
from bot.sandbox.suites import MicrosoftSuite
from bot.suites import reading as suite_reading
from bot.suites.interface import Absent
from bot.suites.kinds import suites
from core.spans import Span
from storage import calendars
from tests.scenarios.office import MONDAY
from tests.scenarios.suites.kit import (
    at,
    busy,
    google_only,
    meeting,
    microsoft_only,
    poll,
    reading,
    reschedule,
    roles,
    the_event,
)


def offers(office):
    return [slot.start for slot in meeting(office).live_slots]


@pytest.mark.postgresql
def test_free_people_are_booked_with_no_click_in_at_most_twenty_calls(agents):
    more = [agents.slack.add_user(name, "Europe/Berlin") for name in ("dee", "eve")]
    for user in more:
        agents.suite.add_person(user.email, "Europe/Berlin")
    agents.wait(days=1)
    assert not agents.suite.calls
    agents.suite.link_pending = True
    busy(agents, agents.ana, 3, 9, hours=6)
    agents.types("Sync with @ana @ben @chi @dee @eve on Feb 3")

    event = the_event(agents)
    assert at(3, 15) <= event.span.start < at(3, 17)
    assert roles(event) == dict.fromkeys(["ana", "ben", "chi", "dee", "eve"], "yes")
    assert len(agents.suite.calls) <= 20
    assert event.link in agents.notice().text and event.link in agents.last_dm(agents.ana).text
    assert "I read your calendar" in agents.dms(agents.ana, "I answered for you")[0].text


def test_time_counts_as_it_does_in_a_file(agents):
    kinds = ["busy", "out_of_office", "tentative", "unanswered", "declined", "free"]
    kinds.append("working_elsewhere")
    for hour, kind in enumerate(kinds, 9):
        busy(agents, agents.ana, 3, hour, kind)
    agents.suite.add_all_day(agents.ana.email, at(4).date(), "busy")
    agents.suite.page_size = 2
    times = ", ".join(f"Feb 3 {hour}:00" for hour in range(9, 16))
    agents.types(f"Sync with @ana @outsider at {times}, Feb 4 16:00")
    answers = [slot.answer_of(agents.ana.id) for slot in meeting(agents).slots]
    assert answers == [*["refuse"] * 2, *["doubtful"] * 2, *["accept"] * 3, "refuse"]


def test_only_intervals_are_stored(office):
    office.suite.add_busy(office.ana.email, at(3), at(3, 11), title="Dentist")
    office.types("Sync with @ana at Feb 3 10:00")
    assert "Busy in your calendar" in office.ballot(office.ana).text
    with office.bot.ctx.db.read() as tx:
        assert "Dentist" not in repr(calendars.in_suites(tx, [office.ana.id]))


def test_a_calendar_that_cannot_be_read_is_unknown_until_it_can(agents):
    agents.suite.faults.unreadable(agents.ana.email)
    agents.types("Sync with @ana @ben at Feb 3 10:00")
    assert meeting(agents).silent() == [agents.ana.id] and not agents.suite.events
    agents.suite.faults.clear()
    agents.wait(minutes=1)
    assert roles(the_event(agents)) == {"ana": "yes", "ben": "yes"}


def test_someone_whom_the_suite_does_not_know_is_asked_even_with_an_agent(agents):
    agents.types("calendar answer on", agents.outsider)
    agents.types("Sync with @outsider at Feb 3 10:00")
    assert meeting(agents).silent() == [agents.outsider.id]
    assert "I read your calendar" not in agents.ballot(agents.outsider).text


def test_a_guest_is_never_acted_as(agents):
    guest = agents.slack.add_user("gil", "Europe/Berlin", is_restricted=True)
    agents.suite.add_person(guest.email)
    agents.slack.invite(agents.channel, guest)
    agents.types("Sync with @ana at Feb 3 10:00", guest)
    assert not [call for call in agents.suite.calls if "gil@" in repr(call).lower()]
    assert not agents.suite.events and agents.dms(guest, "only the calendars of full members")


def test_the_first_ballot_says_it_is_on_and_a_person_can_turn_it_off(office):
    busy(office, office.ana, 3)
    office.types("One with @ana at Feb 3 10:00")
    office.types("Two with @ana at Feb 3 10:00")
    assert "calendar company off" in office.ballot(office.ana, "One").text
    assert "calendar company off" not in office.ballot(office.ana, "Two").text
    office.click(office.ana, office.types("calendar", office.ana), "Disconnect")
    before = len(office.suite.calls)
    poll(office)
    assert "Busy in your calendar" not in office.ballot(office.ana, "Two").text
    assert not [c for c in office.suite.calls[before:] if "ana@" in repr(c).lower()]
    office.types("calendar company on", office.ana)
    assert "Busy in your calendar" in office.ballot(office.ana, "Two").text


def test_answer_for_me_stays_off_for_whoever_turned_it_off(agents):
    assert "Answer for me is on" in agents.types("calendar", agents.ana).text
    agents.types("calendar answer off", agents.ana)
    agents.types("Sync with @ana @ben at Feb 3 10:00")
    assert meeting(agents).silent() == [agents.ana.id]


def test_an_open_meeting_follows_calendars_and_a_closed_one_reads_none(office):
    office.types("Sync with @ana at Feb 3 10:00")
    busy(office, office.ana, 3)
    poll(office)
    assert "Busy in your calendar" in office.ballot(office.ana).text
    office.manage("Cancel meeting")
    before = len(office.suite.calls)
    office.wait(hours=2)
    assert len(office.suite.calls) == before


def test_a_slot_taken_since_it_was_accepted_is_asked_about_again(office):
    office.types("Sync with @ana @ben at Feb 3 10:00")
    office.all_accept(office.ana)
    busy(office, office.ana, 3)
    office.all_accept(office.ben)
    assert not office.suite.events
    [question] = office.questions(office.ana)
    assert "has since become busy" in question.text
    office.click(office.ana, question, "I can make it")
    assert the_event(office).span.start == at(3)


def test_the_next_best_slot_is_booked_when_the_best_was_taken(agents):
    agents.types("calendar answer off", agents.ben)
    agents.types("Sync with @ana @ben at Feb 3 10:00, Feb 4 10:00")
    busy(agents, agents.ana, 3)
    agents.click(agents.ben, agents.ballot(agents.ben), "Accept all")
    assert the_event(agents).span.start == at(4)


def test_an_accept_of_time_known_to_be_busy_stands(office):
    busy(office, office.ana, 3)
    office.books()
    assert the_event(office).span.start == at(3)


def test_an_outage_at_the_award_is_waited_out_briefly_and_then_people_are_asked(agents):
    agents.types("calendar answer off", agents.ben)
    agents.types("Sync with @ana @ben at Feb 3 10:00")
    for call in (reading(agents), "freeBusy"):
        agents.suite.faults.fail(call, times=None)
    agents.all_accept(agents.ben)
    agents.wait(seconds=30)
    assert meeting(agents).silent() == [agents.ana.id] and not agents.suite.events
    agents.all_accept(agents.ana)
    agents.wait(seconds=30)
    assert the_event(agents).span.start == at(3)


def test_a_slow_service_does_not_hold_up_ballots_and_they_are_corrected(office, monkeypatch):
    monkeypatch.setattr(suite_reading, "BEFORE_OFFERS", 0.05)
    busy(office, office.ana, 3)
    hold = office.suite.faults.hold(reading(office))
    office.slack.command(office.pm, office.channel, "Sync with @ana at Feb 3 10:00")
    while office.bot.worker.run_one("slack"):
        pass
    assert "Busy" not in office.ballot(office.ana).text
    hold.release()
    office.work()
    assert "Busy in your calendar" in office.ballot(office.ana).text


def test_throttling_is_waited_out_and_expired_tokens_are_renewed(agents):
    agents.suite.faults.throttle(reading(agents))
    agents.types("One with @ana at Feb 3 10:00")
    assert not agents.suite.events
    agents.wait(minutes=1)
    agents.suite.expire_tokens()
    agents.types("Two with @ana at Feb 4 10:00")
    assert [event.title for event in agents.suite.events] == ["One", "Two"]


def test_our_own_event_does_not_count_against_its_meeting_but_hides_no_clash(agents):
    agents.types("Sync with @ana for 1h at Feb 3 10:00")
    reschedule(agents, "Feb 3 10:30")
    assert the_event(agents).span.start == at(3, 10.5)
    busy(agents, agents.ana, 3, 11, hours=0.25)
    reschedule(agents, "Feb 3 11:00")
    assert the_event(agents).span.start == at(3, 10.5)


def test_hours_in_the_suite_replace_assumed_ones_but_not_a_persons_own(office):
    users = [office.slack.add_user(name, "Europe/Berlin") for name in ("dee", "eve", "fay")]
    for user in users:  # 14:00 to 16:00 in Berlin
        office.suite.add_person(user.email, "Europe/London", dict.fromkeys(range(5), (780, 900)))
    office.types("hours 9-17", users[1])
    office.types("Sync with @dee @eve @fay on Feb 3")
    assert offers(office)[:4] == [at(3, hour) for hour in (14, 14.5, 15, 15.5)]
    office.types("hours off Mar 1", users[2])
    follows = ["follow your calendar" in office.types("hours", user).text for user in users]
    assert follows == [True, False, True]


def test_a_crowd_and_a_long_series_are_read_within_each_limit(office):
    _, crowd = office.crowd(55)
    for user in crowd:
        office.suite.add_person(user.email, "Europe/Berlin")
    late = at(2, 9, month=6)  # 10:00 in summer
    office.suite.add_busy(crowd[-1].email, late, late + (at(3, 11) - at(3)))
    preview = office.types("Sync with 1 of #crowd weekly at Feb 3 10:00")
    office.click(office.pm, preview, "Send")
    assert "Busy in your calendar on Wed 2 Jun" in office.ballot(crowd[-1]).text


def test_a_suite_that_is_taken_away_leaves_no_time_known_to_be_free(office):
    office.types("Sync with @ana at Feb 3 10:00")
    office.environment = {
        k: v for k, v in office.environment.items() if k not in office.suite.environment
    }
    office.restart()
    with office.bot.ctx.db.read() as tx:
        assert not calendars.availability(tx, [office.ana.id, office.pm.id], None)
    office.all_accept(office.ana)
    assert "Outlook" in office.notice().buttons


@google_only
def test_a_scope_that_is_not_granted_costs_only_its_own_feature(agents):
    agents.suite.revoke("calendar.calendars.readonly")
    agents.suite.revoke("calendar.events.freebusy")
    agents.types("calendar answer off", agents.ana)
    agents.books()
    assert the_event(agents).span.start == at(3)


@microsoft_only
def test_a_host_whose_sign_in_name_is_not_their_address_gets_their_event(agents):
    agents.suite.add_person(agents.admin.email, "Europe/Berlin", upn="a123@example.org")
    agents.types("Sync with @ana at Feb 3 10:00", agents.admin)
    assert the_event(agents).organizer == agents.admin.email


@google_only
@pytest.mark.parametrize("down", ["none", "google", "both"])
def test_with_both_suites_each_person_is_found_in_theirs(open_company, down):
    with MicrosoftSuite(lambda: MONDAY) as other:
        office = open_company(CONVENER_ANSWER_BY_DEFAULT="true", **other.environment)
        dee, eve = (office.slack.add_user(name, "Europe/Berlin") for name in ("dee", "eve"))
        for user in (dee, eve):
            other.add_person(user.email, "Europe/Berlin")
            office.slack.invite(office.channel, user)
        for suite in {"google": [office.suite], "both": [office.suite, other]}.get(down, []):
            suite.faults.fail("POST", times=None)
        office.types(f"Sync with @eve {'@ana' * (down == 'none')} at Feb 3 10:00", dee)
        if down == "both":
            office.all_accept(eve)
            for suite in (office.suite, other):
                suite.faults.clear()
            office.wait(seconds=30)
        assert [event.organizer for event in other.events] == [dee.email]
        assert not office.suite.events


@google_only
def test_an_address_in_another_companys_domain_is_no_missing_permission(office, monkeypatch):
    def refresh(credentials, transport):
        if credentials._subject.endswith("elsewhere.example"):
            raise RefreshError("unauthorized_client: Client is unauthorized", {})
        sign_in(credentials, transport)

    sign_in = Credentials.refresh
    monkeypatch.setattr(Credentials, "refresh", refresh)
    [google] = suites(office.bot.ctx).values()
    query = partial(Query, Span(at(3), at(4)), "UTC")
    google.read(query(office.ana.email), Version())
    with pytest.raises(Absent):
        google.read(query("dee@elsewhere.example"), Version())


@microsoft_only
def test_a_service_that_is_slower_than_the_last_look_still_gets_a_meeting_booked(
    agents, monkeypatch
):
    def slowly(batch):
        time.sleep(0.1)
        return read(batch)

    [suite] = suites(agents.bot.ctx).values()
    read, suite.read_batch = suite.read_batch, slowly
    for name in ("BEFORE_OFFERS", "BEFORE_BOOKING"):
        monkeypatch.setattr(suite_reading, name, 0.05)
    agents.types("Sync with @ana at Feb 3 10:00")
    agents.wait(seconds=30)
    assert the_event(agents)
