"""When a draft says to meet."""

import re
from dataclasses import replace
from datetime import datetime, timedelta

from bot.command import series
from bot.command.clauses import Draft
from bot.command.day_parts import BREAKFAST, EVENING, LUNCH, MORNING, NIGHT, DayPart
from bot.command.days import FURTHEST, Floating
from bot.command.edges import Until
from bot.command.lengths import fault_in_title
from bot.command.options import When
from bot.command.phrases import Rewording, Unclear
from bot.command.repeats import Lasting
from bot.command.request import Request
from bot.command.resolving import Timing, resolve
from bot.command.scanning import Quoted
from bot.command.tokens import quote
from core.errors import UserError
from core.meals import Meal, meal_in
from core.series import Repeat
from core.spans import Span

# Words in a title that say which half of the day a bare hour is in.
_OCCASIONS = {
    word: hours
    for hours, words in {
        EVENING: "dinner supper drinks beers pub party evening",
        NIGHT: "night",
        LUNCH: "lunch brunch",
        BREAKFAST: "breakfast",
        MORNING: "morning",
    }.items()
    for word in words.split()
}


def timing_of(draft: Draft) -> Timing:
    # `Team dinner` and `Evening call` say so, and `Dinner planning` does not.
    title = " ".join(draft.title).casefold()
    words = re.findall(r"\b(?:morning|evening)\b|\b\w++(?=\W*$| (?:at|in|on|and|for|&) )", title)
    occasion = next((_OCCASIONS[word] for word in words if word in _OCCASIONS), None)
    if meal := meal_in(title):
        occasion = DayPart(meal.hours, meal.reach)
    when = When(draft.phrases, draft.view)
    timing = resolve(when, draft.duration.value, occasion)
    if timing.duration is None:
        _ask_about_length(draft)
    return _at_mealtime(timing, meal, when) if meal and not timing.times else timing


def _ask_about_length(draft: Draft) -> None:
    parts = [part for each in draft.phrases for part in each.parts]
    names_weekday = any(isinstance(each, Floating) and each.weekdays for each in parts)
    for words in draft.title:
        if isinstance(words, Quoted):
            continue
        if fault := fault_in_title(words, names_weekday=names_weekday):
            draft.faults.append(fault)


def _at_mealtime(timing: Timing, meal: Meal, when: When) -> Timing:
    """Hours that the command gives are narrowed to the meal's, or stand if those do not fit."""
    view, duration = when.view, timing.duration or Request.duration
    narrowing = meal.narrowed(timing.narrowing, duration)
    window = timing.window or Span(view.now, view.now + timedelta(weeks=2))
    ahead = Span(max(window.start, view.now), window.end)
    if not ahead.start < ahead.end <= view.now + 2 * FURTHEST:
        return timing  # the checks say what is wrong with it
    ranges = [each for each in narrowing.ranges(ahead, view.zone) if each.duration >= duration]
    if len(ranges) == 1 and timing.window and not (when.without or timing.repeat):
        return replace(timing, window=ranges[0], narrowing=None)
    if ranges:
        return replace(timing, narrowing=narrowing)
    edges = [each.moment.clock for each in (when.since, when.until) if each]
    if any(each.times for each in when.options) or any(each and each.seconds for each in edges):
        return timing
    start, end = (f"{minute // 60:02}:{minute % 60:02}" for minute in meal.hours)
    typed = when.phrases[0].typed
    raise Unclear(
        f"I look for {meal.name} from {start} to {end}, and {quote(typed)} has no room left then. "
        "Give another day, such as tomorrow, or name a time.",
        "window",
        Rewording("Tomorrow", typed, "tomorrow"),
        Rewording("As soon as possible", typed, "asap"),
    )


def is_series(draft: Draft) -> bool:
    parts = [part for each in draft.phrases for part in each.parts]
    if any(isinstance(part, Repeat) for part in parts):
        return True
    if any(fault.field == "repeat" for fault in draft.faults):  # `first Monday of the month`
        return any(isinstance(part, int | Lasting | Until) for part in parts)
    try:
        return series.is_implied(When(draft.phrases, draft.view))
    except UserError:
        return False


def window_of(draft: Draft) -> Span | None:
    return timing_of(draft).window


def times_of(draft: Draft, window: Span | None) -> tuple[datetime, ...]:
    """The named times, or those of them that are in a window."""
    times = timing_of(draft).times
    return tuple(each for each in times if not window or window.start <= each < window.end)
