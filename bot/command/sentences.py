"""Whether a line is plainly a request, and what is left of it plainly a noun."""

import re
from itertools import pairwise

from bot.command import word_classes as words
from bot.command.courtesy import OPENING
from bot.command.request import Doubt, Reading
from bot.command.rivals import MEETINGS
from bot.command.scanning import Item, Kind
from bot.command.tokens import quote, word_set
from bot.command.wording import Word, Wording, replacing

_CANCEL, _MOVE, _LIST = "cancel", "reschedule", "list"
# What can be done to a meeting that exists, by the command that leads there.
_DOINGS = {
    verb: command
    for command, verbs in {
        _CANCEL: """cancel delete remove drop scrap skip stop end pause decline refuse undo forget
            ditch clear""",
        _MOVE: "move reschedule postpone push shift bump delay change swap extend shorten",
        _LIST: """list show view see open find accept confirm join leave edit rename add uninvite
            nudge remind reminder remember help share send""",
    }.items()
    for verb in verbs.split()
}
# These start titles too: `Change management workshop`.
_ALSO_NOUNS = word_set("change shift push drop list view open show help edit share")
_OF_SENTENCES = (
    words.PRONOUNS | words.AUXILIARIES | words.NEGATIONS | words.CONJUNCTIONS | words.ADVERBS
)
# These are names for a meeting, though they are built like sentences.
_IDIOMS = re.compile(
    r"ask (me|us) anything|get(ting)? to know \w+|thank you(?= (?!for|so|very)\w)|skip level"
    r"|go no[ -]go|no code|^(how|why) (to|we)\b|^what's (new|next)\b|\bto do\b"
)
_NOUN_ENDING = re.compile(r"\w{3}(ing|ion|ment|ance|ence|ity|ness|ship|up|off|over|down|map)s?$")
_LINKS = (words.PREPOSITIONS | words.PARTICLES) - {"vs"}
_PICKING = words.DEFINITE | words.QUANTIFIERS - {"all"}
_FREE = word_set("free busy available availability")
_OF_CALENDARS = _FREE | {"meetings", "calendar"}
_NO_NAME = _OF_SENTENCES | _LINKS | words.QUANTIFIERS | {"make", "need", "longer", "mind"}
_OF_MEETING = words.WORK | words.GATHERINGS
_POLITE = word_set("please pls plz kindly you u")
_CLAUSES = (Kind.WHEN, Kind.DURATION, Kind.PLACE, Kind.OPENER, Kind.SLOTS, Kind.ANY_ROOM)


def doubt_about(line: Wording) -> Doubt | None:
    title = _without_idioms(line.title)
    keys = [word.key for word in title]
    typed = quote(line.request.title)
    if _is_sentence(title):
        why = f"{typed} reads like a sentence or a question, and not like a title."
    elif _is_order(line, title):
        why = f"{typed} reads like an order or a remark, and not like a title."
    elif _is_known_meeting(line, keys):
        why = f"{typed} may be about meetings that you already have."
    elif late := _afterthought(line):
        typed = quote(line.cursor.between(late[0].start, late[-1].end))
        why = f"I cannot tell what {typed} means here, so it is only in the title."
        return Doubt(why, _for_afterthought(line, late))
    elif not _asks_to_meet(line, keys):
        why = "I cannot tell whether this asks for a meeting."
    else:
        return None
    return Doubt(why, _other_commands(line))


def _without_idioms(title: list[Word]) -> list[Word]:
    """An idiom counts as words in quotes do."""
    text = " ".join(word.key for word in title)
    if not (found := _IDIOMS.search(text)):
        return title
    first, last = text.count(" ", 0, found.start()), text.count(" ", 0, found.end())
    return [word._replace(key="") if first <= n <= last else word for n, word in enumerate(title)]


def _is_sentence(title: list[Word]) -> bool:
    is_shouted = all(word.typed.isupper() for word in title)
    # `IT` and `US` are names.
    keys = [w.key for w in title if is_shouted or len(w.typed) == 1 or not w.typed.isupper()]
    if keys and keys[0] in words.QUESTION_WORDS | words.INTERJECTIONS:
        return True
    if keys[-1:] == ["i"] and len(keys) > 1:  # `Part I`
        keys.pop()
    return any(key in _OF_SENTENCES or words.is_contraction(key) for key in keys)


