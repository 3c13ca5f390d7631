from datetime import UTC, date, datetime, timedelta
from io import BytesIO
from itertools import pairwise
from zoneinfo import available_timezones

import numpy as np
import pytest
from PIL import Image, ImageColor

from bot.planner import chart
from bot.planner.panels import panels_for
from core.spans import Span
from core.stress import Measure
from core.working_time import WorkingTime
from core.zones import whole_days

HOUR = timedelta(hours=1)
TUESDAY = datetime(2027, 2, 2, tzinfo=UTC)
WINDOW = whole_days(date(2027, 2, 1), date(2027, 7, 30), "UTC")
ONE = {WorkingTime("UTC"): 1}


def slot(hour, length=1):
    return Span(TUESDAY + hour * HOUR, TUESDAY + (hour + length) * HOUR)


def panels(people, chosen, zone="UTC", measure=Measure.FAIR):
    return panels_for(people, WINDOW, chosen, zone, measure)


def picture(people, chosen, zone="UTC"):
    duration = chosen[0].duration if chosen else HOUR
    return Image.open(BytesIO(chart.draw_chart(people, WINDOW, duration, chosen, zone)))


def columns_in(image, colour):
    return np.flatnonzero((np.asarray(image) == ImageColor.getrgb(colour)).all(axis=2).any(axis=0))


def test_shades_darken_in_steps_that_survive_without_colour():
    greys = [ImageColor.getcolor(shade, "L") for shade in chart.SHADES]
    assert all(lighter - darker > 30 for lighter, darker in pairwise(greys))


@pytest.mark.parametrize(
    ("measure", "hourly"),
    [(Measure.FAIR, "444444411000000001122234"), (Measure.TOTAL, "333322211000000001122233")],
)
def test_a_working_days_shades(measure, hourly):
    (panel,) = panels(ONE, [slot(10)], measure=measure)
    assert "".join(map(str, panel.rows[0].shades[::4])) == hourly


def test_rows_run_from_west_to_east_and_keep_half_hours():
    zones = ["Asia/Kolkata", "America/New_York", "Europe/Berlin"]
    (panel,) = panels({WorkingTime(zone): 2 for zone in zones}, [slot(10)])
    assert [row.zones for row in panel.rows] == [[zones[1]], [zones[2]], [zones[0]]]
    assert [row.shades.argmin() / 4 for row in panel.rows] == [14, 8, 3.5]


def test_the_best_days_get_a_panel_each():
    chosen = [slot(hour) for hour in (58, 10, 60, *range(80, 4000, 24))]
    found = panels(ONE, chosen)
    assert [[mark.number for mark in each.marks] for each in found] == [[1, 3], [2], [4], [5], [6]]


def test_a_panel_holds_a_whole_local_day_and_all_of_its_slots():
    sunday = datetime(2027, 3, 28, 12, tzinfo=UTC)
    assert panels(ONE, [Span(sunday, sunday + HOUR)], "Europe/Berlin")[0].span.duration == 23 * HOUR
    assert panels(ONE, [slot(23, 24)])[0].span == slot(0, 47)


def test_every_zone_and_hundreds_of_slots_fit_a_few_screens():
    people = {WorkingTime(zone): 1 for zone in available_timezones()}
    chosen = [slot(n / 2) for n in range(500)]
    (panel,) = panels(people, chosen)
    assert sum(len(row.zones) for row in panel.rows) == len(people) > 400
    image = picture(people, chosen)
    assert image.height < 3 * image.width


@pytest.mark.parametrize(("zone", "hour"), [("UTC", 12), ("Asia/Kolkata", 17.5)])
def test_a_slot_is_framed_at_the_readers_hour(zone, hour):
    marked = columns_in(picture(ONE, [slot(12, 3)], zone), chart.ACCENT)
    edges = [chart.LEFT + (chart.RIGHT - chart.LEFT) * each / 24 for each in (hour, hour + 3)]
    assert [marked[0], marked[-1]] == pytest.approx(edges, abs=6)


@pytest.mark.parametrize("hour", [0, 23.5])
def test_crowded_marks_stay_in_the_picture(hour):
    marked = columns_in(
        picture(ONE, [slot(hour + n / 60, 1 / 60) for n in range(10)]), chart.ACCENT
    )
    assert chart.MARGIN - 1 <= marked[0] < marked[-1] <= chart.WIDTH - chart.MARGIN
    assert marked[-1] - marked[0] > 10 * 2 * chart.BADGE


def test_with_no_slot_the_first_day_is_shown_unmarked():
    assert panels(ONE, [])[0].span.start == WINDOW.start
    assert not columns_in(picture(ONE, []), chart.ACCENT).size


def test_slacks_shared_zones_are_one_row_under_the_zones_name():
    people = {WorkingTime.usual_in_slack_zone(f"Europe/{c}"): 1 for c in ("Amsterdam", "Brussels")}
    [panel] = panels(people | {WorkingTime.usual_in("Europe/Amsterdam"): 1}, [slot(9)])
    assert [row.places for row in panel.rows] == [["Central European Time"], ["Amsterdam"]]
