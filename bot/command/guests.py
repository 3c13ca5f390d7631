"""Which addresses in a line are people. One in a title, a place or an agenda mails nobody."""

from bisect import bisect_left
from contextlib import suppress
from copy import copy

from bot.command import titles
from bot.command.addresses import as_people, is_guest
from bot.command.people import names_people
from bot.command.scanning import Item, Kind, Scanner
from bot.command.tokens import Cursor, word_set
from bot.command.viewpoint import ANY_VIEW, Viewpoint
from core.errors import UserError

_INVITING = word_set("with invite inviting")
_OPENING_TEXT = word_set("about re regarding concerning discuss agenda where topic subject")
_GOING_ON = word_set(", ; & and plus also optional optionally maybe possibly")
_NEAR = 16  # tokens


class _Landmarks:
    """Where certain words stand, in order, so that no address makes the line be searched again."""

    def __init__(self, keys: list[str], in_slack: list[int]) -> None:
        self.keys, self.in_slack = keys, in_slack
        self.withs = [at for at, key in enumerate(keys) if key == "with"]
        self.withs_in_slack = [at for at in in_slack if keys[at] == "with"]
        self.openers = [at for at, key in enumerate(keys) if key in _OPENING_TEXT]


def lead_end(cursor: Cursor) -> int:
    """Where the people start. An address starts them only where it can be nothing else."""
    end = titles.lead_end(cursor)
    if not any(token.is_address for token in cursor.tokens):
        return end
    view, _ = as_people(cursor)
    starts = _starts_of_people(view)
    in_slack = [at for at, first in starts.items() if not is_guest(view.tokens[first])]
    marks = _Landmarks([token.key for token in view.tokens], in_slack)
    for at, first in starts.items():
        if is_guest(view.tokens[first]) and _starts_them(view, at, marks):
            place = view.tokens[at].start
            return next(n for n, token in enumerate(cursor.tokens) if token.start >= place)
    return end


def scanned(cursor: Cursor, view: Viewpoint, lead: int) -> tuple[Scanner, list[UserError]]:
    """With the addresses that are people read as such, and what is wrong with those."""
    as_text: set[int] = set()
    while True:
        named, faults = as_people(cursor, lead, as_text)
        scanner = Scanner(named, view, lead)
        titles.keep_words(scanner.scan(), named)
        if not (more := _in_text(scanner.items, named)):
            return scanner, list(faults.values())
        as_text |= more


def _starts_of_people(view: Cursor) -> dict[int, int]:
    """Each place outside quotes from which people follow, and where the first of them stands."""
    found = {}
    view.at = 0
    while not view.done:
        at = view.at
        if view.peek() == '"' and view.quoted() is not None:
            continue
        if view.take(*_INVITING):
            view.take(":", "(", "[", "-")
        with suppress(UserError):
            if names_people(view):
                found[at] = min(view.at, len(view.tokens) - 1)
        view.at = at + 1
    return found


def _starts_them(view: Cursor, at: int, marks: _Landmarks) -> bool:
    keys, in_slack = marks.keys, marks.in_slack
    if keys[at] not in _INVITING:
        # `jo@example.org tomorrow` and `Sync, 2 of` addresses, when nobody else is named.
        is_listed = not is_guest(view.tokens[at]) and keys[at] not in ("and", "&", "+", "plus")
        is_listed = is_listed and keys[at] not in (",", ";") and not _any_in(marks.openers, 0, at)
        return not (in_slack or _any_in(marks.withs, at, len(keys))) and (at == 0 or is_listed)
    if _any_in(in_slack, 0, at):
        # `Farewell for @ben with` an address is a title, and `@ana about the trouble with` a topic.
        is_begun = keys[at] != "with" or _any_in(marks.withs_in_slack, 0, at)
        if is_begun or _any_in(marks.openers, in_slack[0], at):
            return False
    if not _any_in(in_slack, at, len(keys)):
        return True
    # `Trouble with jo@example.org with @ana` may be about Jo, unless a clause follows the address.
    later = in_slack[bisect_left(in_slack, at)]
    return keys[later] != "with" or keys[later - 1] in _GOING_ON or _precedes_clause(view, at)


def _any_in(places: list[int], start: int, end: int) -> bool:
    return bisect_left(places, start) < bisect_left(places, end)


def _precedes_clause(view: Cursor, at: int) -> bool:
    """Whether the people who start here are followed by a time, a length or a place."""
    near = copy(view)
    near.tokens, near.at, near.matches = view.tokens[at : at + _NEAR], 0, {}
    kinds = [item.kind for item in Scanner(near, ANY_VIEW, 0).scan() if item.kind is not Kind.MARK]
    return any(kind in (Kind.WHEN, Kind.DURATION, Kind.PLACE, Kind.PRIVATE) for kind in kinds[1:2])


def _in_text(items: list[Item], cursor: Cursor) -> set[int]:
    """The addresses that were taken for people, and stand among words."""
    found: set[int] = set()
    in_field = has_people = False
    first_word = ""  # of those since the last clause
    for item in items:
        guests = {each.start for each in cursor.tokens[item.start : item.end] if is_guest(each)}
        if item.kind is Kind.PEOPLE and guests and has_people:
            is_place = first_word in ("at", "in", "@") and item.keys[0] not in _INVITING
            is_bare = is_guest(cursor.tokens[item.start])
            if in_field or is_place or (first_word and is_bare):
                found |= guests
                continue
        if item.kind is not Kind.PEOPLE:
            found |= guests
        if item.kind is Kind.WORD or item.keys == ["@"]:
            first_word = first_word or item.keys[0]
        elif item.kind is not Kind.MARK:
            in_field, first_word = item.kind is Kind.OPENER, ""
            has_people |= item.kind is Kind.PEOPLE
    return found
