"""Series whose days are given, as they are offered, moved and written for calendars."""

from datetime import UTC, date, datetime, time
from itertools import product

import pytest

from core import attendance, ics, proposals, rotation, steering
from core.errors import UserError
from core.own_event import own_event
from core.recurrence import rrule_text
from core.series import Repeat, Unit, first_day, series_days, with_end
from core.spans import Span
from core.working_time import WorkingTime
from core.zones import local
from tests.check_ics import check_ics, days_by_libical
from tests.core.files import BERLIN, WEEK, file, read, spans, utc, with_addresses
from tests.core.kit import T1, T2, all_of, answer, book, hours, invite, offered, some
from tests.core.office import DAY, HOUR, MONDAY

MWF, WEEKDAYS = (0, 2, 4), (0, 1, 2, 3, 4)


def monthly(day, count=6, **more):
    return Repeat(Unit.MONTH, count=count, day_of_month=day, **more)


def booked(office, repeat, at=T1, **terms):
    return book(with_addresses(office), some(1, "ana ben"), repeat=repeat, at=at, **terms)


def move(office, meeting, time, occurrence=None):
    office.act(meeting, steering.reschedule, "host", times=[time], occurrence=occurrence)
    answer(office, meeting, ana="y", ben="y")


def shown(content):
    return [f"{start:%m-%d %H}" for start, _ in spans(content)]


@pytest.mark.parametrize(
    ("repeat", "first", "later"),
    [
        (Repeat(count=4, weekdays=MWF), "02-03", "02-05 02-08 02-10"),
        (Repeat(interval=2, count=4, weekdays=(1, 3)), "02-04", "02-16 02-18 03-02"),
        (Repeat(interval=2, count=4, weekdays=(1, 6)), "02-07", "02-09 02-21 02-23"),
        (Repeat(interval=2, count=4, weekdays=(5, 6)), "02-06", "02-07 02-20 02-21"),
        (monthly(31, 4), "01-31", "02-28 03-31 04-30"),
        (monthly(30, 3), "01-30", "02-28 03-30"),
        (monthly(29, 3), "02-28", "03-29 04-29"),
        (monthly(-1, 3, interval=3), "02-28", "05-31 08-31"),
    ],
)
def test_the_days_of_a_series(repeat, first, later):
    days = series_days(repeat, date.fromisoformat(f"2027-{first}"))
    assert [f"{day:%m-%d}" for day in days] == [first, *later.split()]


@pytest.mark.parametrize(
    ("repeat", "start", "rule"),
    [
        (Repeat(count=6, weekdays=MWF), "02-03", "WEEKLY;COUNT=6;INTERVAL=1;BYDAY=MO,WE,FR"),
        (Repeat(interval=2, count=6, weekdays=(1, 6)), "02-07", "INTERVAL=2;BYDAY=TU,SU;WKST=SU"),
        (monthly(15), "02-15", "FREQ=MONTHLY;COUNT=6;INTERVAL=1;BYMONTHDAY=15"),
        (monthly(30), "03-30", "BYMONTHDAY=30"),
        (monthly(30, 12), "03-30", "BYMONTHDAY=-1"),
        (monthly(31), "03-31", "BYMONTHDAY=-1"),
        (Repeat(Unit.MONTH, count=5, last_of_month=True), "02-26", "BYDAY=-1FR"),
        (Repeat(Unit.MONTH, count=5), "02-10", "BYDAY=2WE"),
        (with_end(Repeat(), date(2027, 1, 1)), "02-02", "COUNT=26;INTERVAL=1;BYDAY=TU"),
    ],
)
def test_the_rule_of_a_series(repeat, start, rule):
    assert rrule_text(repeat, utc(f"2027-{start} 10:00"), BERLIN).endswith(rule)


