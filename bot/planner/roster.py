"""Who is to meet, from a CSV file. What is unclear is refused, and what is assumed is noted."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from bot.command.tokens import quote
from bot.planner.cells import read_count, read_country_in, read_zone, with_hours
from bot.planner.decoding import decode
from bot.planner.sheet import Record, records
from bot.views.blocks import count
from bot.views.hours import country_name, shifts_in_words
from core import limits
from core.errors import UserError
from core.working_time import WorkingTime
from core.zones import country_of, known_zone

MOST_BYTES = 20 * 2**20
_LONGEST_CELL = 200
_SMALL_HOUR = re.compile(r"[1-6](?!\d)[^mM]*")  # 2-10 may as well be the afternoon


class Entry(NamedTuple):
    name: str
    working_time: WorkingTime
    size: int


@dataclass(frozen=True)
class Roster:
    entries: list[Entry]
    notes: list[str]

    def people(self) -> Counter[WorkingTime]:
        people: Counter[WorkingTime] = Counter()
        for entry in self.entries:
            people[entry.working_time] += entry.size
        return people


def read_roster(data: bytes) -> Roster:
    if len(data) > MOST_BYTES:
        raise UserError(f"A roster is at most {MOST_BYTES >> 20} MB. Remove the unused columns.")
    notes: list[str] = []
    rows = []
    for record in records(decode(data, notes.append), notes.append):
        rows.append(record)
        if len(rows) > limits.ROSTER_ROWS:
            raise UserError(
                f"A roster has at most {limits.ROSTER_ROWS:,} rows. "
                "Put people who work alike in one row, with a count."
            )
    reader = _Reader()
    entries = [entry for entry in map(reader.entry, rows) if entry.size]
    if not entries:
        raise UserError("The roster has nobody in it. Add a row such as: Ada,Europe/London")
    return Roster(entries, notes + reader.notes())


class _Reader:
    def __init__(self) -> None:
        self.names: set[str] = set()
        self.doubts: dict[str, list[tuple[int, str]]] = defaultdict(list)  # rows, by kind
        self.working_time = cache(_working_time)
        self.count = cache(read_count)

    def entry(self, record: Record) -> Entry:
        name, zone, country, hours, size = (
            record.cells.get(column, "") for column in ("name", "zone", "country", "hours", "count")
        )
        try:
            _check(record)
            person, doubts = self.working_time(zone, country, hours)
            entry = Entry(name, person, self.count(size))
        except UserError as error:
            raise UserError(f"Row {record.number}: {error}") from None

        if record.is_short:
            doubts = doubts | {"short": "it ends early, so its last cells are taken as empty"}
        if name in self.names:
            doubts = doubts | {"name": f"{quote(name)} is named again, and counted again"}
        self.names.add(name)
        for kind, doubt in doubts.items():
            self.doubts[kind].append((record.number, doubt))
        return entry

    def notes(self) -> list[str]:
        """One for each kind of doubt, however long the roster is."""
        return [
            f"Row {number}: {doubt}"
            + (f" ({count(len(more), 'more row')} like it)." if more else ".")
            for (number, doubt), *more in self.doubts.values()
        ]


def _check(record: Record) -> None:
    for column, example in (("name", "Ada"), ("zone", "Europe/London")):
        if not record.cells.get(column):
            raise UserError(
                f"It has no {column}. Give one, such as {example}, with the same separator "
                "as the header, or remove the row."
            )
    for column, cell in record.cells.items():
        if len(cell) > _LONGEST_CELL:
            raise UserError(f"The {column} cell is over {_LONGEST_CELL} characters. Shorten it.")


def _working_time(zone: str, country: str, hours: str) -> tuple[WorkingTime, dict[str, str]]:
    """Also what its writer may have meant otherwise, by kind."""
    named = read_zone(zone)
    person = with_hours(hours, WorkingTime(named, read_country_in(country, named)))
    doubts = {}
    if named != known_zone(zone):
        doubts["zone"] = f"{quote(zone)} is read as {named}"
    # CA, DE, GA and IN are also American states.
    if len(country) == 2 and country_of(named) == "US" != person.country:
        doubts["country"] = f"{quote(country)} is read as {country_name(person.country)}"
    if _SMALL_HOUR.fullmatch(hours):
        doubts["hours"] = (
            f"{quote(hours)} is read as {shifts_in_words(min(filter(None, person.hours)))}"
        )
    return person, doubts
