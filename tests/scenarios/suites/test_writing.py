import json
from datetime import timedelta

import pytest

from bot.suites import rest
from bot.suites.google.events import GoogleEvents
from bot.suites.kinds import suites
from bot.suites.microsoft import api as graph
from storage import events
from tests.calendar_servers import ALLOWED_HOSTS, radicale
from tests.processes.replicas import eventually
from tests.scenarios.suites.kit import (
    at,
    busy,
    creating,
    google_only,
    meeting,
    microsoft_only,
    poll,
    reschedule,
    roles,
    starts,
    the_event,
)

WEEKLY = "Sync with @ana @ben weekly 4 times at Feb 3 10:00"


def result(office, user):
    return [m for m in office.dms(user, "From @") if "Booked" in m.text or "Moved" in m.text][-1]


def test_the_award_is_one_event_and_those_who_have_it_get_no_other_copy(office):
    office.slack.remove(office.channel, office.ana)
    nameless = office.slack.add_user("dee", "Europe/Berlin", email=None)
    office.types("Sync with @ana @dee, optional @ben @chi at Feb 3 10:00 about a < b & <i>c</i>")
    office.answers(office.chi, "Refuse")
    office.all_accept(office.ana, nameless)
    office.wait(hours=2)

    event = the_event(office)
    assert (event.organizer, event.title) == (office.pm.email, "Sync")
    assert roles(event) == {"ana": "yes", "ben": "optional"}
    assert "a &lt; b &amp; &lt;i&gt;c&lt;/i&gt;" in repr(office.suite.writes[0].body)
    assert office.files() and not office.files(office.slack.dm(office.ana))
    told = result(office, office.ana)
    assert "in your calendar already" in told.text and "Outlook" not in told.buttons
    assert "Outlook" in result(office, nameless).buttons and office.files(office.slack.dm(nameless))


def test_a_place_takes_the_place_of_a_call(agents):
    agents.types("Sync with @ana at Feb 3 10:00 in Cafe Rosa")
    assert (the_event(agents).place, the_event(agents).link) == ("Cafe Rosa", None)


def test_changes_in_slack_change_that_event_and_keep_who_was_added_there(agents):
    agents.types("Sync with @ana, 1 of @ben @chi at Feb 3 10:00 about plans")
    event, link = the_event(agents), the_event(agents).link
    agents.suite.add_attendee(event, "friend@example.net")
    agents.click(agents.ben, result(agents, agents.ben), "Drop out")
    assert roles(event) == {"ana": "yes", "chi": "yes", "friend": "yes"}
    agents.click(agents.ben, result(agents, agents.ben), "Join")
    agents.click(agents.ana, result(agents, agents.ana), "Delegate")
    agents.submits(agents.ana, {"Who goes instead": agents.outsider})
    agents.click(agents.outsider, agents.last_dm(agents.outsider), "I'll go")
    assert set(roles(event)) == {"outsider", "ben", "chi", "friend"}
    agents.manage("Edit")
    agents.submits(agents.pm, {"Title": "Retro", "Agenda": "lessons"})
    assert (event.title, event.link) == ("Retro", link)
    assert "lessons" in event.description and "plans" not in event.description
    reschedule(agents, "Feb 4 11:00")
    agents.all_accept(agents.outsider)
    assert the_event(agents) is event and event.span.start == at(4, 11) and "friend" in roles(event)
    agents.manage("Cancel meeting")
    assert not agents.suite.events


@pytest.mark.parametrize(
    "words",
    [
        "every Mon, Wed and Fri 7 times at Feb 3 10:00",
        "every 2 weeks 6 times at Feb 3 10:00",
        "monthly 4 times at Feb 3 10:00",
        "monthly on the 30th 3 times at Mar 30 10:00",
        "monthly on the 29th 3 times at Jan 29 10:00",
    ],
)
@pytest.mark.slow
def test_a_series_is_one_write_with_the_same_dates(office, words):
    office.books(f"Sync with @ana {words}")
    assert starts(the_event(office)) == [o.span.start for o in meeting(office).award.occurrences]
    assert len(office.suite.writes) == 1


@pytest.mark.slow
def test_single_dates_move_go_and_lose_people(agents):
    agents.types(WEEKLY)
    event = the_event(agents)
    agents.click(agents.ana, result(agents, agents.ana), "Drop out")
    agents.click(agents.ana, agents.last_dm(agents.ana), "This date")
    reschedule(agents, "Feb 11 14:00", "Wed 10 Feb")
    agents.manage("Cancel one date")
    agents.submits(agents.pm, {"Date": "Wed 17 Feb, 10:00-10:30"})
    assert starts(event) == [at(3), at(11, 14), at(24)]
    assert [set(roles(date)) for date in sorted(event.dates(), key=lambda d: d.span)] == [
        {"ben"},
        {"ana", "ben"},
        {"ana", "ben"},
    ]
    reschedule(agents, "Feb 4 11:00")
    assert starts(event) == [at(4, 11), at(11, 11), at(25, 11)]
    before = len(agents.suite.writes), len(meeting(agents).outcomes)
    poll(agents)
    assert (len(agents.suite.writes), len(meeting(agents).outcomes)) == before


