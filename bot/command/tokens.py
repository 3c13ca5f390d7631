"""Slack's command text as words, and a cursor that the readers of clauses move over them.

A reader returns None when the words ahead are not its kind, and raises `UserError` when they are
its kind but wrong.
"""

import re
from collections.abc import Callable, Iterator
from functools import wraps
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar

from bot.command.emoji import with_emoji
from bot.command.formatting import blanked, find_marks
from bot.command.request import Audience, Mention
from core.errors import UserError

P = ParamSpec("P")
T = TypeVar("T")

# These may stand between clauses, and mean nothing.
FILLER = (",", ";", ".", "!", "?", "&", "and", "please", "sometime")

_MARKUP = re.compile(
    r"""<(?: @(?P<user>[\w-]+)
           | (?:\#|(?=[CG][A-Z0-9]+\|))(?P<channel>\w+)  # Slack documents one without its #
           | !subteam\^(?P<user_group>\w+)
           | !(?P<this_channel>here|channel|everyone)
           | tel:(?P<number>[^<>|]+)
           | (?P<url>[a-zA-Z][\w+.-]*://[^<>|\s]+)
        )(?:\|(?P<label>[^<>]*))?>""",
    re.VERBOSE,
)
# What is seen of a link to an address is all that counts, wherever it leads.
_MAILTO = re.compile(r"<mailto:([^<>|]+)(?:\|([^<>]*))?>")
_ADDRESS = r"""[\w.+-][\w.+'-]{0,63}@
    (?: [a-z][\w-]*(?:\.[\w-]+)+ | (?:[\w-]+\.)+(?![ap]m\b)[a-z]{2,}(?![\w-]) )"""
# To Python, accents and the vowel signs of Arabic, Indic scripts and Thai are no letters.
_LETTER = r"[\w\u0300-\u036f\u064b-\u065f\u0900-\u0963\u0966-\u0dff\u0e31-\u0e4e]"
_WORD = re.compile(
    rf"""  (?P<url>https?://[^\s"<>]*[^\s"'<>,;.])
        | (?P<this_channel>@(?:here|channel|everyone)(?![\w-]|\.\w))
        | (?P<with>w/(?![bceo]\b) | (?<![^\s])w\.?\s*$ | (?<![^\s])w(?=[ ]@))
        | @(?=\d\d?(?:[:.]\d\d)?(?:[ap]m?)?\b)            # at, as in @3pm
        | [@\#]\w+(?:[.-]\w+)*                            # a name that Slack did not resolve
        | (?P<address>{_ADDRESS})
        | (?:mon|tues?|wed(?:s|nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun|today|tomorrow)(?:days?)?(?=/)
        | \d\d?(?::\d\d)?[ap]m(?=/)                       # these two are choices: Tue/Thu
        | \d{{4}}-\d\d-\d\d                               # ISO 8601 with a T or an offset
          (?: T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d(?::?\d\d)?)?
            | [ ]\d\d:\d\d(?::\d\d)?(?:Z|[ ]?\+\d\d(?::?\d\d)?) )(?![\w:])
        | \d{{4}}-\d\d?-\d\d?(?!\w) | \d\d?-\d\d?-\d{{4}}(?!\w)
        | (?:utc|gmt)[ ]?[+-][ ]?\d+(?:[:.]\d+)?(?!\w)
        | [a-z]+(?:/[a-z][\w+-]*)+                        # America/Port-au-Prince
        | (?:\.(?=\d))?\w{_LETTER}*(?:(?![:/]{_ADDRESS})[.:/']\w{_LETTER}*)*
        | [^\s\u200b\u2060\ufeff]""",
    re.VERBOSE | re.IGNORECASE,
)
_CONTROLS = [*range(0x09), *range(0x0E, 0x20), 0x7F]
_SPACES = dict.fromkeys([*_CONTROLS, 0xA0, 0x2007, 0x2009, 0x202F], " ")
# One character for one, so that a word's place is the same in the text as typed.
_TYPOGRAPHY = str.maketrans("“”„«»‘’‚‐‑‒–—−", '"""""\'\'\'------')


