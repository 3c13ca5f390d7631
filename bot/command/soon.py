"""Times counted from this minute: `now`, `in 20 minutes`, `within the hour`, `asap`."""

from datetime import datetime, timedelta

from bot.command.clocks import sure
from bot.command.day_parts import (
    HOUR,
    Stretch,
)
from bot.command.days import FURTHEST
from bot.command.edges import Moment, Until
from bot.command.parts import Parts, Word, of_today
from bot.command.phrases import Said, Table
from core.working_time import DAY
from core.zones import local

_MINUTE = timedelta(minutes=1)
_TIME_TO_ANSWER = 5 * _MINUTE  # before a meeting that is wanted now


def _in(said: Said, length: timedelta) -> datetime | None:
    """On the minute. Whole days are another row's."""
    if length > FURTHEST or (length % timedelta(days=1) == timedelta() and not said.has("hours")):
        return None
    now = said.view.now
    start = (now + length).replace(second=0, microsecond=0)
    return start if start > now + _MINUTE else start + _MINUTE


def _now(said: Said) -> Parts:
    """At the first five-minute mark that leaves time to answer."""
    start = said.view.now.replace(second=0, microsecond=0) + _TIME_TO_ANSWER
    return (start + (-start.minute % 5) * _MINUTE,)


def _within(said: Said, length: timedelta) -> Parts | None:
    end = _in(said, length)
    return (Until(Moment.at(end, said.view.zone)), Word.SOONEST) if end else None


def _later_today(said: Said) -> Parts:
    wall = local(said.view.now, said.view.zone)
    return of_today(said, Stretch(sure(min(wall.hour * 60 + wall.minute + HOUR, DAY - HOUR)), None))


SOON = Table[Parts](
    "soon",
    {
        "later [on] [today]": _later_today,
        "[right|just] now|right away|straight away|immediately": _now,
        "in <length> [time|' time|from now]|<length> (from now|later|hence)|after <length>": (
            lambda said, length: (start,) if (start := _in(said, length)) else None
        ),
        "in a (few|couple [of]) (minutes|mins)|in a (moment|sec)": _now,
        "in a few hours": lambda said: (_in(said, 3 * HOUR * _MINUTE),),
        "(within|[within|in|over|during] [the] next) <length>": _within,
        "(within|in|over) the next (few|couple [of]) hours": lambda s: _within(
            s, 4 * HOUR * _MINUTE
        ),
        "within the hour|(within|in) the next hour": lambda said: _within(said, HOUR * _MINUTE),
        "asap|a.s.a.p|urgently|soon|soonest|shortly|as (soon|early) as (possible|we can)": (
            (Word.SOONEST,)
        ),
        "[at|in] [the|your|our] (earliest|soonest|(first|next) (available|free|possible|open))"
        " [possible|available] [slot|time|opportunity|opening|convenience]": (Word.SOONEST,),
    },
)
