"""What a host can change, before the award and after it."""

import pytest

from core import limits, proposals, steering
from core.errors import UserError
from core.meeting import Answer, OutcomeKind, Status
from core.series import Repeat
from core.spans import Span
from core.turn import Outdated
from tests.core.kit import (
    T1,
    T2,
    T3,
    all_of,
    answer,
    asked,
    book,
    booked_at,
    holds,
    invite,
    offered,
    some,
)
from tests.core.office import DAY, HOUR, MINUTE

WEEK = 7 * DAY


def story(meeting):
    return [(outcome.kind.value, outcome.sequence) for outcome in meeting.outcomes]


def dates(office, meeting):
    return [occurrence.span.start for occurrence in meeting.award.upcoming(office.now)]


@pytest.fixture
def series(office):
    return book(office, all_of("ana"), repeat=Repeat(count=3))


@pytest.mark.parametrize(
    ("move", "arguments"),
    [
        (steering.decide_now, ()),
        (steering.book_anyway, (0,)),
        (steering.try_other_times, (1,)),
        (steering.reschedule, ()),
        (steering.keep_old_time, ()),
        (steering.cancel, ()),
        (steering.cancel_occurrence, (T1,)),
        (steering.stop_series, ()),
        (steering.nudge, ()),
        (steering.extend_deadline, (T1 - HOUR,)),
        (steering.add_time, (T2,)),
        (steering.change_invitees, (["ben"], None, [])),
        (proposals.answer_suggestion, (0, True)),
    ],
)
def test_an_invitee_cannot_steer(office, move, arguments):
    meeting = invite(office, all_of("ana"), at=[T1])
    with pytest.raises(UserError, match="Only the host"):
        office.act(meeting, move, "ana", *arguments)


def test_an_admin_can_steer_but_accepts_nothing_for_the_host(office):
    office.describe("root", is_admin=True)
    meeting = invite(office, all_of("host ana"), at=[T1])
    office.act(meeting, steering.add_time, "root", T2)
    office.act(meeting, steering.add_time, "host", T3)
    assert [s.answer_of("host") for s in meeting.slots] == [Answer.ACCEPT, None, Answer.ACCEPT]


def test_a_nudge_reaches_only_the_silent_and_at_most_once_an_hour(office):
    meeting = invite(office, all_of("ana ben"), at=[T1])
    answer(office, meeting, ana="y")
    assert office.act(meeting, steering.nudge, "host") == ["ben"]
    office.wait(59 * MINUTE)
    with pytest.raises(UserError, match="less than an hour ago"):
        office.act(meeting, steering.nudge, "host")


def test_extending_the_deadline_reopens_bidding_and_keeps_the_answers(office):
    meeting = invite(office, all_of("ana ben"), at=[T1])
    answer(office, meeting, ana="y")
    office.wait_until(meeting.deadline)
    for deadline, fault in ((office.now, "no later"), (T1, "too late")):
        with pytest.raises(UserError, match=fault):
            office.act(meeting, steering.extend_deadline, "host", deadline)
    office.act(meeting, steering.extend_deadline, "host", office.now + DAY)
    assert (asked(meeting), meeting.silent()) == ([], ["ben"])
    office.wait(DAY)
    assert asked(meeting) == ["ben"]


def test_a_round_takes_added_times_up_to_the_limit_and_none_twice(office):
    meeting = invite(office, all_of("ana"), at=[T1])
    with pytest.raises(UserError, match="already on the invite"):
        office.act(meeting, steering.add_time, "host", T1)
    for day in range(1, limits.SLOTS):
        office.act(meeting, steering.add_time, "host", T1 + day * DAY)
    with pytest.raises(UserError, match="at most 10 times"):
        office.act(meeting, steering.add_time, "host", T2)


def test_changing_invitees_keeps_the_others_answers_and_frees_those_removed(office):
    meeting = invite(office, all_of("ana ben cho"), at=[T1])
    answer(office, meeting, ana="y", ben="y")
    office.act(meeting, steering.change_invitees, "host", ["dev"], 0, ["ben"])
    office.act(meeting, steering.change_invitees, "host", ["eve"], None, [])
    assert holds(office, "ben") == []
    answer(office, meeting, cho="y", dev="y")
    assert meeting.award.attendees == ["ana", "cho", "dev"]


@pytest.mark.parametrize(
    ("add", "remove", "fault"),
    [
        (["bot"], [], "cannot be invited"),
        ([], ["eve"], "who are invited"),
        ([], ["ana"], "needs 2"),
    ],
)
def test_a_change_of_invitees_that_cannot_work_is_refused(office, add, remove, fault):
    office.describe("bot", is_bot=True)
    meeting = invite(office, some(2, "ana ben"), at=[T1])
    with pytest.raises(UserError, match=fault):
        office.act(meeting, steering.change_invitees, "host", add, None, remove)


