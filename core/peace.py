"""When the bot may write to someone of its own accord."""

from datetime import datetime, timedelta

from core.working_time import WorkingTime

STILL_AROUND = timedelta(hours=1)  # after someone's last click or command


def quiet_until(
    person: WorkingTime, acted_at: datetime | None, now: datetime, cutoff: datetime | None
) -> datetime | None:
    """When they are next at work, if a message has to wait for that.

    It does not wait past `cutoff`, when it would be of no use.
    """
    period = next(person.periods_from(now), None)
    if period is None or period.start <= now or (acted_at and now - acted_at <= STILL_AROUND):
        return None
    return None if cutoff and cutoff <= period.start else period.start
