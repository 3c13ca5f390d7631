"""Who is invited: `@pm @cto, 2 of @dev1 @dev2 @dev3, optional #design, 10 of anyone`."""

import re
from dataclasses import replace
from itertools import pairwise

from bot.command.amounts import number
from bot.command.phrases import Table
from bot.command.request import Audience, GroupRequest, Mention
from bot.command.tokens import Cursor, attempt, quote
from core import limits
from core.errors import UserError

_BETWEEN = (",", ";", "&", "+", "and", "plus", "as well as", "also")
_OR = ("and / or", "or", "/")
_HOST = ("me", "myself", "@me")
_ANYONE = ("anyone", "anybody")
_WORDS = {
    "all": GroupRequest(percent=100),
    "both": GroupRequest(percent=100),
    "half": GroupRequest(percent=50),
    "any": GroupRequest(count=1),
}


_OPTIONAL, _ANY_ONE, _ALL = GroupRequest(count=0), GroupRequest(count=1), GroupRequest(percent=100)
_OPENING = Table[GroupRequest](
    "opening",
    {
        "(optional|optionally|cc|fyi|maybe|possibly) [with|invite] [:]": _OPTIONAL,
        "either [of]|(someone|somebody|anyone|anybody) (from|in|of|on)": _ANY_ONE,
        "(everyone|everybody) (from|in|of|on)|both|each [one] of|(required|needed) [:]": _ALL,
        "[at least|any] <number> [people|person] from|[at least|any] <number> people (of|in)": (
            lambda _, count: GroupRequest(count=count) if 0 < count <= limits.INVITEES else None
        ),
    },
)
# After people, and how many of them at least.
_AFTERWARDS = Table[int](
    "afterwards",
    {
        "[-] [is|as] (optional|opt)|optionally|if (available|free|around|they can)": 1,
        "(are|both|all) optional": 2,
    },
)


@attempt
def groups(cursor: Cursor) -> list[GroupRequest] | None:
    """People, with what is said before or after them: `@a and @b or @c, @d optional`."""
    if cursor.sees(quorum) or cursor.sees(_opening) or cursor.peek() in _ANYONE:
        return [opened] if (opened := group(cursor)) else None
    listed: list[Mention] = []
    roles: list[tuple[int, GroupRequest]] = []  # each with the first person who has it
    between, end = "", cursor.at
    choices = together = 0  # where the present run of alternatives starts, and that of `and`s
    while mention := _mention(cursor):
        choices = choices if between in ("", ",", "or") else len(listed)
        together = together if between in ("", "and") else len(listed)
        listed.append(mention)
        roles.append((len(listed) - 1, GroupRequest()))
        if between == "or":
            _recast(roles, choices, GroupRequest(count=1))
        if spared := _optional_afterwards(cursor, len(listed) - together if together else None):
            _recast(roles, max(0, len(listed) - spared), _OPTIONAL)
        end, between = cursor.at, ""
        while word := cursor.take(*_OR, *_BETWEEN):
            between = "or" if word in _OR else word if word in ",;" else "and"
    cursor.at = end
    found: dict[int, tuple[GroupRequest, list[Mention]]] = {}
    for (first, role), (following, _) in pairwise([*roles, (len(listed), _OPTIONAL)]):
        key = id(role) if role.count == 1 else -(role.count is None)  # each `or` is its own group
        found.setdefault(key, (role, []))[1].extend(listed[first:following])
    return [replace(role, mentions=tuple(people)) for role, people in found.values()] or None


def _recast(roles: list[tuple[int, GroupRequest]], first: int, role: GroupRequest) -> None:
    """Gives a role to everyone from one person on."""
    while roles and roles[-1][0] >= first:
        roles.pop()
    roles.append((first, role))


@attempt
def _optional_afterwards(cursor: Cursor, together: int | None) -> int | None:
    """How many people a later `optional` is said of. In `@a optional @b` it means those after it.

    `together` is how many stand apart from the earlier people, as two do in `@a, @b and @c`.
    """
    bracket = cursor.take("(")
    size = _AFTERWARDS.read(cursor)
    if size is None or (bracket and not cursor.take(")")):
        return None
    if bracket:
        return size
    if (
        cursor.peek() == ":"
        or cursor.token().mention
        or cursor.peek() in _HOST
        or _is_unresolved(cursor)
    ):
        return size if cursor.peek(-2) in ("is", "as", "are", "if") else None
    return together or size


@attempt
def _opening(cursor: Cursor) -> GroupRequest | None:
    found = _OPENING.read(cursor)
    return found if cursor.token().mention or _is_unresolved(cursor) else None


@attempt
def group(cursor: Cursor) -> GroupRequest | None:
    """People with the quorum that opens their group, if one does."""
    start = cursor.at
    opening = _opening(cursor) or quorum(cursor)
    if cursor.take(*_ANYONE):
        if opening is None or not opening.count:
            raise UserError(
                f"{quote(cursor.since(start))} does not say how many people are needed. "
                "Write it like: 10 of anyone.",
                "groups",
            )
        return replace(opening, anyone=True)
    if people := _mentions(cursor, _OR if opening and opening.count in (0, 1) else ()):
        return replace(opening or GroupRequest(), mentions=people)
    if opening is None:
        return None
    if _is_unresolved(cursor):
        return opening  # the name is the fault, and is reported next
    typed = cursor.since(start)
    raise UserError(
        f"{quote(typed)} must be followed by people, as in: {typed} @ana @ben.", "groups"
    )


def _mentions(cursor: Cursor, also: tuple[str, ...]) -> tuple[Mention, ...]:
    found: list[Mention] = []
    end = cursor.at
    while mention := _mention(cursor):
        found.append(mention)
        end = cursor.at
        cursor.skip(*also, *_BETWEEN)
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
    # It is asked at every word, so each word of a run such as `and and and` keeps the answer.
    passed: list[int] = []
    found: bool | UserError | None = None
    while found is None:
        if known := cursor.matches.get((names_people, cursor.at)):
            cursor.at, found = known
        else:
            passed.append(cursor.at)
            found = _step_towards_people(cursor)
    cursor.matches.update({(names_people, at): (cursor.at, found) for at in passed})
    if isinstance(found, UserError):
        raise found.with_traceback(None)
    return found


def _step_towards_people(cursor: Cursor) -> bool | UserError | None:
    """None after stepping over words that may precede a name, and else whether one is next."""
    try:
        if not (cursor.take(*_HOST, *_BETWEEN) or _opening(cursor) or quorum(cursor)):
            return cursor.token().mention is not None or _is_unresolved(cursor)
    except UserError as fault:
        return fault
    return True if cursor.peek(-1) == "of" and cursor.peek() in _ANYONE else None


def _mention(cursor: Cursor) -> Mention | None:
    if cursor.take(*_HOST):
        return Mention(Audience.HOST)
    return cursor.next().mention if cursor.token().mention else None


def _is_unresolved(cursor: Cursor) -> bool:
    """`#4` is a number, as in Room #4."""
    known = cursor.token().mention or cursor.peek() in _HOST
    return not known and re.match(r"@\w|#[^\W\d]", cursor.peek()) is not None