def test_a_suggested_time_is_on_every_ballot_only_once_the_host_adds_it(office):
    meeting = invite(office, all_of("ana ben"), at=[T1])
    for index, (time, add) in enumerate([(T2, False), (T3, True)]):
        office.act(meeting, proposals.suggest, "ana", time)
        office.act(meeting, proposals.answer_suggestion, "host", index, add)
    assert [(s.start, s.answer_of("ana")) for s in meeting.slots] == [
        (T1, None),
        (T3, Answer.ACCEPT),
    ]
    with pytest.raises(Outdated):
        office.act(meeting, proposals.answer_suggestion, "host", 0, True)


def test_cancelling_before_the_award_frees_holds_and_changes_no_calendar(office):
    meeting = invite(office, all_of("ana ben"), at=[T1])
    answer(office, meeting, ana="y", ben="?")
    office.act(meeting, steering.cancel, "host")
    assert (story(meeting), holds(office, "ana"), asked(meeting)) == ([("cancelled", None)], [], [])


def test_rescheduling_keeps_the_old_time_until_a_new_one_is_awarded(office):
    meeting = book(office, all_of("ana"))
    office.act(meeting, steering.reschedule, "host", times=[T1 + 30 * MINUTE])
    assert holds(office, "ana") == [("booked", T1)]
    answer(office, meeting, ana="y")
    assert holds(office, "ana") == [("booked", T1 + 30 * MINUTE)]
    office.act(meeting, steering.cancel, "host")
    assert story(meeting) == [("booked", 0), ("moved", 1), ("cancelled", 2)]
    assert holds(office, "ana") == []


def test_the_old_time_stands_when_no_new_one_is_found(office):
    meeting = book(office, all_of("ana"))
    office.act(meeting, steering.reschedule, "host", Span(T1, T1 + 2 * HOUR))
    assert [slot.start for slot in offered(meeting)] == [T1 + HOUR]
    answer(office, meeting, ana="n")
    assert (story(meeting), booked_at(meeting)) == ([("booked", 0), ("kept", None)], T1)


def test_someone_added_during_a_vain_search_is_asked_to_the_old_time(office):
    meeting = book(office, all_of("ana"))
    office.act(meeting, steering.reschedule, "host", times=[T2])
    office.act(meeting, steering.change_invitees, "host", ["ben"], 0, [])
    office.act(meeting, steering.keep_old_time, "host")
    assert asked(meeting) == ["ben"]


def test_a_search_can_be_cancelled_after_the_old_time_has_passed(office):
    meeting = book(office, all_of("ana"))
    office.act(meeting, steering.reschedule, "host", times=[T1 + WEEK])
    office.wait_until(T2)
    office.act(meeting, steering.cancel, "host")
    assert story(meeting) == [("booked", 0), ("cancelled", None)]


@pytest.mark.parametrize("move", [steering.cancel, steering.reschedule])
def test_a_meeting_that_has_taken_place_cannot_be_changed(office, move):
    meeting = book(office, all_of("ana"))
    office.wait_until(T2)
    with pytest.raises(Outdated):
        office.act(meeting, move, "host")


def test_one_date_of_a_series_moves_alone_but_not_onto_another(office, series):
    with pytest.raises(UserError, match="overlaps another date"):
        office.act(series, steering.reschedule, "host", times=[T1 + WEEK], occurrence=T1)
    office.act(series, steering.reschedule, "host", times=[T2 + WEEK], occurrence=T1)
    answer(office, series, ana="y")
    assert dates(office, series) == [T1 + WEEK, T2 + WEEK, T1 + 2 * WEEK]


def test_offers_for_one_date_of_a_series_lie_near_that_date(office, series):
    last = T1 + 2 * WEEK
    office.act(series, steering.reschedule, "host", occurrence=last)
    assert all(abs(slot.start - last) < WEEK for slot in offered(series))


def test_rescheduling_a_series_moves_only_the_dates_that_remain(office, series):
    office.wait_until(T2)
    office.act(series, steering.reschedule, "host", times=[T3 + WEEK])
    office.act(series, steering.keep_old_time, "host")
    assert series.repeat.count == 3
    office.act(series, steering.reschedule, "host", times=[T2 + WEEK])
    answer(office, series, ana="y")
    assert dates(office, series) == [T2 + WEEK, T2 + 2 * WEEK]


def test_cancelling_one_date_frees_that_date_and_the_last_one_ends_the_series(office, series):
    office.act(series, steering.cancel_occurrence, "host", T1 + WEEK)
    book(office, all_of("ana"), at=T1 + WEEK)
    office.act(series, steering.cancel_occurrence, "host", T1)
    assert series.status is Status.AWARDED
    office.act(series, steering.cancel_occurrence, "host", T1 + 2 * WEEK)
    assert series.status is Status.CANCELLED


def test_cancelling_a_date_ends_the_search_for_its_new_time(office, series):
    office.act(series, steering.reschedule, "host", times=[T2], occurrence=T1)
    office.act(series, steering.cancel_occurrence, "host", T1)
    assert (series.status, series.outcomes[-1].kind) == (Status.AWARDED, OutcomeKind.CANCELLED)
    assert dates(office, series) == [T1 + WEEK, T1 + 2 * WEEK]
