"""Signs that a sentence, an order or a question stands where a title belongs."""

import re
from itertools import pairwise

from bot.command import other_commands
from bot.command import word_classes as words
from bot.command.asking import asks_to_meet
from bot.command.other_commands import CANCEL, MOVE, command_for
from bot.command.request import Doubt, Reading
from bot.command.rivals import MEETINGS
from bot.command.scanning import Item, Kind
from bot.command.tokens import quote, word_set
from bot.command.wording import Word, Wording, replacing

# These are names for a meeting, though they are built like sentences.
_IDIOMS = re.compile(
    r"ask (me|us) anything|get(ting)? to know \w+|thank you(?= (?!for|so|very)\w)|skip level"
    r"|go no[ -]go|no code|on call|^(have|do)(?= (a|an|lunch|dinner|coffee|breakfast)\b)"
)
_HEADLINE = re.compile(r"(how|why) (to|we)(?= \w)|what's (new|next)(?= (for|in) )")
# These verbs start titles too: `Change management workshop`.
_ALSO_NOUNS = word_set("change shift push drop list view open show help edit share")
# A title may be about `the offsite`. `the call` is more likely one that is in the calendar.
_EVERYDAY = word_set("meeting call sync 1:1 standup stand-up lunch invite series catch-up")
_PICKING = words.DEFINITE | words.QUANTIFIERS - {"all"}
_LONGEST_ACRONYM = 3


def doubt_about(line: Wording) -> Doubt | None:
    if doubt := not_a_title(line):
        return doubt
    keys = [word.key for word in line.title]
    if _recalls_a_time(keys) or (_says_when(keys) and not line.has(Kind.WHEN)):
        typed = quote(line.request.title)
        return Doubt(f"{typed} may say when to meet, but I cannot read it.")
    if afterthought := _afterthought(line):
        return _doubt_about_afterthought(line, afterthought)
    if asks_to_meet(line):
        return None
    return Doubt("I cannot tell whether this asks for a meeting.", other_commands.readings(line))


def not_a_title(line: Wording) -> Doubt | None:
    """The doubt about a title that reads like something else, with the commands it may mean."""
    title = _without_idioms(line.title)
    keys = [word.key for word in title]
    typed = quote(
        " ".join(line.cursor.between(each[0].start, each[-1].end) for each in line.pieces)
    )
    if _is_sentence(title):
        why = f"{typed} reads like a sentence or a question, and not like a title."
    elif keys and _is_order(line, keys):
        why = f"{typed} reads like an order or a remark, and not like a title."
    elif keys and not line.is_arranged and _is_about_known_meetings(line, keys):
        why = f"{typed} may be about meetings that you already have."
    else:
        return None
    return Doubt(why, other_commands.readings(line))


def _without_idioms(title: list[Word]) -> list[Word]:
    """An idiom counts as words in quotes do."""
    text = " ".join(word.key for word in title)
    names_meeting = any(words.is_gathering(word.key) for word in title)
    if not (found := _IDIOMS.search(text) or (not names_meeting and _HEADLINE.match(text))):
        return title
    first, last = text.count(" ", 0, found.start()), text.count(" ", 0, found.end())
    return [word._replace(key="") if first <= n <= last else word for n, word in enumerate(title)]


def _is_sentence(title: list[Word]) -> bool:
    keys = [word.key for word in title if not _is_acronym(word)]
    if keys and keys[0] in words.QUESTION_WORDS | words.INTERJECTIONS:
        return True
    if keys[-1:] == ["i"] and len(keys) > 1:  # `Part I`
        keys.pop()
    return any(key in words.OF_SENTENCES or words.is_contraction(key) for key in keys)


def _is_acronym(word: Word) -> bool:
    """`IT` and `US` are names, and `NOT` is only loud."""
    is_short = 1 < len(word.typed) <= _LONGEST_ACRONYM
    return is_short and word.typed.isupper() and word.key not in words.NEGATIONS


def _is_order(line: Wording, keys: list[str]) -> bool:
    """Whether it starts with a verb, other than one for what people do in a meeting."""
    first, *rest = keys
    if not first or first in words.WORK or words.is_gathering(first):
        return False
    command, is_past = command_for(first), words.is_past(first)
    is_capital = line.title[0].typed.istitle()
    if not rest:
        is_verb = first in words.IRREGULAR_PAST or bool(words.stems(first) & words.OF_MEETINGS)
        is_report = is_past and (is_verb or not is_capital)
        return bool(command) or is_report or first in words.LINKS or line.is_told
    following = rest[0]
    if following in words.INDEFINITE and words.is_gathering(rest[-1]):  # `put a call in`
        return is_past or command in (CANCEL, MOVE) or first in words.LINKS
    if following in words.DEFINITE | words.INDEFINITE or words.is_days_own(following):
        is_slogan = is_capital and following == "the"  # `Tame the backlog`
        if is_slogan and not is_past:
            return command is not None and (command != CANCEL or words.is_gathering(rest[-1]))
        return is_past or command is not None or not first.endswith("ing")
    if first.endswith(("ize", "ify")) and following in _EVERYDAY:  # only verbs end so
        return not is_capital
    if is_past:  # but `Distributed tracing`
        return following in words.LINKS or words.is_gathering(following) or not is_capital
    if line.is_told and not words.is_gathering(rest[-1]):
        return True
    if command is None or (following in ("and", "of") and first in _ALSO_NOUNS | {"end"}):
        return False
    is_noun = is_capital and first in _ALSO_NOUNS and following not in MEETINGS
    has_meeting = any(not key or words.is_gathering(key) for key in rest)
    return (has_meeting and not is_noun) or following in words.LINKS or rest == ["all"]