def test_libical_gives_each_rule_the_same_days():
    weekly = product((1, 2, 3), (MWF, WEEKDAYS, (1, 6), (5, 6), (0, 1, 2, 3, 6), ()))
    repeats = [Repeat(interval=n, count=30, weekdays=days) for n, days in weekly]
    repeats += [monthly(day, 14, interval=n) for n in (1, 3) for day in (1, 15, 28, 31, -1, None)]
    repeats += [Repeat(Unit.MONTH, count=14, last_of_month=True)]
    cases = [(r, first_day(r, date(2027, 2, 20) + n * DAY)) for r in repeats for n in range(10)]
    rules = [(rrule_text(r, datetime.combine(d, time(10), UTC), "UTC"), d) for r, d in cases]
    assert days_by_libical(rules) == [series_days(*case) for case in cases]


@pytest.mark.parametrize("zone", [BERLIN, "America/Los_Angeles", "Australia/Sydney"])
@pytest.mark.parametrize(
    "repeat",
    [
        Repeat(count=260, weekdays=WEEKDAYS),
        Repeat(interval=2, count=40, weekdays=(1, 3, 6)),
        *(monthly(day, 15) for day in (15, 29, 30, 31, -1)),
    ],
)
def test_a_calendar_shows_the_dates_that_are_booked_across_clock_changes(office, repeat, zone):
    first = datetime.combine(first_day(repeat, date(2027, 2, 3)), time(9), local(T1, zone).tzinfo)
    meeting = booked(office, repeat, first.astimezone(UTC), zone=zone)
    dates = meeting.award.occurrences
    assert {local(each.span.start, zone).hour for each in dates} == {9}
    content = file(office, meeting)
    assert spans(content) == [each.span for each in dates]
    rule = read(content)[1][0]["RRULE"].to_ical().decode()
    assert rule == rrule_text(repeat, dates[0].original, zone)
    if zone == BERLIN:
        check_ics(content)


def test_the_30th_can_be_cancelled_and_moved_where_the_rule_says_the_last_day(office):
    meeting = booked(office, monthly(30, 4), utc("2027-02-28 10:00"))
    assert not ics.fits_a_link(meeting, meeting.slots[0].spans)
    assert ics.fits_a_link(meeting, meeting.slots[0].spans[1:])
    office.act(meeting, steering.cancel_occurrence, "host", utc("2027-03-30 10:00"))
    assert read(file(office, meeting))[1][0]["RECURRENCE-ID"].dt == utc("2027-03-31 10:00")
    move(office, meeting, utc("2027-05-28 11:00"), utc("2027-05-30 10:00"))
    assert shown(file(office, meeting)) == ["02-28 10", "04-30 10", "05-28 11"]
    office.wait_until(utc("2027-03-01"))
    move(office, meeting, utc("2027-04-30 12:00"))
    assert shown(file(office, meeting)) == ["02-28 10", "04-30 12", "05-30 12"]


def test_no_time_off_the_pattern_is_named_added_or_suggested(office):
    repeat, thursday = Repeat(count=6, weekdays=MWF), T1 + DAY
    why = "meets on Mon, Wed and Fri, and Thu 4 Feb is not such a day.*Fri 5 Feb"
    with pytest.raises(UserError, match=why):
        invite(office, all_of("ana"), at=[thursday], repeat=repeat)
    meeting = invite(office, all_of("ana"), at=[T1], repeat=repeat)
    for rule, person in ((steering.add_time, "host"), (proposals.suggest, "ana")):
        with pytest.raises(UserError, match=why):
            office.act(meeting, rule, person, thursday)
    answer(office, meeting, ana="y")
    with pytest.raises(UserError, match="start a new series"):
        office.act(meeting, steering.reschedule, "host", times=[thursday])
    office.act(meeting, steering.reschedule, "host", times=[thursday], occurrence=T1)


