"""A person's working time, from what they have set and what Slack says of them."""

from dataclasses import replace
from functools import lru_cache

from core.working_time import WorkingTime
from core.zones import country_of
from storage import codec


@lru_cache(maxsize=4096)
def working_time_of(own: str | None, slack_zone: str | None, follows: bool) -> WorkingTime | None:
    if own is None:
        return WorkingTime.usual_in(slack_zone) if slack_zone else None
    chosen = codec.load(WorkingTime, own)
    if not follows or not slack_zone or slack_zone == chosen.zone:
        return chosen
    # A country that was only a guess from the zone moves with the zone.
    was_guessed = chosen.country == country_of(chosen.zone) and not chosen.region
    country = country_of(slack_zone) if was_guessed else chosen.country
    return replace(chosen, zone=slack_zone, country=country)
