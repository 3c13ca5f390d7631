"""The readers of one kind of phrase, which callers outside the bot may use."""

from datetime import date, timedelta

import pytest

from bot.command import clocks, moments, periods, repeats, timing, windows
from bot.command.clauses import Draft
from bot.command.days import Viewpoint
from bot.command.tokens import Cursor
from core.series import Repeat
from core.zones import whole_days

FIRST, LAST = date(2027, 2, 1), date(2027, 2, 7)
NEXT_WEEK = whole_days(FIRST, LAST, "Europe/Berlin")


@pytest.mark.parametrize(
    ("reader", "text", "value"),
    [
        (windows.closed_window, "from Feb 1 to Feb 7", NEXT_WEEK),
        (windows.closed_window, "next week", None),
        (windows.open_window, "next week", NEXT_WEEK),
        (windows.open_window, "afternoon", None),
        (periods.days_ahead, "next 5 days", (date(2027, 1, 27), FIRST)),
        (repeats.end, "8 times", 8),
        (repeats.end, "until Feb 7", LAST),
        (lambda cursor, _: windows.part_of_day(cursor), "2-5pm", (840, 1020)),
        (lambda cursor, _: windows.part_of_today(cursor), "this afternoon", (720, 1080)),
        (lambda cursor, _: windows.part_of_today(cursor), "afternoon", None),
        (lambda cursor, _: clocks.time_of_day(cursor), "3:30pm", 930),
        (lambda cursor, _: clocks.time_of_day(cursor), "3", None),
        (lambda cursor, _: repeats.rhythm(cursor), "every other week", Repeat(interval=2)),
    ],
)
def test_a_reader_takes_its_own_kind_and_leaves_the_rest(now, host, reader, text, value):
    cursor = Cursor(text)
    view = Viewpoint(now, host.zone, host, in_series=reader is repeats.end)
    assert (reader(cursor, view), cursor.done) == (value, value is not None)


def test_a_draft_gives_its_window_and_its_times(now, host):
    view, cursor = Viewpoint(now, host.zone, host), Cursor("next week")
    days, time = Draft(view), Draft(view)
    assert days.starts_clause(cursor)
    days.read(cursor)
    time.read(Cursor("Feb 1 10:00"))
    start = NEXT_WEEK.start + timedelta(hours=10)
    assert (timing.window_of(days), timing.times_of(time, NEXT_WEEK)) == (NEXT_WEEK, (start,))
    assert moments.moment(Cursor("Feb 1 10:00"), view).instant(host.zone, FIRST) == start
    assert windows.hours_on(FIRST, (0, 600), host.zone) == (NEXT_WEEK.start, start)
