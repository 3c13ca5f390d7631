"""Hours to look in: `afternoon`, `2-5pm`, `after lunch`, `around 3`, `first thing`."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum, auto

from bot.command.clocks import CLOCK, NOON, Clock, are_times, sure
from bot.command.phrases import Said, Table, synonyms
from bot.command.tokens import Cursor
from core import meals
from core.working_time import DAY, Shift

HOUR = 60


@dataclass(frozen=True)
class DayPart:
    hours: Shift
    reach: Shift  # a time that is named with it may lie anywhere in this, as 5am in the morning
    plural: bool = False  # it holds on any day, as `mornings` does


class Sense(Enum):
    EITHER = auto()  # `2-3pm` is the meeting, and `2-6pm` the hours to find it in
    BETWEEN = auto()
    SEARCH = auto()
    MEETING = auto()
    FROM = auto()  # with a length, it is when the meeting starts
    AROUND = auto()


@dataclass(frozen=True)
class Stretch:
    """Either end may be open. Which half of the day they are in is settled later."""

    first: Clock | None
    last: Clock | None
    sense: Sense = Sense.SEARCH
    is_limit: bool = False  # `not before 10` holds on every day, and `after 10` is today's


def _part(start: float, end: int, earliest: int, latest: int) -> DayPart:
    return DayPart(Shift(int(start * HOUR), end * HOUR), Shift(earliest * HOUR, latest * HOUR))


MORNING, AFTERNOON = _part(6, 12, 0, 12), _part(12, 18, 12, 19)
EVENING, NIGHT = _part(18, 23, 16, 24), _part(18, 23, 17, 29)
BREAKFAST, BRUNCH, LUNCH, DINNER = (
    DayPart(meal.hours, meal.reach)
    for meal in (meals.BREAKFAST, meals.BRUNCH, meals.LUNCH, meals.DINNER)
)


def _some_of(start: float, end: float) -> Callable[[Said, DayPart], DayPart]:
    """Of the part of it in which the host works, where they do."""

    def meaning(said: Said, whole: DayPart) -> DayPart:
        work = said.view.working_day()
        first, last = max(whole.hours.start, work.start), min(whole.hours.end, work.end)
        first, last = (first, last) if last - first >= 2 * HOUR else whole.hours
        edges = (first + 30 * round((last - first) * share / 30) for share in (start, end))
        return replace(whole, hours=Shift(*edges))

    return meaning


EARLY, LATE = _some_of(0, 1 / 2), _some_of(1 / 2, 1)


def _of_work(start: int | None, end: int | None) -> Callable[[Said], DayPart]:
    """Minutes from the start of the host's day or, if negative, from its end."""

    def meaning(said: Said) -> DayPart:
        work = said.view.working_day()
        first = work.start if start is None else work[start < 0] + start
        last = work.end if end is None else work[end < 0] + end
        return DayPart(Shift(first, last), work)

    return meaning


def _range(sense: Sense, *, bare: bool = True) -> Callable[[Said, Clock, Clock], Stretch | None]:
    def meaning(_: Said, first: Clock, last: Clock) -> Stretch | None:
        is_length = last.mark == "h" != first.mark  # as in `10am - 1h`
        if is_length or first == last or not (bare or are_times(first, last)):
            return None
        return Stretch(first, last, sense)

    return meaning


def _or_later(said: Said, clock: Clock) -> Stretch | None:
    """`3pm+`, but neither `3pm + @ben` nor `15:00+01:00`."""
    cursor, after = said.cursor, said.end - said.cursor.at
    goes_on = cursor.token(after).mention or cursor.peek(after)[:1].isdigit()
    is_plus = clock.certain and cursor.is_attached(after - 1) and not goes_on
    return _earliest(said, clock) if is_plus else None


def _earliest(_: Said, clock: Clock) -> Stretch:
    return Stretch(clock, None, is_limit=True)


def _latest(said: Said, clock: Clock) -> Stretch | None:
    is_count = said.follows_word and said.end - said.start == 2 and not clock.evident
    if is_count and said.typed.casefold().startswith("latest"):  # `Review latest 10`
        return None
    return Stretch(None, clock, is_limit=True)


def _around(said: Said, clock: Clock) -> Stretch | None:
    """`about 2h` and `1h30 or so` are lengths."""
    is_length = clock.mark == "h" and clock.minute < 7 * HOUR and not said.has("at", "@")
    return None if is_length else Stretch(clock, None, Sense.AROUND)


def _at_meal(said: Said, meal: DayPart) -> DayPart | None:
    """`about lunch` is a topic, and `about lunchtime` a time. `for lunch` may be on any day."""
    if said.has("for", "over"):
        return replace(meal, plural=True)
    return None if said.has("about") and not said.typed.endswith("time") else meal


def _ish(_: Said, word: str) -> Stretch | None:
    rest = Cursor(word.removesuffix("ish"))
    clock = CLOCK.read(rest) if word.endswith("ish") else None
    return Stretch(clock, None, Sense.AROUND) if clock and rest.done else None


