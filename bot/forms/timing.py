"""The fields that say when to look: a window of days, or named times."""

from dataclasses import replace
from datetime import date, datetime, timedelta

from bot.command import Request, read_times
from bot.command.checks import check_times
from bot.forms import fields
from bot.forms.filled import Filled
from bot.views import narrowing
from bot.views.blocks import Block, context, length
from bot.views.times import Clock
from core.errors import UserError
from core.meals import meal_in
from core.spans import Span
from core.zones import local, whole_days


def draw(
    zone: str, usual: str, window: Span | None = None, times: tuple[datetime, ...] = ()
) -> list[Block | None]:
    return [*pickers(zone, usual, window, times), typed_times(zone, times)]


def pickers(
    zone: str, usual: str, window: Span | None, times: tuple[datetime, ...], zone_name: str = ""
) -> list[Block | None]:
    """They hold a window or one named time."""
    first, last = _days(window, zone)
    hour = ""
    if len(times) == 1:
        named = local(times[0], zone)
        first, last, hour = named.date(), None, f"{named:%H:%M}"
    return [
        fields.day(
            "window", "From", first, hint=f"One day is enough. With none, I search {usual}."
        ),
        fields.day("window_end", "To", last),
        _hours_kept(window, zone),
        fields.hour("hour", "Time", zone_name, hour, required=False),
    ]


def limits(request: Request, clock: Clock) -> list[Block | None]:
    """Only a typed line can ask for these, so here they can be kept or dropped."""
    words = narrowing.in_words(request.narrowing, clock)
    drop = "Untick it to search all the days and hours above."
    hint = f"In full: {words}. {drop}" if length(words) > 75 else drop
    return [
        fields.checkbox("narrowing", "Days and hours", words, True, hint) if words else None,
        fields.checkbox("soonest", "Soonest", "As soon as possible", True)
        if request.soonest
        else None,
    ]


def typed_times(zone: str, times: tuple[datetime, ...]) -> Block:
    return fields.text(
        "times",
        "Or these times",
        "\n".join(in_words(time, zone) for time in times) if len(times) > 1 else "",
        example="next Friday 15:30",
        hint="One on each line.",
        multiline=True,
    )


def read(
    filled: Filled, now: datetime, zone: str, shown: Span | None = None
) -> tuple[Span | None, tuple[datetime, ...]]:
    """A window that was shown and left alone keeps its hours, which the pickers cannot show."""
    times = filled.read("times", lambda text: read_times(text, now, zone)) or ()
    with filled.faults_at():
        first, last = filled.day("window"), filled.day("window_end")
        if filled["hour"].selected_time is not None:
            return None, _with_picked(filled, times, now, zone)
        if (first or last) and filled.text("times"):
            raise UserError("Give either days or times. Clear one of the two.", "times")
        if shown and (first, last) == _days(shown, zone):
            return shown, times
        if end := last or first:
            return whole_days(first or local(now, zone).date(), end, zone), times
    return None, times


def at_mealtime(request: Request, before: Request, *, is_correction: bool) -> Request:
    """A meal in the title sets the hours, unless the form showed hours for that meal already."""
    meal, earlier = meal_in(request.title), meal_in(before.title)
    is_kept = request.window == before.window and (is_correction or before.window)
    if not meal or request.times or (meal == earlier and (before.narrowing or is_kept)):
        return request
    narrowed = meal.narrowed(request.narrowing, request.duration)
    if not any(narrowed.hours or ()):  # the hours were another meal's
        narrowed = meal.narrowed(replace(narrowed, hours=None), request.duration)
    return replace(request, narrowing=narrowed)


def in_words(instant: datetime, zone: str) -> str:
    return f"{local(instant, zone):%Y-%m-%d %H:%M}"


def _with_picked(
    filled: Filled, typed: tuple[datetime, ...], now: datetime, zone: str
) -> tuple[datetime, ...]:
    first, last = filled.day("window"), filled.day("window_end")
    if not (first or last):
        raise UserError("Pick the day for that time, or clear the time.", "window")
    with filled.faults_at("hour"):
        if first and last and first != last:
            raise UserError('A time goes with one day. Clear "To", or clear the time.')
        times = tuple(
            sorted({filled.instant("window" if first else "window_end", "hour", zone), *typed})
        )
        check_times(times, now, zone)
        return times
    return ()


def _hours_kept(window: Span | None, zone: str) -> Block | None:
    first, last = _days(window, zone)
    if not (window and first and last) or window == whole_days(first, last, zone):
        return None
    start, end = (f"{local(each, zone):%H:%M}" for each in (window.start, window.end))
    end = end.replace("00:00", "midnight")
    return context(f"Unless you change these days, I start at {start} and stop at {end}.")


def _days(window: Span | None, zone: str) -> tuple[date | None, date | None]:
    if window is None:
        return None, None
    return local(window.start, zone).date(), local(window.end - timedelta.resolution, zone).date()
