"""A roster's text as rows of named cells: its separator, its header and its ragged edges."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from difflib import get_close_matches
from io import StringIO
from itertools import islice
from typing import NamedTuple

from bot.command.countries import fold
from bot.command.tokens import quote
from core.errors import UserError
from core.zones import known_zone

_TITLES = {
    "name": ("name", "names", "full name", "display name", "person", "participant", "attendee"),
    "zone": ("zone", "zones", "time zone", "time zones", "tz", "tzid", "IANA time zone"),
    "country": ("country", "countries", "country code", "country name"),
    "hours": ("hours", "working hours", "work hours", "office hours"),
    "count": ("count", "head count"),
}
_COLUMNS = {fold(title): column for column, titles in _TITLES.items() for title in titles}
_REQUIRED = ("name", "zone")
_SEPARATORS = ",;\t|"
_HEADER_WITHIN = 100  # rows
_MOST_COLUMNS = 2**14  # as in a spreadsheet
_EXAMPLE = "name,zone,country,hours,count"
# The ways to stop a spreadsheet from turning 9-17 into a date, which some exports keep.
_GUARDED = re.compile(r"""="(.*)"|'([^']*)""")
_CONTROLS = re.compile(r"\x1b\[[\d;]*m|[\x00-\x1f\x7f-\x9f]")  # names are printed to a terminal


class Record(NamedTuple):
    number: int  # as a spreadsheet counts, with the header and the empty rows
    cells: dict[str, str]  # by column; those that the roster lacks are missing
    is_short: bool


def records(text: str, note: Callable[[str], None]) -> Iterator[Record]:
    header_number, separator = _find_header(text)
    rows = _rows(text, separator, header_number)
    titles = next(rows)[1][:_MOST_COLUMNS]
    columns = _columns(header_number, titles)
    named = {index for index, title in enumerate(titles) if title}
    first, width = min(named), max(named) + 1
    if ignored := [quote(titles[index]) for index in sorted(named - {*columns.values()})]:
        note(f"Columns that are not used: {', '.join(ignored[:10])}. It reads {_EXAMPLE}.")

    for number, cells in rows:
        if cells == titles:  # the header again, where two files were joined
            continue
        # Unnamed columns before the first are row numbers. After it, a cell has slipped.
        for index in range(first, len(cells)):
            if cells[index] and index not in named:
                raise UserError(
                    f"Row {number}: {quote(cells[index])} is in a column with no title. Give the "
                    f"column one, or put quotes around a cell that holds {separator!r}."
                )
        found = {column: cells[index] for column, index in columns.items() if index < len(cells)}
        yield Record(number, found, len(cells) < width)


def _find_header(text: str) -> tuple[int, str]:
    """Whatever stands above it, such as a title or Excel's `sep=;`, is passed over."""
    nearest: tuple[int, list[str]] | None = None
    person: int | None = None
    for number, line in enumerate(islice(StringIO(text, newline=None), _HEADER_WITHIN), 1):
        for separator in _SEPARATORS:
            cells = [_clean(cell) for cell in next(_split([line[:10_000]], separator), [])]
            columns = set(map(_column, cells))
            if columns.issuperset(_REQUIRED):
                if person:
                    raise UserError(
                        f"Row {person} looks like a person, but the header is below it, in row "
                        f"{number}. Move the header to the top."
                    )
                return number, separator
            if columns & {*_REQUIRED}:
                nearest = nearest or (number, cells)
            if _holds_zone(cells):
                person = person or number
    if nearest:
        _columns(*nearest)  # says what is missing or misspelt
    raise UserError(
        f"The roster {'has no header' if text.strip() else 'is empty'}. Begin it with a row that "
        f"names its columns, such as {_EXAMPLE} (the last three are optional)."
    )


def _columns(number: int, titles: list[str]) -> dict[str, int]:
    columns: dict[str, int] = {}
    for index, title in enumerate(titles):
        if (column := _column(title)) and columns.setdefault(column, index) != index:
            raise UserError(
                f"Row {number}: {quote(titles[columns[column]])} and {quote(title)} are both the "
                f"{column} column. Remove or rename one."
            )
    missing = [title for title, column in _COLUMNS.items() if column not in columns]
    for title in titles:
        if not _column(title) and (close := get_close_matches(fold(title), missing, 1, 0.79)):
            raise UserError(
                f"Row {number}: the column {quote(title)} looks like {_COLUMNS[close[0]]}. "
                "Call it that, or give it quite another title if it is not to be read."
            )
    for column in _REQUIRED:
        if column not in columns:
            raise UserError(
                f"Row {number}: the header has no {column} column. Write it like: {_EXAMPLE}"
            )
    return columns


def _column(title: str) -> str | None:
    return _COLUMNS.get(fold(title))


def _rows(text: str, separator: str, first: int) -> Iterator[tuple[int, list[str]]]:
    """The rows that hold anything, from the header on."""
    lines = islice(StringIO(text, newline=None), first - 1, None)
    number = first - 1
    try:
        for number, cells in enumerate(_split(lines, separator), first):
            if not (joined := "".join(cells)).strip():
                continue
            # A cell may hold several lines, but not other people's rows.
            inner = (line for cell in cells if "\n" in cell for line in cell.split("\n"))
            if "\n" in joined and any(_holds_zone(line.split(separator)) for line in inner):
                raise _unclosed(number)
            yield number, [_clean(cell) for cell in cells]
    except csv.Error:  # a cell has outgrown the reader's limit
        raise _unclosed(number + 1) from None


def _split(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _holds_zone(cells: list[str]) -> bool:
    filled = [cell.strip(' "') for cell in cells if cell.strip()]
    # Japan and Poland are zones too, but likelier to be part of a title or an address.
    zones = filter(None, map(known_zone, filled))
    return len(filled) > 1 and any("/" in zone or zone == "UTC" for zone in zones)


def _unclosed(number: int) -> UserError:
    return UserError(f'Row {number}: a cell runs on and on. Close its quote ("), or shorten it.')


def _clean(cell: str) -> str:
    cell = " ".join((cell if cell.isprintable() else _CONTROLS.sub(" ", cell)).split())
    guarded = _GUARDED.fullmatch(cell)
    return guarded[1] or guarded[2] or "" if guarded else cell
