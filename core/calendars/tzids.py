"""What the zone names in one calendar mean."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from itertools import chain
from zoneinfo import ZoneInfo

from icalendar.timezone.windows_to_olson import WINDOWS_TO_OLSON

from core.calendars.components import Component
from core.calendars.defined_zone import DefinedZone
from core.calendars.values import UNREADABLE, read_offset
from core.zones import known_zone

_WINDOWS = {name.lower(): zone for name, zone in WINDOWS_TO_OLSON.items()}
_AREAS = ("Europe", "America", "Asia", "Australia", "Africa", "Pacific", "Atlantic", "US")
# As in "(utc-05:00) eastern time (us & canada)" and "gmt+0530".
_OFFSET_AND_PLACES = re.compile(r"\(?(?:utc|gmt) ?([+-]\d\d?(?:[:.]?\d\d)?)?(?:\)| |$)(.*)")


class Zones:
    def __init__(self, calendar: Component, owner: str, year: int) -> None:
        """`year` is the last that matters."""
        self.owner = ZoneInfo(owner)
        self.unknown: set[str] = set()
        self._year = year
        self._definitions = {_fold(zone.text("TZID")): zone for zone in calendar.named("VTIMEZONE")}
        self._found: dict[str, tzinfo] = {}
        # The calendar's own zone, if it names one that is known.
        self.home = self._look_up(_fold(calendar.text("X-WR-TIMEZONE")))

    def named(self, tzid: str) -> tzinfo:
        """An unknown name is noted, and read by the offset that it states or else as local time."""
        if tzid not in self._found:
            name = _fold(tzid)
            zone = self._look_up(name)
            if zone is None and name:
                self.unknown.add(name)
                offset, _ = _split(name)
                zone = None if offset is None else timezone(offset)
            self._found[tzid] = zone or self.home or self.owner
        return self._found[tzid]

    def instant(self, value: date | datetime) -> datetime:
        """A date starts at the owner's midnight."""
        if not isinstance(value, datetime):
            value = datetime.combine(value, time(), self.owner)
        return value.astimezone(UTC)

    def day_starting_at(self, instant: datetime) -> date | None:
        """The day whose local midnight a writer meant by a time in UTC, if it can be one."""
        defined = (self._defined(name) for name in self._definitions)
        for zone in filter(None, chain([self.home], defined, [self.owner])):
            if (there := instant.astimezone(zone)).time() == time():
                return there.date()
        if self.home or instant.second or instant.minute % 15:
            return None
        # The writer's zone is not named, so the nearest midnight is taken.
        return instant.date() + timedelta(days=instant.time() > time(12))

    def _look_up(self, name: str) -> tzinfo | None:
        # tzdata is fresher than any file. But a bare "EST" or "GMT" may be defined to mean more.
        if "/" in name and (zone := known_zone(name)):
            return ZoneInfo(zone)
        if name and name in self._definitions:
            with suppress(*UNREADABLE):
                return DefinedZone(self._definitions[name], self._year + 1)
        steps = name.split("/")  # vendors put a path of their own in front
        for start in range(len(steps)):
            tail = "/".join(steps[start:])
            if zone := known_zone(tail) or _WINDOWS.get(tail):
                return ZoneInfo(zone)
        return self._by_display_name(name)

    def _defined(self, name: str) -> tzinfo | None:
        """Unlike `named`, it does not count a zone that no event uses as unknown."""
        if name not in self._found and (zone := self._look_up(name)):
            self._found[name] = zone
        return self._found.get(name)

    def _by_display_name(self, name: str) -> tzinfo | None:
        offset, places = _split(name)
        if offset is not None and not places:
            return timezone(offset)
        for zone in _zones_of(places):
            seasons = (datetime(self._year, month, 1, tzinfo=zone) for month in (1, 7))
            if offset is None or offset in (season.utcoffset() for season in seasons):
                return zone
        return None


def _fold(tzid: str) -> str:
    """The same name is escaped in a VTIMEZONE and quoted in an event."""
    return " ".join(re.sub(r'[\\"]', "", tzid[:200]).lower().split()).strip("/:")


def _split(name: str) -> tuple[timedelta | None, str]:
    if parts := _OFFSET_AND_PLACES.fullmatch(name):
        with suppress(ValueError):
            return read_offset(parts[1] or "0"), parts[2].strip()
    return None, name


def _zones_of(places: str) -> Iterator[ZoneInfo]:
    for place in re.split(r"[,;:()]", places):
        place = re.sub(r"( standard| daylight| summer)? time$", "", place.strip())
        names = [_WINDOWS.get(f"{place} standard time")]
        names += (known_zone(f"{area}/{place}") for area in _AREAS)
        yield from (ZoneInfo(name) for name in names if name)
