from datetime import UTC, datetime, timedelta

import pytest

from bot.views.hours import fit
from core.spans import Span
from core.working_time import Shift, WorkingTime

NIGHTS, SPLIT = (Shift(22 * 60, 30 * 60),), (Shift(9 * 60, 12 * 60), Shift(14 * 60, 18 * 60))


@pytest.mark.parametrize(
    ("shifts", "day", "hour", "words"),
    [
        (NIGHTS, 2, 8, "3 h after your day ends"),
        (NIGHTS, 2, 20, "2 h before your day starts"),
        (NIGHTS, 2, 2, "in your working hours"),
        (NIGHTS, 6, 8, "3 h after your day ends"),  # Saturday, after Friday's shift
        (NIGHTS, 7, 8, "on your weekend"),
        (SPLIT, 2, 12, "in your break"),
        (SPLIT, 2, 8, "1 h before your day starts"),
        (SPLIT, 2, 18, "1 h after your day ends"),
        (SPLIT, 2, 3, "in your night"),
    ],
)
def test_a_slot_is_described_by_the_shift_nearest_to_it(shifts, day, hour, words):
    start = datetime(2027, 2, day, hour, tzinfo=UTC)
    assert (
        fit(WorkingTime("UTC", hours=(shifts,) * 7), Span(start, start + timedelta(hours=1)))
        == words
    )
