"""The field that says how a meeting repeats."""

import re
from calendar import day_name
from dataclasses import replace
from datetime import date, datetime

from bot.command import Request, read_repeat
from bot.forms import fields
from bot.forms.filled import Filled
from bot.views.blocks import Block
from bot.views.series import as_typed
from core.series import Repeat, require_start_on, with_end
from core.zones import local

_WEEKDAY = re.compile(r"(?i)\b(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(days?)?\b")


def draw(request: Request) -> Block:
    return fields.text(
        "repeat",
        "Repeat",
        _in_words(request),
        example="every week 8 times",
        hint='With no end it runs for six months. Add "rotating" to make awkward hours go round.',
    )


def read(filled: Filled, before: Request, request: Request, now: datetime) -> Repeat | None:
    """`request` has the rest of the form, and so the day that the series starts on."""
    typed, first = filled.text("repeat"), _first_day(request)
    if typed == _in_words(before):
        repeat = before.repeat
        if first == _first_day(before):
            return repeat
    else:
        repeat = filled.read("repeat", lambda text: read_repeat(text, now, request.zone))
        # A series on one day of the week takes it from its first date.
        named = _WEEKDAY.search(typed) if repeat and not repeat.weekdays else None
        if named and not (first and _is_only_on(request, first, named[0])):
            filled.errors["repeat"] = 'Pick the first such day under "From", and clear "To".'
    with filled.faults_at("repeat"):
        for start in request.times:
            require_start_on(repeat or Repeat(), local(start, request.zone).date())
    if repeat and repeat.open_ended and first:
        return with_end(replace(repeat, until=None), first)
    return repeat


def _first_day(request: Request) -> date | None:
    start = request.window.start if request.window else min(request.times, default=None)
    return local(start, request.zone).date() if start else None


def _is_only_on(request: Request, first: date, weekday: str) -> bool:
    is_one_day = not request.window or request.window.duration.days <= 1
    return is_one_day and day_name[first.weekday()].startswith(weekday[:3].title())


def _in_words(request: Request) -> str:
    return as_typed(request.repeat, _first_day(request))
