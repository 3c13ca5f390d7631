"""The ways people name a time zone: `Asia/Tokyo`, `Berlin time`, `in Tokyo`, `ET`, `UTC+2`."""

from functools import cache
from zoneinfo import available_timezones

from bot.command.countries import fold
from bot.command.phrases import Rewording, Unclear
from bot.command.tokens import Cursor, attempt, quote
from core.errors import UserError
from core.zones import known_zone, zone_named

# People say EST all year round, so these name a place's clocks and not a fixed offset.
_ABBREVIATIONS = {
    abbreviation: zone
    for zone, abbreviations in {
        "UTC": "utc gmt zulu",
        "America/New_York": "et est edt",
        "America/Chicago": "ct cdt",
        "America/Denver": "mt mdt",
        "America/Los_Angeles": "pt pst pdt",
        "America/Anchorage": "akst akdt",
        "America/Sao_Paulo": "brt",
        "Pacific/Honolulu": "hst",
        "Europe/London": "bst",
        "Europe/Lisbon": "wet",
        "Europe/Berlin": "cet cest",
        "Europe/Athens": "eet eest",
        "Europe/Moscow": "msk",
        "Africa/Johannesburg": "sast",
        "Asia/Singapore": "sgt",
        "Asia/Hong_Kong": "hkt",
        "Asia/Seoul": "kst",
        "Asia/Tokyo": "jst",
        "Australia/Perth": "awst",
        "Australia/Sydney": "aet aedt",
        "Pacific/Auckland": "nzt nzst nzdt",
    }.items()
    for abbreviation in abbreviations.split()
}
_AMBIGUOUS = {
    "ist": ("Asia/Kolkata", "Asia/Jerusalem", "Europe/Dublin"),
    "cst": ("America/Chicago", "Asia/Shanghai", "America/Havana"),
    "mst": ("America/Denver", "America/Phoenix"),
    "ast": ("America/Halifax", "Asia/Riyadh"),
    "gst": ("Asia/Dubai", "Atlantic/South_Georgia"),
    "aest": ("Australia/Sydney", "Australia/Brisbane"),
    "acst": ("Australia/Adelaide", "Australia/Darwin"),
}
_NICKNAMES = {
    "eastern": "America/New_York",
    "central": "America/Chicago",
    "mountain": "America/Denver",
    "pacific": "America/Los_Angeles",
    "sanfrancisco": "America/Los_Angeles",
    "seattle": "America/Los_Angeles",
    "boston": "America/New_York",
    "nyc": "America/New_York",
    "ny": "America/New_York",
    "eastcoast": "America/New_York",
    "westcoast": "America/Los_Angeles",
    "california": "America/Los_Angeles",
    "sf": "America/Los_Angeles",
    "la": "America/Los_Angeles",
    "centraleuropean": "Europe/Berlin",
    "german": "Europe/Berlin",
    "bangalore": "Asia/Kolkata",
    "uk": "Europe/London",
    "india": "Asia/Kolkata",
    "delhi": "Asia/Kolkata",
    "mumbai": "Asia/Kolkata",
    "china": "Asia/Shanghai",
    "beijing": "Asia/Shanghai",
    "japan": "Asia/Tokyo",
}
# The Etc zones come in whole hours only. These places keep the other offsets all year.
_ODD_OFFSETS = {
    "+3:30": "Asia/Tehran",
    "+4:30": "Asia/Kabul",
    "+5:30": "Asia/Kolkata",
    "+5:45": "Asia/Kathmandu",
    "+6:30": "Asia/Yangon",
    "+8:45": "Australia/Eucla",
    "+9:30": "Australia/Darwin",
    "-9:30": "Pacific/Marquesas",
}
_AREAS = ("Africa", "America", "Asia", "Atlantic", "Australia", "Europe", "Indian", "Pacific")
_FOLDED_AREAS = tuple(f"{area.casefold()}/" for area in (*_AREAS, "US", "Etc"))
_NOT_CITIES = ("North", "South", "West", "Center", "Victoria", "Christmas", "Easter", "Wake")
_LONGEST_CITY = 5  # in tokens: Port-au-Prince


def note_zone(cursor: Cursor, expected: bool = False) -> bool:
    """A zone may follow any time, yet holds for the whole text, so it is noted on the cursor."""
    if found := zone(cursor, expected):
        cursor.zones.append(found)
    return found is not None


