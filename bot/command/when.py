"""Every phrase about time, and runs of them."""

from collections.abc import Sequence
from datetime import date, timedelta

from bot.command import repeats, some_days, soon  # noqa: F401  (the rows below name their tables)
from bot.command.clocks import NOON, Clock, sure
from bot.command.day_parts import (
    AFTERNOON,
    BARE_STRETCH,
    DAY_PART,
    EARLY,
    LATE,
    MORNING,
    NIGHT,
    DayPart,
    Stretch,
)
from bot.command.days import Floating, weeks_ahead
from bot.command.edges import Moment
from bot.command.parts import Parts, Phrase, Without, Word, either, of_day, of_today
from bot.command.periods import Period
from bot.command.phrases import Said, Table, part, synonyms
from bot.command.tokens import Cursor, attempt
from bot.command.viewpoint import Viewpoint

JOINERS = ("and / or", "or else", "or", "otherwise", "else", "nor", "and", "&", ",", ";", "/")


def joiner_of(words: list[str]) -> Word | None:
    """A comma or a slash says no more than `and` does: that a list may go on."""
    if {"or", "otherwise", "else"} & set(words):
        return Word.OR
    return Word.AND if set(JOINERS) & set(words) else None


def phrase(cursor: Cursor, view: Viewpoint, before: Parts, joiner: Word | None) -> Parts | None:
    """What stands just before it may make a bare number a time: `tomorrow 3`, `10am or 11`."""
    last = before[-1] if before else None
    is_listed = joiner is not None and isinstance(last, Clock | Stretch)
    expects_time = is_listed or (joiner is not Word.OR and isinstance(last, Period | Floating))
    return (_AFTER_DAY if expects_time else WHEN).read(cursor, view)


def phrases(cursor: Cursor, view: Viewpoint, before: Sequence[Phrase] = ()) -> list[Phrase]:
    """As many as follow one another."""
    found = [*before]
    while each := _next_phrase(cursor, view, found):
        found.append(each)
    return found[len(before) :]


@attempt
def _next_phrase(cursor: Cursor, view: Viewpoint, found: list[Phrase]) -> Phrase | None:
    words: list[str] = []
    while found and (word := cursor.take(*JOINERS)):
        words += word.split()
    start, joiner = cursor.at, joiner_of(words)
    parts = phrase(cursor, view, found[-1].parts if found else (), joiner)
    return Phrase(parts, cursor.since(start), joiner) if parts else None


@part("left out", with_view=True)
def _left_out(cursor: Cursor, view: Viewpoint) -> Without | None:
    """It goes on over a list of one kind, and over a day's own hours: `Mon or Friday morning`."""
    is_about_days = cursor.peek(-1) != "not"  # `weekdays except Friday at 10`
    start = cursor.at
    hours = None if cursor.sees(lambda at: WHEN.read(at, view)) else BARE_STRETCH.read(cursor, view)
    found = [Phrase((hours,), cursor.since(start))] if hours else []
    end = cursor.at
    while each := _next_phrase(cursor, view, found):
        kind = _kind(each.parts)
        if not found:
            goes_on = kind is not None
        elif each.joiner is None:
            is_own_time = kind == "hours" or (kind == "time" and not is_about_days)
            is_plural = any(isinstance(p, DayPart) and p.plural for p in each.parts)
            goes_on = is_own_time and not is_plural and _kind(found[-1].parts) == "day"
        else:
            is_listed = kind == _kind(found[0].parts) and cursor.peek() != "only"
            goes_on = is_listed or (kind is not None and each.joiner is Word.OR)
        if not goes_on or any(isinstance(p, Stretch) and p.is_limit for p in each.parts):
            break
        found.append(each)
        end = cursor.at
    cursor.at = end
    return Without(tuple(found)) if found else None


def _kind(parts: Parts) -> str | None:
    match parts[0]:
        case Period(first, last) if first < last:
            return "days"
        case Period() | Floating():
            return "day"
        case DayPart() | Stretch():
            return "hours"
        case Clock():
            return "time"
    return None


