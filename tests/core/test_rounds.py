"""Groups, the announce and its deadline, further rounds, and failure."""

from datetime import timedelta

import pytest

from core import limits, steering
from core.errors import UserError
from core.meeting import Answer, Group, OutcomeKind, Status
from core.quorum import nearest_miss
from core.spans import Span
from core.turn import Happened, Outdated
from core.working_time import WorkingTime
from tests.core.kit import (
    T1,
    T2,
    all_of,
    answer,
    asked,
    book,
    booked_at,
    holds,
    invite,
    offered,
    optional,
    some,
)
from tests.core.office import DAY, HOUR, MINUTE, MONDAY


@pytest.mark.parametrize(
    ("size", "percent", "quorum"), [(3, 100, 3), (3, 50, 2), (10, 1, 1), (10, 70, 7)]
)
def test_a_percentage_is_rounded_up(size, percent, quorum):
    assert Group([f"p{n}" for n in range(size)], percent=percent).quorum == quorum


def test_a_quorum_above_the_size_of_its_group_is_refused(office):
    with pytest.raises(UserError, match="needs 3 people but would have only 2"):
        invite(office, some(3, "ana ben"))


def test_invitees_are_limited_and_the_host_is_not_counted(office):
    crowd = [f"p{n}" for n in range(limits.INVITEES)]
    invite(office, all_of("host"), Group(crowd, 1), at=[T1])
    with pytest.raises(UserError, match="at most 2,000 invitees"):
        invite(office, Group([*crowd, "ana"], 1), at=[T1])


def test_someone_in_two_groups_gets_one_ballot_and_counts_in_both(office):
    meeting = invite(office, all_of("ana"), some(1, "ana ben"), at=[T1])
    assert [event.people for event in office.happened(meeting, Happened.INVITED)] == [
        ("ana", "ben")
    ]
    answer(office, meeting, ana="y", ben="n")
    assert booked_at(meeting) == T1


def test_times_that_the_host_named_are_accepted_for_them_and_offers_are_not(office):
    named = invite(office, all_of("host"), all_of("ana"), at=[T2, T1, T1])
    assert [(s.start, s.answer_of("host")) for s in named.slots] == [
        (T1, Answer.ACCEPT),
        (T2, Answer.ACCEPT),
    ]
    assert invite(office, all_of("host"), all_of("ana")).silent() == ["host", "ana"]


def test_a_time_in_the_past_is_refused(office):
    with pytest.raises(UserError, match="in the past"):
        invite(office, all_of("ana"), at=[office.now, T1])


def test_the_deadline_waits_until_the_last_zone_has_worked_four_hours(office):
    office.describe("ken", working_time=WorkingTime("Asia/Tokyo"))
    meeting = invite(office, all_of("ana ken"))
    assert meeting.deadline == MONDAY + DAY + 4 * HOUR  # 13:00 on Tuesday in Tokyo
    assert min(slot.start for slot in meeting.slots) > meeting.deadline + 2 * HOUR


def test_the_deadline_waits_for_nobody_who_is_optional_or_on_leave(office):
    office.describe("ken", working_time=WorkingTime("Asia/Tokyo"))
    office.describe("ben", working_time=WorkingTime("UTC", days_off=frozenset([MONDAY.date()])))
    assert invite(office, all_of("ana ben"), optional("ken")).deadline == office.now + 4 * HOUR


def test_the_deadline_is_at_most_halfway_to_a_named_time(office):
    meeting = invite(office, all_of("ana"), at=[office.now + 2 * HOUR, T1])
    assert meeting.deadline == office.now + HOUR


def test_a_short_window_still_gets_offers_with_a_deadline_halfway_to_the_first(office):
    meeting = invite(office, all_of("ana"), window=Span(office.now, office.now + 6 * HOUR))
    assert office.now < meeting.deadline <= office.now + (meeting.slots[0].start - office.now) / 2


def test_a_stated_deadline_is_kept_and_offers_follow_it(office):
    meeting = invite(office, all_of("ana"), reply_by=T2)
    assert meeting.deadline == T2 < meeting.slots[0].start
    seconds = timedelta(seconds=5)
    assert invite(office, all_of("ana"), reply_within=seconds).deadline == office.now + seconds


def test_a_deadline_after_the_first_named_time_is_refused(office):
    with pytest.raises(UserError, match="not before the first time"):
        invite(office, all_of("ana"), at=[T1], reply_by=T2)


def test_a_window_that_cannot_hold_the_meeting_is_refused(office):
    with pytest.raises(UserError, match="No time in that window"):
        invite(office, all_of("ana"), window=Span(T1, T1 + 30 * MINUTE))


def test_three_rounds_of_untried_times_are_offered_before_failing(office):
    meeting = invite(office, all_of("ana ben"))
    for round_ in (1, 2, 3):
        assert (meeting.status, meeting.round) == (Status.OPEN, round_)
        answer(office, meeting, ben="yyyyy", ana="nnnnn")
    assert meeting.status is Status.FAILED
    assert len({slot.start for slot in meeting.slots}) == 15
    assert holds(office, "ben") == []


def test_named_times_get_no_second_round(office):
    meeting = invite(office, all_of("ana"), at=[T1, T2])
    answer(office, meeting, ana="nn")
    assert [outcome.kind for outcome in meeting.outcomes] == [OutcomeKind.FAILED]


def test_silence_is_never_acceptance_and_earns_no_second_round(office):
    meeting = invite(office, all_of("ana"))
    office.wait(30 * DAY)
    assert (meeting.status, meeting.round) == (Status.FAILED, 1)


def test_the_host_is_told_once_when_only_the_silent_are_missing_and_late_answers_count(office):
    meeting = invite(office, all_of("ana ben"), at=[T1, T2])
    answer(office, meeting, ana="?y")
    office.wait(DAY)
    assert asked(meeting) == []
    assert len(office.happened(meeting, Happened.STALLED)) == 1
    assert nearest_miss(meeting, office.now).start == T2
    answer(office, meeting, ben="-y")
    assert booked_at(meeting) == T2


def test_booking_anyway_seats_only_those_who_accepted_and_are_still_free(office):
    meeting = invite(office, all_of("ana ben cho dev"), at=[T1])
    answer(office, meeting, ana="y", ben="y", cho="y", dev="n")
    book(office, all_of("ben"))
    answer(office, invite(office, all_of("cho eve"), at=[T1]), cho="y")
    office.act(meeting, steering.book_anyway, "host", 0)
    assert (meeting.award.attendees, meeting.award.overridden) == (["ana"], True)


def test_a_time_past_its_cut_off_cannot_be_booked_anyway(office):
    meeting = invite(office, all_of("ana"), at=[T1])
    office.wait_until(T1 - 15 * MINUTE)
    with pytest.raises(UserError, match="no longer on offer"):
        office.act(meeting, steering.book_anyway, "host", 0)


def test_trying_other_times_looks_past_a_used_up_window_and_acts_once(office):
    meeting = invite(office, all_of("ana"), window=Span(T1, T1 + HOUR))
    answer(office, meeting, ana="n")
    office.act(meeting, steering.try_other_times, "host", 1)
    assert meeting.status is Status.OPEN
    assert min(slot.start for slot in offered(meeting)) >= T1 + HOUR
    with pytest.raises(Outdated):
        office.act(meeting, steering.try_other_times, "host", 1)