def noted_zone(cursor: Cursor) -> str | None:
    named = list(dict.fromkeys(cursor.zones))
    if len(named) > 1:
        raise UserError(
            f"Both {named[0]} and {named[1]} are named. Give every time in one zone, "
            "as in: Tue 10:00 or 14:00 Berlin time.",
            "zone",
        )
    return named[0] if named else None


@attempt
def zone(cursor: Cursor, expected: bool = False) -> str | None:
    """A city needs `in` or `time` to be a zone, unless one is `expected` here."""
    start = cursor.at
    bracket = cursor.take("(")
    opener = cursor.take("in", "time zone", "timezone", "zone", "tz")
    found = _offset(cursor) or _name(cursor)
    if found is None:
        found = _city(cursor)
        before_time = cursor.peek().isalpha() and cursor.peek(1) == "time"
        if found is None and (opener not in (None, "in") or before_time):
            cursor.word()
            cursor.take("time")
            raise _unknown(cursor.since(start))
        if not (opener or expected or cursor.peek() in ("time", "standard", "daylight")):
            return None
    cursor.take("time zone", "timezone", "time")
    return found if not bracket or cursor.take(")") else None


@attempt
def zone_in_command(cursor: Cursor, expected: bool) -> str | None:
    """Among other words, `focus time` and `UI/UX` are not zones that were got wrong."""
    start = cursor.at
    try:
        found = zone(cursor, expected)
    except UserError:
        typed = cursor.since(start).lstrip("(")
        is_phrase = typed.casefold().endswith(" time") and not typed[0].isupper()
        is_pair = "/" in typed and not typed.casefold().removeprefix("in ").startswith(
            _FOLDED_AREAS
        )
        if is_phrase or is_pair:
            return None
        raise
    cursor.take("standard time", "daylight time", "summer time")
    return found


def _offset(cursor: Cursor) -> str | None:
    start = cursor.at
    found = cursor.match(r"(?:utc|gmt) ?([+-]) ?(\d\d?)(?::?(\d\d))?")
    if found is None:
        if cursor.match(r"(?:utc|gmt) ?[+-].*"):
            raise _unknown(cursor.since(start))
        return None
    sign, hours, minutes = found[1], int(found[2]), found[3] or "00"
    if minutes != "00":
        named = _ODD_OFFSETS.get(f"{sign}{hours}:{minutes}")
    else:
        # The Etc zones count westwards: UTC+2 is Etc/GMT-2.
        named = known_zone(f"Etc/GMT{'-' if sign == '+' else '+'}{hours}" if hours else "UTC")
    if named is None:
        raise _unknown(cursor.since(start))
    return named


def _name(cursor: Cursor) -> str | None:
    start = cursor.at
    if word := cursor.take(*_AMBIGUOUS):
        typed, (*others, last) = cursor.since(start), _AMBIGUOUS[word]
        raise Unclear(
            f"{quote(typed)} names more than one time zone. Write {', '.join(others)} or {last}.",
            "zone",
            *(Rewording(each, typed, each) for each in _AMBIGUOUS[word]),
        )
    if word := cursor.take(*_ABBREVIATIONS):
        return _ABBREVIATIONS[word]
    if not cursor.match(r"[a-z]{2,20}/[\w/+-]{2,40}"):
        return None
    if not cursor.done and (spaced := known_zone(f"{cursor.peek(-1)} {cursor.peek()}")):
        cursor.next()  # America/New York
        return spaced
    return zone_named(cursor.since(start))


def _city(cursor: Cursor) -> str | None:
    for size in range(_LONGEST_CITY, 0, -1):
        words = [cursor.peek(ahead) for ahead in range(size)]
        whole = words[0].isalpha() and words[-1].isalpha()
        if whole and (found := _cities().get(fold("".join(words)))):
            cursor.at += size
            return found
    return None


def _unknown(typed: str) -> UserError:
    return UserError(
        f"{quote(typed)} is not a time zone that I know. Write it like Europe/Berlin or UTC+2.",
        "zone",
    )


@cache
def _cities() -> dict[str, str]:
    """Within these areas, two zones that end in one city are two names for the same place."""
    paths = (name.split("/") for name in sorted(available_timezones(), reverse=True))
    return {
        fold(path[-1]): "/".join(path)
        for path in sorted(paths, key=len)
        if path[0] in _AREAS and path[-1] not in _NOT_CITIES
    } | _NICKNAMES