def _stamped(said: Said, moment: Moment) -> Parts:
    assert moment.day and moment.clock is not None
    if moment.offset:
        return (moment.instant(said.view.zone, said.today),)
    return *of_day(moment.day), sure(moment.clock // timedelta(minutes=1))


def _is_late(clock: Clock) -> bool:
    """Beside a day `14h` is a time, since nothing lasts so long."""
    return clock.mark == "h" and NOON + 60 <= clock.minute < 2 * NOON


def _evident(said: Said, clock: Clock) -> Parts | None:
    if clock.evident and clock.mark == "h" and said.has("for") and not _is_late(clock):
        time = f"{clock.minute // 60}h{clock.minute % 60:02}"
        meant = f"at {time}", f"for {time}m"
        raise said.fault(
            f"could be a time or a length. Write {' or '.join(meant)}.", "duration", *meant
        )
    return (clock,) if clock.evident else None


def _before_day(said: Said, clock: Clock, days: Parts) -> Parts | None:
    """`15.30 tomorrow` and `14h on Friday` are times, though neither is on its own."""
    is_time = _is_late(clock) or (clock.mark == "." and not said.follows_word)
    return (clock, *days) if is_time and not clock.evident else None


def _bare(said: Said, clock: Clock) -> Parts | None:
    if clock.mark == "h" and not (clock.evident or _is_late(clock)):
        return None
    if said.typed in ("15", "20"):
        meant = f"{said.typed}:00", f"for {said.typed}m"
        raise said.fault(
            f"could be a time or a length. Write {' or '.join(meant)}.", "times", *meant
        )
    return (clock,)


synonyms("away", "out|off|away|busy|ooo|unavailable|not (free|available|around)")
WHEN = Table[Parts](
    "when",
    {
        "<end>": lambda _, ending: (ending,),
        "[for] <ahead>": lambda _, days: (days,),
        "[on|for|in|during|over|throughout|towards|toward|around|near|<-at>|of] [the] <period>": (
            lambda _, days: (days,)
        ),
        "[on|for|<-at>|of|around] <some days>": lambda _, days: days,
        "this week or [the] next [week]": lambda said: (
            Period(weeks_ahead(said, 0), weeks_ahead(said, 2) - timedelta(days=1)),
        ),
        "<edges>|<rhythm>": lambda _, parts: parts,
        "rotating|rotate|taking turns": (Word.ROTATING,),
        "(<-at>|<-starting> [<-at>|from]) [exactly] <clock> [sharp|exactly|on the dot]": (
            lambda _, clock: (clock,)
        ),
        "[from] <clock> (sharp|exactly|on the dot)": lambda _, clock: (clock,),
        "[for] <clock> [start]": _evident,
        "<clock> or <clock>": lambda _, one, other: either((one, other)) if other.evident else None,
        "<clock> <day part>|<bare stretch> <day part>": lambda _, time, hours: (hours, time),
        "(<clock>|<bare stretch>) tonight": lambda said, time: of_today(said, NIGHT, time),
        "<clock> [on] <some days>": _before_day,
        "(<clock>|<bare stretch>) this <day part>": lambda said, clock, hours: of_today(
            said, hours, clock
        ),
        "<bare stretch> [on] <some days>": lambda _, hours, days: (hours, *days),
        "<stretch>|<day part>": lambda _, hours: (hours,),
        "from <day> [from] <bare stretch>": lambda _, day, hours: (*of_day(day), hours),
        "[on|<-at>|<-starting> [on|at]] <stamp>": _stamped,
        "[for|later] (tonight|tonite)": lambda said: of_today(said, NIGHT),
        "[for] this <day part>": of_today,
        "early <day> [<day part>]": lambda s, day, hours: (
            *of_day(day),
            EARLY(s, hours or MORNING),
        ),
        "late <day> [<day part>]": lambda s, day, hours: (
            *of_day(day),
            LATE(s, hours or AFTERNOON),
        ),
        "this am": lambda said: of_today(said, MORNING),
        "this pm": lambda said: of_today(said, AFTERNOON),
        "early this <day part>": lambda said, hours: of_today(said, EARLY(said, hours)),
        "(late|later) this <day part>": lambda said, hours: of_today(said, LATE(said, hours)),
        "<clock> <year>": lambda _, clock, year: (
            (clock, Period(date(year, 1, 1), date(year, 12, 31)))
            if clock.evident and 2000 < year < 2100
            else None
        ),
        "<-end of> <day>": lambda said, day: (
            *of_day(day),
            DAY_PART.read(Cursor("eod"), said.view),
        ),
        "<soon>": lambda _, parts: parts,
        "but <left out>": lambda said, without: (
            (without,) if said.follows("day", "weekday", "time", "anytime", "anyday") else None
        ),
        "(not|never|no|except [for]|excluding|excl [.]|avoid|avoiding|skip|skipping|can't do"
        "|other than|apart from|besides|outside [of]) <left out>": lambda _, without: (without,),
        "(anything but|minus|without|w/o|nothing [on]|(i'm|i am) <-away>) <left out>": (
            lambda _, without: (without,)
        ),
        "<some days> (doesn't work|won't work|is (out|bad|no good))": lambda said, days: (
            Without((Phrase(days, said.typed),)),
        ),
        "only": (Word.ONE_OF,),
        "sometime|anytime|somewhere|whenever|(some|any) time|at (some point|any time|some time)": (
            (Word.LOOSELY,)
        ),
        "[on|pick|find|choose] (any|some|one|a|whichever) day|someday|anyday": (Word.ANY_DAY,),
    },
)


_AFTER_DAY = Table[Parts](
    "after day",
    {
        "<when>": lambda _, parts: parts,
        "<clock>": _bare,
        "<bare stretch>|<meal>": lambda _, hours: (hours,),
        "am|a.m": (MORNING,),
        "pm|p.m": (AFTERNOON,),
    },
)
