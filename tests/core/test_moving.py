"""Moving a series, leaving it and ending it, as calendars then show it."""

from datetime import date

import pytest

from core import attendance, steering
from core.meeting import Group, GroupKind
from core.own_event import own_event
from core.series import Repeat, Unit
from tests.check_ics import check_ics
from tests.core.files import BERLIN, WEEK, file, read, spans, utc, with_addresses
from tests.core.kit import T1, T2, all_of, answer, book, offered, some
from tests.core.office import DAY, HOUR

FOUR = Repeat(count=4)


def weekly(office, repeat=FOUR, **terms):
    return book(with_addresses(office), some(1, "ana ben"), repeat=repeat, **terms)


def move(office, meeting, time, occurrence=None, ben="y"):
    office.act(meeting, steering.reschedule, "host", times=[time], occurrence=occurrence)
    answer(office, meeting, ana="y", ben=ben)


def starts(content):
    return [start for start, _ in spans(content)] if content else []


def in_calendar(office, meeting, name):
    return starts(own_event(meeting, name, office.people))


def weeks(first, *numbers):
    return [first + number * WEEK for number in numbers]


@pytest.mark.parametrize("repeat", [Repeat(count=4), Repeat(until=date(2027, 2, 27))])
@pytest.mark.parametrize("shift", [HOUR, DAY, -DAY, 2 * DAY])
@pytest.mark.parametrize("cancelled", [[1], [2], [1, 2]])
def test_a_cancelled_date_stays_cancelled_when_the_series_moves(office, repeat, shift, cancelled):
    meeting = weekly(office, repeat)
    for week in cancelled:
        office.act(meeting, steering.cancel_occurrence, "host", T1 + week * WEEK)
    left = [week for week in range(4) if week not in cancelled]
    for start in (T1 + shift, T1 + shift + HOUR):
        move(office, meeting, start)
        assert starts(file(office, meeting)) == weeks(start, *left)
        assert [o.span.start for o in meeting.award.upcoming(office.now)] == weeks(start, *left)


def test_a_cancelled_last_date_does_not_come_back_in_a_series_with_an_end_day(office):
    meeting = weekly(office, Repeat(until=date(2027, 2, 27)))
    office.act(meeting, steering.cancel_occurrence, "host", T1 + 3 * WEEK)
    move(office, meeting, T2)
    assert starts(file(office, meeting)) == weeks(T2, 0, 1, 2)


def test_a_series_that_is_put_off_keeps_its_number_of_dates_and_its_free_week(office):
    meeting = weekly(office)
    office.act(meeting, steering.cancel_occurrence, "host", T1 + 2 * WEEK)
    move(office, meeting, T1 + WEEK)
    assert starts(file(office, meeting)) == weeks(T1, 1, 3, 4)


def test_a_monthly_series_keeps_its_cancelled_month_and_its_past(office):
    meeting = weekly(office, Repeat(Unit.MONTH, count=4))
    office.act(meeting, steering.cancel_occurrence, "host", utc("2027-04-07 10:00"))
    office.wait_until(T2)
    move(office, meeting, utc("2027-03-31 09:00"))  # the last Wednesday
    expected = [T1, utc("2027-03-31 09:00"), utc("2027-05-26 09:00")]
    assert starts(file(office, meeting)) == expected


def test_a_date_cancelled_during_the_search_is_not_booked_again(office):
    meeting = weekly(office)
    office.act(meeting, steering.reschedule, "host", times=[T2])
    office.act(meeting, steering.cancel_occurrence, "host", T1 + WEEK)
    answer(office, meeting, ana="y", ben="y")
    assert starts(file(office, meeting)) == weeks(T2, 0, 2, 3)


def test_offers_for_a_series_do_not_need_its_cancelled_date(office):
    meeting = weekly(office)
    office.act(meeting, steering.cancel_occurrence, "host", T1 + WEEK)
    office.act(
        meeting,
        steering.reschedule,
        "host",
        meeting.award.occurrences[0].span._replace(end=T1 + 6 * HOUR),
    )
    assert {tuple(s.start.day for s in slot.spans) for slot in offered(meeting)} == {(3, 17, 24)}


@pytest.mark.parametrize("later", [HOUR, -2 * DAY, 2 * DAY, 9 * WEEK + HOUR])
def test_dates_that_have_taken_place_stay_in_calendars_through_every_move(office, later):
    meeting = weekly(office, zone=BERLIN)
    office.wait_until(T2 + WEEK)
    move(office, meeting, third := T1 + 2 * WEEK + later, ben="n")
    assert starts(file(office, meeting)) == [*weeks(T1, 0, 1), *weeks(third, 0, 1)]
    assert in_calendar(office, meeting, "ben") == weeks(T1, 0, 1)
    files = [file(office, meeting)]

    office.wait_until(third + DAY)
    move(office, meeting, fourth := third + WEEK + HOUR)
    assert in_calendar(office, meeting, "ana") == [*weeks(T1, 0, 1), third, fourth]
    assert in_calendar(office, meeting, "ben") == [*weeks(T1, 0, 1), fourth]

    office.act(meeting, steering.cancel, "host")
    assert starts(file(office, meeting)) == [*weeks(T1, 0, 1), third]
    assert in_calendar(office, meeting, "ana") == [*weeks(T1, 0, 1), third]
    check_ics(*files, file(office, meeting))


