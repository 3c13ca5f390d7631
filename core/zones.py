"""Time zones: their names, their countries, and local times that the clocks skip or repeat."""

import zoneinfo
from datetime import UTC, date, datetime, time, timedelta
from difflib import get_close_matches
from functools import cache
from importlib.resources import files
from zoneinfo import ZoneInfo

from babel.core import get_global

from core.errors import UserError
from core.shared_zones import label_of
from core.spans import Span

# zoneinfo prefers the system's rules to the tzdata package's, and they are often years older.
zoneinfo.reset_tzpath([])
ZoneInfo.clear_cache()


def known_zone(name: str) -> str | None:
    """The IANA spelling of a zone's name, whatever its letter case."""
    return _zones().get(_fold(name))


def zone_named(name: str) -> str:
    if zone := known_zone(name):
        return zone
    close = get_close_matches(_fold(name)[:60], _zones(), n=1, cutoff=0.85)
    example = _zones()[close[0]] if close else "Europe/Berlin or America/Los_Angeles"
    raise UserError(f'"{name}" is not a time zone. Use a name such as {example}.', "zone")


def city(zone: str) -> str:
    """What people call a zone: America/New_York is New York."""
    # The sign in Etc/GMT+5 is the reverse of what a reader would take "GMT+5" to mean.
    if zone.startswith("Etc/GMT"):
        return zone
    name = zone.rpartition("/")[2].replace("_", " ")
    return _RENAMED.get(name, name)


def country_of(zone: str) -> str | None:
    """The country that a zone hints at."""
    if zone in _countries():
        return _countries()[zone]
    # tzdata's own links cross borders (Iceland points to Abidjan); CLDR's aliases do not.
    country = get_global("zone_territories").get(get_global("zone_aliases").get(zone, zone))
    return country if country in _countries().values() else None


def zones_of_countries() -> list[str]:
    """Every country's zones, under their present names."""
    return list(_countries())


@cache
def rules_of(zone: str) -> ZoneInfo:
    """ZoneInfo itself keeps only eight zones, and reads the others from disk time and again."""
    return ZoneInfo(zone)


def local(instant: datetime, zone: str) -> datetime:
    return instant.astimezone(rules_of(zone))


def instant_of(wall: datetime, zone: str) -> datetime:
    """The instant of a local time that someone named. It must happen exactly once."""
    first, second = (wall.replace(tzinfo=rules_of(zone), fold=n).astimezone(UTC) for n in (0, 1))
    if first == second:
        return first
    fault = "happens twice" if first < second else "does not exist"
    raise UserError(
        f"{wall:%H:%M} on {wall.date()} {fault} in {label_of(zone)}, because the clocks change. "
        "Pick another time, or give it in UTC.",
        "times",
    )


def whole_days(first: date, last: date, zone: str) -> Span:
    """From the start of one local day to the end of another."""
    start, end = (
        datetime.combine(day, time(), rules_of(zone)).astimezone(UTC)
        for day in (first, last + timedelta(days=1))
    )
    return Span(start, end)


# Slack still reports some zones by their former names.
_RENAMED = {"Calcutta": "Kolkata", "Katmandu": "Kathmandu", "Kiev": "Kyiv", "Rangoon": "Yangon"}


def _fold(name: str) -> str:
    return "_".join(name.casefold().split())


@cache
def _zones() -> dict[str, str]:
    names = files("tzdata").joinpath("zones").read_text("utf-8").split()
    return {_fold(name): name for name in names if name != "Factory"}


@cache
def _countries() -> dict[str, str]:
    table = files("tzdata.zoneinfo").joinpath("zone.tab").read_text("utf-8")
    rows = (line.split("\t") for line in table.splitlines() if not line.startswith("#"))
    return {row[2]: row[0] for row in rows}