def _is_order(line: Wording, title: list[Word]) -> bool:
    """Whether it starts with a verb, other than one for what people do in a meeting."""
    if not title or not title[0].key:
        return False
    first, *rest = (word.key for word in title)
    if first in words.WORK or words.is_gathering(first):
        return False
    doing, is_capital = _doing(first), title[0].typed.istitle()
    is_past = _is_past(first)
    if not rest:
        is_verb = first in words.IRREGULAR_PAST or bool(_stems(first) & _OF_MEETING)
        return bool(doing or _is_told(line) or (is_past and (is_verb or not is_capital)))
    following = rest[0]
    if following in words.INDEFINITE and words.is_gathering(rest[-1]):
        return is_past or doing in (_CANCEL, _MOVE) or first in words.PREPOSITIONS
    if following in words.DEFINITE | words.INDEFINITE or _is_owner(following):
        is_slogan = is_capital and following == "the"  # `Tame the backlog`
        return bool(is_past or doing) or not (is_slogan or first.endswith("ing"))
    if is_past:  # but `Distributed tracing`
        return following in _LINKS or words.is_gathering(following) or not is_capital
    if _is_told(line) and not words.is_gathering(rest[-1]):
        return True
    if doing and following not in ("and", "of"):
        is_noun = is_capital and first in _ALSO_NOUNS and following not in MEETINGS
        has_meeting = any(not key or words.is_gathering(key) for key in rest)
        return (has_meeting and not is_noun) or following in _LINKS
    return False


def _doing(key: str) -> str | None:
    """The command for a verb in any of its forms, such as `cancelling` and `moved`."""
    return next((_DOINGS[stem] for stem in sorted(_stems(key)) if stem in _DOINGS), None)


def _stems(key: str) -> set[str]:
    stem = re.sub(r"(ing|ed)$", "", key)
    return {key} if stem == key else {key, stem, f"{stem}e", stem[:-1]}


def _is_past(key: str) -> bool:
    return key in words.IRREGULAR_PAST or bool(re.fullmatch(r"\w{2,}[^e]ed|agreed", key))


def _is_told(line: Wording) -> bool:
    """After `please` or `can you`, the next word is a verb."""
    first = line.title[0].start
    is_opening = any(item.end == first and item.value is OPENING for item in line.items)
    return is_opening and line.key_at(first - 1) in _POLITE


def _is_owner(key: str) -> bool:
    """`tomorrow's` and `week's` pick out a meeting as `the` does."""
    return bool(re.fullmatch(r"(\w*day|tomorrow|tonight|week|month|morning|afternoon)'s", key))


def _is_known_meeting(line: Wording, keys: list[str]) -> bool:
    """`my 1:1`, `late for lunch`, `any meetings`, `standup cancelled`."""
    if not keys:
        return False
    for one, other in pairwise(keys):
        if words.is_gathering(one) and (_is_past(other) or other == "off"):
            return True
    first, last, is_capital = keys[0], keys[-1], line.title[0].typed[0].isupper()
    if last in _OF_CALENDARS and not line.request.repeat:
        return len(keys) == 1 or not is_capital or first == "check" or keys[-2] == "my"
    has_object = not words.DEFINITE.isdisjoint(keys[1:2])  # `update the invite`
    if first in words.WORK or (words.is_gathering(first) and not has_object):
        return False
    if not any(map(words.is_gathering, keys[1:])):
        return False
    before_it = keys[: max(n for n, key in enumerate(keys) if words.is_gathering(key))]
    if before_it in (["next"], ["last"]):
        return True
    if first.endswith("ing") and keys[1] == "the":  # `Rethinking the retro`
        return False
    is_picked = any(key in _PICKING or _is_owner(key) for key in before_it)
    is_remark = not is_capital or first.endswith("ing") or first in _LINKS | {"late"}
    is_linked = keys[1] != "of" and not _LINKS.isdisjoint(before_it[-2:])
    return is_picked or (is_remark and is_linked)


