"""A person's working time, from what they have set, what their suite has and what Slack says."""

from functools import lru_cache

from core.working_time import WorkingTime
from storage import codec


@lru_cache(maxsize=4096)
def working_time_of(
    own: str | None, slack_zone: str | None, follows: bool, in_suite: str | None = None
) -> WorkingTime | None:
    kept = codec.load(WorkingTime, in_suite) if in_suite else None
    if own is not None:
        person = codec.load(WorkingTime, own)
        person = person.in_slack_zone(slack_zone or person.zone) if follows else person
    elif slack_zone:
        person = WorkingTime.usual_in_slack_zone(slack_zone)
    elif kept:
        person = WorkingTime.usual_in(kept.zone)
    else:
        return None
    return person.with_calendar_hours(kept)