@pytest.mark.parametrize(
    ("repeat", "days"),
    [
        (Repeat(count=6, weekdays=(3, 4)), {4}),
        (monthly(23), {23}),  # beyond the usual window
        (Repeat(Unit.MONTH, count=3, last_of_month=True), {22, 23, 24, 25, 26}),
        (Repeat(Unit.MONTH, count=3, last_of_month=True, weekdays=(4,)), {26}),
    ],
)
def test_offers_start_on_the_pattern(office, repeat, days):
    meeting = invite(office, all_of("ana"), repeat=repeat)
    assert len(offered(meeting)) == 5
    assert {slot.start.day for slot in offered(meeting)} <= days


@pytest.mark.parametrize(
    "repeat",
    [Repeat(count=130, weekdays=WEEKDAYS), monthly(15, 12), Repeat(count=12, weekdays=(4,))],
)
def test_days_off_that_no_offer_can_avoid_put_none_outside_working_hours(office, repeat):
    office.describe("ana", working_time=WorkingTime("UTC", "GB"))
    meeting = invite(office, all_of("ana"), repeat=repeat)
    assert len({slot.start.time() for slot in offered(meeting)}) == 5
    assert all(9 <= slot.start.hour <= 16 for slot in offered(meeting))


def test_a_daily_series_moves_with_its_past_its_cancelled_dates_and_its_end(office):
    meeting = booked(office, Repeat(until=date(2027, 2, 12), weekdays=WEEKDAYS))
    for day in (1, 6):
        office.act(meeting, steering.cancel_occurrence, "host", T1 + day * DAY)
    office.wait_until(T2 + 2 * DAY)
    move(office, meeting, T2 + 5 * DAY)
    past = ["02-03 10", "02-05 10"]
    assert shown(file(office, meeting)) == [*past, "02-08 12", "02-10 12", "02-11 12", "02-12 12"]
    for event in read(file(office, meeting))[1][1:]:
        assert event["RECURRENCE-ID"].dt.date() == event.start.date()

    office.act(meeting, steering.reschedule, "host", times=[T1 + WEEK])  # from two days later on
    office.act(meeting, steering.cancel_occurrence, "host", T2 + 8 * DAY)
    answer(office, meeting, ana="y", ben="y")
    past.append("02-08 12")
    assert shown(file(office, meeting)) == [*past, "02-10 10", "02-12 10"]
    office.wait_until(T2 + WEEK)
    office.act(meeting, attendance.drop_out, "ben")
    office.act(meeting, steering.cancel, "host")
    for content in (file(office, meeting), own_event(meeting, "ben", office.people)):
        assert shown(content) == [*past, "02-10 10"]
    check_ics(file(office, meeting))


def test_a_series_that_has_not_begun_is_put_off_whole(office):
    meeting = booked(office, Repeat(count=3, weekdays=MWF))
    move(office, meeting, T2 + 2 * DAY)
    assert shown(file(office, meeting)) == ["02-05 12", "02-08 12", "02-10 12"]


def test_offers_to_move_a_series_keep_its_weeks(office):
    meeting = booked(office, Repeat(interval=2, count=5, weekdays=(0, 2)))
    office.wait_until(T2)
    office.act(meeting, steering.cancel_occurrence, "host", T1 + 12 * DAY)
    office.act(meeting, steering.reschedule, "host", Span(T2, T2 + 4 * WEEK))
    assert {tuple(s.start.day for s in slot.spans) for slot in offered(meeting)} == {(17, 1, 3)}


def test_a_day_of_the_month_can_rotate_and_several_days_a_week_cannot(office):
    meeting = office.draft([all_of("ana")], window=Span(MONDAY, MONDAY + 2 * WEEK))
    with pytest.raises(UserError, match="cannot rotate"):
        rotation.begin(meeting, Repeat(count=6, weekdays=MWF, rotating=True), hours(T1))
    rotation.begin(meeting, monthly(23, 3, rotating=True), meeting.window)
    office.announce(meeting)
    assert [f"{start:%m-%d}" for start in meeting.rotation.plan] == ["02-23", "03-23", "04-23"]
    assert offered(meeting)[0].spans[0].duration == HOUR
