"""What one cell of a roster means."""

import re
from dataclasses import replace
from datetime import UTC, datetime
from fractions import Fraction

from bot.command import read_country, read_hours, read_shifts
from bot.command.countries import fold
from bot.command.shifts import weekdays
from bot.command.tokens import Cursor, quote, read_all
from bot.command.zone_names import zone
from core.errors import UserError
from core.working_time import WorkingTime
from core.zones import country_of, known_zone

MOST_IN_A_ROW = 1_000_000

_HOURS_ADVICE = "Write hours like 09:00-17:00 or 8-16 Sun-Thu, or leave the cell empty for 9-17."
_MONTH = r"(?:jan|feb|m[aä]r|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])\w*\.?"
# What spreadsheets make of 9-17: a date in some spelling, its serial number, or the difference.
_MANGLED = re.compile(
    rf"\d\d?\W+{_MONTH}.*|{_MONTH}\W+\d+|\d+([-/.])\d+\1\d+(?: [\d:]+)?|\d{{5}}|-\d\d?",
    re.IGNORECASE,
)
_SPACED = re.compile(r"\d{1,3}( \d{3})+")
# Not 1,000 or 1.000, which is one in some countries and a thousand in others.
_NUMBER = re.compile(r"\+?\d{1,9}(\.\d\d?|(\.\d{1,9})?[eE]\+?\d\d?)?")
# A roster has no days off, so its hours read the same on any day.
_ANY_TIME = datetime(2000, 1, 1, tzinfo=UTC)


def read_zone(text: str) -> str:
    """An IANA name, or else a zone as `/schedule` takes it: Berlin, PT, UTC+2."""
    # The database has EST too, as a fixed offset, which is not what people mean by it.
    is_abbreviation = len(text.strip()) == 3
    if not is_abbreviation and (found := known_zone(text)):
        return found
    advice = "Write a time zone like Europe/Berlin or UTC+2."
    return read_all(text, lambda cursor: zone(cursor, expected=True), "zone", advice)


def read_country_in(text: str, zone: str) -> str | None:
    if not text:
        return country_of(zone)
    if text.casefold() == "none":
        return None
    country = read_country(text)
    if fold(text) == "na" and country_of(zone) != country:
        raise UserError(
            f'The country {quote(text)} is Namibia, but may mean "not available" or North America. '
            "Write the country's name, or leave the cell empty to follow the zone."
        )
    return country


def with_hours(text: str, person: WorkingTime) -> WorkingTime:
    if not text:
        return person
    if _MANGLED.fullmatch(text):
        raise UserError(
            f"The hours {quote(text)} look as if a spreadsheet took them for a date or a sum. "
            "Write them like 09:00-17:00, which it leaves alone."
        )
    if _names_weekday(text):
        return _with_week(text, person)
    if not (shifts := read_shifts(text)):
        raise UserError(f"The hours {quote(text)} leave no working time. {_HOURS_ADVICE}")
    return replace(person, hours=(shifts,) * 7)


def read_count(text: str) -> int:
    written = text.replace(" ", "") if _SPACED.fullmatch(text) else text.replace(",", ".") or "1"
    number = Fraction(written) if _NUMBER.fullmatch(written) else None
    if number is None or number.denominator != 1 or number > MOST_IN_A_ROW:
        raise UserError(
            f"The count {quote(text)} is not a plain whole number of people up to {MOST_IN_A_ROW}. "
            "Write digits alone, like 3 or 1200, or leave the cell empty for 1."
        )
    return int(number)


def _names_weekday(text: str) -> bool:
    cursor = Cursor(text)
    while not cursor.done and not cursor.sees(weekdays):
        cursor.next()
    return not cursor.done


def _with_week(text: str, person: WorkingTime) -> WorkingTime:
    try:
        read = read_hours(text, _ANY_TIME, person)
    except UserError as error:
        raise UserError(str(error).replace("/schedule hours ", "")) from None
    if read != replace(person, hours=read.hours, weekend=read.weekend):
        raise UserError(f"{quote(text)} holds more than hours and weekdays. {_HOURS_ADVICE}")
    return read
