"""Screening of recurrence rules, which are followed from their first date whatever the window."""

from calendar import monthrange
from datetime import timedelta

from core.errors import UserError

_MOST_STEPS = 100_000
_STEPS_A_DAY = {"HOURLY": 24, "MINUTELY": 24 * 60, "SECONDLY": 24 * 60 * 60}
_TIME_PARTS = {"BYHOUR": 24, "BYMINUTE": 24 * 60, "BYSECOND": 24 * 60 * 60}
_LEAP_YEAR = 2000


def refuse_runaway(rule: dict[str, str], reach: timedelta) -> None:
    """`reach` is how far the rule has to be followed."""
    interval = int(rule.get("INTERVAL", 1))
    steps = _STEPS_A_DAY.get(rule["FREQ"], 1)
    a_day = steps / max(interval, 1) if steps > 1 else 1
    for part, units_a_day in _TIME_PARTS.items():
        if units_a_day > steps and part in rule:  # a finer part multiplies; a coarser one filters
            a_day *= rule[part].count(",") + 1
    total = min(a_day * (reach / timedelta(days=1)), int(rule.get("COUNT", _MOST_STEPS + 1)))
    if interval < 1 or (a_day > 1 and total > _MOST_STEPS):
        raise UserError(
            "An event in the calendar repeats too often to be read. "
            "Delete that event or give it an end, then try again."
        )


def has_dates(rule: dict[str, str]) -> bool:
    """Not for 30 February, which dateutil would look for until the year 9999."""
    if "BYMONTH" not in rule or "BYMONTHDAY" not in rule:
        return True
    longest = max(monthrange(_LEAP_YEAR, int(month))[1] for month in rule["BYMONTH"].split(","))
    return any(abs(int(day)) <= longest for day in rule["BYMONTHDAY"].split(","))
