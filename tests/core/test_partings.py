"""What the calendar of someone who has been removed is given."""

from copy import deepcopy

from core import editing, partings, steering
from core.editing import Wording
from core.own_event import own_event
from core.own_file import Copies
from core.turn import Turn
from tests.core.files import WEEK, spans
from tests.core.kit import T1, T2, answer, hours
from tests.core.office import HOUR
from tests.core.test_ics import weekly


def without_ben(office):
    """One edit renames a series that has met once, and removes him."""
    meeting = weekly(office)
    office.wait_until(T1 + 2 * HOUR)
    before = deepcopy(meeting)
    office.act(meeting, editing.edit, "host", Wording("Layoffs", "Attic", ""), (), None, ["ben"])
    partings.note(before, Turn(meeting, {}, office.now))
    return meeting, before.name


def move(office, meeting):
    office.act(meeting, steering.reschedule, "host", None, [T2 + WEEK])
    answer(office, meeting, ana="y")
    assert meeting.outcomes[-1].was


def test_their_event_keeps_the_past_dates_without_the_new_wording(office):
    meeting, title = without_ben(office)
    content = own_event(meeting, "ben", {})
    assert spans(content) == [hours(T1)] and f"SUMMARY:{title}".encode() in content
    assert b"Layoffs" not in content and b"Attic" not in content


def test_a_later_move_shows_in_neither_their_event_nor_their_file(office):
    meeting, _ = without_ben(office)
    move(office, meeting)
    assert own_event(meeting, "ben", {}) == b""
    assert Copies(meeting).of("ben").meeting.outcomes[-1].span == hours(T1 + WEEK)


def test_nothing_that_happens_later_calls_for_another_file(office):
    meeting, _ = without_ben(office)
    digest = Copies(meeting).of("ben").digest
    move(office, meeting)
    assert Copies(meeting).of("ben").digest == digest
    office.act(meeting, steering.cancel, "host")
    assert Copies(meeting).of("ben").digest == digest


def test_someone_whom_an_earlier_release_removed_keeps_the_title_and_time_that_they_knew(office):
    meeting = weekly(office)
    title = meeting.title
    office.act(meeting, editing.change_invitees, "host", (), None, ["ben"])
    assert title and not meeting.parted
    assert partings.as_last_known(meeting, "ben").title == title

    before = deepcopy(meeting)
    office.act(meeting, editing.edit, "host", Wording("Layoffs", "Attic", ""))
    move(office, meeting)
    partings.note(before, Turn(meeting, {}, office.now))
    file = Copies(meeting).of("ben").meeting
    assert (file.title, file.place, file.outcomes[-1].span) == (title, "", hours(T1))


def test_a_title_that_may_be_later_than_such_a_removal_is_not_shown(office):
    meeting = weekly(office)
    office.act(meeting, editing.change_invitees, "host", (), None, ["ben"])
    office.act(meeting, editing.edit, "host", Wording("Layoffs", "Attic", ""))
    assert partings.as_last_known(meeting, "ben").name == "Meeting"
    partings.note(deepcopy(meeting), Turn(meeting, {}, office.now))
    assert partings.as_last_known(meeting, "ben").name == "Meeting"
