"""When a word could be either, an explicit clause wins and the word stays in the title."""

from datetime import datetime

from bot.command.clocks import Clock
from bot.command.day_parts import DayPart, Stretch
from bot.command.days import Floating
from bot.command.edges import Since, Until
from bot.command.options import MOST_PARTS
from bot.command.parts import Word
from bot.command.periods import Period
from bot.command.phrases import Unclear
from bot.command.repeats import Lasting
from bot.command.scanning import Item, Kind
from bot.command.tokens import word_set
from core.errors import UserError
from core.series import Repeat, Unit

MEETINGS = word_set("""1:1 1 one 1on1 chat call meeting sync talk catch catchup conversation word
    session standup stand check checkin retro review huddle planning hands lunch coffee demo scrum
    triage pairing grooming refinement update""")
_SUBJECTS: dict[type, str] = {
    **dict.fromkeys((Period, Floating, Since, Until, datetime), "days"),
    **dict.fromkeys((Clock, Stretch), "time"),
    DayPart: "hours",
    Repeat: "repeat",
}


def let_explicit_win(items: list[Item], doubtful: list[Item]) -> None:
    starts = {item.start for item in doubtful}
    explicit = [item for item in items if item.start not in starts]
    lengths = any(item.kind is Kind.DURATION for item in explicit)
    phrases = [item for item in explicit if item.kind is Kind.WHEN]
    if len(phrases) > MOST_PARTS:
        return  # the line is refused anyway
    names_meeting = any(MEETINGS & set(each.keys) for each in items if each.kind is Kind.WORD)
    for item in doubtful:
        if item.kind is Kind.DURATION:
            loses = lengths
        elif item.also_text:
            loses = _is_only_a_name(item, phrases) or not (phrases or names_meeting)
        else:
            loses = _is_said_elsewhere(item, phrases)
        if loses:
            item.kind, item.value, item.also_text = Kind.WORD, None, False


def _is_said_elsewhere(item: Item, explicit: list[Item]) -> bool:
    """`Friday demo with @ana next week`."""
    if isinstance(item.value, UserError):
        return bool(explicit)
    theirs = [part for each in explicit for part in each.parts if not _bounds_series(part)]
    if any(isinstance(each, Floating) and each.plural for each in item.parts):
        theirs = [each for each in theirs if isinstance(each, Floating)]  # `Fridays`, `in March`
    if all(isinstance(each, Period) and each.last > each.first for each in item.parts):
        # In `Sync next week with @ana on Tuesday`, the two go together.
        theirs = [each for each in theirs if not isinstance(each, Floating) or each.since]
    subjects = {_SUBJECTS.get(type(each)) for each in theirs} - {None}
    return any(_SUBJECTS.get(type(each)) in subjects for each in item.parts)


def _is_a_week(part: object) -> bool:
    return isinstance(part, Period) and (part.last - part.first).days >= 4


def _bounds_series(part: object) -> bool:
    return isinstance(part, Until) and part.ending


def _is_only_a_name(item: Item, explicit: list[Item]) -> bool:
    """`Weekly sync` is a series on Tuesdays, and one meeting tomorrow."""
    parts = [part for each in explicit for part in each.parts]
    days = [each for each in parts if isinstance(each, Floating) and not each.since]
    if any(isinstance(each, Repeat) for each in parts):
        return True
    has_end = any({"until", "till", "through"} & set(each.keys) for each in explicit)
    has_run = has_end or any(isinstance(each, int | Lasting | Since) for each in parts)
    if has_run or any(each.plural or each.nth for each in days):
        return False
    has_hour = any(isinstance(each, Clock) for each in parts)
    match (Repeat(),) if isinstance(item.value, Unclear) else item.parts:  # `biweekly`
        case [Repeat(unit, weekdays=daily), *_] if days:
            return unit is Unit.MONTH or (bool(daily) and len(days) == days[0].length == 1)
        case [Repeat(weekdays=[_, *_]), *_] if has_hour and any(map(_is_a_week, parts)):
            return False  # `Daily standup next week at 9:30`
        case [Repeat(), *_]:
            return Word.SOONEST in parts or any(_SUBJECTS.get(type(p)) == "days" for p in parts)
    return True
