"""An HTML mail as plain text, with > before the lines that it quotes.

html.parser takes quadratic time over some broken markup, and anyone can send us mail.
"""

import re
from dataclasses import dataclass
from html import unescape
from itertools import islice

_PIECE = re.compile(
    r"<!--.*?(?:-->|\Z)|<(style|script|title)\b.*?(?:</\1\s*+>|\Z)|<[!?][^<>]*+>"
    r"|<(?P<end>/?)(?P<tag>[a-z][\w:-]*+)(?P<attributes>[^<>]*+)>|(?P<text><|[^<]++)",
    re.IGNORECASE | re.DOTALL,
)
_BLOCKS = {"div", "p", "blockquote", "li", "ol", "ul", "tr", "table", "pre", "h1", "h2", "h3", "h4"}
_STRUCK = {"s", "strike", "del"}
# Gmail's gmail_quote is not among them: it also holds what is typed between quoted lines.
_QUOTE = re.compile(r"yahoo_quoted|protonmail_quote", re.IGNORECASE)
_START = re.compile(r"""\b(?:start|value)=["']?(\d{1,3})""", re.IGNORECASE)
_MOST_PIECES, _LONGEST_PIECE = 50_000, 200_000


@dataclass
class _Block:
    tag: str
    is_quoted: bool = False
    is_preformatted: bool = False
    next_number: int = 1


def html_to_text(html: str) -> str:
    page = _Page()
    for piece in islice(_PIECE.finditer(html), _MOST_PIECES):
        if piece["text"]:
            # A number of thousands of digits makes unescape raise.
            page.write(unescape(re.sub(r"&#\d{9,}", "", piece["text"][:_LONGEST_PIECE])))
        elif piece["end"]:
            page.close(piece["tag"].lower())
        elif piece["tag"]:
            page.open(piece["tag"].lower(), piece["attributes"])
    page.end_line()
    return "\n".join(page.lines)


class _Page:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self.words: list[str] = []
        self.number = ""
        self.blocks = [_Block("")]

    def write(self, text: str) -> None:
        first, *rest = text.split("\n") if self.blocks[-1].is_preformatted else [text]
        self.words.append(first)
        for line in rest:
            self.end_line(even_if_empty=True)
            self.words.append(line)

    def open(self, tag: str, attributes: str) -> None:
        if tag in ("br", "hr"):
            self.end_line(even_if_empty=True)
        elif tag in ("td", "th"):
            self.write(" ")
        elif tag in _STRUCK or "line-through" in attributes:
            self.write("~")  # so that what was struck out is not taken for an answer
        if tag not in _BLOCKS:
            return
        self.end_line()
        if tag == "li" and self.blocks[-1].tag == "li":  # its end tag may be left out
            self.blocks.pop()
        outer = self.blocks[-1]
        is_quote = bool(_QUOTE.search(attributes)) or (
            # Gmail indents with a blockquote that has no border.
            tag == "blockquote" and not re.search(r"border: ?none", attributes)
        )
        block = _Block(tag, outer.is_quoted or is_quote, outer.is_preformatted or tag == "pre")
        if start := _START.search(attributes):
            (outer if tag == "li" else block).next_number = int(start[1])
        if tag == "li" and outer.tag == "ol":  # typing "1. yes" starts a list in most editors
            self.number = f"{outer.next_number}. "
            outer.next_number += 1
        self.blocks.append(block)

    def close(self, tag: str) -> None:
        if tag not in _BLOCKS:
            return
        self.end_line()
        self.number = "" if tag == "li" else self.number
        for depth, block in enumerate(reversed(self.blocks[-20:]), 1):
            if block.tag == tag:
                del self.blocks[-depth:]
                break

    def end_line(self, even_if_empty: bool = False) -> None:
        text = "".join(self.words)
        self.words.clear()
        if line := " ".join(text.split()):
            line, self.number = self.number + line, ""
        if line or even_if_empty or "\xa0" in text:  # Outlook's empty line is a &nbsp;
            self.lines.append("> " + line if self.blocks[-1].is_quoted else line)
