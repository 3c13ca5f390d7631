"""No two dates of a series overlap, though the clocks in Berlin go forward on 28 March 2027."""

from copy import deepcopy
from datetime import UTC, date, datetime, timedelta
from itertools import pairwise

import pytest

from bot.command import Unreadable, read_command
from core.errors import UserError
from core.extending import extend
from core.following import move_booking
from core.series import Repeat, occurrences
from core.working_time import WorkingTime
from tests.core.files import BERLIN
from tests.core.kit import T1, all_of, book, hours
from tests.core.office import DAY, HOUR

EVERY_DAY = tuple(range(7))
FRIDAY = datetime(2027, 3, 26, 9, tzinfo=UTC)


@pytest.mark.parametrize("length", [DAY, timedelta(hours=23, minutes=1)])
def test_dates_that_would_overlap_are_refused_with_a_length_that_works(length):
    repeat = Repeat(count=4, weekdays=EVERY_DAY)
    with pytest.raises(UserError, match=r"Sun 28 Mar .* at most 23 hours"):
        occurrences(FRIDAY, length, BERLIN, repeat)
    assert len(occurrences(FRIDAY, 23 * HOUR, BERLIN, repeat)) == 4
    assert len(occurrences(FRIDAY + 3 * DAY, length, BERLIN, repeat)) == 4


def test_a_search_for_such_a_series_is_refused_with_the_reason():
    with pytest.raises(Unreadable, match="clocks go forward"):
        read_command("Watch with <@U1> every Sat and Sun for 24h", T1, WorkingTime(BERLIN))


def test_an_extension_leaves_out_the_date_that_would_overlap(office):
    repeat = Repeat(count=5, until=date(2027, 2, 7), weekdays=EVERY_DAY, open_ended=True)
    meeting = book(office, all_of("ana"), zone=BERLIN, duration=DAY, repeat=repeat)
    office.act(meeting, extend, "host", 0)
    dates = meeting.award.occurrences
    assert [each.span.start.date() for each in dates if each.cancelled] == [date(2027, 3, 28)]
    standing = [each.span for each in dates if not each.cancelled]
    assert not any(earlier.overlaps(later) for earlier, later in pairwise(standing))


def test_a_series_that_is_stretched_in_a_calendar_until_it_overlaps_is_not_followed(office):
    repeat = Repeat(count=4, weekdays=EVERY_DAY)
    meeting = book(office, all_of("ana"), at=FRIDAY, zone=BERLIN, repeat=repeat)
    before = deepcopy(meeting)
    with pytest.raises(UserError, match="clocks go forward"):
        office.act(meeting, move_booking, "host", hours(FRIDAY, 24))
    assert meeting == before
    office.act(meeting, move_booking, "host", hours(FRIDAY, 23))
    assert meeting.duration == 23 * HOUR
