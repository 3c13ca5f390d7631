"""What a request must satisfy before anyone is looked up, whether typed or filled in."""

import re
from datetime import datetime, timedelta

from bot.command.days import FURTHEST, spell
from bot.command.repeats import EXAMPLE
from bot.command.request import Audience, Request
from bot.command.tokens import quote
from core import limits
from core.errors import UserError
from core.series import Repeat, require_apart, series_days
from core.shared_zones import label_of
from core.spans import Span
from core.working_time import DAY, wall_clock
from core.zones import local

_MINUTE = timedelta(minutes=1)
_LONGEST_INTERVAL = 12


def check(request: Request, now: datetime) -> None:
    _check_text("title", request.title, limits.TITLE)
    _check_groups(request)
    check_duration(request.duration)
    if request.window:
        check_window(request.window, request.duration, now, request.zone)
    check_times(request.times, now, request.zone)
    if not 1 <= request.slots <= limits.SLOTS:
        raise UserError(
            f"A round has 1 to {limits.SLOTS} slots, not {request.slots}. Write it like: 5 slots.",
            "times",
        )
    _check_reply(request, now)
    _check_text("place", request.place, limits.PLACE)
    _check_text("agenda", request.agenda, limits.AGENDA)
    if request.repeat:
        first = min(request.times, default=request.window.start if request.window else now)
        check_repeat(request.repeat, first, request.zone)
        if not request.times and not request.repeat.rotating:
            _check_dates_apart(request, request.repeat, first)


