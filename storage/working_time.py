"""A person's working time, from what they have set and what Slack says of them."""

from functools import lru_cache

from core.working_time import WorkingTime
from storage import codec


@lru_cache(maxsize=4096)
def working_time_of(own: str | None, slack_zone: str | None, follows: bool) -> WorkingTime | None:
    if own is None:
        return WorkingTime.usual_in_slack_zone(slack_zone) if slack_zone else None
    chosen = codec.load(WorkingTime, own)
    return chosen.in_slack_zone(slack_zone or chosen.zone) if follows else chosen
