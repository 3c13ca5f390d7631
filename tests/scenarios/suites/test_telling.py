"""What messages say of an event is true of it."""

import pytest

from tests.scenarios.suites.kit import at, google_only, microsoft_only, poll, reschedule, the_event

PROMISE = "keep it up to date"


def everything(office):
    shown = [*office.posts(), *office.slack.dms(office.ana)]
    return "\n".join(message.text for message in shown)


def without_the_suite(office):
    for name in office.suite.environment:
        del office.environment[name]
    office.restart()


@pytest.mark.parametrize(
    "ending",
    [
        lambda office: office.types("calendar company off"),
        lambda office: office.types("erase confirm"),
        lambda office: office.slack.deactivate(office.pm),
        without_the_suite,
    ],
    ids=["off", "erased", "deactivated", "no suite"],
)
@google_only
def test_no_message_goes_on_promising_to_keep_an_event_up_to_date(agents, ending):
    agents.types("Sync with @ana @ben without me at Feb 3 10:00")
    assert PROMISE in everything(agents)
    ending(agents)
    agents.work()
    assert PROMISE not in everything(agents) and "may no longer reach it" in agents.notice().text


@microsoft_only
def test_someone_who_joins_while_the_host_has_it_off_gets_the_buttons_until_it_is_on(agents):
    agents.types("Sync with 1 of @ana @ben at Feb 3 10:00")
    agents.click(agents.ana, agents.notice(), "Drop out")
    agents.types("calendar company off")
    agents.click(agents.ana, agents.notice(), "Join")
    assert "Outlook" in agents.dms(agents.ana, "You are attending")[-1].buttons
    assert not agents.dms(agents.pm, "holds only so many")
    agents.types("calendar company on")
    assert agents.ana.email in the_event(agents).attendees
    assert PROMISE in agents.dms(agents.ana, "You are attending")[-1].text


@google_only
def test_a_room_that_was_never_invited_is_not_shown_as_booked(agents):
    agents.suite.add_room("blue@example.org", "Blue")
    agents.types("One with @ana at Feb 3 10:00 room Blue")
    assert "Room: Blue" in agents.notice("One").text
    agents.types("calendar company off")
    agents.types("Two with @ana at Feb 4 10:00 room Blue")
    text = agents.notice("Two").text
    assert "Room: Blue" not in text and "Blue was not invited" in text


@microsoft_only
def test_a_date_that_is_set_apart_is_shown_with_its_own_link(agents):
    agents.types("Sync with @ana weekly 3 times at Feb 3 10:00")
    reschedule(agents, "Feb 18 14:00", "Wed 10 Feb")
    series, single = agents.suite.events
    [whole], [one] = (agents.dms(agents.ana, words) for words in ("Booked for", "One date has"))
    assert series.link in whole.text and f"Call on Thu 18 Feb, 14:00: {single.link}" in whole.text
    assert single.link in one.text and series.link not in one.text


@pytest.mark.parametrize(("repeat", "date"), [("", None), ("weekly 2 times", at(3))])
@google_only
def test_a_longer_event_has_not_moved(agents, repeat, date):
    agents.types(f"Sync with @ana {repeat} at Feb 3 10:00")
    agents.suite.move(the_event(agents), at(3), at(3, 12), date)
    poll(agents)
    assert "now lasts 2 h" in agents.notice().text.lower()
    assert "moved" not in everything(agents).lower() and "It was on" not in everything(agents)