synonyms("to", "-|- -|to|through|thru|until|till|til|' til|~|→|- >")
synonyms("until", "until|till|til|' til|up (to|until)")
synonyms("starting", "starting|starts|start|beginning|begins|commencing|kicking off|to start")
synonyms("ending", "ending|ends|end|finishing|finish")
synonyms("at", "at|@")
synonyms("about", "[<-at>] (around|about|approx [.]|approximately|roughly|circa|~|ca [.]|near)")
synonyms("none", "not|no (meetings|calls)")
synonyms("not after", "(no|not [any]) later than|<-none> (after|past|beyond)")
synonyms("not before", "(no|not [any]) (earlier|sooner) than|<-none> (before|until|till|til)")
synonyms("by", "by|before|<-until>|prior to|ahead of|earlier than|<-not after>")
synonyms("since", "<-not before>|on or after|at or after|as of")
synonyms("onwards", "onwards|onward|(or|and) (later|after)|at the earliest|earliest")
synonyms("at latest", "or (earlier|before|sooner)|at [the] latest|latest")
synonyms("end of day", "eod|cob|eob|[the] (end|close) of [the] (day|business|play|workday)")
_NAMED = Table[DayPart](
    "named part",
    {
        "morning|morn|forenoon": MORNING,
        "afternoon|arvo": AFTERNOON,
        "evening|eve": EVENING,
        "night|nite": NIGHT,
        "mornings": replace(MORNING, plural=True),
        "afternoons": replace(AFTERNOON, plural=True),
        "evenings|nights": replace(EVENING, plural=True),
    },
)
_MEAL = Table[DayPart](
    "meal",
    {
        "breakfast [time]": BREAKFAST,
        "lunch [time|break|hour]|lunchtime": LUNCH,
        "brunch [time]": BRUNCH,
        "(dinner|supper) [time]|dinnertime|suppertime": DINNER,
    },
)
DAY_PART = Table[DayPart](
    "day part",
    {
        "[in [the]|during the|at|the] <named part>": lambda _, found: found,
        "[on] (any|one|some) <named part>": lambda _, found: replace(found, plural=True),
        "(in the) (am|a.m)": MORNING,
        "(in the) (pm|p.m)": replace(AFTERNOON, reach=Shift(NOON, DAY)),
        "[in the] early [in the] <named part>": EARLY,
        "[in the] mid [-] <named part>": _some_of(1 / 4, 3 / 4),
        "[in the] (late|later) [in the|at] <named part>|<-end of> [the] <named part>": (LATE),
        "midmorning": lambda said: _some_of(1 / 4, 3 / 4)(said, MORNING),
        "midafternoon": lambda said: _some_of(1 / 4, 3 / 4)(said, AFTERNOON),
        "(at|over|during|for|<-about>) <meal>": _at_meal,
        "lunchtime|lunch time": LUNCH,
        "first thing [in the morning]|[at] [the] (start|beginning) of [the] day": _of_work(
            None, HOUR
        ),
        "early in the day": _of_work(None, 2 * HOUR),
        "last thing": _of_work(-HOUR, None),
        "[at|towards|around] <-end of day>|(late|later) in the day": _of_work(-2 * HOUR, None),
        "[in|during] (working|work|business) hours|(in|during) office hours|during the day": (
            _of_work(None, None)
        ),
        "after (work|hours)": lambda said: DayPart(
            Shift(end := said.view.working_day().end, end + 3 * HOUR), Shift(end, end + 7 * HOUR)
        ),
        "before work": lambda said: DayPart(
            Shift(max(0, (start := said.view.working_day().start) - 2 * HOUR), start),
            Shift(0, start),
        ),
        "[just|right] (before|pre [-]|by) (lunch|lunchtime)": MORNING,
        "[just|right] (after|post [-]) (lunch|lunchtime)": _part(13, 18, 12, 19),
    },
)
STRETCH = Table[Stretch](
    "stretch",
    {
        "<clock> <-to> <clock>": _range(Sense.EITHER, bare=False),
        "(from|<-at>) <clock> <-to> <clock>": lambda said, first, last: _range(
            Sense.MEETING if said.has("at") and said.has("until", "till", "til") else Sense.EITHER
        )(said, first, last),
        "(between|b/w|btw|btwn) <clock> (and|&|<-to>) <clock>": _range(Sense.BETWEEN),
        "(<-at>|from|<-starting> [<-at>]) <clock> [,|and] <-ending> [at|by] <clock>": (
            _range(Sense.MEETING)
        ),
        "<-starting> [<-at>|from] <clock> <-to> <clock>": _range(Sense.MEETING),
        "from <clock>": lambda _, clock: Stretch(clock, None, Sense.FROM),
        "(<-since>|[at the] earliest [<-at>]|(any time|anytime) after) <clock>"
        "|[from|<-at>] <clock> <-onwards>": _earliest,
        "(<-not after>|[at the] latest [<-at>|by]|(any time|anytime) before) <clock>"
        "|[<-at>] <clock> <-at latest>": _latest,
        "(after|later than) <clock>": lambda _, clock: Stretch(clock, None),
        "[<-at>] <clock> +": _or_later,
        "<-until> <clock>": lambda _, clock: Stretch(None, clock, Sense.MEETING),
        "<-by> <clock>": lambda _, clock: Stretch(None, clock),
        "<-about> <clock> [[-] ish]|[<-at>] <clock> ([-] ish|or so)": _around,
        "[<-at>|<-about>] <word>": _ish,
        "noonish": Stretch(sure(NOON), None, Sense.AROUND),
    },
)
# Straight after a day, these need no `at` or `from`.
BARE_STRETCH = Table[Stretch]("bare stretch", {"<clock> <-to> <clock>": _range(Sense.EITHER)})