class Token(NamedTuple):
    key: str  # what readers match: in lower case, with plain quotes and dashes
    start: int
    end: int
    mention: Mention | None = None
    url: str = ""
    is_address: bool = False  # of e-mail. Whether it is a person depends on where it stands.


def plain(text: str, name: Callable[[Mention], str | None] = lambda _: None) -> str:
    """The command as the person typed it. Emoji keep their names, since it may hold a password."""
    return "".join((mention and name(mention)) or typed for typed, mention, _ in _pieces(text))


def mentions_in(text: str) -> list[Mention]:
    return [mention for _, mention, _ in _pieces(text) if mention]


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


def quote(typed: str) -> str:
    """Someone's words as an error message shows them."""
    words = " ".join(typed.split())
    return f'"{words}"' if len(words) <= 60 else f'"{words[:60]}…"'


class Cursor:
    def __init__(self, text: str) -> None:
        self.tokens: list[Token] = []
        self.at = 0
        self.zones: list[str] = []  # the time zones named so far
        self.matches: dict[object, tuple[int, Any]] = {}  # what the tables of phrases have found
        self.depth = 0  # of tables within tables
        pieces = [(typed if url else with_emoji(typed), m, url) for typed, m, url in _pieces(text)]
        self.text = "".join(typed for typed, _, _ in pieces)
        masked = "".join("x" * len(typed) if m or url else typed for typed, m, url in pieces)
        self._marks = find_marks(masked)
        bare, start = blanked(self.text, self._marks), 0
        for typed, mention, url in pieces:
            end = start + len(typed)
            if mention or url:
                self.tokens.append(Token("<link>", start, end, mention, url))
            else:
                self.tokens += _words(bare[start:end], start)
            start = end

    @property
    def done(self) -> bool:
        return self.at >= len(self.tokens)

    def token(self, ahead: int = 0) -> Token:
        """Past either end there are only blanks, so readers may look without asking."""
        index = self.at + ahead
        if 0 <= index < len(self.tokens):
            return self.tokens[index]
        return Token("", len(self.text), len(self.text))

    def peek(self, ahead: int = 0) -> str:
        return self.token(ahead).key

    def next(self) -> Token:
        self.at += 1
        return self.token(-1)

    def take(self, *phrases: str) -> str | None:
        """Steps over the first of the phrases that comes next, and returns it."""
        if not (first := self.peek()):
            return None
        for phrase in phrases:
            if not phrase.startswith(first):  # nearly always, and splitting it is slow
                continue
            words = phrase.split()
            if all(self.peek(ahead) == word for ahead, word in enumerate(words)):
                self.at += len(words)
                return phrase
        return None

    def skip(self, *phrases: str) -> None:
        while self.take(*phrases):
            pass

    def match(self, pattern: str) -> re.Match[str] | None:
        """Steps over the next word if the whole of it fits a pattern."""
        if found := re.fullmatch(pattern, self.peek(), re.ASCII):
            self.at += 1
        return found

    def sees(self, reader: Callable[["Cursor"], object]) -> bool:
        """Whether what comes next is a reader's kind, right or wrong. Does not move."""
        start, zones = self.at, self.zones.copy()
        try:
            return reader(self) not in (None, False)
        except UserError:
            return True
        finally:
            self.at, self.zones = start, zones

    def since(self, start: int) -> str:
        """What was typed from an earlier position up to here."""
        return self.between(start, self.at)

    def between(self, start: int, end: int) -> str:
        tokens = self.tokens[start:end]
        return self.typed(tokens[0].start, tokens[-1].end) if tokens else ""

    def typed(self, start: int, end: int) -> str:
        """A stretch of the text. It keeps its own formatting, but no half of a wider one."""
        marks = self._marks
        if not marks:
            return self.text[start:end]
        while start < marks.get(start - 1, -1) < end:
            start -= 1
        while start <= marks.get(end, -1) < end:
            end += 1
        return "".join(
            self.text[at] for at in range(start, end) if start <= marks.get(at, at) < end
        )

    def is_attached(self, ahead: int = 0) -> bool:
        """Whether no space parts a word from the one before it."""
        return self.at + ahead > 0 and self.token(ahead - 1).end == self.token(ahead).start

    def rest(self) -> str:
        return self.typed(self.token().start, len(self.text)).strip()

    def word(self) -> str:
        """Steps to the next space or comma, and returns what was typed."""
        start = self.at
        self.next()
        while self.is_attached() and self.peek() not in ("", ",", ";"):
            self.next()
        return self.since(start)

    def quoted(self) -> str | None:
        """Steps over text in quotes, and returns it without them."""
        opening = self.token()
        is_apostrophe = opening.key == "'" and self.is_attached() and self.peek(-1).isalnum()
        if opening.key in ('"', "'") and not is_apostrophe:
            for index in range(self.at + 1, len(self.tokens)):
                closing = self.tokens[index]
                if closing.key == opening.key:
                    self.at = index + 1
                    return self.typed(opening.end, closing.start).strip()
        return None

    def words_until(self, reader: Callable[["Cursor"], object]) -> str:
        """Free text: one word, and any more that come before something that a reader knows."""
        start = self.at
        self.word()
        while True:
            end = self.at
            self.skip(*FILLER)
            if self.done or self.sees(reader):
                self.at = end
                return self.since(start)
            self.word()


