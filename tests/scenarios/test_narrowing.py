"""Days and hours that a host leaves out stay out, and can be seen and dropped."""

from datetime import date

import pytest

from core.zones import local
from tests.databases import sqlite_only

pytestmark = sqlite_only

LINE = "Sync with @ana next week, mornings only, not Friday"


def starts(office):
    [meeting] = office.stored()
    assert meeting.live_slots
    return [local(slot.start, meeting.zone) for slot in meeting.live_slots]


def is_kept(office):
    return all(start.hour < 12 and start.weekday() != 4 for start in starts(office))


@pytest.mark.parametrize("line", [LINE, "Sync with @ana mornings only, not Fridays"])
def test_later_rounds_and_other_times_keep_to_it(office, line):
    office.types(line)
    for _ in range(3):
        assert is_kept(office)
        office.click(office.ana, office.ballot(office.ana), "None work")
    for _ in range(6):  # more than the window holds
        office.click(
            office.pm,
            office.types("move sync") if _ else office.last_dm(office.pm),
            "Try other times",
        )
        assert is_kept(office)


@pytest.mark.parametrize("days", [{}, {"From": date(2027, 2, 11), "To": date(2027, 2, 12)}])
def test_a_reschedule_keeps_to_it(office, days):
    office.types(LINE)
    for person in (office.pm, office.ana):
        office.click(person, office.ballot(person), "Accept all")
    office.click(office.pm, office.card(), "Reschedule")
    assert office.submits(office.pm, days) == {}
    assert is_kept(office)


def test_it_is_said_in_the_read_back_the_preview_and_the_answer_to_when(office):
    office.crowd(13)
    for line in (LINE, LINE.replace("@ana", "#crowd"), LINE.replace("Sync", "when")):
        text = office.types(line).text
        assert "12:00, not Fri" in text, text
    assert "Tue 26 Jan, 12:00-18:00" in office.types("Call with @ben tomorrow afternoon").text
    assert "as soon as possible" in office.types("Call with @ben asap").text


def test_the_form_keeps_it_until_it_is_unticked(office):
    office.click(office.pm, office.types(LINE), "Edit")
    assert "not Fri" in office.slack.modal(office.pm).values["Days and hours"]
    office.click(office.pm, office.slack.modal(office.pm), "More options")
    office.submits(office.pm, {"Length": "1 h"})
    assert is_kept(office)
    office.click(office.pm, office.private(office.pm), "Edit")
    office.submits(office.pm, {"Days and hours": []})
    assert not is_kept(office) and "not Fri" not in office.private(office.pm).text


def test_so_it_is_with_the_soonest_time(office):
    office.click(office.pm, office.types("Call with @ana asap"), "Edit")
    office.submits(office.pm, {"Length": "1 h"})
    assert office.stored()[0].soonest
    office.click(office.pm, office.private(office.pm), "Edit")
    office.submits(office.pm, {"Soonest": []})
    assert not office.stored()[0].soonest
