"""Puts together what separate clauses say about when: `at 3pm`, `on Tuesday`, `next week`."""

from datetime import date, datetime, timedelta

from dateutil.relativedelta import relativedelta

from bot.command.clauses import Draft
from bot.command.moments import Moment
from bot.command.request import Request
from bot.command.tokens import quote
from bot.command.windows import hours_on
from core.errors import UserError
from core.spans import Span
from core.zones import local, whole_days


def window_of(draft: Draft) -> Span | None:
    """The days, narrowed to the weekday and then to the hours, and clipped to now."""
    view, window = draft.view, draft.window.value
    if weekday := draft.weekday.value:
        on = weekday.on
        if window:
            first, last = _days(window, draft)
            on = first + relativedelta(weekday=on.weekday())
            if not on <= last < on + timedelta(weeks=1) and not (view.in_series and on <= last):
                raise UserError(
                    f"{quote(draft.window.typed)} does not hold exactly one {on:%A}. "
                    f"Name the day, as in: {weekday.on:%A} {weekday.on:%b} {weekday.on.day}.",
                    "window",
                )
        window = whole_days(on, on, view.zone)
    if hours := draft.hours.value:
        window = hours_on(_only_day(window, draft, draft.hours.typed), hours, view.zone)
        if _may_be_the_meeting(window, draft):
            minutes = hours.end - hours.start
            raise UserError(
                f"{quote(draft.hours.typed)} could be the meeting, or the hours to find it in. "
                f"Add its length, as in: for {minutes}m.",
                "duration",
            )
    if window and window.start < view.now < window.end:
        return Span(view.now, window.end)
    return window


def _may_be_the_meeting(hours: Span, draft: Draft) -> bool:
    is_unsaid = draft.duration.value is None and not draft.times.value
    return is_unsaid and Request.duration < hours.duration < timedelta(hours=2)


def times_of(draft: Draft, window: Span | None) -> tuple[datetime, ...]:
    found = set()
    for moment in draft.times.value or ():
        with draft.noting_faults():
            found.add(_instant(moment, draft, window))
    return tuple(sorted(found))


def _instant(moment: Moment, draft: Draft, window: Span | None) -> datetime:
    view = draft.view
    if moment.day is None:
        base = _only_day(window, draft, draft.times.typed)
    else:
        base = _days(window, draft)[0] if window else view.today
    instant = moment.instant(view.zone, base)
    # A past time has a message of its own.
    if window and instant > view.now and not window.start <= instant < window.end:
        said = " ".join(filter(None, (draft.weekday.typed, draft.window.typed, draft.hours.typed)))
        raise UserError(
            f"{quote(draft.times.typed)} and {quote(said)} contradict each other. "
            f"Keep one, such as {quote(draft.times.typed)}.",
            "times",
        )
    return instant


def _days(window: Span, draft: Draft) -> tuple[date, date]:
    zone = draft.view.zone
    return local(window.start, zone).date(), local(window.end - timedelta.resolution, zone).date()


def _only_day(window: Span | None, draft: Draft, typed: str) -> date:
    """The day of a time that was given without one."""
    if window is None:
        return draft.view.today
    first, last = _days(window, draft)
    if first != last:
        raise UserError(
            f"{quote(typed)} needs a single day, and {quote(draft.window.typed)} is not one. "
            f"Name the day, as in: Tuesday {typed[:60]}.",
            "window",
        )
    return first
