"""A series in words."""

from calendar import day_name
from datetime import date

from core.series import LAST, WORKING_WEEK, Repeat, Unit, days_in_words


def pattern(repeat: Repeat, first: date | None) -> str:
    """As in "every 2 weeks on Tue and Thu". A weekly series' one day is in its date already."""
    if repeat.interval == 1 and (name := _NAMES.get(repeat.weekdays)):
        return f"every {name}"
    if not (repeat.has_fixed_days or (first and repeat.unit is Unit.MONTH)):
        return _every(repeat)
    days = days_in_words(repeat, first or date.min)
    if repeat.weekdays and repeat.unit is Unit.WEEK and repeat.interval == 1:
        return f"every {days}"
    is_late = (repeat.day_of_month or LAST) > 28
    return f"{_every(repeat)} on {days}" + " (or a shorter month's last day)" * is_late


def as_typed(repeat: Repeat | None, first: date | None = None) -> str:
    """For the form's Repeat field, which reads it back. `first` is the series' first day."""
    if repeat is None:
        return ""
    days = ""
    if repeat.has_fixed_days:
        days = days_in_words(repeat, date.min).replace(" and", ",")
    elif repeat.last_of_month and (named := repeat.weekdays or (first and [first.weekday()])):
        days = f"the last {day_name[named[0]]}"
    parts = [
        _every(repeat),
        days and f"on {days}",
        f"{repeat.count} times" if repeat.count else "",
        f"until {repeat.until}" if repeat.until and not repeat.open_ended else "",
        "rotating" if repeat.rotating else "",
    ]
    return " ".join(filter(None, parts))


_NAMES: dict[tuple[int, ...], str] = {WORKING_WEEK: "weekday", (*WORKING_WEEK, 5, 6): "day"}


def _every(repeat: Repeat) -> str:
    return (
        f"every {repeat.interval} {repeat.unit}s" if repeat.interval > 1 else f"every {repeat.unit}"
    )