def test_a_calendar_holds_just_the_dates_between_joining_and_dropping_out(office):
    meeting = weekly(office)
    office.wait_until(T2)
    office.act(meeting, attendance.drop_out, "ben")
    assert in_calendar(office, meeting, "ben") == [T1]
    office.wait_until(T2 + WEEK)
    office.act(meeting, attendance.join, "ben")
    assert in_calendar(office, meeting, "ben") == weeks(T1, 0, 2, 3)
    office.wait_until(T2 + 2 * WEEK)
    office.act(meeting, attendance.drop_out, "ben")
    move(office, meeting, T2 + 3 * WEEK, ben="n")
    assert in_calendar(office, meeting, "ben") == weeks(T1, 0, 2)


def test_dropping_out_before_the_first_date_leaves_nothing(office):
    meeting = weekly(office)
    office.act(meeting, attendance.drop_out, "ben")
    assert own_event(meeting, "ben", office.people) == b""


def test_an_ended_series_keeps_a_date_that_was_brought_forward_and_not_one_put_off(office):
    meeting = weekly(office)
    move(office, meeting, T1 + DAY, T1 + 2 * WEEK)
    move(office, meeting, T1 + 5 * WEEK, T1)
    office.wait_until(T2 + WEEK)
    office.act(meeting, steering.cancel, "host")
    assert starts(file(office, meeting)) == [T1 + DAY, T1 + WEEK]


@pytest.mark.parametrize("occurrence", [None, T1 + WEEK])
def test_an_agent_does_not_book_someone_who_dropped_out(office, occurrence):
    meeting = weekly(office)
    office.describe("ben", has_agent=True)
    office.act(meeting, attendance.drop_out, "ben")
    for start in (T2 + WEEK, T2 + WEEK + HOUR):
        office.act(meeting, steering.reschedule, "host", times=[start], occurrence=occurrence)
        answer(office, meeting, ana="y")
        office.wait(2 * HOUR)
        assert meeting.outcomes[-1].span.start == start
        assert in_calendar(office, meeting, "ben") == []


def test_dropping_out_takes_back_an_accept_of_the_date_that_is_moving(office):
    meeting = weekly(office)
    office.act(meeting, steering.reschedule, "host", times=[T2, T2 + DAY], occurrence=T1)
    answer(office, meeting, ben="y-")
    office.act(meeting, attendance.drop_out, "ben")
    answer(office, meeting, ana="yn")
    office.wait(DAY)
    assert in_calendar(office, meeting, "ana")[0] == T2
    assert in_calendar(office, meeting, "ben") == []


def test_a_room_gets_the_time_and_the_hosts_name_and_nothing_else(office):
    office.describe("r1", is_room=True, name="Attic")
    office.describe("host", name="Hana", email="hana@example.org")
    texts = {"title": "Secret", "agenda": "Secret", "place": "https://example.org/secret"}
    meeting = book(office, all_of("ana"), Group(["r1"], 1, kind=GroupKind.ROOMS), **texts)
    content = own_event(meeting, "r1", office.people)
    assert (read(content)[1][0]["SUMMARY"], starts(content)) == ("Booked by Hana", [T1])
    assert b"secret" not in content.lower()
    assert b"example.org" not in content
    assert b"SUMMARY:Secret" in own_event(meeting, "ana", office.people)


def test_a_series_with_an_end_day_keeps_its_last_date_when_it_moves_past_that_day(office):
    meeting = weekly(office, Repeat(until=date(2027, 2, 24)))
    for start in (T1 + DAY, T1 - DAY):
        move(office, meeting, start)
        assert starts(file(office, meeting)) == weeks(start, 0, 1, 2, 3)


def test_a_series_on_the_last_weekday_of_the_month_stays_on_it(office):
    meeting = weekly(office, Repeat(Unit.MONTH, count=4), at=utc("2027-03-31 10:00"))
    office.wait_until(utc("2027-04-01"))
    move(office, meeting, utc("2027-04-28 11:00"))  # the fourth Wednesday too
    assert [start.day for start in starts(file(office, meeting))] == [31, 28, 26, 30]


def test_a_cancelled_first_date_that_is_named_again_costs_no_other(office):
    meeting = weekly(office)
    office.act(meeting, steering.cancel_occurrence, "host", T1)
    move(office, meeting, T2)
    assert starts(file(office, meeting)) == weeks(T2, 0, 1, 2, 3)


def test_a_date_that_is_under_way_is_neither_moved_nor_cancelled(office):
    meeting = weekly(office)
    office.wait_until(T1 + HOUR / 2)
    move(office, meeting, T2 + WEEK)
    assert in_calendar(office, meeting, "ana") == [T1, *weeks(T2, 1, 2, 3)]
    office.wait_until(T2 + WEEK + HOUR / 2)
    office.act(meeting, steering.cancel, "host")
    assert in_calendar(office, meeting, "ana") == starts(file(office, meeting)) == [T1, T2 + WEEK]
