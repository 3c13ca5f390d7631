"""When an event can no longer be changed, people are reached as if there were none."""

import pytest

from tests.scenarios.suites.kit import (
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
from tests.scenarios.suites.test_telling import PROMISE, everything, without_the_suite

REMOVE, BACK = "Please remove it from your calendar", "is up to date again"


def turn_off(office):
    office.types("calendar company off")


def revoke(office):
    for permission in office.suite.permissions:
        office.suite.revoke(permission)
    office.suite.expire_tokens()


def edit(office, values):
    office.manage("Edit")
    assert not office.submits(office.pm, values)


def files(office, user):
    return office.files(office.slack.dm(user))


@pytest.mark.parametrize(
    ("ending", "reason"),
    [
        (turn_off, "/schedule calendar company on"),
        (without_the_suite, "no longer connected"),
        (revoke, "has not granted"),
    ],
)
@google_only
def test_a_new_place_goes_by_dm_and_file_and_the_host_hears_why(agents, ending, reason):
    ana = agents.ana
    agents.slack.remove(agents.channel, ana)
    agents.types("Sync with @ana at Feb 3 10:00")
    before = len(agents.dms(ana))
    ending(agents)
    poll(agents)
    assert len(agents.dms(ana)) == before and not files(agents, ana)
    assert PROMISE not in everything(agents)

    edit(agents, {"Place or link": "Cafe"})
    [told], [file] = agents.dms(ana, REMOVE), files(agents, ana)
    assert "Cafe" in told.text and b"LOCATION:Cafe" in file.content
    assert "Outlook" in agents.dms(ana, "You are attending")[-1].buttons
    [host] = agents.dms(agents.pm, "could not update the event")
    assert reason in host.text and "keep trying" not in host.text

    edit(agents, {"Place or link": "Attic"})
    poll(agents)
    assert agents.dms(ana, "The place is now Attic") and len(agents.dms(ana, REMOVE)) == 1


@pytest.mark.parametrize(
    "change",
    [
        lambda office: edit(office, {"Title": "Review"}),
        lambda office: reschedule(office, "Feb 11 14:00", "Wed 10 Feb"),
        lambda office: office.manage("Cancel meeting"),
    ],
    ids=["title", "one date", "cancelled"],
)
@microsoft_only
def test_any_change_to_a_series_outdates_it(agents, change):
    agents.types("Sync with @ana weekly 3 times at Feb 3 10:00")
    turn_off(agents)
    change(agents)
    assert len(agents.dms(agents.ana, REMOVE)) == 1


@google_only
def test_a_change_in_who_attends_concerns_only_those_who_go(agents):
    agents.types("Sync with 1 of @ana @ben @chi weekly 2 times at Feb 3 10:00")
    turn_off(agents)
    edit(agents, {"Remove": [agents.ana]})
    assert agents.dms(agents.ana, REMOVE) and not agents.dms(agents.ben, REMOVE)
    [host] = agents.dms(agents.pm, "could not update the event")
    assert "calendar company on" in host.text and "keep trying" not in host.text
    edit(agents, {"Title": "Layoffs", "Place or link": "Attic"})
    assert agents.dms(agents.ben, REMOVE)
    assert not agents.dms(agents.ana, "Layoffs") and not agents.dms(agents.ana, "Attic")


@google_only
def test_an_outage_outdates_nothing(agents):
    agents.types("Sync with @ana at Feb 3 10:00")
    agents.suite.faults.fail("PATCH", 503, times=None)
    edit(agents, {"Title": "Review"})
    agents.wait(minutes=2)
    assert agents.dms(agents.pm, "keep trying") and not agents.dms(agents.ana, REMOVE)


@pytest.mark.parametrize("repeat", ["", "weekly 2 times"])
@pytest.mark.parametrize("remover", ["attendee", "host"])
def test_removing_the_old_event_as_asked_loses_nothing_when_it_is_on_again(agents, repeat, remover):
    ana = agents.ana
    agents.slack.remove(agents.channel, ana)
    agents.types(f"Sync with @ana {repeat} at Feb 3 10:00")
    dates = starts(the_event(agents))
    turn_off(agents)
    edit(agents, {"Title": "Review"})
    if remover == "host":
        agents.suite.delete(the_event(agents))
    else:
        agents.suite.respond(ana.email, the_event(agents), "declined")
    agents.types("calendar company on")
    poll(agents)
    event = the_event(agents)
    assert (event.title, roles(event), starts(event)) == ("Review", {"ana": "yes"}, dates)
    assert ana.id in meeting(agents).booking.attendees
    assert len(agents.dms(ana, BACK)) == 1 and not agents.dms(ana, REMOVE)

    had = len(files(agents, ana))
    reschedule(agents, "Feb 4 11:00")
    assert len(files(agents, ana)) == had and the_event(agents).span.start == at(4, 11)
    turn_off(agents)
    edit(agents, {"Title": "Retro"})
    assert len(agents.dms(ana, REMOVE)) == 1


@microsoft_only
def test_someone_who_leaves_an_erased_hosts_meeting_is_asked_to_remove_its_event(agents):
    agents.types("Sync with 1 of @ana @ben without me at Feb 3 10:00")
    agents.types("erase confirm")
    poll(agents)
    assert not agents.dms(agents.ana, REMOVE)
    agents.click(agents.ana, agents.notice(), "Drop out")
    assert agents.dms(agents.ana, REMOVE) and not agents.dms(agents.ben, REMOVE)
