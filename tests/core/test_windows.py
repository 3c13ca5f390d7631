"""Windows with days and hours left out, and meetings that are wanted as soon as possible."""

from datetime import timedelta

import pytest

from core import steering
from core.spans import Span, intersect, subtract
from core.windows import Narrowing
from core.working_time import Shift
from tests.core.kit import all_of, answer, hours, invite, offered
from tests.core.office import DAY, HOUR, MONDAY, Office

NEXT_WEEK = Span(MONDAY + 7 * DAY, MONDAY + 14 * DAY)
MORNINGS_BUT_FRIDAY = Narrowing(((Shift(360, 720),),) * 4 + ((),) * 3)


def are_mornings_but_friday(meeting):
    slots = [slot.spans[0] for slot in offered(meeting)]
    return slots and all(
        s.start.weekday() < 4 and s.end <= s.start.replace(hour=12, minute=0) for s in slots
    )


def narrowed(office, narrowing=MORNINGS_BUT_FRIDAY, **terms):
    return invite(office, all_of("ana"), window=NEXT_WEEK, narrowing=narrowing, **terms)


def test_spans_are_intersected_and_subtracted():
    day, holes = [hours(MONDAY, 10)], [hours(MONDAY - HOUR, 2), hours(MONDAY + 4 * HOUR, 2)]
    assert subtract(day, holes) == [hours(MONDAY + HOUR, 3), hours(MONDAY + 6 * HOUR, 4)]
    assert intersect(day, holes) == [hours(MONDAY, 1), holes[1]]


def test_hours_may_run_past_midnight_into_the_window():
    nights = Narrowing(((Shift(22 * 60, 26 * 60),),) * 7)
    assert nights.ranges(hours(MONDAY, 24), "UTC") == [
        hours(MONDAY, 2),
        hours(MONDAY + 22 * HOUR, 2),
    ]


def test_every_round_and_a_reschedule_keep_to_what_was_left_out():
    office = Office()
    meeting = narrowed(office, slots_per_round=3)
    assert are_mornings_but_friday(meeting)
    answer(office, meeting, ana="nnn")
    assert meeting.round == 2
    assert are_mornings_but_friday(meeting)
    answer(office, meeting, ana="ynn")
    office.act(meeting, steering.reschedule, "host")
    assert are_mornings_but_friday(meeting)
    assert meeting.window == NEXT_WEEK


def test_a_reschedule_to_other_days_keeps_the_hours_unless_that_leaves_nothing():
    for days, is_kept in (
        (Span(NEXT_WEEK.end, NEXT_WEEK.end + 7 * DAY), True),
        (hours(MONDAY + 11 * DAY, 24), False),
    ):
        office = Office()
        meeting = narrowed(office, slots_per_round=1)
        answer(office, meeting, ana="y")
        office.act(meeting, steering.reschedule, "host", days)
        assert days.overlaps(offered(meeting)[0].spans[0])
        assert are_mornings_but_friday(meeting) is is_kept


def test_hours_that_miss_the_half_hours_are_offered_as_they_are():
    meeting = narrowed(Office(), Narrowing(((Shift(615, 675),),) * 7))
    assert {f"{slot.start:%H:%M}" for slot in offered(meeting)} == {"10:15"}


def test_the_soonest_times_are_offered_and_the_earliest_wins_though_it_is_lunch():
    office = Office(MONDAY + 11.5 * HOUR)
    meeting = invite(office, all_of("ana"), window=Span(office.now, NEXT_WEEK.end), soonest=True)
    assert [slot.start for slot in offered(meeting)] == [MONDAY + n * HOUR for n in range(12, 17)]
    answer(office, meeting, ana="yyyyy")
    assert meeting.award.slot == offered(meeting)[0].id


def test_the_soonest_time_is_not_in_anyones_evening():
    office = Office(MONDAY + 17 * HOUR)
    meeting = invite(office, all_of("ana"), window=Span(office.now, NEXT_WEEK.end), soonest=True)
    assert offered(meeting)[0].start == MONDAY + DAY + 9 * HOUR


@pytest.mark.parametrize(
    ("length", "later"), [(DAY, 3 * DAY), (2 * HOUR, 2 * HOUR), (7 * DAY, 7 * DAY)]
)
def test_days_to_reply_are_working_days(length, later):
    office = Office(MONDAY + 4 * DAY + timedelta(hours=16, minutes=15))
    meeting = invite(office, all_of("ana"), at=[MONDAY + 15 * DAY + 10 * HOUR], reply_within=length)
    assert meeting.deadline == office.now + later
