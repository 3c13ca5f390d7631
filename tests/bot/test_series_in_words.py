from datetime import UTC, date, datetime

import pytest

from bot.command import read_repeat
from bot.views.series import as_typed, pattern
from core.series import Repeat, Unit, with_end

NOW, FRIDAY = datetime(2027, 2, 1, tzinfo=UTC), date(2027, 2, 26)
CASES = {
    "every week": Repeat(count=3, rotating=True),
    "every weekday": with_end(Repeat(weekdays=(0, 1, 2, 3, 4)), NOW.date()),
    "every Mon, Wed and Fri": Repeat(until=date(2027, 5, 1), weekdays=(0, 2, 4)),
    "every 2 weeks on Sun and Tue": Repeat(interval=2, count=6, weekdays=(1, 6)),
    "every month on the fourth Friday": Repeat(Unit.MONTH, count=6),
    "every month on the last Friday": Repeat(Unit.MONTH, count=6, last_of_month=True),
    "every 3 months on the 22nd": Repeat(Unit.MONTH, 3, 4, day_of_month=22),
    "every month on the last day": Repeat(Unit.MONTH, count=6, day_of_month=-1),
    "every month on the 30th (or a shorter month's last day)": Repeat(
        Unit.MONTH, count=6, day_of_month=30
    ),
}


@pytest.mark.parametrize(("words", "repeat"), CASES.items())
def test_a_pattern_in_words(words, repeat):
    assert pattern(repeat, FRIDAY) == words


@pytest.mark.parametrize("repeat", CASES.values())
def test_the_form_reads_back_what_it_shows(repeat):
    typed = as_typed(repeat, FRIDAY)
    again = read_repeat(typed, NOW, "UTC")
    assert (as_typed(again, FRIDAY), pattern(again, FRIDAY)) == (typed, pattern(repeat, FRIDAY))
