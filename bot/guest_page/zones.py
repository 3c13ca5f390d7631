"""Time zones as a guest reads and chooses them."""

from functools import cache

from bot.views.hours import country_name
from bot.views.times import Clock
from core.zones import city, country_of, zones_of_countries


def name_of(clock: Clock) -> str:
    """As in "Times are in Tokyo time"."""
    return clock.label or (f"{clock.place} time" if country_of(clock.zone) else clock.zone)


def choices(present: str) -> list[tuple[str, str]]:
    """Zones and their labels. Browsers still report some by names that the list has dropped."""
    return [*([] if present in _listed() else [(present, _label(present))]), *_listed().items()]


@cache
def _listed() -> dict[str, str]:
    labels = {zone: _label(zone) for zone in [*zones_of_countries(), "UTC"]}
    return dict(sorted(labels.items(), key=lambda each: each[1].casefold()))


def _label(zone: str) -> str:
    """The country comes first, since few people know which city stands for their zone."""
    country = country_of(zone)
    return f"{country_name(country)}: {city(zone)}" if country else zone
