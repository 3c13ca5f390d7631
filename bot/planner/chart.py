"""The chart: zones down, hours across, stress as shade, the chosen slots numbered.

It is drawn at three times a phone's width, so no text is smaller than 30 pixels.
"""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from io import BytesIO
from itertools import groupby

from PIL import Image, ImageDraw, ImageFont

from bot.planner.panels import CELL, Mark, Panel, Row, panels_for
from bot.views import times
from bot.views.times import Clock
from core.spans import Span, merge
from core.stress import Measure
from core.working_time import WorkingTime
from core.zones import local

WIDTH, MARGIN = 1080, 28
LEFT, RIGHT = 290, 944  # of the shaded strips: places go before them, local times after
ROW, GAP, LINE, BADGE = 54, 4, 42, 24
TITLE, HEADING, TEXT = 48, 38, 30

PAPER, INK, GREY, ACCENT = "#ffffff", "#14181f", "#505866", "#c2340a"
# Each is much darker than the last, so the order survives any colour blindness, and grey print.
SHADES = ("#fff6c9", "#b5dfc0", "#62b0cb", "#33699f", "#172554")
_FIRST_DARK_SHADE = 3
_LEGEND = ("working", "up to 2 h", "2-5 h", "5-12 h")
_WORST = {Measure.FAIR: "more, or night", Measure.TOTAL: "more"}


def draw_chart(
    people: Mapping[WorkingTime, int],
    window: Span,
    duration: timedelta,
    chosen: Sequence[Span],
    zone: str,
    measure: Measure = Measure.FAIR,
    zone_label: str = "",
) -> bytes:
    """A PNG for so many people of each working time. `chosen` is best first."""
    panels = panels_for(people, window, chosen, zone, measure)
    clock = Clock(zone, window.start, zone_label)
    notes = list(_notes(panels, len(chosen)))
    # Tall enough for anything, and cut to size at the end.
    page = _Page(400 + LINE * len(notes) + sum(400 + ROW * len(panel.rows) for panel in panels))

    page.line(f"Best times to meet for {times.duration(duration)}", TITLE)
    page.line(f"{clock.days(window)} · days and times in {clock.place}", colour=GREY)
    _draw_legend(page, measure)
    for panel in panels:
        _PanelDrawing(page, panel, clock).draw()
    page.y += 16
    for note in notes:
        page.line(note, colour=GREY)
    return page.png()


class _Page:
    """An image that is filled from the top down."""

    def __init__(self, height: int) -> None:
        self.image = Image.new("RGB", (WIDTH, height), PAPER)
        self.pen = ImageDraw.Draw(self.image)
        self.fonts = {size: ImageFont.load_default(size) for size in (TITLE, HEADING, TEXT)}
        self.y = MARGIN

    def line(self, text: str, size: int = TEXT, colour: str = INK) -> None:
        height = LINE * size // TEXT
        self.text(MARGIN, self.y + height / 2, text, colour, size=size)
        self.y += height

    def text(
        self, x: float, y: float, text: str, colour: str = INK, align: str = "l", size: int = TEXT
    ) -> None:
        # The bundled font has one light weight, which an outline makes sturdy enough to shrink.
        weight = 0.4 if size == TEXT else 0.9
        self.pen.text((x, y), text, colour, self.fonts[size], f"{align}m", stroke_width=weight)

    def width(self, text: str) -> float:
        return self.fonts[TEXT].getlength(text)

    def badge(self, x: float, y: float, number: int, is_filled: bool) -> None:
        self.pen.circle((x, y), BADGE, ACCENT if is_filled else PAPER, ACCENT, width=3)
        self.text(x, y, str(number), PAPER if is_filled else INK, "m")

    def png(self) -> bytes:
        file = BytesIO()
        self.image.crop((0, 0, WIDTH, self.y + MARGIN)).save(file, "PNG")
        return file.getvalue()


