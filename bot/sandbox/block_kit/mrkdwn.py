"""Slack's text format: written from what a person types, and read into styled spans."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from zoneinfo import ZoneInfo

from bot.command.emoji import with_emoji
from bot.sandbox.block_kit import emoji
from bot.sandbox.block_kit.dates import format_date
from bot.sandbox.model import Channel, Json, User, UserGroup
from bot.sandbox.workspace import Workspace

BROADCASTS = ("here", "channel", "everyone")

_LINKABLE = re.compile(
    r"(?P<url>https?://(?:(?!&[lg]t;)[^\s<>])+(?<![.,;:!?)\"'*_~`]))"
    r"|(?<![\w.+-])(?P<email>[\w.+-]+@[\w-]+(?:\.[\w-]+)+)"
    r"|(?<![^\W_])(?P<name>[@#][\w.-]*[^\W_])"
)
_TOKEN = re.compile(r"<([^<>\n]+)>")
_STYLES = {"*": "bold", "_": "italic", "~": "strike", "`": "code", "```": "pre"}
_STYLED = re.compile(
    r"(?s:(```)(.+?)```)|(`)([^`\n]+)`|(?<![^\W_])([*_~])(?!\s)(.+?)(?<!\s)\5(?![^\W_])"
)
_QUOTE = re.compile(r"^(?:>|&gt;) ?(.*)", re.MULTILINE)


@dataclass(frozen=True)
class Span:
    text: str
    styles: tuple[str, ...] = ()
    url: str | None = None
    # A user id, a user group id, a channel id or one of BROADCASTS.
    mentions: str | None = None


def as_sent(workspace: Workspace, typist: User, typed: str) -> str:
    """What Slack's client sends for typed text. Ready-made tokens pass as if picked from a menu."""
    parts = re.split(r"(<(?:[@#][A-Z0-9]{9,}|!subteam\^\w+)(?:\|[^<>]*)?>)", typed)
    parts[::2] = (_linked(workspace, _escaped(emoji.named(part)), typist) for part in parts[::2])
    return "".join(parts)


def as_posted(workspace: Workspace, typist: User, typed: str) -> str:
    """In a message, unlike a command, mentions have no label."""
    text = as_sent(workspace, typist, typed)
    text = re.sub(r"<(@\w+|!subteam\^\w+)\|[^<>]*>", r"<\1>", text)
    return re.sub(r"<(#\w+)\|[^<>]*>", r"<\1|>", text)


def spans(workspace: Workspace, text: Json, reader: User | None) -> list[Span]:
    """A text object as `reader` sees it."""
    source = text["text"]
    if text["type"] == "plain_text":
        return [Span(with_emoji(source) if text.get("emoji", True) else source)]
    if not text.get("verbatim"):
        parts = re.split(r"(<[^<>\n]+>)", source)
        parts[::2] = (_linked(workspace, part, workspace.bot) for part in parts[::2])
        source = "".join(parts)
    # Markers inside a token, like the underscore in {date_long}, are not formatting.
    masked = _TOKEN.sub(lambda token: "\0" * len(token[0]), source)
    return [
        replace(span, styles=styles)
        for start, end, styles in _runs(masked)
        for span in _resolved(workspace, source[start:end], reader)
    ]


def _escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _decoded(text: str) -> str:
    return text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")


def _linked(workspace: Workspace, text: str, author: User) -> str:
    def link(found: re.Match[str]) -> str:
        if found["url"]:
            return f"<{found[0]}>"
        if found["email"]:
            return f"<mailto:{found[0]}|{found[0]}>"
        sigil, name = found[0][0], found[0][1:].lower()
        if sigil == "@" and name in BROADCASTS:
            return f"<!{name}>"
        candidates: list[User | UserGroup | Channel]
        if sigil == "#":
            candidates = [
                each for each in workspace.channels.values() if each.is_visible_to(author)
            ]
        else:
            candidates = [*workspace.users.values(), *workspace.groups.values()]
        return next((each.mention for each in candidates if each.name.lower() == name), found[0])

    return _LINKABLE.sub(link, text)


_Run = tuple[int, int, tuple[str, ...]]


def _runs(text: str) -> Iterator[_Run]:
    position = 0
    for quote in _QUOTE.finditer(text):
        yield from _styled_runs(text, position, quote.start(), ())
        yield from _styled_runs(text, *quote.span(1), ("quote",))
        position = quote.end()
    yield from _styled_runs(text, position, len(text), ())


def _styled_runs(text: str, start: int, end: int, styles: tuple[str, ...]) -> Iterator[_Run]:
    while found := _STYLED.search(text, start, end):
        yield start, found.start(), styles
        marker = found[1] or found[3] or found[5]
        inner = found.start() + len(marker), found.end() - len(marker), (*styles, _STYLES[marker])
        if "`" in marker:
            yield inner
        else:
            yield from _styled_runs(text, *inner)
        start = found.end()
    yield start, end, styles


def _resolved(workspace: Workspace, text: str, reader: User | None) -> Iterator[Span]:
    for index, part in enumerate(_TOKEN.split(text)):
        if index % 2:
            yield _token(workspace, part, reader)
        elif part:
            yield Span(_decoded(part))


def _token(workspace: Workspace, token: str, reader: User | None) -> Span:
    target, _, label = _decoded(token).partition("|")
    sigil, name = target[:1], target[1:]
    if sigil == "@" and (user := workspace.users.get(name)):
        return Span(f"@{user.name}", mentions=name)
    if sigil == "#" and (channel := workspace.channels.get(name)):
        hidden = channel.kind == "im" or (reader and not channel.is_visible_to(reader))
        return Span("#private-channel" if hidden else f"#{channel.name}", mentions=name)
    if sigil == "!" and name in BROADCASTS:
        return Span(f"@{name}", mentions=name)
    if group := workspace.groups.get(target.removeprefix("!subteam^")):
        return Span(f"@{group.name}", mentions=group.id)
    if label and (date := re.fullmatch(r"!date\^(\d{1,10})\^([^^]+)(?:\^(.+))?", target)):
        if reader and reader.zone:
            zone = ZoneInfo(reader.zone)
            moment = datetime.fromtimestamp(int(date[1]), zone)
            label = format_date(date[2], moment, workspace.clock().astimezone(zone))
        return Span(label, url=date[3])
    if re.match(r"https?://|mailto:", target):
        return Span(label or target, url=target)
    return Span(f"<{_decoded(token)}>")
