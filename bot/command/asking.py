"""Whether anything in a line asks for a meeting. A person and some words may be any remark."""

import re

from bot.command import word_classes as words
from bot.command.courtesy import OPENING
from bot.command.scanning import Item, Kind
from bot.command.wording import Wording

_NOUN_ENDING = re.compile(r"\w{3}(ing|ion|ment|ance|ence|ity|ness|ship|up|off|over|down|map)s?$")
_PLURAL = re.compile(r"\w{2}[^su]s$")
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
        return not _takes_with(line) and (is_work or line.is_arranged or _is_subject(line, keys))
    if not line.has(*_CLAUSES):
        has_quorum = any(group.count or group.percent for group in line.request.groups)
        return has_quorum or (names_meeting and (len(keys) == 1 or line.is_arranged))
    if line.key_at(line.people[0].start - 1) == "to":  # `talk to @ana`, but `notes to @ana`
        return keys[0] in words.OF_MEETINGS
    if line.has(Kind.PLACE) or line.is_arranged or _has_own_length(line, keys):
        return True
    if words.DEFINITE.intersection(keys[1:2]):  # `@ana review the doc by Friday`
        return False
    return is_work or _is_noun(line, keys)


def _takes_with(line: Wording) -> bool:
    """`problem with @ana` and `I agree with @ben`, but not `Cold start problem with @ana`."""
    last, is_capital = line.title[-1], line.title[0].typed[0].isupper()
    is_taken = line.key_at(last.end) == "with" and not words.TAKING_WITH.isdisjoint(
        (last.key, last.key.removesuffix("s"))
    )
    is_named = is_capital and len(line.title) > 1
    return is_taken and not (is_named or line.is_arranged or line.has(Kind.DURATION))


def _is_subject(line: Wording, keys: list[str]) -> bool:
    """Whether words before `with` that name no meeting can be taken for what one is about."""
    if line.key_at(len(line.cursor.tokens) - 1) == "?":
        return False
    if len(keys) > 1 or not line.title[0].typed.islower() or line.has(*_CLAUSES):
        return True
    # One small word and a person are too little to go on, unless the word is plainly a noun.
    [key] = keys
    return key in words.SUBJECTS or bool(_NOUN_ENDING.search(key) or _PLURAL.search(key))


def _has_own_length(line: Wording, keys: list[str]) -> bool:
    """In `running 10 min late`, the length is part of the remark."""
    is_remark = keys[-1] in words.OFF_TIME or (len(line.pieces) > 1 and keys[0].endswith("ing"))
    return line.has(Kind.DURATION) and not is_remark


def _is_noun(line: Wording, keys: list[str]) -> bool:
    """One word beside a person is most often a verb: `ping @ana`, `@ana leaving`."""
    if _NOUN_ENDING.search(keys[-1]) and not keys[0].endswith("ing"):
        return True
    if len(keys) == 1:
        return keys[0] in words.SUBJECTS
    has_several = sum(len(group.mentions) for group in line.request.groups) > 1
    is_phrase = words.LINKS.isdisjoint(keys) and not keys[0].endswith("ing")
    return has_several and (
        line.title[0].typed[0].isupper() or bool(is_phrase and line.request.times)
    )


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
