"""When a draft says to meet."""

import re
from datetime import datetime

from bot.command import series
from bot.command.clauses import Draft
from bot.command.day_parts import BREAKFAST, EVENING, LUNCH, MORNING, NIGHT
from bot.command.edges import Until
from bot.command.options import When
from bot.command.repeats import Lasting
from bot.command.resolving import Timing, resolve
from core.errors import UserError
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
    words = re.findall(r"\b(?:morning|evening)\b|\w+(?=\W*$| (?:at|in|on|and|for|&) )", title)
    occasion = next((_OCCASIONS[word] for word in words if word in _OCCASIONS), None)
    return resolve(When(draft.phrases, draft.view), draft.duration.value, occasion)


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
