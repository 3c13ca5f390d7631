"""A time zone that a calendar defines for itself, in a VTIMEZONE."""

from bisect import bisect_right
from collections.abc import Iterator
from datetime import UTC, datetime, time, timedelta, tzinfo
from itertools import islice, takewhile
from typing import NamedTuple

from dateutil.rrule import rrulestr

from core.calendars.components import Component
from core.calendars.values import read_offset, read_rule, read_time, write_rule

_MOST_CHANGES = 1_000


class _Change(NamedTuple):
    at: datetime  # in UTC, but naive, like all that it is compared with
    before: timedelta
    after: timedelta


class DefinedZone(tzinfo):
    """Its clock changes are listed once. dateutil's own walks them from 1601 at every look-up."""

    def __init__(self, definition: Component, last_year: int) -> None:
        changes = sorted(c for part in definition.children for c in _changes(part, last_year))
        if not changes:
            raise ValueError("a zone without offsets")
        self._offsets = [changes[0].before, *(change.after for change in changes)]
        self._instants = [change.at for change in changes]
        # A local time that is skipped or repeated takes the earlier offset (RFC 5545 3.3.5).
        self._walls = [change.at + max(change.before, change.after) for change in changes]

    def utcoffset(self, wall: datetime | None) -> timedelta | None:
        if wall is None:
            return None
        return self._offsets[bisect_right(self._walls, wall.replace(tzinfo=None))]

    def fromutc(self, instant: datetime) -> datetime:
        return instant + self._offsets[bisect_right(self._instants, instant.replace(tzinfo=None))]

    def dst(self, wall: datetime | None) -> None:
        return None

    def tzname(self, wall: datetime | None) -> None:
        return None


def _changes(observance: Component, last_year: int) -> Iterator[_Change]:
    after = read_offset(observance.text("TZOFFSETTO"))
    before = read_offset(observance.text("TZOFFSETFROM") or observance.text("TZOFFSETTO"))
    first = _wall(observance.text("DTSTART") or "16010101", before)
    walls = [first]
    for dates in observance.all("RDATE"):
        walls += (_wall(text.partition("/")[0], before) for text in dates.value.split(","))
    if text := observance.text("RRULE"):
        walls += _yearly(read_rule(text), first, before, last_year)
    return (_Change(wall - before, before, after) for wall in walls)


def _yearly(
    rule: dict[str, str], first: datetime, offset: timedelta, last_year: int
) -> Iterator[datetime]:
    if rule["FREQ"] != "YEARLY":
        raise ValueError("clocks change by the year")
    if "UNTIL" in rule:
        rule["UNTIL"] = _wall(rule["UNTIL"], offset).strftime("%Y%m%dT235959")
    if first.year < 1900:  # Outlook starts every rule in 1601
        first = first.replace(year=1900)
    try:
        walls = islice(rrulestr(write_rule(rule), dtstart=first), _MOST_CHANGES)
        yield from takewhile(lambda wall: wall.year <= last_year, walls)
    except (TypeError, IndexError) as error:
        raise ValueError("a rule that dateutil cannot follow") from error


def _wall(text: str, offset: timedelta) -> datetime:
    value = read_time(text)
    if not isinstance(value, datetime):
        return datetime.combine(value, time())
    return value.astimezone(UTC).replace(tzinfo=None) + offset if value.tzinfo else value
