"""Moves that were made in a calendar: whom they displace, and who gets their place back."""

import pytest

from core import attendance, editing, following, rotation, steering
from core.meeting import Group, GroupKind
from core.series import Repeat
from core.turn import Outdated
from tests.core.kit import T1, T2, T3, all_of, answer, book, booked_at, calendar, hours, some
from tests.core.office import DAY, HOUR

WEEK = 7 * DAY


def move(office, meeting, start, length=1):
    office.act(meeting, following.move_booking, "host", hours(start, length))


def decline(office, meeting, name, seen, date=None):
    office.act(meeting, following.answer, name, date, False, hours(seen))


def judged(office, meeting):
    office.conclude(office.turn(meeting))
    return [meeting.award.attendees_of(each) for each in meeting.award.upcoming(office.now)]


@pytest.fixture
def clash(office):
    """One has been moved onto two, which Ana attends as well."""
    one, two = book(office, all_of("ana ben")), book(office, some(1, "ana chi"), at=T2)
    move(office, one, T2)
    assert judged(office, one) == [["ben"]] and one.award.overridden
    return one, two


@pytest.mark.parametrize(
    "ending",
    [
        lambda office, one, two: move(office, one, T1),
        lambda office, one, two: move(office, two, T3),
        lambda office, one, two: office.act(two, steering.cancel, "host"),
        lambda office, one, two: office.act(two, attendance.drop_out, "ana"),
    ],
    ids=["moved back", "the other moves", "the other is cancelled", "she leaves the other"],
)
def test_a_place_comes_back_when_the_clash_is_gone(office, clash, ending):
    ending(office, *clash)
    assert judged(office, clash[0]) == [["ana", "ben"]] and not clash[0].award.overridden


@pytest.mark.parametrize(
    "meanwhile",
    [
        lambda office, one: decline(office, one, "ana", T2),
        lambda office, one: office.act(one, editing.change_invitees, "host", ["dee"], 0, ["ana"]),
    ],
    ids=["declined", "removed"],
)
def test_but_not_to_someone_who_has_left_meanwhile(office, clash, meanwhile):
    one, two = clash
    office.describe("dee", name="Dee")
    meanwhile(office, one)
    office.act(two, steering.cancel, "host")
    assert judged(office, one) == [["ben"]]


def test_an_account_that_is_deactivated_meanwhile_has_dropped_out(office, clash):
    office.describe("ana", active=False)
    assert (clash[0].award.displaced, clash[0].award.dropped_out) == ([], ["ana"])


def test_one_clash_costs_a_series_one_date(office):
    series = book(office, all_of("ana ben"), repeat=Repeat(count=3))
    other = book(office, all_of("ana"), at=T2 + WEEK)
    move(office, series, T2)
    assert judged(office, series) == [["ana", "ben"], ["ben"], ["ana", "ben"]]
    office.act(other, steering.cancel, "host")
    assert judged(office, series) == [["ana", "ben"]] * 3


def test_a_series_comes_back_without_the_date_that_she_had_dropped_out_of(office):
    series = book(office, some(1, "ana ben"), repeat=Repeat(count=3))
    book(office, all_of("ana"), at=T2, repeat=Repeat(count=3))
    office.act(series, attendance.drop_out_of_date, "ana", 1)
    move(office, series, T2)
    assert judged(office, series) == [["ben"]] * 3
    move(office, series, T1)
    assert judged(office, series) == [["ana", "ben"], ["ben"], ["ana", "ben"]]


@pytest.mark.parametrize(
    "freeing",
    [
        lambda office, series, _: office.act(series, following.move_date, "host", T2, hours(T3)),
        lambda office, _, other: office.act(other, steering.cancel_occurrence, "host", T2),
    ],
    ids=["it moves by itself", "the other's date is cancelled"],
)
def test_one_date_comes_back_while_the_rest_still_clash(office, freeing):
    series = book(office, some(1, "ana ben"), repeat=Repeat(count=4))
    other = book(office, all_of("ana"), at=T2, repeat=Repeat(count=4))
    move(office, series, T2)
    freeing(office, series, other)
    assert judged(office, series) == [["ben", "ana"], ["ben"], ["ben"], ["ben"]]
    office.act(other, steering.cancel, "host")
    assert [sorted(people) for people in judged(office, series)] == [["ana", "ben"]] * 4


