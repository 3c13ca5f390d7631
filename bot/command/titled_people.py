"""Doubts about who is invited: someone stands in the title, or each is to be met alone."""

import re
from html import escape
from itertools import groupby

from bot.command.request import Audience, Doubt, Mention, Reading
from bot.command.scanning import Item, Kind
from bot.command.tokens import Token, word_set
from bot.command.word_classes import PREPOSITIONS, is_gatherings
from bot.command.wording import Wording, replacing

_ONE_TO_ONE = re.compile(r"(1|one)(:|-|-?on-?|-?to-?|-?2-?)(1|one)('?s)?")
_APART = word_set("each separate separately individual individually")
_JOINING = word_set("and & + , cc")
_MOST_APART = 10  # meetings that one button makes
_TOGETHER = "This would be one meeting for all of them together."
_ADVICE = "To meet them one by one, send a line for each person."


def left_out(line: Wording) -> Doubt | None:
    """`Budget review for @ceo` needs her and `Surprise for @ben` must not have him, so it asks."""
    invited = {each.id for group in line.request.groups for each in group.mentions}
    places = [at for at in _in_text(line) if _person(line, at).id not in invited]
    if not places:
        return None
    tokens = line.cursor.tokens
    names = list(dict.fromkeys(line.cursor.between(at, at + 1) for at in places))
    who = ", ".join(names[:5])
    why = f"{who} {'is' if len(names) == 1 else 'are'} named, but would not be invited."
    changes: dict[int, str] = {}
    for at in places:
        is_owner = line.key_at(at + 1) == "'" and line.key_at(at + 2) == "s"
        is_led = line.key_at(at - 1) in PREPOSITIONS | _JOINING
        changes |= replacing(at - is_led, at + 3 if is_owner else at + 1)
    first = line.people[0].start
    if not line.has_with and line.key_at(first - 1) in PREPOSITIONS:  # `Intro @ben to @ana`
        changes[first - 1] = ""
    added = " ".join(line.markup(tokens[at]) for at in places)
    changes[first] = f"with {added} and {line.markup(tokens[first])}"
    label = f"Invite {who} too" if len(names) == 1 else "Invite them too"
    return Doubt(why, (Reading(label, line.reworded(changes)),))


def one_by_one(line: Wording) -> Doubt | None:
    """`1:1s with @ana @ben` and `with each of` ask for several meetings."""
    groups = line.request.groups
    people = [each for group in groups for each in group.mentions if each.kind is not Audience.HOST]
    are_single = all(each.kind in (Audience.USER, Audience.ADDRESS) for each in people)
    needed = sum(len(group.mentions) if group.count is None else group.count for group in groups)
    if are_single and min(needed, len(people) - line.request.without_host) < 2:
        return None
    if _has_a_time_for_each(line):
        return Doubt(f"{_TOGETHER} {_ADVICE}")
    signs = [at for item in line.items for at in _says_apart(item)]
    keys = [word.key for word in line.title]
    title = re.sub(r"(1|one) (on|to) (1|one)", "1:1", " ".join(keys)).split()
    if not (signs or any(map(_ONE_TO_ONE.fullmatch, title[-1:]))):
        return None
    # At one named time the host could attend only one of them.
    if not are_single or len(people) > _MOST_APART or len(line.request.times) == 1:
        return Doubt(f"{_TOGETHER} {_ADVICE}")
    changes = dict.fromkeys(signs, "")
    for word in line.title:
        if is_gatherings(word.key) or word.key in ("ones", "1s"):
            single = escape(word.typed[:-1].rstrip("'’"), quote=False)
            changes |= replacing(word.start, word.end, single)
    for item in line.people:
        changes |= replacing(item.start, item.end)
    named = [token for item in line.people for token in _named(line, item)]
    first, *more = (
        line.reworded(changes | {line.people[0].start: f"with {line.markup(token)}"})
        for token in {token.mention: token for token in named}.values()
    )
    return Doubt(_TOGETHER, (Reading("One meeting with each", first, tuple(more)),))


def _has_a_time_for_each(line: Wording) -> bool:
    """`Lunch with @ana on Monday and @ben on Tuesday`."""
    kinds = (item.kind for item in line.items if item.kind in (Kind.PEOPLE, Kind.WHEN))
    turns = [kind for kind, _ in groupby(kinds)]
    return min(turns.count(Kind.PEOPLE), turns.count(Kind.WHEN)) > 1


def _in_text(line: Wording) -> list[int]:
    """Where people stand in the title, or in other text after a word that would invite them."""
    in_title = {at for word in line.title if word.key for at in range(word.start, word.end)}
    found = []
    for at in (at for run in line.free_text for at in range(run[0].start, run[-1].end)):
        token, before = line.cursor.tokens[at], line.key_at(at - 1)
        if not (token.mention or token.is_address or re.match(r"@[^\W\d]", token.key)):
            continue
        is_titled = at in in_title or not line.title
        if _person(line, at).kind is Audience.CHANNEL:  # `#launch retro` names a subject
            is_titled &= before == "for"
        if is_titled or before in _JOINING or before == "with":
            found.append(at)
    return found


def _person(line: Wording, at: int) -> Mention:
    token = line.cursor.tokens[at]
    return token.mention or Mention(Audience.ADDRESS, token.key)


def _named(line: Wording, item: Item) -> list[Token]:
    return [token for token in line.cursor.tokens[item.start : item.end] if token.mention]


def _says_apart(item: Item) -> list[int]:
    """The places of words that ask for separate meetings. `each Monday` does not."""
    if item.kind not in (Kind.PEOPLE, Kind.DURATION, Kind.WORD):
        return []
    return [at for at, key in enumerate(item.keys, item.start) if key in _APART]