def attempt(
    reader: Callable[Concatenate[Cursor, P], T | None],
) -> Callable[Concatenate[Cursor, P], T | None]:
    """Puts the cursor back when a reader finds that the words are not its kind."""

    @wraps(reader)
    def read(cursor: Cursor, /, *args: P.args, **kwargs: P.kwargs) -> T | None:
        start = cursor.at
        value = reader(cursor, *args, **kwargs)
        if value is None:
            cursor.at = start
        return value

    return read


def read_all(text: str, reader: Callable[[Cursor], T | None], field: str, advice: str) -> T:
    """A form's field, which one reader must account for from end to end."""
    cursor = Cursor(text)
    if cursor.done:
        raise UserError(f"This is empty. {advice}", field)
    try:
        value = reader(cursor)
    except UserError as error:
        raise UserError(str(error), field) from error
    if value is None:
        raise UserError(f"I cannot read {quote(cursor.text)}. {advice}", field)
    cursor.skip(",", ";", ".")
    if not cursor.done:
        raise UserError(f"I cannot read {quote(cursor.rest())}. {advice}", field)
    return value


def _pieces(text: str) -> Iterator[tuple[str, Mention | None, str]]:
    """Each stretch as it was typed, with the mention or URL that Slack made of it."""
    position, text = 0, _MAILTO.sub(lambda link: link[2] or link[1], text)
    for markup in _MARKUP.finditer(text):
        yield _decode(text[position : markup.start()]), None, ""
        yield _unmark(markup)
        position = markup.end()
    yield _decode(text[position:]), None, ""


def _unmark(markup: re.Match[str]) -> tuple[str, Mention | None, str]:
    label = _decode(markup["label"] or "")
    if markup["number"]:
        return label or _decode(markup["number"]), None, ""
    if markup["url"]:
        url = _decode(markup["url"])
        # Slack turns a typed example.org into <http://example.org|example.org>.
        return label if url.partition("://")[2] == label else url, None, url
    if markup["this_channel"]:
        return f"@{markup['this_channel']}", Mention(Audience.THIS_CHANNEL), ""
    kind = next(k for k in (Audience.USER, Audience.USER_GROUP, Audience.CHANNEL) if markup[k])
    mention = Mention(kind, markup[kind], label.lstrip("@#"))
    sign = "#" if kind is Audience.CHANNEL else "@"
    return sign + (mention.label or mention.id), mention, ""


def _decode(text: str) -> str:
    return text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&").translate(_SPACES)


def _words(typed: str, offset: int) -> Iterator[Token]:
    for word in _WORD.finditer(typed.translate(_TYPOGRAPHY)):
        start, end = word.span()
        mention = Mention(Audience.THIS_CHANNEL) if word["this_channel"] else None
        url = typed[start:end] if word["url"] else ""
        key = "with" if word["with"] else word[0].casefold()
        yield Token(key, offset + start, offset + end, mention, url, bool(word["address"]))
