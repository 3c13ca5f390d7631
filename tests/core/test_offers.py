from itertools import combinations

import pytest

from core.errors import UserError
from core.meeting import Group, GroupKind
from core.series import Repeat
from core.spans import Span
from core.stress import WORST, stress_of
from core.working_time import WorkingTime
from core.zones import local
from tests.core.kit import (
    T1,
    all_of,
    answer,
    book,
    calendar,
    hours,
    invite,
    optional,
    some,
    wednesday,
)
from tests.core.office import DAY, HOUR, MINUTE, MONDAY

WEDNESDAY = Span(wednesday(0), wednesday(24))
NEXT_WEEK = Span(MONDAY + 7 * DAY, MONDAY + 14 * DAY)


def starts(meeting):
    return [slot.start for slot in meeting.slots]


def first_choice(office, *groups, window=WEDNESDAY, **terms):
    return invite(office, *groups, window=window, slots_per_round=1, **terms).slots[0].start


@pytest.mark.parametrize("zone", ["Asia/Kolkata", "Asia/Kathmandu", "Pacific/Chatham"])
def test_offers_fall_on_the_hosts_half_hours(office, zone):
    office.describe("host", working_time=WorkingTime(zone))
    office.wait(7 * MINUTE)
    walls = [local(start, zone) for start in starts(invite(office, all_of("host"), zone=zone))]
    assert len(walls) == 5
    assert all(wall.minute in (0, 30) and 9 <= wall.hour < 17 for wall in walls)


def test_offers_spread_over_days_and_times_of_day(office):
    times = starts(invite(office, all_of("ana"), window=NEXT_WEEK))
    assert len({time.date() for time in times}) == len({time.time() for time in times}) == 5
    assert all(time.weekday() < 5 for time in times)


def test_offers_do_not_overlap_each_other_or_leave_the_window(office):
    window = hours(T1, 5)
    spans = [s.spans[0] for s in invite(office, all_of("ana"), window=window).slots]
    assert not any(this.overlaps(that) for this, that in combinations(spans, 2))
    assert all(window.start <= span.start and span.end <= window.end for span in spans)


def test_variety_never_costs_working_hours(office):
    office.describe("ben", working_time=WorkingTime("America/New_York"))
    times = starts(invite(office, all_of("ana ben"), window=NEXT_WEEK))
    assert all(14 <= time.hour + time.minute / 60 <= 16 for time in times)


def test_offers_are_not_padded_with_somebodys_night(office):
    office.describe("ken", working_time=WorkingTime("Asia/Tokyo"))
    meeting = invite(office, all_of("ana ken"), window=WEDNESDAY, slots_per_round=10)
    assert 1 < len(meeting.slots) < 10
    for person in (office.person("ana"), office.person("ken")):
        assert all(stress_of(person.working_time, s.spans).max() < WORST for s in meeting.slots)


def test_busy_time_that_defeats_a_quorum_is_left_out_and_other_busy_time_is_not(office):
    office.describe("ana", availability=calendar([Span(WEDNESDAY.start, wednesday(15))]))
    office.describe("ben", availability=calendar([WEDNESDAY]))
    book(office, all_of("ana"), at=wednesday(15))
    assert first_choice(office, all_of("ana"), some(1, "ben cho")) == wednesday(16)
    with pytest.raises(UserError, match="known to be busy"):
        first_choice(office, all_of("ben"))


def test_free_time_is_preferred_to_tentative_and_tentative_to_busy(office):
    office.describe("ben", availability=calendar([hours(wednesday(9))], [hours(T1)]))
    assert first_choice(office, some(1, "ana ben")) == wednesday(11)
    assert first_choice(office, some(1, "ana ben"), window=hours(wednesday(9), 2)) == T1


def test_time_that_is_pending_elsewhere_is_avoided(office):
    answer(office, invite(office, all_of("ana ben"), at=[wednesday(9.5)]), ana="y")
    assert first_choice(office, all_of("ana")) == wednesday(11)


def test_an_optional_persons_hours_count_only_among_times_that_suit_the_rest(office):
    office.describe("sam", working_time=WorkingTime("America/Los_Angeles"))
    assert first_choice(office, all_of("ana"), optional("sam")) == wednesday(16)


def test_the_channel_stands_for_an_open_group(office):
    office.describe("sam", working_time=WorkingTime("America/New_York"))
    anyone = Group([], 1, kind=GroupKind.OPEN)
    start = first_choice(office, all_of("ana"), anyone, window=NEXT_WEEK, audience=["sam"])
    assert start == NEXT_WEEK.start + 15.5 * HOUR


def test_a_series_is_offered_where_every_occurrence_is_free(office):
    office.describe("ana", availability=calendar([hours(wednesday(9.5) + 14 * DAY)]))
    assert first_choice(office, all_of("ana"), repeat=Repeat(count=3)) == wednesday(11)
