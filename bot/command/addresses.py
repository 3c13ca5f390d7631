"""An e-mail address as a person: `jo@example.org (Tokyo)`, or `Jo Doe <jo@example.org>`."""

import re
from collections.abc import Collection
from copy import copy
from html import escape

from bot.command.phrases import Unclear
from bot.command.request import Audience, Mention
from bot.command.tokens import Cursor, Token, quote, word_set
from bot.command.zone_names import zone
from bot.post.addresses import on_the_wire
from bot.post.failures import Undeliverable
from core.errors import UserError

_PARTICLES = word_set("van von der den de del della di da dos du la le bin al el ter . -")
_NO_NAMES = word_set("""with invite inviting including and or plus also of from optional optionally
    cc fyi maybe possibly required needed either both me today tomorrow tonight monday tuesday
    wednesday thursday friday saturday sunday mon tue wed thu fri asap zoom""")
_LONGEST_NAME = 8  # in tokens, as is the next
_LONGEST_BRACKET = 10
_OPTIONAL = re.compile(r"(?i)(?:^|[,;]\s*)(?:optional(?:ly)?|opt|if \w+(?: can)?)\s*(?:[,;]|$)")


def as_people(
    cursor: Cursor, since: int = 0, but: Collection[int] = ()
) -> tuple[Cursor, dict[int, UserError]]:
    """A cursor in which each address from that word on is one token with a mention.

    Also what is wrong with any of them. That and `but` go by where an address's token starts.
    """
    words, faults = cursor.tokens, {}
    tokens, done = words[:since], since
    for at in range(since, len(words)):
        if at < done or not words[at].is_address or _is_part_of_more(words, at):
            continue
        start, end = at, at + 1
        if at > done and words[at - 1].key == "<" and _key(words, end) == ">":
            start, end = _start_of_name(cursor, at - 1, done), end + 1
        if words[start].start in but:
            continue
        end, typed_zone, is_optional = _brackets(cursor, end)
        address = cursor.text[words[at].start : words[at].end].replace("’", "'")
        try:
            mention = Mention(Audience.ADDRESS, _checked(address), zone=_zone(typed_zone, address))
        except UserError as fault:  # it is kept as typed, to be mended in the form
            mention = Mention(Audience.ADDRESS, address, zone=typed_zone)
            faults[words[start].start] = fault
        last = words[end - 1].end
        tokens += [*words[done:start], Token("<link>", words[start].start, last, mention)]
        tokens += [Token(key, last, last) for key in ("(", "optional", ")") if is_optional]
        done = end
    view = copy(cursor)
    view.tokens, view.matches = tokens + words[done:], {}
    return view, faults


def is_guest(token: Token) -> bool:
    return token.mention is not None and token.mention.kind is Audience.ADDRESS


def in_words(mention: Mention) -> str:
    """As it would be typed."""
    return f"{mention.id} ({mention.zone})" if mention.zone else mention.id


def _key(words: list[Token], at: int) -> str:
    return words[at].key if at < len(words) else ""


def _is_part_of_more(words: list[Token], at: int) -> bool:
    """`jo@example.org's inbox` is no person, and the end of an odd address is someone else's."""
    word = words[at]
    if at and words[at - 1].end == word.start:
        before = words[at - 1]
        if before.is_address or before.key in tuple("=%!#$*?^`{}~\\@"):
            return True
    return _key(words, at + 1) == "'" and _key(words, at + 2) == "s"


def _start_of_name(cursor: Cursor, bracket: int, floor: int) -> int:
    """Of the name that a mail program puts before an address."""
    words, start = cursor.tokens, bracket
    reach = range(bracket - 1, max(floor, bracket - _LONGEST_NAME) - 1, -1)
    if reach and words[bracket - 1].key == '"':
        return next((at for at in reach[1:] if words[at].key == '"'), bracket)
    for at in reach:
        word = words[at]
        if word.mention or word.url or word.key in _NO_NAMES:
            break
        is_capital = not cursor.text[word.start].islower() and word.key[0].isalpha()
        if is_capital or (word.key[0].isalpha() and word.key in _parts(words[bracket + 1])):
            start = at
        elif word.key not in _PARTICLES:
            break
    return start


def _parts(address: Token) -> list[str]:
    return [address.key, *re.split(r"[._+-]", address.key.partition("@")[0])]


def _brackets(cursor: Cursor, at: int) -> tuple[int, str, bool]:
    """Where those after an address end, the zone in them, and whether they say optional."""
    words, typed_zone, is_optional = cursor.tokens, "", False
    while _key(words, at) == "(" and not _key(words, at + 1)[:1].isdigit():  # `(30m)` is a length
        keys = [word.key for word in words[at : at + _LONGEST_BRACKET]]
        if ")" not in keys or keys[1] in ("both", "all", "are", "is", "as"):
            break
        end = at + keys.index(")")
        if any(word.mention or word.is_address for word in words[at:end]):
            break
        rest, optionals = _OPTIONAL.subn("", cursor.between(at + 1, end))
        if rest and typed_zone:
            break
        at, typed_zone, is_optional = (
            end + 1,
            typed_zone or rest.strip(),
            is_optional or optionals > 0,
        )
    return at, typed_zone, is_optional


def _checked(address: str) -> str:
    """In the one form by which a guest is known."""
    try:
        local, _, domain = on_the_wire(address).partition("@")
    except Undeliverable:
        local = domain = ""
    if not re.search(r"\.[a-z][a-z0-9-]+$", domain, re.IGNORECASE):
        fault = "is not an e-mail address. Write it like jo@example.org."
    elif not local.isascii():
        fault = "has letters before its @ that not all mail servers take. Use another address."
    else:
        return f"{local}@{domain}".lower()
    raise UserError(f"{quote(address)} {fault}", "groups")


def _zone(typed: str, address: str) -> str:
    if not typed:
        return ""
    cursor = Cursor(escape(typed, quote=False))
    try:
        found = zone(cursor, expected=True)
    except Unclear as fault:
        raise Unclear(str(fault), "groups", *fault.rewordings) from None
    except UserError:
        found = None
    if found and cursor.done:
        return found
    raise UserError(
        f"{quote(typed)} after {address} is not a time zone that I know. "
        "Write it like (Tokyo), (Europe/Berlin) or (UTC+2), or leave it out.",
        "groups",
    )
