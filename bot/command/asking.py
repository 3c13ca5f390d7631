"""Whether anything in a line asks for a meeting. A person and some words may be any remark."""

import re

from bot.command import word_classes as words
from bot.command.courtesy import OPENING
from bot.command.scanning import Item, Kind
from bot.command.wording import Wording

_NOUN_ENDING = re.compile(r"\w{3}(ing|ion|ment|ance|ence|ity|ness|ship|up|off|over|down|map)s?$")
_CLAUSES = (Kind.WHEN, Kind.DURATION, Kind.PLACE, Kind.OPENER, Kind.SLOTS, Kind.ANY_ROOM)


def asks_to_meet(line: Wording) -> bool:
    keys = [word.key for word in line.title if word.key != "invite"]
    if any(_is_question(line, item) for item in line.items):
        return False
    if not keys:
        return _are_clauses_enough(line)
    names_meeting = any(not key or words.is_gathering(key) for key in (keys[0], keys[-1]))
    is_work = names_meeting or keys[0] in words.WORK
    if line.has_with:
        is_asked = line.key_at(len(line.cursor.tokens) - 1) == "?"
        return is_work or line.is_arranged or not is_asked
    if not line.has(*_CLAUSES):
        has_quorum = any(group.count or group.percent for group in line.request.groups)
        return has_quorum or (names_meeting and (len(keys) == 1 or line.is_arranged))
    if line.key_at(line.people[0].start - 1) == "to":  # `talk to @ana`, but `notes to @ana`
        return keys[0] in words.OF_MEETINGS
    if line.has(Kind.DURATION, Kind.PLACE) or line.is_arranged:
        return True
    if words.DEFINITE.intersection(keys[1:2]):  # `@ana review the doc by Friday`
        return False
    return is_work or _is_noun(line, keys)


def _is_noun(line: Wording, keys: list[str]) -> bool:
    """One word beside a person is most often a verb: `ping @ana`, `@ana leaving`."""
    if _NOUN_ENDING.search(keys[-1]) and not keys[0].endswith("ing"):
        return True
    has_several = sum(len(group.mentions) for group in line.request.groups) > 1
    return has_several and len(keys) > 1 and line.title[0].typed[0].isupper()


def _are_clauses_enough(line: Wording) -> bool:
    """`@ana thanks for today`, `@ana I'm out Friday` and `cc @ben` leave no words over."""
    if line.has_with or line.is_arranged or line.has(Kind.DURATION, Kind.OPENER):
        return True
    if not line.has(*_CLAUSES):
        is_bare = len(line.people) == len(line.items)
        return is_bare and any(group.count != 0 for group in line.request.groups)
    return not any(map(_is_remark, line.items))


def _is_remark(item: Item) -> bool:
    first = item.keys[0]
    if item.kind is Kind.COURTESY:
        return item.value is not OPENING and first not in words.POLITE
    is_verb = first in ("starts", "begins", "ends") or words.is_contraction(first)
    return item.kind is Kind.WHEN and (is_verb or first in words.OF_SENTENCES)


def _is_question(line: Wording, item: Item) -> bool:
    """`where are you` names no place."""
    is_where = item.kind is Kind.OPENER and item.keys == ["where"]
    return is_where and line.key_at(item.end) in words.AUXILIARIES