def _is_about_known_meetings(line: Wording, keys: list[str]) -> bool:
    """`standup cancelled`, `a good call`, `upcoming 1:1s`, `my calendar`."""
    for one, other in pairwise(keys):
        if one in words.INTERJECTIONS and words.is_gathering(other):
            return True
        if words.is_gathering(one) and (words.is_past(other) or other == "off"):
            return True
    last, is_capital = keys[-1], line.title[0].typed[0].isupper()
    if len(keys) > 1 and _ends_in_a_report(keys, is_capital=is_capital):
        return True
    is_plural = last.endswith("s") and last[:-1] in _EVERYDAY and not line.request.repeat
    if (is_plural or last in words.FREE or last == "calendar") and not line.has(Kind.DURATION):
        return len(keys) == 1 or not is_capital or keys[-2] in ("check", "my", "upcoming")
    return _picks_out_a_meeting(keys, is_capital=is_capital)


def _ends_in_a_report(keys: list[str], *, is_capital: bool) -> bool:
    """`double booked` does. `lessons learned` and `Roadmap revisited` are titles."""
    before, last = keys[-2:]
    if before.endswith("ing") and last in ("late", "early", "behind", "over"):  # `Running late`
        return True
    if not words.is_past(last) or before.endswith(("s", "ing")):
        return False
    is_of_meetings = command_for(last) is not None or bool(words.stems(last) & words.OF_MEETINGS)
    return is_of_meetings or not is_capital


def _picks_out_a_meeting(keys: list[str], *, is_capital: bool) -> bool:
    """`my 1:1` and `late for lunch` do. `Prep for the call` is a title all the same."""
    first = keys[0]
    at = max((n for n, key in enumerate(keys) if words.is_gathering(key)), default=0)
    if at == 0 or first in words.WORK:
        return False
    if words.is_gathering(first):
        # `update the invite` and `check 1:1`, but not `check in call`.
        return keys[1] in words.DEFINITE or (first == "check" and keys[1] in _EVERYDAY)
    if keys[:at] in (["next"], ["last"], ["same"], ["wrong"]):
        return True
    # `status of 1:1` and `Notes from sync` name something that belongs to a meeting.
    if keys[1:-1] in (["of"], ["from"], ["for"]) and keys[-1] in _EVERYDAY and first != "time":
        return True
    if first.endswith("ing") and keys[1] == "the":  # `Rethinking the retro`
        return False
    is_remark = not is_capital or first.endswith("ing") or first in words.LINKS | {"late"}
    if any(key in _PICKING or words.is_days_own(key) for key in keys[:at]):
        return is_remark or keys[at] in _EVERYDAY or keys[1] not in words.PREPOSITIONS
    is_new = keys[at - 1] in words.INDEFINITE and first not in words.LINKS  # `hop on a call`
    is_linked = keys[1] != "of" and not words.LINKS.isdisjoint(keys[:at][-2:])
    return is_remark and is_linked and (first.endswith("ing") or not is_new)


def _recalls_a_time(keys: list[str]) -> bool:
    """`same time`, `the usual slot` and `free time` speak of a time, and name no meeting."""
    is_picked = keys[-2:-1] in (["same"], ["usual"], ["another"]) or keys[:-1] == ["free"]
    return is_picked and keys[-1] in ("time", "slot")


def _says_when(keys: list[str]) -> bool:
    """`Retro next sprint` says when in words that are no day."""
    return (
        any(
            words.is_gathering(noun) and following in ("next", "same", "soon", "twice")
            for noun, following in pairwise(keys)
        )
        and keys[-1] != "steps"
    )


def _afterthought(line: Wording) -> list[Item]:
    """Words after the people, when the title stood before them and nothing joins the two."""
    people = line.people[0].start
    if not (line.pieces and line.pieces[0][0].start < people):
        return []
    for piece in line.pieces:
        start = piece[0].start
        is_set_off = line.key_at(start - 1) in ("-", ":", "(", "[", "|")
        link, following = line.key_at(start), line.key_at(start + 1)
        is_purpose = link == "to" or (link in ("for", "on") and following in words.DEFINITE)
        if start > people and piece[0].kind is Kind.WORD and not (is_set_off or is_purpose):
            return piece
    return []


def _doubt_about_afterthought(line: Wording, piece: list[Item]) -> Doubt:
    start, end = piece[0].start, piece[-1].end
    typed = line.reworded({}, start, end)
    meant = {
        "It is the topic": f'about "{typed}"',
        "It is the place": f'where "{typed}"',
        "Leave it out": "",
    }
    return Doubt(
        f"I cannot tell what {quote(line.cursor.between(start, end))} means here, "
        "so it is only in the title.",
        tuple(
            Reading(label, line.reworded(replacing(start, end, meant[label]))) for label in meant
        ),
    )
