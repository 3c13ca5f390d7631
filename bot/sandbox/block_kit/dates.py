"""The tokens of `<!date^...>`, as a client set to English and a 24-hour clock shows them."""

import re
from datetime import datetime, timedelta

_NEAR_DAYS = {-1: "yesterday", 0: "today", 1: "tomorrow"}
_UNITS = {"day": 86400, "hour": 3600, "minute": 60}


def format_date(template: str, moment: datetime, now: datetime) -> str:
    """Fill in `template`; both times are in the reader's zone."""
    year = "" if abs(moment - now) < timedelta(days=183) else f", {moment.year}"
    day = _ordinal(moment.day)
    dates = {
        "date": f"{moment:%B} {day}{year}",
        "date_short": f"{moment:%b} {moment.day}{year}",
        "date_long": f"{moment:%A, %B} {day}{year}",
    }
    near = _NEAR_DAYS.get((moment.date() - now.date()).days)
    tokens = {
        **dates,
        **{f"{name}_pretty": near or text for name, text in dates.items()},
        "date_num": f"{moment:%Y-%m-%d}",
        "time": f"{moment:%H:%M}",
        "time_secs": f"{moment:%H:%M:%S}",
        "ago": _ago(now.timestamp() - moment.timestamp()),
    }
    return re.sub(r"\{(\w+)\}", lambda token: tokens.get(token[1], token[0]), template)


def _ordinal(day: int) -> str:
    suffix = "th" if 11 <= day <= 13 else {1: "st", 2: "nd", 3: "rd"}.get(day % 10, "th")
    return f"{day}{suffix}"


def _ago(seconds: float) -> str:
    for unit, size in _UNITS.items():
        if count := int(abs(seconds) // size):
            span = f"{count} {unit}{'s' if count > 1 else ''}"
            return f"{span} ago" if seconds > 0 else f"in {span}"
    return "just now"
