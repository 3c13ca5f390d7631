from datetime import UTC, datetime, timedelta
from itertools import pairwise

from hypothesis import given, settings
from hypothesis import strategies as st

from core.spans import Span, any_overlap, merge

START, HOUR = datetime(2027, 2, 1, tzinfo=UTC), timedelta(hours=1)


def span(start, length):
    return Span(START + start * HOUR, START + (start + length) * HOUR)


def hours_in(spans):
    return {each.start + n * HOUR for each in spans for n in range(each.duration // HOUR)}


def spans(shortest):
    return st.lists(st.builds(span, st.integers(0, 20), st.integers(shortest, 5)), max_size=6)


def test_spans_that_only_touch_do_not_overlap():
    assert not span(9, 1).overlaps(span(10, 1))
    assert span(9, 2).overlaps(span(10, 1))


@settings(derandomize=True, deadline=None, max_examples=50)
@given(spans(shortest=0))
def test_merging_keeps_the_time_and_leaves_gaps_between_spans(some):
    merged = merge(some)
    assert hours_in(merged) == hours_in(some)
    assert all(earlier.start < earlier.end < later.start for earlier, later in pairwise(merged))


@settings(derandomize=True, deadline=None, max_examples=50)
@given(spans(shortest=1), spans(shortest=1))
def test_spans_overlap_when_they_share_an_hour(these, those):
    assert any_overlap(iter(these), iter(those)) == bool(hours_in(these) & hours_in(those))
