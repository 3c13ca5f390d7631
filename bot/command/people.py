"""Who is invited: `@pm @cto, 2 of @dev1 @dev2 @dev3, optional #design, 10 of anyone`."""

import re
from dataclasses import replace

from bot.command.amounts import number
from bot.command.request import Audience, GroupRequest, Mention
from bot.command.tokens import Cursor, attempt, quote
from core import limits
from core.errors import UserError

_BETWEEN = (",", ";", "&", "+", "and")
_HOST = ("me", "myself", "@me")
_ANYONE = ("anyone", "anybody")
_WORDS = {
    "all": GroupRequest(percent=100),
    "both": GroupRequest(percent=100),
    "half": GroupRequest(percent=50),
    "any": GroupRequest(count=1),
}


@attempt
def group(cursor: Cursor) -> GroupRequest | None:
    """People with the quorum that opens their group, if one does."""
    start = cursor.at
    opening = quorum(cursor)
    if cursor.take(*_ANYONE):
        if opening is None or not opening.count:
            raise UserError(
                f"{quote(cursor.since(start))} does not say how many people are needed. "
                "Write it like: 10 of anyone.",
                "groups",
            )
        return replace(opening, anyone=True)
    if people := _mentions(cursor):
        return replace(opening or GroupRequest(), mentions=people)
    if opening is None:
        return None
    if _is_unresolved(cursor):
        return opening  # the name is the fault, and is reported next
    typed = cursor.since(start)
    raise UserError(
        f"{quote(typed)} must be followed by people, as in: {typed} @ana @ben.", "groups"
    )


def _mentions(cursor: Cursor) -> tuple[Mention, ...]:
    found: list[Mention] = []
    end = cursor.at
    while mention := _mention(cursor):
        found.append(mention)
        end = cursor.at
        cursor.skip(*_BETWEEN)
    cursor.at = end
    return tuple(found)


def refuse_unresolved(cursor: Cursor) -> None:
    if _is_unresolved(cursor):
        raise UserError(
            f"Slack did not recognise {quote(cursor.word())}. Type it again and pick the name "
            "from the list that Slack shows, so that it is highlighted.",
            "groups",
        )


@attempt
def quorum(cursor: Cursor, alone: bool = False) -> GroupRequest | None:
    """`half of`, `at least two of`, `60% of`, `optional`. Standing `alone`, it needs no `of`."""
    start = cursor.at
    if cursor.take("optional", "optionally"):
        cursor.take(":")
        return GroupRequest(count=0)
    lead = cursor.take("at least", "any")
    count = number(cursor)
    word = "any" if lead == "any" or count is not None else cursor.next().key
    percent = count is not None and cursor.take("%", "percent")
    typed = cursor.since(start)
    if not (cursor.take("of", "out of") or alone):
        return None
    if count is None:
        return _WORDS.get(word)
    most = 100 if percent else limits.INVITEES
    if not 1 <= count <= most:
        raise UserError(
            f"{quote(typed)} is not a quorum, which is from 1 to "
            f"{most:,}{'%' if percent else ' people'}. Write it like 2 of, 60% of or optional.",
            "groups",
        )
    return GroupRequest(percent=count) if percent else GroupRequest(count=count)


def names_people(cursor: Cursor) -> bool:
    """Whether someone besides the host comes next: `with all of the bugs` is still a title."""
    while cursor.take(*_HOST, *_BETWEEN) or quorum(cursor):
        if cursor.peek(-1) == "of" and cursor.peek() in _ANYONE:
            return True
    return cursor.token().mention is not None or _is_unresolved(cursor)


def _mention(cursor: Cursor) -> Mention | None:
    if cursor.take(*_HOST):
        return Mention(Audience.HOST)
    return cursor.next().mention if cursor.token().mention else None


def _is_unresolved(cursor: Cursor) -> bool:
    """`#4` is a number, as in Room #4."""
    known = cursor.token().mention or cursor.peek() in _HOST
    return not known and re.match(r"@\w|#[^\W\d]", cursor.peek()) is not None
