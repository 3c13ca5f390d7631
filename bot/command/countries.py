"""Countries and their regions, by code or by name, as far as their holidays are known."""

import unicodedata
from difflib import get_close_matches
from functools import cache

import holidays
from babel import Locale
from holidays.registry import COUNTRIES

from bot.command.tokens import quote
from core.errors import UserError
from core.public_holidays import usual_weekend
from core.working_time import NATIONAL, WorkingTime

_ALSO_KNOWN_AS = {
    "AE": ("UAE", "Emirates"),
    "CD": ("DRC", "Democratic Republic of the Congo"),
    "CG": ("Republic of the Congo",),
    "CH": ("Schweiz", "Suisse"),
    "CI": ("Ivory Coast",),
    "CV": ("Cape Verde",),
    "CZ": ("Czech Republic",),
    "DE": ("Deutschland",),
    "GB": ("UK", "Great Britain", "Britain", "England", "Scotland", "Wales", "Northern Ireland"),
    "IR": ("Islamic Republic of Iran",),
    "KR": ("Korea", "Republic of Korea", "Korea, Republic of"),
    "MK": ("Macedonia",),
    "MM": ("Burma",),
    "MO": ("Macao",),
    "NL": ("Holland",),
    "RU": ("Russian Federation",),
    "SZ": ("Swaziland",),
    "TR": ("Turkey",),
    "US": ("United States of America", "America"),
}
_EXAMPLES_SHOWN = 20


def read_country(text: str) -> str:
    """The ISO 3166 alpha-2 code for a code or an English name."""
    key = fold(text)
    if key in _countries() and "/" not in text:  # NA is Namibia, but N/A is not
        return _countries()[key]
    close = get_close_matches(key[:60], _countries(), n=1, cutoff=0.8) if len(key) > 3 else []
    code = _countries()[close[0]] if close else "DE"
    raise UserError(
        f"{quote(text)} is not a country that I know. "
        f"Write a name or a code, such as {_country_name(code)} or {code}.",
        "country",
    )


def read_region(text: str, country: str | None) -> str:
    """The code that the holidays package has for a state or province."""
    if country is None:
        raise UserError(
            f"The region {quote(text)} needs a country. Write it like: country DE region BY.",
            "region",
        )
    if fold(text) == NATIONAL:
        return NATIONAL
    calendar = _calendar(country)
    codes = calendar.subdivisions
    for name, code in [*zip(codes, codes, strict=True), *calendar.subdivisions_aliases.items()]:
        if fold(text) in (fold(name), fold(country + code)):
            return code
    listed = ", ".join(codes[:_EXAMPLES_SHOWN]) + (", …" if len(codes) > _EXAMPLES_SHOWN else "")
    raise UserError(
        f"{quote(text)} is not a region of {_country_name(country)} with holidays of its own. "
        + (f"Write one of: {listed}" if codes else "It has none, so leave the region out."),
        "region",
    )


def weekend_of(person: WorkingTime) -> frozenset[int]:
    if person.weekend is not None:
        return person.weekend
    return usual_weekend(person.places)


def fold(name: str) -> str:
    """A name without its case, accents, spaces and punctuation."""
    words = unicodedata.normalize("NFKD", name).casefold().replace("&", " and ").split()
    return "".join(filter(str.isalnum, "".join(word for word in words if word != "the")))


def _country_name(code: str) -> str:
    return str(Locale("en").territories.get(code, code))


@cache
def _calendar(country: str) -> holidays.HolidayBase:
    if country in _countries().values():
        return holidays.country_holidays(country)
    return holidays.HolidayBase()


@cache
def _countries() -> dict[str, str]:
    return {
        fold(name): code
        for english, code, alpha3, *_ in COUNTRIES.values()
        for name in (code, alpha3, english, _country_name(code), *_ALSO_KNOWN_AS.get(code, ()))
    }
