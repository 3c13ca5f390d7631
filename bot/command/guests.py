"""Which addresses in a line are people. One in a title, a place or an agenda mails nobody."""

from contextlib import suppress

from bot.command import titles
from bot.command.addresses import as_people, is_guest
from bot.command.people import names_people
from bot.command.scanning import Item, Kind, Scanner
from bot.command.tokens import Cursor, word_set
from bot.command.viewpoint import Viewpoint
from core.errors import UserError

_INVITING = word_set("with invite inviting")
_OPENING_TEXT = word_set("about re regarding concerning discuss agenda where topic subject")
_GOING_ON = word_set(", ; & and plus also optional optionally maybe possibly")


def lead_end(cursor: Cursor) -> int:
    """Where the people start. An address starts them only where it can be nothing else."""
    end = titles.lead_end(cursor)
    if not any(token.is_address for token in cursor.tokens):
        return end
    view, _ = as_people(cursor)
    starts = _starts_of_people(view)
    in_slack = [at for at in starts if not is_guest(view.tokens[starts[at]])]
    for at in (at for at in starts if at not in in_slack):
        if _starts_them(view, at, in_slack):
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


def _starts_them(view: Cursor, at: int, in_slack: list[int]) -> bool:
    keys = [token.key for token in view.tokens]
    if keys[at] not in _INVITING:
        # `jo@example.org tomorrow` and `Sync, 2 of` addresses, when nobody else is named.
        is_listed = not is_guest(view.tokens[at]) and keys[at] not in ("and", "&", "+", "plus")
        is_listed = is_listed and keys[at] not in (",", ";") and not _OPENING_TEXT & set(keys[:at])
        return not in_slack and "with" not in keys[at:] and (at == 0 or is_listed)
    if earlier := [each for each in in_slack if each < at]:
        # `Farewell for @ben with` an address is a title, and `@ana about the trouble with` a topic.
        is_begun = keys[at] != "with" or any(keys[each] == "with" for each in earlier)
        if is_begun or _OPENING_TEXT & set(keys[earlier[0] : at]):
            return False
    # `Trouble with jo@example.org with @ana` is about Jo.
    later = next((each for each in in_slack if each > at), None)
    return later is None or keys[later] != "with" or keys[later - 1] in _GOING_ON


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
