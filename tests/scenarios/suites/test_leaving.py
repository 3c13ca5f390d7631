"""Who stays on an event after declining it or being removed, and who gets their place back."""

import pytest

from tests.scenarios.suites.kit import (
    at,
    busy,
    google_only,
    meeting,
    microsoft_only,
    poll,
    reschedule,
    roles,
    the_event,
)


def declines(office, user, date=None):
    office.suite.respond(user.email, office.suite.events[0], "declined", date)
    poll(office)


def attends(office, user):
    return user.id in meeting(office).award.attendees


def test_declining_a_move_that_the_host_then_puts_back_keeps_the_place(agents):
    agents.types("Sync with 1 of @ana @ben @chi at Feb 3 10:00")
    event = the_event(agents)
    agents.suite.move(event, at(4))
    agents.suite.remove_attendee(event, agents.chi.email)
    declines(agents, agents.ana)
    assert not attends(agents, agents.ana)
    agents.suite.move(event, at(3))
    poll(agents)
    assert attends(agents, agents.ana) and roles(event) == {"ana": "yes", "ben": "yes"}


@google_only
def test_so_does_declining_a_move_that_the_bot_puts_back(agents):
    agents.types("Sync with @ana at Feb 3 10:00")
    agents.suite.move(the_event(agents), at(3), at(6))
    declines(agents, agents.ana)
    assert attends(agents, agents.ana) and roles(the_event(agents)) == {"ana": "yes"}


def test_a_move_in_slack_does_not_invite_again_someone_who_declined(agents):
    agents.types("Sync with 1 of @ana @ben at Feb 3 10:00")
    declines(agents, agents.ana)
    busy(agents, agents.ana, 4)
    reschedule(agents, "Feb 4 10:00")
    event = the_event(agents)
    assert (event.span.start, list(event.attendees)) == (at(4), [agents.ben.email])


@microsoft_only
def test_nor_does_a_date_that_becomes_an_event_of_its_own(agents):
    agents.types("Sync with 1 of @ana @ben weekly 3 times at Feb 3 10:00")
    declines(agents, agents.ana)
    busy(agents, agents.ana, 18, 14)
    reschedule(agents, "Feb 18 14:00", "Wed 10 Feb")
    assert list(agents.suite.events[1].attendees) == [agents.ben.email]


def removes(office, user, **wording):
    office.manage("Edit")
    assert not office.submits(office.pm, {"Remove": [user], **wording})


@pytest.mark.parametrize("repeat", ["", "weekly 3 times"])
def test_someone_who_declined_comes_off_the_event_when_they_are_removed(agents, repeat):
    agents.types(f"Sync with 1 of @ana @ben {repeat} at Feb 3 10:00")
    declines(agents, agents.ana)
    removes(agents, agents.ana)
    assert not the_event(agents).involves(agents.ana.email)


def test_a_removed_person_is_off_every_date_before_the_new_title_goes_out(agents):
    agents.types("Sync with 1 of @ana @ben @chi weekly 3 times at Jan 25 11:00")
    event = the_event(agents)
    agents.suite.respond(agents.chi.email, event, "declined", at(25, 11, month=1))
    declines(agents, agents.ana, at(1, 11))
    agents.wait(hours=2)
    removes(agents, agents.ana, Title="Layoffs")
    assert event.title == "Layoffs" and not event.involves(agents.ana.email)
    [retitling] = [call for call in agents.suite.writes if "Layoffs" in repr(call.body)]
    assert not any(agents.ana.email in m.to for m in agents.suite.mails if m.call is retitling)