def _draw_legend(page: _Page, measure: Measure) -> None:
    page.y += 16
    page.line("Darker is further outside working hours:", colour=GREY)
    width = (WIDTH - 2 * MARGIN) / len(SHADES)
    for shade, label in enumerate((*_LEGEND, _WORST[measure])):
        left = MARGIN + shade * width
        page.pen.rectangle((left, page.y + GAP, left + width, page.y + ROW), SHADES[shade])
        page.text(left + width / 2, page.y + (ROW + GAP) / 2, label, _ink_on(shade), "m")
    page.y += ROW


class _PanelDrawing:
    def __init__(self, page: _Page, panel: Panel, clock: Clock) -> None:
        self.page, self.panel, self.clock = page, panel, clock

    def draw(self) -> None:
        page, panel = self.page, self.panel
        page.y += 32
        self._heading()
        top = page.y + (2 * BADGE + 32 if panel.marks else 8)
        bottom = top + ROW * len(panel.rows) - GAP
        for index, row in enumerate(panel.rows):
            self._strip(row, top + ROW * index)
        if panel.marks:
            self._frames(top, bottom)
            self._badges(page.y + BADGE + 4, top)
        for index, row in enumerate(panel.rows):
            self._labels(row, top + ROW * index + (ROW - GAP) / 2)
        self._axis(bottom + 10)
        page.y = bottom + 20 + LINE

    def _heading(self) -> None:
        marks = self.panel.marks
        day = self.clock.span(marks[0].span) if marks else self.clock.day(self.panel.span.start)
        self.page.line(day, HEADING)
        others = [f"#{mark.number} at {self.clock.hour(mark.span.start)}" for mark in marks[1:]]
        for first in range(0, len(others), 5):
            self.page.line("  ·  ".join(others[first : first + 5]), colour=GREY)

    def _strip(self, row: Row, top: int) -> None:
        start = self.panel.span.start
        for shade, cells in groupby(row.shades):
            end = min(start + len(list(cells)) * CELL, self.panel.span.end)
            box = (self._x(start), top, self._x(end), top + ROW - GAP)
            self.page.pen.rectangle(box, SHADES[shade])
            start = end

    def _frames(self, top: int, bottom: int) -> None:
        """Slots that overlap share a thin frame, and the day's best has a thick one."""
        best, *others = (mark.span for mark in self.panel.marks)
        for span, weight in [*((span, 2) for span in merge(others)), (best, 5)]:
            left, right = self._x(span.start), self._x(span.end)
            for colour, width in ((PAPER, weight + 2), (ACCENT, weight)):
                box = (left - width, top - width, right + width, bottom + width)
                self.page.pen.rectangle(box, outline=colour, width=width)

    def _badges(self, y: int, top: int) -> None:
        best = self.panel.marks[0]
        marks = sorted(self.panel.marks, key=lambda mark: mark.span)
        targets = [self._middle(mark) for mark in marks]
        places = _spread(targets, 2 * BADGE + 6, RIGHT - BADGE)
        for mark, target, x in zip(marks, targets, places, strict=True):
            self.page.pen.line((x, y + BADGE, target, top - 4), ACCENT, 3)
            self.page.badge(x, y, mark.number, mark is best)
        self.page.text(WIDTH - MARGIN, top - LINE / 2, f"#{best.number} at", GREY, "r")

    def _labels(self, row: Row, y: float) -> None:
        page, zone = self.page, row.zones[0]
        page.text(MARGIN, y, self._place(row))
        for instant, wall in self._ticks(zone):
            self._hour(row, self._x(instant) + 3, y, str(wall.hour) if wall.hour else f"{wall:%a}")
        if self.panel.marks:
            start = local(self.panel.marks[0].span.start, zone)
            page.text(WIDTH - MARGIN, y, f"{start:%H:%M}", align="r")

    def _hour(self, row: Row, left: float, y: float, label: str) -> None:
        """Left out where the edge, the thick frame or a sharp change of shade would cut it."""
        right = left + self.page.width(label)
        frame = [self._x(edge) for mark in self.panel.marks[:1] for edge in mark.span]
        if right >= RIGHT or any(left - 5 < edge < right + 5 for edge in frame):
            return
        first, last = (int((x - LEFT) / (RIGHT - LEFT) * len(row.shades)) for x in (left, right))
        under = row.shades[first : last + 1]
        ink = _ink_on(under[len(under) // 2])
        if all(_ink_on(shade) == ink for shade in under) or under.max() - under.min() == 1:
            self.page.text(left, y, label, ink)

    def _place(self, row: Row) -> str:
        tail = " etc." if len(row.places) > 1 else f" ({row.people:,})" if row.people > 1 else ""
        return self._fitted(row.places[0], tail)

    def _fitted(self, name: str, tail: str = "") -> str:
        """Short enough for the margin before the strips."""
        name = name.removesuffix(" Time")
        while len(name) > 2 and self.page.width(name + tail) > LEFT - MARGIN - 10:
            name = name.rstrip("…")[:-1].rstrip() + "…"
        return name + tail

    def _axis(self, y: int) -> None:
        for instant, wall in self._ticks(self.clock.zone):
            x = self._x(instant)
            self.page.pen.line((x, y, x, y + LINE - 4), GREY, 2)
            self.page.text(x + 6, y + LINE / 2, f"{wall:%H}")
        self.page.text(LEFT - 12, y + LINE / 2, self._fitted(self.clock.place), GREY, "r")

    def _ticks(self, zone: str) -> Iterator[tuple[datetime, datetime]]:
        """Round hours on a zone's clocks, each as its instant and as they show it."""
        span = self.panel.span
        every = 3 if span.duration <= timedelta(hours=27) else 6
        passed = None
        for cell in range(span.duration // CELL):
            instant = span.start + cell * CELL
            wall = local(instant, zone)
            # An hour that the clocks repeat is labelled once.
            if wall.hour % every == 0 and wall.minute == 0 and wall.hour != passed:
                passed = wall.hour
                yield instant, wall

    def _middle(self, mark: Mark) -> float:
        return self._x(mark.span.start + mark.span.duration / 2)

    def _x(self, instant: datetime) -> int:
        span = self.panel.span
        return round(LEFT + (RIGHT - LEFT) * ((instant - span.start) / span.duration))


def _spread(targets: list[float], apart: float, most: float) -> list[float]:
    """Places near some sorted targets, with each crowd centred on its own."""
    crowds: list[list[float]] = []

    def first_of(crowd: list[float]) -> float:
        width = apart * (len(crowd) - 1)
        return min(max(sum(crowd) / len(crowd) - width / 2, MARGIN + BADGE), most - width)

    for target in targets:
        crowd = [target]
        while crowds and first_of(crowds[-1]) + apart * len(crowds[-1]) > first_of(crowd):
            crowd = crowds.pop() + crowd
        crowds.append(crowd)
    return [first_of(crowd) + apart * n for crowd in crowds for n in range(len(crowd))]


def _notes(panels: list[Panel], chosen: int) -> Iterator[str]:
    rows = [row for panel in panels for row in panel.rows]
    is_counted = any(row.people > 1 and len(row.zones) == 1 for row in rows)
    yield "Rows show local hours." + (" Brackets count people." if is_counted else "")
    if any(len(row.zones) > 1 for row in rows):
        yield 'A row with "etc." holds all the zones whose clocks agree.'
    if any(row.is_average for row in rows):
        yield "Where people in a row work differently, its shade is their average."
    if (marked := sum(len(panel.marks) for panel in panels)) < chosen:
        days = "the best day" if len(panels) == 1 else f"the best {len(panels)} days"
        yield f"Showing {marked} of {chosen:,} times, on {days}."


def _ink_on(shade: int) -> str:
    return PAPER if shade >= _FIRST_DARK_SHADE else INK
