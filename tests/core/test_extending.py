"""A series that was given no end."""

from datetime import date

import pytest

from core import limits, rotation, steering
from core.errors import UserError
from core.extending import NOTICE, extend, runs_out
from core.own_event import own_event
from core.series import Repeat, Unit, with_end
from core.turn import Happened, Outdated
from core.zones import local
from tests.check_ics import check_ics
from tests.core.files import BERLIN, WEEK, file, read, spans, utc, with_addresses
from tests.core.kit import T1, T2, all_of, answer, book, calendar, hours, optional
from tests.core.office import DAY, HOUR

WEEKLY = with_end(Repeat(), date(2027, 2, 1))
DAILY = with_end(Repeat(weekdays=(0, 1, 2, 3, 4)), date(2027, 2, 1))
LAST, AUGUST = T1 + 25 * WEEK, T1 + 27 * WEEK


def endless(office, repeat=WEEKLY, **terms):
    return book(with_addresses(office), all_of("ana"), optional("ben"), repeat=repeat, **terms)


def starts(office, meeting, name):
    return [start for start, _ in spans(own_event(meeting, name, office.people))]


def test_its_host_is_warned_once_before_each_end(office):
    meeting, fixed = endless(office), book(office, all_of("cho"), repeat=Repeat(count=26))
    assert runs_out(meeting, office.now) == LAST
    office.wait_until(LAST - NOTICE - HOUR)
    assert not office.happened(meeting, Happened.RUNNING_OUT)
    office.wait(10 * DAY)
    office.act(meeting, extend, "host", 0)
    office.wait(60 * WEEK)
    assert [event.ref for event in office.happened(meeting, Happened.RUNNING_OUT)] == [0, 1]
    assert not office.happened(fixed, Happened.RUNNING_OUT)
    with pytest.raises(Outdated):
        office.act(meeting, extend, "host", 1)


def test_a_daily_series_is_extended_time_after_time_as_one_event(office):
    meeting = endless(office, DAILY, zone=BERLIN)
    for number in range(7):
        office.now = runs_out(meeting, office.now) - WEEK
        office.act(meeting, extend, "host", number)
        with pytest.raises(Outdated):
            office.act(meeting, extend, "host", number)
        assert len(meeting.award.upcoming(office.now)) <= limits.OCCURRENCES
    method, [event] = read(content := file(office, meeting))
    assert (method, event["UID"], event["SEQUENCE"]) == ("REQUEST", meeting.uid, 7)
    assert spans(content) == [each.span for each in meeting.award.occurrences]
    assert {local(start, BERLIN).hour for start, _ in spans(content)} == {11}
    check_ics(content)
    with pytest.raises(UserError, match=r"999 in all\. Start a new one"):
        office.act(meeting, extend, "host", 7)


def test_it_is_extended_at_the_time_it_has_moved_to(office):
    meeting = endless(office)
    office.wait_until(LAST - 10 * DAY)
    office.act(meeting, steering.reschedule, "host", times=[T2 + 24 * WEEK + DAY])
    with pytest.raises(UserError, match="once that is settled"):
        office.act(meeting, extend, "host", 0)
    answer(office, meeting, ana="y", ben="y")
    office.act(meeting, extend, "host", 0)
    moved = [T2 + DAY + n * WEEK for n in range(24, 52)]
    assert starts(office, meeting, "ana") == [T1 + n * WEEK for n in range(24)] + moved
    office.act(meeting, steering.reschedule, "host", times=[moved[0] + HOUR])
    assert len(meeting.slots[-1].spans) == len(moved)


def test_nobody_is_booked_twice(office):
    meeting = endless(office)
    book(office, all_of("ana"), at=AUGUST)
    book(office, all_of("ben"), at=AUGUST + WEEK)
    office.describe("ben", availability=calendar([hours(AUGUST + 2 * WEEK)]))
    office.act(meeting, steering.reschedule, "host", times=[AUGUST + 3 * WEEK], occurrence=LAST)
    answer(office, meeting, ana="y", ben="y")
    office.act(meeting, extend, "host", 0)
    for name, weeks in {"ana": [1, 2, 3, 4], "ben": [3, 4]}.items():
        theirs = [s for s in starts(office, meeting, name) if AUGUST <= s < AUGUST + 5 * WEEK]
        assert theirs == [AUGUST + n * WEEK for n in weeks]


def test_it_is_not_extended_if_no_new_date_could_be_held(office):
    meeting = endless(office)
    book(office, all_of("ana"), at=LAST + WEEK, repeat=Repeat(count=30))
    with pytest.raises(UserError, match="Press Reschedule"):
        office.act(meeting, extend, "host", 0)
    assert (len(meeting.award.occurrences), meeting.extensions) == (26, 0)


def test_a_yearly_series_gains_its_next_date(office):
    meeting = endless(office, with_end(Repeat(Unit.MONTH, 12, day_of_month=3), T1.date()))
    office.act(meeting, extend, "host", 0)
    assert starts(office, meeting, "ana") == [T1, utc("2028-02-03 10:00")]


def test_a_rotating_series_is_extended_from_its_last_date(office):
    first = office.draft([all_of("ana")], window=hours(T1, 6))
    office.describe("ana", has_agent=True)
    rotation.begin(first, with_end(Repeat(Unit.MONTH, rotating=True), T1.date()), first.window)
    office.announce(first)
    office.wait_until(utc("2027-07-05"))
    *_, last = meetings = list(office.meetings.values())
    assert [each.running_out for each in meetings] == [False] * 5 + [True]
    office.act(last, extend, "host", 0)
    office.wait(52 * WEEK)
    assert [each.award.occurrences[0].span.start.month for each in office.meetings.values()] == [
        *range(2, 13), 1,
    ]  # fmt: skip