@pytest.mark.slow
def test_a_series_that_has_begun_keeps_its_past_when_moved_and_when_cancelled(open_company):
    office = open_company(
        CONVENER_ANSWER_BY_DEFAULT="true", CONVENER_CALENDAR_REFRESH_MINUTES="1440"
    )
    office.types(WEEKLY)
    office.suite.add_attendee(the_event(office), "friend@example.net")
    office.skip(at(4) - office.now)
    reschedule(office, "Feb 11 11:00")
    old, new = office.suite.events
    assert (starts(old), starts(new)) == ([at(3)], [at(11, 11), at(18, 11), at(25, 11)])
    assert "friend" in roles(new)
    office.skip(at(12) - office.now)
    office.manage("Cancel meeting")
    assert (starts(old), starts(new)) == ([at(3)], [at(11, 11)])


@microsoft_only
def test_a_date_that_passes_its_neighbour_becomes_its_own_event_and_the_host_is_told(agents):
    agents.types(WEEKLY)
    reschedule(agents, "Feb 18 14:00", "Wed 10 Feb")
    series, single = agents.suite.events
    assert (starts(series), starts(single)) == ([at(3), at(17), at(24)], [at(18, 14)])
    assert agents.dms(agents.pm, "an event of its own")
    agents.suite.move(single, at(18, 15))
    poll(agents)
    assert meeting(agents).award.occurrences[1].span.start == at(18, 15)
    agents.manage("Cancel meeting")
    assert not agents.suite.events


def test_those_who_do_not_fit_on_the_event_get_the_buttons_and_the_host_is_told(agents):
    for suite in suites(agents.bot.ctx).values():
        suite.most_attendees = 2
    agents.types("Sync with @ana @ben @chi at Feb 3 10:00")
    assert set(roles(the_event(agents))) == {"ana", "ben"}
    assert "Outlook" in result(agents, agents.chi).buttons
    assert agents.dms(agents.pm, "could not put 1 invitee on it")


@pytest.mark.parametrize("after", [False, True])
def test_a_retry_makes_no_second_event(agents, after):
    agents.suite.faults.fail(creating(agents), after=after)
    agents.types(WEEKLY)
    agents.restart()
    agents.wait(seconds=10)
    assert the_event(agents).link in agents.notice().text
    assert not agents.dms(agents.pm, "could not")


def test_an_event_made_without_our_knowing_is_cancelled_with_its_meeting(agents):
    agents.suite.faults.fail(creating(agents), after=True)
    undo = agents.types("Sync with @ana at Feb 3 10:00")
    assert agents.suite.events
    agents.click(agents.pm, undo, "Undo")
    agents.wait(seconds=10)
    assert not agents.suite.events


@pytest.mark.parametrize(("status", "wait"), [(403, 0), (503, 16)])
def test_if_the_event_cannot_be_made_the_meeting_stands_and_the_host_hears_why(
    agents, status, wait
):
    agents.slack.remove(agents.channel, agents.ana)
    agents.suite.faults.fail(creating(agents), status, times=None)
    agents.types("Sync with @ana at Feb 3 10:00")
    agents.wait(minutes=wait)
    assert "Outlook" in agents.notice().buttons and agents.files(agents.slack.dm(agents.ana))
    [told] = agents.dms(agents.pm, "could not make its event")
    assert ".ics" in told.text
    agents.suite.faults.clear()
    poll(agents)
    assert not agents.suite.events


def test_an_update_that_is_refused_is_reported_and_made_later(agents):
    agents.types("Sync with @ana at Feb 3 10:00")
    agents.suite.faults.fail("PATCH", 403)
    reschedule(agents, "Feb 4 11:00")
    assert agents.dms(agents.pm, "could not update the event")
    poll(agents)
    assert (
        the_event(agents).span.start == at(4, 11) == meeting(agents).award.occurrences[0].span.start
    )
    assert not agents.dms(agents.pm, "could not update the event")


def test_caldav_gets_no_second_copy(open_company):
    office = open_company(CONVENER_CALENDAR_ALLOW_HOSTS=",".join(ALLOWED_HOSTS))
    with radicale() as server:
        office.types(f"calendar {server.url} {server.username} {server.password}", office.ana)
        assert "connected" in office.private(office.ana).text
        office.books()
        assert the_event(office) and not server.events()


def test_an_erased_person_is_taken_off_the_event(agents):
    agents.types("Sync with 1 of @ana @ben at Feb 3 10:00")
    agents.types("erase confirm", agents.ana)
    assert roles(the_event(agents)) == {"ben": "yes"}


def test_each_date_of_a_rotating_series_is_read_first_and_gets_its_own_event(open_company):
    office = open_company(
        CONVENER_ANSWER_BY_DEFAULT="true", CONVENER_CALENDAR_REFRESH_MINUTES="1440"
    )
    office.types("Sync with @ana weekly rotating 2 times on Feb 3")
    busy(office, office.ana, 10, 9, hours=7)
    office.skip(timedelta(days=12))
    assert [event.span.start >= at(10, 16) for event in office.suite.events] == [False, True]


