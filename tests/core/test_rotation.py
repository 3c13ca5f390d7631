from itertools import pairwise

import pytest

from core import proposals, rota, rotation, steering
from core.meeting import Status
from core.series import Repeat
from core.spans import Span
from core.working_time import WorkingTime
from core.zones import local
from tests.bench.rotation import ZONES, all_accepted, best_fixed, worst_off
from tests.core.kit import all_of, answer, offered, optional, wednesday
from tests.core.office import DAY, HOUR, MONDAY

WEEK = 7 * DAY
WEDNESDAY = Span(wednesday(0), wednesday(24))


def begin(office, *groups, window=WEDNESDAY):
    meeting = office.draft(list(groups), window=window)
    rotation.begin(meeting, Repeat(count=3, rotating=True), window)
    return office.announce(meeting)


def accept(office, meeting):
    answer(office, meeting, **dict.fromkeys(meeting.invitees, "y" * len(offered(meeting))))


def second(office, first):
    while not first.rotation.continued:
        office.wait(HOUR)
    return office.meetings[rotation.next_id(first.rotation)]


@pytest.mark.parametrize("days", [1, 7])
def test_rotating_spares_the_worst_off_a_fifth_of_the_best_fixed_time(days):
    assert worst_off(all_accepted(ZONES[0], days)) <= 0.8 * worst_off(best_fixed(days))


def test_each_occurrence_announces_itself_a_week_ahead_until_the_series_ends(office):
    accept(office, begin(office, all_of("ana")))
    office.wait(60 * DAY)
    announced = [meeting.announced_at for meeting in office.meetings.values()]
    assert announced[1] == wednesday(0)
    assert [m.window.start for m in office.meetings.values()] == [
        wednesday(0) + n * WEEK for n in range(3)
    ]


def test_a_window_longer_than_the_interval_is_cut_so_that_occurrences_keep_apart(office):
    meeting = begin(office, all_of("ana"), window=Span(MONDAY + WEEK, MONDAY + 3 * WEEK))
    assert meeting.window == Span(MONDAY + WEEK, MONDAY + 2 * WEEK)


def test_once_the_fairest_offers_are_refused_the_next_round_is_a_full_one(office):
    for name, zone in zip(("ana", "ben", "cho"), ZONES, strict=True):
        office.describe(name, working_time=WorkingTime(zone))
    meeting = begin(office, all_of("ana ben cho"))
    assert len(meeting.slots) == 1
    answer(office, meeting, ana="n")
    assert len(offered(meeting)) == 5


def test_cancelling_one_occurrence_leaves_the_rest(office):
    first = begin(office, all_of("ana"))
    office.act(first, steering.cancel, "host")
    assert second(office, first).status is Status.OPEN


def test_stopping_a_series_from_an_old_message_cancels_all_that_follow(office):
    first = begin(office, all_of("ana"))
    accept(office, first)
    second(office, first)
    office.wait_until(wednesday(24))
    office.act(first, steering.stop_series, "host")
    office.wait(60 * DAY)
    assert [meeting.status for meeting in office.meetings.values()] == [
        Status.AWARDED,
        Status.CANCELLED,
    ]


def test_a_delegate_stands_in_once_and_keeps_their_own_place(office):
    first = begin(office, all_of("ana"), optional("ben"))
    office.act(first, proposals.delegate, "ana", "ben")
    office.act(first, proposals.answer_delegation, "ben", 0, True)
    assert [group.members for group in second(office, first).groups] == [["ana"], ["ben"]]


def test_a_series_goes_on_without_a_deactivated_invitee(office):
    first = begin(office, all_of("ana ben"))
    office.describe("ben", active=False)
    assert second(office, first).silent() == ["ana"]


@pytest.mark.parametrize("name", ["host", "ana"])
def test_a_series_ends_with_its_host_or_its_last_invitee(office, name):
    begin(office, all_of("ana"))
    office.describe(name, active=False)
    office.wait(60 * DAY)
    assert len(office.meetings) == 1


def three_zones(office, count=6, **how):
    for name, zone in zip(("ana", "ben", "cho"), ZONES, strict=True):
        office.describe(name, working_time=WorkingTime.usual_in(zone))
    window = Span(MONDAY + WEEK, MONDAY + 2 * WEEK)
    meeting = office.draft(
        [all_of("ana ben cho")], zone="Europe/Berlin", duration=HOUR / 2, window=window
    )
    rotation.begin(meeting, Repeat(count=count, rotating=True), window, **how)
    return office.announce(meeting)


def play_out(office):
    for _ in range(60 * 24):
        for meeting in [m for m in office.meetings.values() if m.status is Status.OPEN]:
            accept(office, meeting)
        office.wait(HOUR)
    return [meeting.award.occurrences[0].span.start for meeting in office.meetings.values()]


@pytest.mark.parametrize("take_turns", [False, True])
def test_the_dates_that_are_booked_are_those_of_the_plan_all_on_one_weekday(office, take_turns):
    plan = list(three_zones(office, take_turns=take_turns).rotation.plan)
    assert play_out(office) == plan
    assert len({local(start, "Europe/Berlin").weekday() for start in plan}) == 1


def test_the_plan_takes_a_weekday_that_meets_no_holiday(office):
    plan = three_zones(office).rotation.plan
    people = [office.person(name).working_time for name in ("ana", "ben", "cho")]
    assert all(each.works_on(local(start, each.zone).date()) for each in people for start in plan)


def test_a_plan_that_is_always_hardest_on_one_person_says_so(office):
    assert rota.always_hardest_on(office.turn(three_zones(office, 5))) == ["ana"]
    assert rota.always_hardest_on(office.turn(three_zones(office, 12))) == []


def test_taking_turns_gives_nobody_the_worst_hour_twice_running(office):
    turn = office.turn(three_zones(office, take_turns=True))
    hardest = [rota.hardest_on(turn, start) for start in turn.meeting.rotation.plan]
    assert all(this and not {*this} & {*that} for this, that in pairwise(hardest))
    play_out(office)
    borne = rotation.hardships(office.turn([*office.meetings.values()][-1]))
    assert sum(each.nights for each in borne.values()) == 3
