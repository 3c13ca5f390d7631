"""When the demo's clock starts."""

from datetime import date, datetime, timedelta

# The story's meetings are found within ten working days, which with holidays can be this long.
REACH = timedelta(weeks=3)
BREAK_STARTS, BREAK_ENDS = (12, 23), (1, 2)


def opening(now: datetime) -> datetime:
    """Now, unless the story could reach the break from Christmas to New Year: then after it."""
    year = now.year - ((now.month, now.day) <= BREAK_ENDS)
    if (now + REACH).date() < date(year, *BREAK_STARTS):
        return now
    last = date(year + 1, *BREAK_ENDS)
    monday = last + timedelta(days=7 - last.weekday())
    return now + (monday - now.date())