def _check_dates_apart(request: Request, repeat: Repeat, first: datetime) -> None:
    """Otherwise the search would find no time, and could not say why."""
    days = series_days(repeat, local(first, request.zone).date())
    noons = (wall_clock(request.zone, day, DAY // 2) for day in days)
    require_apart([Span(each, each + request.duration) for each in noons], request.zone)


def check_duration(duration: timedelta) -> None:
    if not _MINUTE <= duration <= limits.DURATION or duration % _MINUTE:
        raise UserError(
            f"A meeting lasts whole minutes, from 1 minute to {_spell_length(limits.DURATION)}, "
            f"not {_spell_length(duration)}. Write it like: for 45m.",
            "duration",
        )


def check_times(times: tuple[datetime, ...], now: datetime, zone: str) -> None:
    if len(times) > limits.SLOTS:
        raise UserError(
            f"A round has at most {limits.SLOTS} slots, and {len(times)} times are named. "
            "Name fewer, or give a window such as next week.",
            "times",
        )
    for each in times:
        _check_ahead(each, now, zone, "times", "tomorrow 15:00")
    if times and _too_long(Span(min(times), max(times)), zone):
        raise UserError(
            f"{_spell_time(min(times), zone)} and {_spell_time(max(times), zone)} are more than "
            f"{limits.WINDOW.days} days apart. Name times that are closer together.",
            "times",
        )


def check_deadline(deadline: datetime | timedelta, now: datetime, zone: str) -> None:
    if isinstance(deadline, datetime):
        _check_ahead(deadline, now, zone, "deadline", "reply by tomorrow")
    elif not timedelta() < deadline <= limits.WINDOW:
        raise UserError(
            f"The time to reply must be more than nothing and at most {limits.WINDOW.days} days, "
            f"not {_spell_length(deadline)}. Write it like: reply within 2h.",
            "deadline",
        )


def check_repeat(repeat: Repeat, first: datetime, zone: str) -> None:
    if not 1 <= repeat.interval <= _LONGEST_INTERVAL:
        fault = f"repeats every 1 to {_LONGEST_INTERVAL} {repeat.unit}s, not {repeat.interval}"
    elif repeat.count is None and repeat.until is None:
        fault = f"that repeats every {repeat.unit} needs an end"
    elif repeat.count is not None and not 1 <= repeat.count <= limits.OCCURRENCES:
        fault = f"has 1 to {limits.OCCURRENCES} occurrences, not {repeat.count}"
    else:
        series_days(repeat, local(first, zone).date())  # refuses an end too early or too late
        return
    raise UserError(f"A series {fault}. Write it like: {EXAMPLE}.", "repeat")


def _check_text(field: str, text: str, limit: int) -> None:
    if len(text) > limit:
        raise UserError(
            f"The {field} {quote(text)} has {len(text):,} characters. Shorten it to {limit:,}.",
            field,
        )


def _check_groups(request: Request) -> None:
    has_address = bool(re.search(r"\w@\w", request.title))
    if not any(group.mentions or group.anyone for group in request.groups):
        raise UserError(
            "Nobody is invited. Name people, user groups or channels, "
            "as in: Design review with @ana @ben."
            + " An e-mail address invites only after the word with."
            * has_address,
            "groups",
        )
    if len(request.groups) > limits.GROUPS:
        raise UserError(
            f"A meeting has at most {limits.GROUPS} groups, not {len(request.groups)}. "
            "Merge some, as in: 2 of @ana @ben @chi.",
            "groups",
        )
    kinds = {mention.kind for group in request.groups for mention in group.mentions}
    if request.without_host and Audience.HOST in kinds:
        raise UserError('"me" and "without me" contradict each other. Keep one.', "groups")
    if request.private and any(group.anyone for group in request.groups):
        raise UserError(
            "A private meeting cannot be open to anyone, since people join from its card in the "
            'channel. Name the people instead, or leave out "private".',
            "private",
        )


def check_window(window: Span, duration: timedelta, now: datetime, zone: str) -> None:
    if window.end > now and window.end <= window.start:
        fault = "ends before it starts"
    elif window.end <= now:
        fault = "is in the past"
    elif window.start - now > FURTHEST:
        fault = "is more than two years away"
    elif _too_long(window, zone):
        fault = f"is longer than {limits.WINDOW.days} days"
    elif window.end - max(window.start, now) < duration:
        fault = f"has no room left for {_spell_length(duration)}"
    else:
        return
    # A window ends at the midnight after its last day.
    first, last = (local(each, zone).date() for each in (window.start, window.end - _MINUTE))
    days = f"on {spell(first)}" if first == last else f"from {spell(first)} to {spell(last)}"
    raise UserError(f"The window {days} {fault}. Give another, such as: next week.", "window")


def _check_reply(request: Request, now: datetime) -> None:
    deadline = request.reply_by or request.reply_within
    if deadline is None:
        return
    check_deadline(deadline, now, request.zone)
    due = deadline if isinstance(deadline, datetime) else now + deadline
    last = max(request.times, default=request.window.end if request.window else None)
    if last and due >= last:
        spare = (last - now) // 2 // _MINUTE
        step = f"Ask for them sooner, as in: reply within {'2h' if spare >= 120 else f'{spare}m'}."
        raise UserError(
            f"Replies would be due on {_spell_time(due, request.zone)}, too late for the meeting. "
            + (step if spare else "Leave the deadline out."),
            "deadline",
        )


def _check_ahead(instant: datetime, now: datetime, zone: str, field: str, example: str) -> None:
    if not now < instant <= now + FURTHEST:
        fault = "is in the past" if instant <= now else "is more than two years away"
        raise UserError(
            f"{_spell_time(instant, zone)} {fault}. Give another time, such as: {example}.", field
        )


def _too_long(span: Span, zone: str) -> bool:
    """The hour that a clock change adds does not count against the limit."""
    by_the_clock = local(span.end, zone) - local(span.start, zone)
    return min(span.duration, by_the_clock) > limits.WINDOW


def _spell_time(instant: datetime, zone: str) -> str:
    wall = local(instant, zone)
    return f"{wall:%a} {spell(wall)} {wall:%H:%M} ({label_of(zone)})"


def _spell_length(length: timedelta) -> str:
    seconds = length.total_seconds()
    units = (("hour", 3600), ("minute", 60))
    name, size = next((unit for unit in units if seconds and not seconds % unit[1]), ("second", 1))
    return f"{seconds / size:,.10g} {name}{'' if seconds == size else 's'}"
