"""`/schedule hours ...`: changes to a person's working time. What is not said stays."""

from dataclasses import replace
from datetime import date, datetime

from bot.command.clauses import Once
from bot.command.countries import read_country, read_region, weekend_of
from bot.command.days import Viewpoint
from bot.command.days_off import ADVICE, days_off, every_week
from bot.command.shifts import Entry, entry, weekdays
from bot.command.tokens import FILLER, Cursor, quote
from bot.command.zone_names import zone
from core.errors import UserError
from core.working_time import HoursFrom, WorkingTime

_EXAMPLE = "/schedule hours 9-17 Mon-Thu, 9-13 Fri"
_KEYWORDS = ("country", "region", "weekend", "weekends", "off")
_WEEK = frozenset(range(7))
# Hours for this many days describe a whole week; for fewer, they change just those days.
_WHOLE_WEEK = 3


def read_hours(text: str, now: datetime, current: WorkingTime | None) -> WorkingTime:
    before = current or WorkingTime("UTC")
    changes = _Changes(text, Viewpoint(now, before.zone, before))
    if changes.zone.value:  # `off today` means today in the new zone
        changes = _Changes(text, Viewpoint(now, changes.zone.value, before))
    if current is None and changes.zone.value is None:
        raise UserError(
            "I do not know your time zone yet. Name it too, "
            "as in: /schedule hours Europe/Berlin 9-17.",
            "zone",
        )
    person = changes.with_week(changes.with_place(before))
    if not any(person.hours[each] for each in _WEEK - weekend_of(person)):
        raise UserError(f"That leaves no working day. Keep some, as in: {_EXAMPLE}", "hours")
    kept = frozenset() if changes.clears_days_off else person.days_off
    return replace(person, days_off=kept | changes.days_off)


def names_zone(text: str, now: datetime, zone: str) -> bool:
    """Someone who names their zone no longer follows Slack's, even if the two agree today."""
    return _Changes(text, Viewpoint.of(now, zone)).zone.value is not None


class _Changes:
    def __init__(self, text: str, view: Viewpoint) -> None:
        self.view = view
        self.zone = Once[str]("the time zone", "zone")
        self.country = Once[str]("the country", "country")
        self.region = Once[str]("the region", "region")
        self.weekend = Once[frozenset[int] | str]("the weekend", "weekend")
        self.entries: list[Entry] = []
        self.days_off: set[date] = set()
        self.clears_days_off = False
        self._read(Cursor(text))

    def _read(self, cursor: Cursor) -> None:
        while not cursor.done:
            if not (
                cursor.take(*FILLER)
                or self.country.read(cursor, lambda at: _named(at, "country", "DE"))
                or self.region.read(cursor, lambda at: _named(at, "region", "BY"))
                or self.weekend.read(cursor, _weekend)
                or self._days_off(cursor)
                or self._entry(cursor)
                or self.zone.read(cursor, lambda at: zone(at, expected=True))
            ):
                raise UserError(
                    f"I cannot tell what {quote(cursor.word())} means here. Give hours, days, "
                    f"a zone, a country, a region, a weekend or days off, as in: {_EXAMPLE}",
                    "hours",
                )

    def with_place(self, person: WorkingTime) -> WorkingTime:
        if self.country.value:
            cleared = self.country.value.casefold() == "none"
            person = person.in_country(None if cleared else read_country(self.country.value))
        if self.zone.value:
            person = person.in_named_zone(self.zone.value)
        if self.region.value:
            cleared = self.region.value.casefold() == "none"
            region = None if cleared else read_region(self.region.value, person.country)
            person = replace(person, region=region)
        return person

    def with_week(self, person: WorkingTime) -> WorkingTime:
        hours = list(person.hours)
        for shifts, days in self.entries:
            if shifts is not None:
                # Hours alone leave a free weekday free.
                for each in days or [n for n in _WEEK if hours[n]] or _WEEK:
                    hours[each] = shifts
        if self.entries or self.weekend.value is not None:
            person = replace(person, hours_from=HoursFrom.PERSON)
        return replace(person, hours=tuple(hours), weekend=self._weekend_of(person))

    def _weekend_of(self, person: WorkingTime) -> frozenset[int] | None:
        worked = {n for shifts, days in self.entries if shifts != () for n in days or ()}
        if (stated := self.weekend.value) is not None:
            if isinstance(stated, str):
                return None
            if stated & worked:
                raise UserError(
                    f"{quote(self.weekend.typed)} holds a day that is also given as a working day. "
                    "Keep them apart, as in: 8-16 Sun-Thu weekend Fri Sat.",
                    "weekend",
                )
            return stated
        if len(worked) >= _WHOLE_WEEK and all(days for _, days in self.entries):
            return _WEEK - worked
        return weekend_of(person) - worked if weekend_of(person) & worked else person.weekend

    def _entry(self, cursor: Cursor) -> bool:
        start = cursor.at
        if (found := entry(cursor)) is None:
            return False
        self._add(found, cursor.since(start))
        return True

    def _add(self, found: Entry, typed: str) -> None:
        if found.shifts is None and len(found.days or ()) < _WHOLE_WEEK:
            fault = "needs hours"
        elif self.entries and found.days is None:
            fault = "needs days"
        elif any(days & found.days for _, days in self.entries if days and found.days):
            fault = "gives a day's hours a second time"
        else:
            self.entries.append(found)
            return
        raise UserError(f"{quote(typed)} {fault}. Write it like: {_EXAMPLE}", "hours")

    def _days_off(self, cursor: Cursor) -> bool:
        start = cursor.at
        if not cursor.take("days off", "day off", "off"):
            return False
        if cursor.take("none"):
            self.clears_days_off = True
        elif free := every_week(cursor):
            self._add(Entry((), free), cursor.since(start))
            cursor.skip(*FILLER)
            self.days_off |= _dates(cursor, self.view) or set()
        elif days := days_off(cursor, self.view):
            self.days_off |= days
        else:
            cursor.word()
            raise UserError(f"{quote(cursor.since(start))} names no day. {ADVICE}", "days_off")
        return True


def _dates(cursor: Cursor, view: Viewpoint) -> frozenset[date] | None:
    """Those that follow a comma in `off Fridays, Dec 24`. `Fridays in March` is not read."""
    is_listed = cursor.peek(-1) in FILLER and not cursor.sees(entry)
    return days_off(cursor, view) if is_listed else None


def _named(cursor: Cursor, keyword: str, example: str) -> str | None:
    if not cursor.take(keyword):
        return None
    cursor.take(":")
    name = cursor.quoted() or cursor.words_until(
        lambda ahead: ahead.take(*_KEYWORDS) or entry(ahead) or zone(ahead)
    )
    if not name:
        raise UserError(f"The {keyword} is missing. Write it like: {keyword} {example}.", keyword)
    return name


def _weekend(cursor: Cursor) -> frozenset[int] | str | None:
    """Its days, or the word that hands it back to the country."""
    start = cursor.at
    if not cursor.take("weekend", "weekends"):
        return None
    cursor.take(":")
    if cursor.take("none"):
        return frozenset()
    if found := cursor.take("default", "usual") or weekdays(cursor, trailing=True):
        return found
    cursor.word()
    raise UserError(
        f"{quote(cursor.since(start))} names no day. Write it like: weekend Fri Sat.", "weekend"
    )