def _afterthought(line: Wording) -> list[Item]:
    """Words after the people, when the title stood before them and no dash or colon joins them."""
    if not (line.pieces and line.pieces[0][0].start < line.people[0].start):
        return []
    for piece in line.pieces:
        is_joined = line.key_at(piece[0].start - 1) in ("-", ":", "(", "[", "|")
        if piece[0].start > line.people[0].start and piece[0].kind is Kind.WORD and not is_joined:
            return piece
    return []


def _for_afterthought(line: Wording, piece: list[Item]) -> tuple[Reading, ...]:
    start, end = piece[0].start, piece[-1].end
    typed = line.reworded({}, start, end)
    return (
        Reading("It is the topic", line.reworded(replacing(start, end, f'about "{typed}"'))),
        Reading("It is the place", line.reworded(replacing(start, end, f'where "{typed}"'))),
        Reading("Leave it out", line.reworded(replacing(start, end))),
    )


def _asks_to_meet(line: Wording, keys: list[str]) -> bool:
    """`with` says so. Without it, a person and some words may be any remark."""
    names_meeting = any(not key or words.is_gathering(key) for key in keys[:1] + keys[-1:])
    openings = [item for item in line.items if item.value is OPENING]
    if line.has_with:
        is_asked = line.key_at(len(line.cursor.tokens) - 1) == "?" and not openings
        return not (is_asked and keys) or names_meeting or keys[0] in words.WORK
    if not keys:
        return not any(map(_is_remark, line.items)) or line.has(Kind.DURATION, Kind.OPENER)
    if not line.has(*_CLAUSES):
        is_arranged = any(item.keys[-1] not in _POLITE for item in openings)
        is_one_name = len(keys) == 1 and names_meeting
        return is_one_name or (is_arranged and names_meeting) or _has_quorum(line)
    if line.key_at(line.people[0].start - 1) == "to":  # `talk to @ana`, but `notes to @ana`
        return keys[0] in words.WORK or words.is_gathering(keys[0])
    if names_meeting or keys[0] in words.WORK or line.has(Kind.DURATION, Kind.PLACE):
        return True
    is_named = line.title[0].typed[0].isupper() and keys[-1] not in words.PREPOSITIONS
    has_several = sum(len(group.mentions) for group in line.request.groups) > 1
    # One word before a person is most often a verb, as in `ping @ana`.
    is_noun = _NOUN_ENDING.search(keys[-1]) and not keys[0].endswith("ing")
    return bool(is_noun or (is_named and has_several and len(keys) > 1))


def _has_quorum(line: Wording) -> bool:
    return any(group.count is not None or group.percent for group in line.request.groups)


def _is_remark(item: Item) -> bool:
    """`@ana thanks for today` and `@ana I'm out Friday` leave no words over."""
    if item.kind is Kind.COURTESY:
        return item.value is not OPENING and item.keys[0] not in _POLITE
    first = item.keys[0]
    return item.kind is Kind.WHEN and (first in _OF_SENTENCES or words.is_contraction(first))


def _other_commands(line: Wording) -> tuple[Reading, ...]:
    """What the words may have asked for. None of these commands changes anything."""
    keys = [word.key for word in line.title]
    command = next(filter(None, map(_doing, keys)), None)
    if command is None and any(key in words.NEGATIONS or key.endswith("n't") for key in keys):
        command = _CANCEL
    readings = []
    if command in (_CANCEL, _MOVE):
        changes: dict[int, str] = {}
        for word in line.title:
            if word.key in _NO_NAME or _doing(word.key) or words.is_contraction(word.key):
                changes |= replacing(word.start, word.end)
        described = line.reworded(changes, line.title[0].start)
        label = "Find it to cancel" if command == _CANCEL else "Find it to move"
        readings.append(Reading(label, f"{command} {described}"))
    elif _FREE & set(keys):
        readings.append(Reading("Show free times", f"when {_people_and_times(line)}"))
    return (*readings, Reading("Show my meetings", _LIST))


def _people_and_times(line: Wording) -> str:
    changes: dict[int, str] = {}
    for item in line.items:
        if item.kind not in (Kind.PEOPLE, Kind.WHEN, Kind.DURATION, Kind.ZONE):
            changes |= replacing(item.start, item.end)
    return line.reworded(changes)
