"""Emoji, which Slack sends by name: `:tada:`, `:flag-de:`, `:wave::skin-tone-4:`."""

import re
from collections.abc import Iterator

# A bare number is part of a time or a ratio, unless it is one of the four that name an emoji.
_NAME = re.compile(
    r":(?P<name>[+-]1|100|1234|(?=[\d_+-]*[a-z])[a-z\d_+-]{1,80}):"
    r"(?::skin-tone-(?P<tones>[2-6](?:-[2-6])?):)?"
)
_URL_START = re.compile(r"://|\w\.\w+/")


def with_emoji(text: str) -> str:
    """A workspace's own emoji have no character, so their names stay."""
    parts, position = [], 0
    for found in _names(text):
        if found.start() >= position and not _is_lookalike(found):
            # The library takes megabytes, which a workspace that types no emoji is spared.
            from bot.command.emoji_names import character

            if emoji := character(found["name"], found["tones"] or ""):
                parts += [text[position : found.start()], emoji]
                position = found.end()
    return "".join(parts) + text[position:]


def has_lookalike(text: str) -> bool:
    """Whether something in the text must not be drawn, though it is written as an emoji is."""
    return any(map(_is_lookalike, _names(text)))


def _names(text: str) -> Iterator[re.Match[str]]:
    """They may overlap, since the colon that ends `:note:` in `:note:tada:` may start a name."""
    position = 0
    while found := _NAME.search(text, position):
        yield found
        position = found.end() - 1


def _is_lookalike(found: re.Match[str]) -> bool:
    """As in `a:b:c`, `1:100:5`, `std::thread::spawn` and SharePoint's `example.org/:x:/r`."""
    text, name = found.string, found["name"]
    before, after = text[max(0, found.start() - 500) : found.start()], text[found.end() :][:2]
    word = "" if before[-1:].isspace() else "".join(before.split()[-1:])
    if _URL_START.search(word) and after.strip():
        return True
    if re.fullmatch(r":\w", after) and re.fullmatch(r"\W*\w+(::\w+)*:", word) and word[0] != ":":
        return not _NAME.match(text, found.end())
    is_enclosed = all(side.isascii() and side.isalnum() for side in (word[-1:], after[:1]))
    return is_enclosed and (len(name) <= 2 or name.isdigit())