def test_a_series_that_mostly_clashes_keeps_her_on_the_date_that_does_not(office):
    series = book(office, some(1, "ana ben"), repeat=Repeat(count=3))
    book(office, all_of("ana"), at=T2, repeat=Repeat(count=2))
    move(office, series, T2)
    assert judged(office, series) == [["ben"], ["ben"], ["ben", "ana"]]


def test_declining_a_series_at_its_own_time_outlasts_a_move_and_back(office):
    series = book(office, some(1, "ana ben"), repeat=Repeat(count=3))
    office.act(series, following.move_date, "host", T1 + WEEK, hours(T3 + WEEK))
    decline(office, series, "ana", T1)
    move(office, series, T2)
    move(office, series, T1)
    assert judged(office, series) == [["ben"]] * 3


def test_someone_who_came_to_one_date_is_not_put_down_for_all(office):
    series = book(office, some(1, "ana ben"), repeat=Repeat(count=3), absent="ben")
    office.act(series, attendance.answer_for_date, "ben", T1, True)
    move(office, series, T2)
    decline(office, series, "ben", T2)
    move(office, series, T1)
    assert judged(office, series)[1:] == [["ana"]] * 2


def test_a_refused_move_that_is_put_back_leaves_out_the_date_that_she_had_left(office):
    series = book(office, some(1, "ana ben"), repeat=Repeat(count=3))
    office.act(series, attendance.drop_out_of_date, "ana", 1)
    office.act(series, steering.reschedule, "host", times=[T2])
    answer(office, series, ana="n", ben="y")
    move(office, series, T1)
    assert judged(office, series) == [["ana", "ben"], ["ben"], ["ana", "ben"]]


def test_a_room_that_was_replaced_does_not_come_back_as_a_second(office):
    for room, busy in (("blue", [hours(T2)]), ("red", [])):
        office.describe(room, is_room=True, has_agent=True, availability=calendar(busy))
    meeting = book(office, all_of("ana"), Group(["blue", "red"], 1, kind=GroupKind.ROOMS))
    office.act(meeting, steering.reschedule, "host", times=[T2])
    answer(office, meeting, ana="y")
    move(office, meeting, T1)
    assert judged(office, meeting) == [["ana", "red"]]


def test_declining_a_move_keeps_the_time_that_it_came_from(office):
    meeting = book(office, some(1, "ana ben chi"))
    decline(office, meeting, "chi", T1)
    move(office, meeting, T2)
    decline(office, meeting, "ana", T2)
    move(office, meeting, T3)
    assert judged(office, meeting) == [["ben"]]
    move(office, meeting, T1)
    assert judged(office, meeting) == [["ana", "ben"]] and meeting.award.dropped_out == ["chi"]


def test_so_does_declining_the_move_of_one_date(office):
    series = book(office, some(1, "ana ben"), repeat=Repeat(count=2))
    office.act(series, following.move_date, "host", T1, hours(T2))
    decline(office, series, "ana", T2, T1)
    assert judged(office, series)[0] == ["ben"]
    office.act(series, following.move_date, "host", T1, hours(T1))
    assert sorted(judged(office, series)[0]) == ["ana", "ben"]


def test_and_refusing_a_move_that_was_asked_for_in_slack(office):
    meeting = book(office, some(1, "ana ben"))
    office.act(meeting, steering.reschedule, "host", times=[T2])
    answer(office, meeting, ana="n", ben="y")
    assert (booked_at(meeting), judged(office, meeting)) == (T2, [["ben"]])
    move(office, meeting, T1)
    assert judged(office, meeting) == [["ana", "ben"]]


def test_an_answer_to_a_time_that_the_meeting_does_not_have_counts_for_nothing(office):
    meeting = book(office, all_of("ana"))
    with pytest.raises(Outdated):
        decline(office, meeting, "ana", T2)


def test_a_meeting_in_the_past_is_followed_until_its_old_end_and_can_come_back(office):
    meeting = book(office, all_of("ana"))
    move(office, meeting, office.now - DAY)
    assert meeting.over and following.followed_until(meeting) == T1 + HOUR
    move(office, meeting, T1)
    assert not meeting.over and judged(office, meeting) == [["ana"]]


def test_a_longer_date_of_a_rotating_series_leaves_the_next_as_it_was(office):
    first = office.draft([all_of("ana")], window=hours(T1, 7))
    rotation.begin(first, Repeat(count=3, rotating=True), first.window)
    office.announce(first)
    answer(office, first, ana="y" * len(first.slots))
    move(office, first, booked_at(first), 2)
    office.wait(WEEK)
    assert [each.duration for each in office.meetings.values()][:2] == [2 * HOUR, HOUR]
