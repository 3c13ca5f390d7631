"""Events that are moved onto each other, into the past, or while nobody is looking."""

import pytest

from tests.scenarios.suites.kit import (
    at,
    google_only,
    meeting,
    microsoft_only,
    poll,
    roles,
    starts,
    the_event,
)


def booked(office):
    """By title: the starts of its dates to come, each with who attends."""
    names = {user.id: user.name for user in office.team}
    return {
        each.title: [
            (date.span.start, " ".join(sorted(names[p] for p in each.award.attendees_of(date))))
            for date in each.award.upcoming(office.now)
        ]
        for each in office.stored()
        if each.booking
    }


def complaints(office):
    words = ("no longer has everyone", "needs you", "not down as attending", "cannot follow")
    words += ("clash",)
    said = (repr(call.arguments) for call in office.slack.calls)
    return [word for text in said for word in words if word in text]


def test_a_ring_of_moves_by_two_hosts_loses_nobody_and_writes_nothing(agents):
    for title, day, host in (("A", 3, agents.pm), ("B", 4, agents.pm), ("C", 5, agents.chi)):
        agents.types(f'"{title}" with @ana at Feb {day} 10:00', host)
        agents.wait(minutes=4)  # so that each is polled at another time
    for event, day in zip(agents.suite.events, (4, 5, 3), strict=True):
        agents.suite.move(event, at(day))
    writes = len(agents.suite.writes)
    agents.wait(minutes=4)
    assert booked(agents) == {
        "A": [(at(4), "ana pm")],
        "B": [(at(5), "ana pm")],
        "C": [(at(3), "ana chi")],
    }
    assert not complaints(agents) and len(agents.suite.writes) == writes


@microsoft_only
def test_two_series_swap(agents):
    agents.types("One with @ana weekly 2 times at Feb 3 10:00")
    agents.types("Two with @ana weekly 2 times at Feb 3 14:00")
    for event, hour in zip(agents.suite.events, (14, 10), strict=True):
        agents.suite.move(event, at(3, hour))
    writes = len(agents.suite.writes)
    poll(agents)
    assert booked(agents)["One"] == [(at(3, 14), "ana pm"), (at(10, 14), "ana pm")]
    assert booked(agents)["Two"] == [(at(3), "ana pm"), (at(10), "ana pm")]
    assert not complaints(agents) and len(agents.suite.writes) == writes


@google_only
def test_two_dates_of_one_series_swap(agents):
    agents.types("Sync with @ana weekly 3 times at Feb 3 10:00")
    agents.suite.move(the_event(agents), at(10), date=at(3))
    agents.suite.move(the_event(agents), at(3), date=at(10))
    poll(agents)
    assert [o.span.start for o in meeting(agents).award.occurrences] == [at(10), at(3), at(17)]
    assert not complaints(agents)


@pytest.mark.postgresql
@google_only
def test_a_host_keeps_their_own_meeting_and_everyone_gets_their_place_back(agents):
    agents.types("One with @ana at Feb 3 10:00")
    agents.types("Two with @ana @pm at Feb 4 10:00", agents.chi)
    one, two = agents.suite.events
    agents.suite.move(one, at(4))
    poll(agents)
    assert booked(agents) == {"One": [(at(4), "pm")], "Two": [(at(4), "ana chi")]}
    assert agents.dms(agents.pm, "taken you off this meeting")
    assert "without everyone" not in agents.notice("Two").text
    agents.suite.move(two, at(5))
    poll(agents)
    assert booked(agents) == {"One": [(at(4), "ana pm")], "Two": [(at(5), "ana chi pm")]}
    posted = [call.arguments for call in agents.calls("chat.postMessage")]
    told = [each["channel"] for each in posted if "no longer clashes" in each["text"]]
    assert told == [agents.ana.id], "the news of Two's move says that the host of One attends it"
    assert (roles(one), roles(two)) == ({"ana": "yes"}, {"ana": "yes", "pm": "yes"})


@microsoft_only
def test_cancelling_the_other_meeting_in_slack_gives_the_place_back_at_once(agents):
    agents.types("One with @ana at Feb 3 10:00")
    agents.types("Two with @ana at Feb 4 10:00")
    agents.suite.move(agents.suite.events[0], at(4))
    poll(agents)
    agents.click(agents.pm, agents.card("Two"), "Cancel meeting")
    assert booked(agents) == {"One": [(at(4), "ana pm")]}
    assert roles(the_event(agents)) == {"ana": "yes"}
    [told] = agents.dms(agents.ana, "no longer clashes")
    assert "You are attending." in told.text and "Drop out" in told.buttons


@google_only
def test_whoever_one_date_displaces_is_told_why_and_when_it_is_theirs_again(agents):
    agents.types("One with @ana weekly 3 times at Feb 3 10:00")
    agents.types("Two with @ana at Feb 4 10:00", agents.chi)
    one, two = agents.suite.events
    agents.suite.move(one, at(4), date=at(3))
    poll(agents)
    assert "another meeting then" in agents.dms(agents.ana, "One date has moved")[0].text
    [told] = agents.dms(agents.pm, "no longer has everyone")
    assert "It clashes for @ana" in told.text and "dropped out" not in told.text
    agents.suite.delete(two)
    poll(agents)
    assert "You are attending." in agents.dms(agents.ana, "One date has moved")[0].text
    assert roles(one.date(at(3))) == {"ana": "yes"}


@pytest.mark.parametrize("repeat", ["", "weekly 2 times"])
@google_only
def test_an_event_comes_back_from_the_past(agents, repeat):
    agents.types(f"Sync with @ana {repeat} at Feb 3 10:00")
    event, date = the_event(agents), at(3) if repeat else None
    agents.suite.move(event, at(22, month=1), date=date)
    poll(agents)
    assert (at(3), "ana pm") not in booked(agents)["Sync"]
    agents.suite.move(event, at(3), date=date)
    poll(agents)
    assert booked(agents)["Sync"][0] == (at(3), "ana pm") and "Over" not in agents.card().text


@pytest.mark.parametrize("repeat", ["", "weekly 2 times"])
def test_a_move_while_the_bot_was_down_past_the_old_end_is_followed(agents, repeat):
    agents.types(f"Sync with @ana {repeat} at Jan 26 10:00")
    event = the_event(agents)
    agents.suite.move(event, at(28, month=1), date=at(26, month=1) if repeat else None)
    agents.now = at(27, month=1)
    agents.suite.faults.fail("GET", times=3)
    agents.restart()
    poll(agents)
    assert booked(agents)["Sync"] == [(start, "ana pm") for start in starts(event)]
    assert starts(event)[0] == at(28, month=1)


@google_only
def test_an_event_is_left_alone_once_it_has_been_seen_to_its_end(agents):
    agents.types("Sync with @ana at Jan 25 11:00")
    agents.skip(at(25, 11.5, month=1) - agents.now)
    calls = len(agents.suite.calls)
    agents.wait(hours=1)
    assert len(agents.suite.calls) == calls
