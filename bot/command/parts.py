"""What a phrase about time is made of. `tonight` is a day and some hours."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from bot.command.days import Day, Floating
from bot.command.periods import Period
from bot.command.phrases import Said

# Each is a `Word` or a value of one of the tables: a `Period`, a `Clock`, an `Until`, a `Repeat`.
Parts = tuple[object, ...]


class Word(Enum):
    OR = auto()
    AND = auto()
    SOONEST = auto()
    ROTATING = auto()
    ONE_OF = auto()  # `Tuesdays only` and `any Tuesday` are no series
    ANY_DAY = auto()  # so a time of day alone is not today's
    LOOSELY = auto()  # `sometime 2-3pm` is not the meeting itself


class Phrase(NamedTuple):
    parts: Parts
    typed: str
    joiner: Word | None = None  # to the phrase before


@dataclass(frozen=True)
class Without:
    phrases: tuple[Phrase, ...]


def of_day(day: Day) -> Parts:
    return (Floating(day.on.weekday()) if day.floating else Period(day.on, day.on),)


def of_today(said: Said, *more: object) -> Parts:
    return Period(said.today, said.today), *more


def either(values: Parts) -> Parts:
    return tuple(each for value in values for each in (Word.OR, value))[1:]
