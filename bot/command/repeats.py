"""Series: `every 2 weeks`, `8 times`, `until March 30`, `rotating`."""

from dataclasses import dataclass
from datetime import date
from math import ceil

from bot.command.amounts import OCCURRENCE_WORDS, count_of, number
from bot.command.clocks import UNTIL
from bot.command.days import Viewpoint, weekday
from bot.command.periods import period
from bot.command.tokens import Cursor, attempt, quote
from core.errors import UserError
from core.series import Repeat, Unit

EXAMPLE = "every week 8 times, or every month until June 30"
_UNITS = {"week": Unit.WEEK, "weeks": Unit.WEEK, "month": Unit.MONTH, "months": Unit.MONTH}
_ADVERBS = {"weekly": Repeat(), "fortnightly": Repeat(interval=2), "monthly": Repeat(Unit.MONTH)}


@dataclass(frozen=True)
class Lasting:
    """`for 8 weeks`."""

    count: int
    unit: Unit


End = int | date | Lasting


@attempt
def rhythm(cursor: Cursor) -> Repeat | None:
    start = cursor.at
    cursor.take("repeating", "repeats", "repeat")
    if adverb := cursor.take(*_ADVERBS):
        return _ADVERBS[adverb]
    if cursor.take("biweekly", "bi - weekly", "bimonthly"):
        raise UserError(
            f"{quote(cursor.since(start))} has two meanings. Write it like: every 2 weeks 8 times.",
            "repeat",
        )
    if not cursor.take("daily"):
        if not cursor.take("every", "each"):
            return None
        interval = 2 if cursor.take("other", "second") else number(cursor)
        interval = 1 if interval is None else interval
        # The weekday in `every Tuesday` stays, to be read as the day of the first meeting.
        if cursor.sees(lambda ahead: weekday(ahead) is not None):
            return Repeat(Unit.WEEK, interval)
        if unit := _UNITS.get(cursor.next().key):
            return Repeat(unit, interval)
    raise UserError(
        f"I cannot repeat {quote(cursor.since(start))}: a series goes by weeks or months, "
        f"as in: {EXAMPLE}.",
        "repeat",
    )


@attempt
def end(cursor: Cursor, view: Viewpoint) -> End | None:
    if view.in_series and cursor.take(*UNTIL):
        cursor.take("the end of", "end of")
        days = period(cursor, view)
        return days.last if days else None
    lasting = cursor.take("for")
    if (count := count_of(cursor, OCCURRENCE_WORDS)) is not None:
        return count
    if view.in_series and lasting and (count := number(cursor)) is not None:
        unit = _UNITS.get(cursor.next().key)
        return Lasting(count, unit) if unit else None
    return None


def series(every: Repeat | None, ending: End | None, rotating: bool) -> Repeat | None:
    """The parts of a series may stand apart; this puts them together."""
    if every is None:
        if ending is None and not rotating:
            return None
        typed = '"rotating"' if rotating else f'"{ending} times"'
        raise UserError(f"{typed} does not say how often. Write it like: {EXAMPLE}.", "repeat")
    if isinstance(ending, Lasting):
        if ending.unit is not every.unit:
            raise UserError(
                f'"for {ending.count} {ending.unit}s" is not an exact number of meetings. '
                f"Write it like: {EXAMPLE}.",
                "repeat",
            )
        ending = ceil(ending.count / max(every.interval, 1))
    count, until = (None, ending) if isinstance(ending, date) else (ending, None)
    return Repeat(every.unit, every.interval, count, until, rotating)
