"""The work of reading a line grows with its length and no faster. Work is counted in calls."""

import cProfile

import pytest

from bot.command.options import MOST_PARTS
from tests.bench.reading import ANA, JO, read

FEW, MANY = 20, 60


def calls(text):
    """Of each function, since the many calls that are linear would hide the few that are not."""
    profile = cProfile.Profile(subcalls=False, builtins=False)
    profile.runcall(read, text)
    return {each.code: each.callcount for each in profile.getstats()}


@pytest.mark.parametrize(
    ("start", "part", "end"),
    [
        ("when ", "and ", ""),
        ("when ", "2 of ", ""),
        ("list ", "me ", JO),
        ("", "optional ", f"x with {ANA}"),
    ],
)
def test_three_times_the_words_are_about_three_times_the_work(start, part, end):
    read(start + part + end)  # the tables are built on first use
    few, many = (calls(start + part * count + end) for count in (FEW, MANY))
    steep = [code.co_qualname for code in many if many[code] > 5 * few.get(code, 0) + MANY]
    assert steep == []


def test_too_many_days_and_times_are_refused_before_they_are_compared(refusal):
    fault = refusal("Sync with @a " + "3pm or " * MOST_PARTS + "4pm")
    assert f"more than {MOST_PARTS} days and times" in str(fault)
