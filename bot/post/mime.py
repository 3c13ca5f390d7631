"""A mail's parts, headers and text, however carelessly they were encoded."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from email.errors import HeaderParseError
from email.header import decode_header
from email.message import Message
from email.parser import BytesParser
from typing import Any

from bot.post.html_text import html_to_text

MOST_BYTES = 5 * 2**20
_MOST_LINES, _MOST_PARTS, _DEEPEST = 100_000, 200, 12
_MOST_HEADERS, _LONGEST_HEADER, _LONGEST_TYPE = 1_000, 32_000, 4_000
_LONGEST_TEXT = 200_000

# Mail programs name the old standard and write its larger successor.
_MEANT = {
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "euc_kr": "cp949",
    "shift_jis": "cp932",
    "iso8859-1": "cp1252",
    "iso2022_jp": "iso2022_jp_ext",
}
_NOT_CHARSETS = {"idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined"}
_UNSEEN = re.compile("[\x00-\x08\x0b-\x1f\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")


class Absurd(Exception):
    """No mail program writes such a mail."""


class _Part(Message):
    """Stops the parser as soon as a limit is passed, rather than after all the work."""

    depth = 0
    family: list[Message] | None = None

    def attach(self, payload: Any) -> None:
        self.family = self.family or [self]
        self.family.append(payload)
        payload.family, payload.depth = self.family, self.depth + 1
        if payload.depth > _DEEPEST or len(self.family) > _MOST_PARTS:
            raise Absurd
        super().attach(payload)

    def set_raw(self, name: str, value: str) -> None:
        longest = _LONGEST_TYPE if name.lower().startswith("content-") else _LONGEST_HEADER
        if len(value) > longest or len(self) > _MOST_HEADERS:
            raise Absurd
        super().set_raw(name, value.strip())  # "base64 " would be left undecoded


def parse(raw: bytes) -> Message:
    """By the old policy, since the new one is slow on odd headers and raises on some."""
    if len(raw) > MOST_BYTES:
        raise Absurd
    if raw.count(b"\n") + raw.count(b"\r") - raw.count(b"\r\n") > _MOST_LINES:
        raise Absurd
    return BytesParser(_Part).parsebytes(raw)


def children(part: Message) -> list[Message]:
    payload = part.get_payload() if part.is_multipart() else []
    return [child for child in payload if isinstance(child, Message)]


def own_parts(part: Message) -> Iterator[Message]:
    """An enclosed mail counts as one part: what is in it was not said by the sender."""
    yield part
    if part.get_content_maintype() == "multipart":
        for child in children(part):
            yield from own_parts(child)


def header(part: Message, name: str) -> str:
    """Every value of a header, on one line. Encoded words are left as they are."""
    values = " ".join(value for key, value in part.raw_items() if key.lower() == name.lower())
    return " ".join(decode(values[:_LONGEST_HEADER].encode(errors="surrogateescape")).split())


def subject_of(mail: Message) -> str:
    def word(found: re.Match[str]) -> str:
        with suppress(HeaderParseError, ValueError):
            content, charset = decode_header(found[1])[0]
            return decode(content, charset or "") if isinstance(content, bytes) else content
        return found[0]

    encoded = r"(=\?[\w*:.-]+\?[bqBQ]\?[^?]*\?=)(?: (?==\?))?"
    return " ".join(re.sub(encoded, word, header(mail, "Subject")[:4_000]).split())


def content_of(part: Message) -> bytes:
    content = part.get_payload(decode=True)
    return content if isinstance(content, bytes) else b""


def text_of(part: Message) -> str:
    return decode(content_of(part), part.get_content_charset(""))


def decode(content: bytes, charset: str = "") -> str:
    text = _decode(content, charset).encode(errors="replace").decode()  # UTF-7 can hold half a pair
    return _UNSEEN.sub("", re.sub("\r\n?|[\u2028\u2029]", "\n", text))


def _decode(content: bytes, charset: str) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    try:
        charset = codecs.lookup(re.sub(r"^x-|-i$", "", charset.lower())).name
    except (LookupError, ValueError):
        charset = "ascii"
    is_wide = charset.startswith(("utf-16", "utf-32"))
    if charset in _NOT_CHARSETS or (is_wide and b"\0" not in content):
        charset, is_wide = "ascii", False
    guesses = [_MEANT.get(charset, charset), "utf-8"]
    if b"\x1b$B" in content:
        guesses.insert(0, "iso2022_jp_ext")
    elif not (content.isascii() or is_wide):
        guesses.reverse()  # other text is hardly ever valid UTF-8 by chance
    for guess in guesses:
        with suppress(LookupError, ValueError):
            return content.decode(guess)
    # A few bad bytes, or else most likely Windows' Western code page under a wrong name.
    with suppress(LookupError, ValueError):
        text = content.decode("utf-8" if charset == "ascii" else charset, "replace")
        if not text.replace("\ufffd", "").isascii():
            return text
    return content.decode("cp1252", "replace")


def body_of(part: Message) -> str | None:
    """What a reader would see, as plain text with > before quoted lines. None if it has no text."""
    kind = part.get_content_type()
    if part.get_content_disposition() == "attachment":
        return None
    if kind == "text/html":
        return html_to_text(text_of(part))[:_LONGEST_TEXT]
    if kind == "text/plain":
        text = text_of(part)[:_LONGEST_TEXT]
        if str(part.get_param("format", "")).lower() == "flowed":
            return _unflow(text, str(part.get_param("delsp", "")).lower() == "yes")
        return text
    if part.get_content_maintype() != "multipart":
        return None
    texts = [body for body in map(body_of, children(part)) if body is not None]
    if texts and kind == "multipart/alternative":
        return next((text for text in texts if text.strip()), "")
    return "\n".join(texts)[:_LONGEST_TEXT] if texts else None


def _unflow(text: str, deletes_space: bool) -> str:
    """RFC 3676: a line that ends in a space goes on in the next, if that is quoted as deeply."""
    pieces: list[str] = []
    open_depth = None
    for line in text.split("\n"):
        words = line.lstrip(">")
        depth, words = len(line) - len(words), words.removeprefix(" ")
        if depth != open_depth or words == "-- ":
            pieces.append("\n" + "> " * depth)
        flows = words.endswith(" ") and words != "-- "
        pieces.append(words[:-1] if flows and deletes_space else words)
        open_depth = depth if flows else None
    return "".join(pieces)[1:]
