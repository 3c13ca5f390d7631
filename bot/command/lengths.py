"""A title that says how long its meeting lasts, as `2-day offsite` does, is asked about."""

import re
from datetime import timedelta

from bot.command.phrases import Rewording, Table, Unclear
from bot.command.rivals import MEETINGS
from bot.command.tokens import Cursor, quote, word_set

_HOUR, _DAY, _WEEK = timedelta(hours=1), timedelta(days=1), timedelta(weeks=1)
_WORKING_DAY, _WORKING_WEEK = 8 * _HOUR, 5  # the week in days
_LONGEST = 2 * _WEEK  # `90-day plan` is about those days
# After one of these, the long event is what the meeting is about: `Plan the 2-day offsite`.
_INTRODUCING = word_set("""the our my for of about on re to in from last next first plan planning
    prep discuss review""")
# These are short, whatever they are about: `2-day offsite planning`.
_SHORT = MEETINGS | word_set("prep discussion debrief recap kickoff plan agenda budget in up")

_LONG = Table[timedelta](
    "long",
    {
        "<length> [[-] long]": lambda _, found: found,
        "<count> (full|whole) (day|days)": lambda _, count: count * _DAY,
        "(all|full|whole|single) [-] day|day [-] long|daylong|allday|fullday": _DAY,
        "(multi|multiple|several) [-] (day|days)|multiday|weekend [-] long": 2 * _DAY,
        "(all|full|whole) [-] week|week [-] long|weeklong": _WEEK,
    },
)


def fault_in_title(title: str, *, names_weekday: bool) -> Unclear | None:
    """The question to ask if a title implies a long meeting and the command gives no length."""
    cursor = Cursor(title)
    keys = [token.key for token in cursor.tokens]
    start, found = _first_long(cursor)
    if found is None or found > _LONGEST or _INTRODUCING & set(keys[:start]):
        return None
    typed, nouns = cursor.since(start), [key for key in keys[cursor.at :] if key.isalnum()]
    if nouns and nouns[-1] in _SHORT and (len(nouns) > 1 or found >= _WEEK):
        return None
    if nouns and re.fullmatch(r"(?i)(24|48|72)h|[23]d", typed):  # `24h support`, `3D printing`
        return None
    is_clock = not nouns and re.fullmatch(r"(?i)\d\d? ?(h|hrs?)", typed) and found < _DAY
    if is_clock:
        meant = f"at {typed}", f"for {typed}"
        return Unclear(
            f"{quote(typed)} could be a time or a length. Write {' or '.join(meant)}.",
            "duration",
            *(Rewording(each, typed, each) for each in meant),
        )
    limit = ", and one lasts at most 24 hours" if found > _DAY else ""
    return Unclear(
        f"{quote(typed)} may be how long the meeting lasts{limit}. Give its length, as in: for 8h. "
        "For several days, add: every day 2 times. If it is only a name, put the title in quotes.",
        "duration",
        *_lengths(title, typed, found, names_weekday),
        Rewording("30 minutes", title, f'"{title}"'),
    )


def _first_long(cursor: Cursor) -> tuple[int, timedelta | None]:
    """Where the first length of a working day or more starts. The cursor is left at its end."""
    while not cursor.done:
        start = cursor.at
        found = _LONG.read(cursor)
        is_article = cursor.tokens[start].key in ("a", "an", "quarter", "couple")  # `Idea a day`
        if found and found >= _WORKING_DAY and not (is_article and cursor.peek(-1) != "long"):
            return start, found
        cursor.at = max(cursor.at, start + 1)
    return 0, None


def _lengths(title: str, typed: str, found: timedelta, names_weekday: bool) -> list[Rewording]:
    if found <= _DAY and not re.search(r"(?i)day|d$", typed):
        hours = f"{found / _HOUR:g}"
        return [Rewording(f"{hours} hours", title, f'"{title}" for {hours}h')]
    weeks, rest = divmod(found, _WEEK)
    days = weeks * _WORKING_WEEK - (-rest // _DAY)
    one_day = Rewording("One day of 8 hours", title, f'"{title}" for 8h')
    # With `Friday`, a daily series would keep to Fridays.
    if days == 1 or names_weekday:
        return [one_day]
    daily = f'"{title}" for 8h every day {days} times'
    return [Rewording(f"{days} working days of 8 hours", title, daily), one_day]
