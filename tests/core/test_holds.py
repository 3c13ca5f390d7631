"""Meetings that are arranged at the same time, for the same people."""

from datetime import timedelta

import pytest

from core import bids, steering
from core.errors import UserError
from core.meeting import Answer, Status
from core.series import Repeat
from core.turn import Happened
from tests.core.kit import (
    T1,
    T2,
    T3,
    T4,
    all_of,
    answer,
    asked,
    book,
    booked_at,
    holds,
    invite,
    reply,
    some,
)
from tests.core.office import DAY, HOUR, MINUTE


def stances(meeting, name):
    return [slot.answer_of(name) for slot in meeting.slots]


def holding(office, *times, **terms):
    """A meeting whose times Ana has accepted, and that waits for Ben."""
    meeting = invite(office, all_of("ana ben"), at=times, **terms)
    office.wait(MINUTE)
    answer(office, meeting, ana="y" * len(times))
    return meeting


def test_the_papers_second_host_gets_the_time_that_the_first_does_not_need(office):
    first = holding(office, T1, T2, T3, T4)
    second = invite(office, all_of("ana"), at=[T1, T3], host="other")
    answer(office, second, ana="yy")
    assert stances(second, "ana") == [Answer.DOUBTFUL, Answer.DOUBTFUL]
    answer(office, first, ben="yyyy")
    assert (booked_at(first), booked_at(second)) == (T1, T3)
    assert asked(second) == []


def test_a_release_promotes_the_oldest_accept_whichever_meeting_is_judged_first(office):
    first = holding(office, T1)
    youngest, older = (invite(office, all_of("ana ben"), at=[T1]) for _ in range(2))
    for meeting in (older, youngest):
        office.wait(MINUTE)
        answer(office, meeting, ana="y")
    office.lagging = True
    answer(office, first, ben="n")
    office.conclude(office.turn(youngest))
    office.catch_up()
    assert stances(older, "ana") + stances(youngest, "ana") == [Answer.ACCEPT, Answer.DOUBTFUL]
    assert office.happened(older, Happened.BIDS_CHANGED)[-1].people == ("ana",)


def test_accepting_again_keeps_ones_place_in_the_wait_list(office):
    first, older, younger = (holding(office, T1) for _ in range(3))
    office.wait(MINUTE)
    answer(office, older, ana="y")
    answer(office, first, ana="?")
    assert stances(older, "ana") + stances(younger, "ana") == [Answer.ACCEPT, Answer.DOUBTFUL]


def test_an_accept_does_not_wait_behind_one_that_is_waiting_for_its_own_meeting(office):
    first = invite(office, all_of("ana ben"), at=[T1, T1 + HOUR])
    answer(office, first, ana="y-")
    holding(office, T1 + 30 * MINUTE)
    office.wait(MINUTE)
    answer(office, first, ana="-y")
    assert stances(first, "ana") == [Answer.ACCEPT, Answer.ACCEPT]


def test_slots_that_only_touch_do_not_overlap(office):
    holding(office, T1)
    second = holding(office, T1 - HOUR, T1 + 59 * MINUTE, T1 + HOUR)
    assert stances(second, "ana") == [Answer.ACCEPT, Answer.DOUBTFUL, Answer.ACCEPT]


def test_a_yes_counts_in_both_meetings_and_the_first_award_takes_the_time(office):
    first, second = holding(office, T1, T2), holding(office, T1)
    answer(office, second, ben="?")
    reply(office, second, "ana", True)
    assert holds(office, "ana") == [("pending", T1), ("pending", T1), ("pending", T2)]
    reply(office, second, "ben", True)
    assert booked_at(second) == T1
    assert stances(first, "ana") == [Answer.REFUSE, Answer.ACCEPT]


def test_of_two_meetings_that_confirm_one_person_at_once_exactly_one_does(office):
    first, second = holding(office, T1), invite(office, all_of("ana"), all_of("cho"), at=[T1])
    answer(office, second, ana="y", cho="?")
    reply(office, second, "ana", True)
    office.lagging = True
    answer(office, first, ben="y")
    reply(office, second, "cho", True)
    assert (first.status, second.status) == (Status.AWARDED, Status.FAILED)


