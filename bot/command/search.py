"""How someone describes a meeting that exists: `my 1:1 with @ana tomorrow`."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime

from bot.command.addresses import as_people
from bot.command.clocks import CLOCK
from bot.command.days import Floating
from bot.command.options import When
from bot.command.parts import Phrase
from bot.command.request import Audience, Request, Search
from bot.command.resolving import resolve
from bot.command.scanning import Scanner
from bot.command.tokens import Cursor
from bot.command.viewpoint import Viewpoint
from bot.command.when import WHEN
from core.errors import UserError
from core.spans import Span
from core.windows import ranges_of
from core.working_time import WorkingTime
from core.zones import local, whole_days

_FILLER = frozenset(
    [
        "my",
        "our",
        "the",
        "a",
        "an",
        "that",
        "this",
        "it",
        "meeting",
        "meetings",
        "with",
        "to",
        "for",
        "on",
        "at",
        "of",
        "about",
        "back",
        "forward",
        "off",
        "all",
        "one",
        "next",
        "i",
        "we",
        "have",
        "had",
    ]
)
_OWNED = re.compile(r"(?i)\b(today|tomorrow|tonight|week|\w{3,6}day)['’]s\b")


def read_search(text: str, now: datetime, host: WorkingTime | None) -> Search:
    """What it cannot read narrows nothing, since the answer is only a list."""
    now = now.astimezone(UTC)
    view = Viewpoint(now, host.zone, host) if host else Viewpoint.of(now, "UTC")
    cursor = Cursor(_OWNED.sub(r"\1", text))
    cursor, _ = as_people(cursor)
    _drop_destination(cursor, view)
    scanner = Scanner(cursor, view, 0)
    items = scanner.scan()
    phrases = [
        Phrase(each.parts, "", scanner.joiner(n)[1]) for n, each in enumerate(items) if each.parts
    ]
    words = [key for each in items if each.is_text for key in each.keys]
    named = (each.mention for each in cursor.tokens if each.mention)
    return Search(
        tuple(word for word in words if word not in _FILLER and word[0].isalnum()),
        tuple(each for each in named if each.kind is not Audience.HOST),
        _either_week(phrases, view),
    )


def _drop_destination(cursor: Cursor, view: Viewpoint) -> None:
    """In `the retro to Friday`, Friday is where it should go."""
    for at, token in enumerate(cursor.tokens):
        if token.key not in ("to", "until", "till", "by"):
            continue
        cursor.at = at + 1
        is_when = cursor.sees(lambda ahead: WHEN.read(ahead, view) or CLOCK.read(ahead))
        if is_when or token.key == "by":
            del cursor.tokens[at:]
            break
    cursor.at, cursor.matches = 0, {}


def _either_week(phrases: list[Phrase], view: Viewpoint) -> tuple[Span, ...]:
    """On a Wednesday, a bare "Wednesday" may be today or the next one."""
    ranges, today = _ranges(phrases, view), local(view.now, view.zone).date()
    tomorrow = whole_days(today, today, view.zone).end
    is_bare = any(Floating(today.weekday(), None) in phrase.parts for phrase in phrases)
    if is_bare and ranges and ranges[0].start < tomorrow:
        return ranges + _ranges(phrases, replace(view, now=tomorrow))
    return ranges


def _ranges(phrases: list[Phrase], view: Viewpoint) -> tuple[Span, ...]:
    with suppress(UserError):
        timing = resolve(When(phrases, view))
        if timing.repeat is None and timing.window:
            return tuple(ranges_of(timing.window, timing.narrowing, view.zone))
        if timing.repeat is None:
            return tuple(Span(each, each + Request.duration) for each in timing.times)
    return ()
