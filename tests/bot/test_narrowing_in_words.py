from datetime import UTC, date, datetime

import pytest

from bot.views.narrowing import in_words
from bot.views.times import Clock
from core.spans import Span
from core.windows import Narrowing
from core.working_time import DAY, Shift
from core.zones import whole_days

ALL, MORNING, LATE = (Shift(0, DAY),), (Shift(540, 720),), (Shift(900, DAY),)
WEDNESDAY = whole_days(date(2027, 2, 3), date(2027, 2, 3), "UTC")


@pytest.mark.parametrize(
    ("narrowing", "words"),
    [
        (Narrowing((MORNING,) * 7), "only 09:00-12:00"),
        (Narrowing((*[LATE] * 4, (), LATE, LATE)), "only from 15:00, not Fri"),
        (Narrowing(((), ALL, (), ALL, (), (), ())), "only Tue or Thu"),
        (Narrowing((*[MORNING] * 3, ALL, (), (), ())), "only Mon-Wed 09:00-12:00; Thu"),
        (Narrowing(left_out=(WEDNESDAY,)), "not Wed 3 Feb"),
        (
            Narrowing(left_out=(Span(WEDNESDAY.start.replace(hour=12), WEDNESDAY.end),)),
            "not Wed 3 Feb, 12:00-24:00",
        ),
    ],
)
def test_it_is_short_and_plain(narrowing, words):
    assert in_words(narrowing, Clock("UTC", datetime(2027, 1, 25, tzinfo=UTC))) == words
