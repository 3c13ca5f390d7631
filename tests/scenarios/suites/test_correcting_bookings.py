"""Edit on the read-back of a meeting that is booked, and so already in calendars."""

from datetime import time, timedelta

import pytest

from core.meeting import Status
from tests.scenarios.suites.kit import HALF, at, busy, google_only, meeting, roles, starts
from tests.scenarios.test_correcting import edits

HOUR = timedelta(hours=1)
PRIVATE = {"Private": ["Keep the card and the result in DMs"]}


def standing_event(office):
    [event] = (each for each in office.suite.events if each.dates())
    return event


def test_a_new_length_keeps_the_event_its_room_and_its_start(agents):
    agents.suite.add_room("blue@example.org", "Blue")
    read_back = agents.types("Sync with @ana on Feb 3 room Blue")
    agents.wait(seconds=10)  # for the room's answer
    event = standing_event(agents)
    start = event.span.start
    agents.suite.respond(agents.ana.email, event, "accepted")
    edits(agents, {"Length": "1 h"}, read_back)
    agents.wait(seconds=10)
    assert (event.span.start, event.span.duration) == (start, HOUR)
    assert roles(event) == {"ana": "yes", "blue": "room"} and meeting(agents).duration == HOUR


@google_only
def test_a_length_that_cannot_be_had_leaves_the_booking_as_it_was(agents):
    busy(agents, agents.ana, 3, 10.5)
    edits(agents, {"Length": "1 h"}, agents.types("Sync with @ana at Feb 3 10:00"))
    agents.wait(seconds=10)
    assert (meeting(agents).status, meeting(agents).length_sought) == (Status.AWARDED, HALF)
    assert standing_event(agents).span.duration == HALF
    assert agents.dms(agents.pm, "It still lasts 30 min")


@google_only
def test_a_series_keeps_its_length_until_people_agree_and_the_host_can_take_it_back(office):
    read_back = office.types("Sync with @ana at Feb 3 10:00 every week 3 times")
    office.all_accept(office.ana)
    read_back = edits(office, {"Length": "1 h"}, read_back)
    assert "10:00-11:00" in office.ballot(office.ana).text
    assert standing_event(office).span.duration == meeting(office).duration == HALF
    edits(office, {"Length": "30 min"}, read_back)
    assert (meeting(office).status, meeting(office).length_sought) == (Status.AWARDED, HALF)


def test_a_replacement_does_not_clash_with_the_event_that_it_replaces(agents):
    agents.suite.add_room("blue@example.org", "Blue")
    read_back = agents.types("Sync with @ana at Feb 3 10:00 room Blue")
    agents.wait(seconds=10)  # for the room's answer
    agents.suite.respond(agents.ana.email, standing_event(agents), "accepted")
    assert "I have cancelled it" in edits(agents, PRIVATE, read_back).text
    agents.wait(seconds=10)
    event = standing_event(agents)
    assert (event.span.start, roles(event)) == (at(3), {"ana": "yes", "blue": "room"})
    assert not agents.dms(agents.pm, "become busy")


@google_only
@pytest.mark.parametrize(
    ("off", "values", "left"),
    [
        (10, {"Length": "1 h"}, [at(3), at(17)]),
        (3, {"Length": "1 h"}, [at(10), at(17)]),
        (17, {"Length": "1 h"}, [at(3), at(10)]),
        (10, PRIVATE, [at(3), at(17)]),
        (3, {"Time": time(14)}, [at(10, 14), at(17, 14)]),
        (10, {"From": "2027-02-04"}, [at(4), at(18)]),
    ],
)
def test_a_cancelled_date_stays_off(agents, off, values, left):
    read_back = agents.types("Sync with @ana at Feb 3 10:00 every week 3 times")
    agents.click(agents.pm, agents.types(f"cancel the sync on Feb {off}"), "Cancel this date")
    edits(agents, values, read_back)
    agents.wait(seconds=10)
    event = standing_event(agents)
    assert starts(event) == left
    assert {each.span.duration for each in event.dates()} == {HOUR if "Length" in values else HALF}


@google_only
def test_the_reply_to_a_swap_says_that_the_newcomer_has_yet_to_answer(agents):
    said = edits(agents, {"People": [agents.ben]}, agents.types("Sync with @ana at Feb 3 10:00"))
    assert "Not down as attending until they say yes: @ben" in said.text
    assert agents.dms(agents.ben, "This meeting needs you")