def test_a_room_is_asked_for_by_name_and_invited(agents):
    for number in range(120):
        agents.suite.add_room(f"room{number}@example.org", f"Room {number}", number)
    agents.suite.add_room("blue@example.org", "Blue Room", 4)
    agents.suite.page_size = 100
    agents.suite.add_busy("blue@example.org", at(3), at(3, 11))
    agents.types("Sync with @ana for 1h at Feb 3 10:00, Feb 4 10:00 room Blue")
    event = the_event(agents)
    assert (event.span.start, roles(event)) == (at(4), {"ana": "yes", "blue": "room"})
    agents.wait(seconds=10)
    reschedule(agents, "Feb 4 10:30")
    assert event.span.start == at(4, 10.5)
    assert "Blue Room" in agents.types("rooms").text
    assert "nearest names are: Blue Room" in agents.types("Retro with @ana room Bleu").text


def test_any_room_is_the_smallest_that_seats_everyone_and_its_refusal_reaches_the_host(agents):
    for name, seats in (("big", 20), ("fit", 3), ("tiny", 2)):
        agents.suite.add_room(f"{name}@example.org", name.title(), seats).refuses = True
    agents.types("Sync with @ana @ben at Feb 3 10:00 any room")
    agents.wait(seconds=10)
    [told] = agents.dms(agents.pm, "Its room has declined")
    assert "declined: Fit." in told.text and told.text.count("declined") == 1
    assert "Reschedule" in told.buttons


def test_a_room_without_an_address_is_named_and_a_private_meeting_stays_private(agents):
    agents.types("rooms add Attic", agents.admin)
    agents.types("Sync with @ana at Feb 3 10:00 room Attic privately")
    event = the_event(agents)
    assert event.place == "Attic" and event.link and "private" in event.extra.values()
    with agents.bot.ctx.db.read() as tx:
        assert "Sync" not in repr(events.load(tx, meeting(agents).id))


@google_only
def test_an_event_that_was_made_counts_as_made_though_the_next_call_is_refused(agents):
    agents.suite.faults.fail("/instances", 403)
    agents.types(WEEKLY)
    poll(agents)
    assert "Google Calendar" not in agents.notice().buttons
    assert the_event(agents).link in agents.notice().text
    assert not agents.dms(agents.pm, "could not")


@google_only
def test_a_create_that_lands_after_its_meeting_was_cancelled_is_taken_back(agents, monkeypatch):
    monkeypatch.setattr(rest, "TIME_OUT", (5, 1))
    hold = agents.suite.faults.hold(creating(agents))
    agents.click(agents.pm, agents.types("Sync with @ana at Feb 3 10:00"), "Undo")
    hold.release()
    eventually(lambda: agents.suite.events)
    agents.wait(minutes=1)
    assert not agents.suite.events


@microsoft_only
def test_a_retry_finds_its_event_where_no_transaction_id_is_shown(agents, monkeypatch):
    def without_key(response):
        return json.loads(json.dumps(json_of(response)).replace('"transactionId"', '"other"'))

    json_of = graph.json_of
    monkeypatch.setattr(graph, "json_of", without_key)
    agents.suite.faults.fail(creating(agents), after=True)
    agents.types("Sync with @ana at Feb 3 10:00")
    agents.wait(seconds=10)
    assert the_event(agents).link in agents.notice().text


@google_only
def test_a_room_that_declines_again_in_the_reply_to_a_write_is_heard(agents, monkeypatch):
    def update(self, copy, change):
        return self.get(write(self, copy, change).id)

    write = GoogleEvents.update
    monkeypatch.setattr(GoogleEvents, "update", update)
    agents.suite.add_room("blue@example.org", "Blue").refuses = True
    agents.types("Sync with @ana at Feb 3 10:00 room Blue")
    agents.wait(seconds=10)
    reschedule(agents, "Feb 4 10:00")
    poll(agents)
    award = meeting(agents).award
    assert award.occurrences[0].span.start == at(4) and award.dropped_out == meeting(agents).rooms


@microsoft_only
def test_a_fault_leaves_no_address_in_the_log_or_the_record(agents, caplog):
    agents.suite.faults.fail("/v1.0/users", 403, times=None)
    agents.books()
    with agents.bot.ctx.db.read() as tx:
        record = repr(events.load(tx, meeting(agents).id))
    logged = " ".join(r.getMessage() for r in caplog.records if r.name.startswith("bot.suites"))
    assert "not granted" in record and "not granted" in logged and "@" not in record + logged


def test_a_switch_changes_both_events_and_needs_the_persons_own_yes(agents):
    agents.types("Budget with 1 of @ben @chi at Feb 3 10:00")
    agents.types("Design with @ben at Feb 3 10:00", agents.ana)
    assert roles(the_event(agents)) == {"ben": "yes", "chi": "yes"}
    agents.click(agents.ben, agents.dms(agents.ben, "Stay")[-1], "Switch")
    events = {event.title: roles(event) for event in agents.suite.events}
    assert events == {"Budget": {"chi": "yes"}, "Design": {"ben": "yes"}}