@pytest.mark.parametrize("size", [2, 3, 6])
def test_a_ring_of_meetings_that_wait_on_each_other_ends_with_nobody_answering(office, size):
    pairs = [(f"p{n}", f"p{(n + 1) % size}") for n in range(size)]
    ring = [invite(office, all_of(" ".join(pair)), at=[T1]) for pair in pairs]
    for place in (0, 1):
        for meeting, pair in zip(ring, pairs, strict=True):
            answer(office, meeting, **{pair[place]: "y"})
    assert [asked(meeting) for meeting in ring] == [[second] for _, second in pairs]
    office.wait(2 * HOUR)
    assert all(meeting.status is not Status.OPEN for meeting in ring)
    seats = [name for meeting in ring if meeting.award for name in meeting.award.attendees]
    assert len(seats) == len(set(seats)) >= size // 2


def test_a_lapse_still_counts_when_its_slot_comes_back_in_a_later_round(office):
    meeting = invite(office, all_of("ana"), all_of("cho"), slots_per_round=1)
    holding(office, meeting.slots[0].start, reply_by=meeting.slots[0].start - 30 * MINUTE)
    answer(office, meeting, ana="y", cho="?")
    office.wait(2 * HOUR)
    answer(office, meeting, cho="n")
    office.act(meeting, bids.bid, "cho", 0, Answer.ACCEPT)
    assert (meeting.round, booked_at(meeting)) == (2, meeting.slots[0].start)


def test_an_accept_over_a_meeting_one_attends_is_turned_down_with_the_way_out(office):
    book(office, all_of("ana"), title="Budget")
    meeting = invite(office, some(1, "ana ben"), at=[T1 + 30 * MINUTE])
    with pytest.raises(UserError, match=r'attend "Budget".*Drop out'):
        answer(office, meeting, ana="y")


def test_cancelling_a_meeting_gives_back_the_accepts_that_it_took(office):
    first, second = holding(office, T1), holding(office, T1, T2)
    answer(office, first, ben="y")
    assert stances(second, "ana")[0] is Answer.REFUSE
    office.act(first, steering.cancel, "host")
    assert stances(second, "ana")[0] is Answer.ACCEPT
    assert len(second.live_slots) == 2


def test_a_revived_slot_waits_behind_whoever_took_its_time_meanwhile(office):
    first, second = holding(office, T1, T2), holding(office, T1)
    answer(office, first, ben="n-")
    answer(office, first, ben="y-")
    assert stances(first, "ana")[0] is Answer.DOUBTFUL
    assert stances(second, "ana") == [Answer.ACCEPT]


def test_a_mis_click_in_one_meeting_does_not_book_another(office):
    office.settle = timedelta(seconds=10)
    first, second = holding(office, T1), holding(office, T1)
    answer(office, second, ben="y")
    office.wait(MINUTE)
    answer(office, first, ben="n")
    assert second.status is Status.OPEN


def test_a_series_holds_every_occurrence_and_gives_all_of_them_back(office):
    series = holding(office, T1, repeat=Repeat(count=3))
    single = holding(office, T1 + 14 * DAY, T1 + 21 * DAY)
    assert stances(single, "ana") == [Answer.DOUBTFUL, Answer.ACCEPT]
    answer(office, series, ben="n")
    assert stances(single, "ana") == [Answer.ACCEPT, Answer.ACCEPT]


def test_a_series_waits_for_a_hold_on_any_occurrence_and_loses_to_its_award(office):
    single = holding(office, T1 + 14 * DAY)
    series = holding(office, T1, T2, repeat=Repeat(count=3))
    assert stances(series, "ana") == [Answer.DOUBTFUL, Answer.ACCEPT]
    answer(office, single, ben="y")
    assert [slot.start for slot in series.live_slots] == [T2]
