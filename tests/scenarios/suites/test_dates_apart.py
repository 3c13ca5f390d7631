"""In Outlook, a date that passes its neighbour is an event of its own until its series moves."""

import pytest

from tests.scenarios.suites.kit import (
    at,
    meeting,
    microsoft_only,
    poll,
    reschedule,
    starts,
    the_event,
)


@microsoft_only
@pytest.mark.parametrize("moved_in", ["Slack", "Outlook"])
def test_a_series_that_moves_takes_back_the_date_that_was_set_apart(agents, moved_in):
    agents.types("Sync with @ana @ben weekly 4 times at Feb 3 10:00")
    reschedule(agents, "Feb 18 14:00", "Wed 10 Feb")
    series, _single = agents.suite.events

    if moved_in == "Slack":
        reschedule(agents, "Feb 3 11:00")
    else:
        agents.suite.move(series, at(3, 11))
    poll(agents)

    dates = [at(day, 11) for day in (3, 10, 17, 24)]
    assert starts(the_event(agents)) == dates
    assert [each.span.start for each in meeting(agents).award.occurrences] == dates
