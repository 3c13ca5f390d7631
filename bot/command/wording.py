"""A line that has been read, as the words that were taken for its title and the rest."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from html import escape
from typing import NamedTuple

from bot.command.courtesy import OPENING
from bot.command.request import Audience, Request
from bot.command.scanning import Item, Kind
from bot.command.tokens import Cursor, Token
from bot.command.word_classes import POLITE

_SIGNS = {Audience.USER: "@", Audience.CHANNEL: "#", Audience.USER_GROUP: "!subteam^"}
_ARRANGING = ("a", "an", "time", "slot", "for", "schedule", "book", "arrange", "up")
_JOINING = ("-", "/", "&", "'")


class Word(NamedTuple):
    """`no-code` and `go/no-go` are one word each, and so is all that stands in quotes."""

    typed: str
    key: str  # empty if it is in quotes
    start: int  # among the line's tokens
    end: int


@dataclass
class Wording:
    cursor: Cursor
    items: list[Item]
    pieces: list[list[Item]]  # of the title, which clauses may stand between
    request: Request

    @cached_property
    def title(self) -> list[Word]:
        return [word for piece in self.pieces for word in self.words_of(piece)]

    @cached_property
    def people(self) -> list[Item]:
        return [item for item in self.items if item.kind is Kind.PEOPLE]

    @cached_property
    def has_with(self) -> bool:
        """Whether a word such as `with` says that the people are to be met."""
        return any(item.keys[0] in ("with", "invite", "inviting") for item in self.people)

    @cached_property
    def is_told(self) -> bool:
        """Whether `please` or `can you` opens the title, whose first word is then a verb."""
        ends = {item.end: item.keys[-1] for item in self.items if item.value is OPENING}
        return bool(self.title) and ends.get(self.title[0].start) in POLITE | {"you", "u"}

    @cached_property
    def is_arranged(self) -> bool:
        """Whether it opens with words that ask for a meeting, such as `set up a`."""
        return any(item.value is OPENING and item.keys[-1] in _ARRANGING for item in self.items)

    @cached_property
    def free_text(self) -> list[list[Item]]:
        """Each run of words outside quotes, whether it is in the title, a place or a topic."""
        runs: list[list[Item]] = [[]]
        for item in self.items:
            if item.kind is Kind.OPENER and item.value == "agenda":
                break  # an agenda may say anything
            is_ordinal = item.keys == ["."] and self.key_at(item.start - 1).isdigit()  # `5. Mai`
            if item.kind is Kind.WORD or (runs[-1] and (item.keys[0] in _JOINING or is_ordinal)):
                runs[-1].append(item)
            elif runs[-1]:
                runs.append([])
        return [run for run in runs if run]

    def has(self, *kinds: Kind) -> bool:
        return any(item.kind in kinds for item in self.items)

    def key_at(self, at: int) -> str:
        return self.cursor.tokens[at].key if 0 <= at < len(self.cursor.tokens) else ""

    def words_of(self, items: list[Item]) -> list[Word]:
        spans: list[list[int]] = []
        quoted = {item.start for item in items if item.kind is Kind.QUOTED}
        for item in items:
            if item.start in quoted:
                spans.append([item.start, item.end])
                continue
            for at in range(item.start, item.end):
                if spans and spans[-1][1] == at and self._goes_on(at):
                    spans[-1][1] += 1
                elif any(map(str.isalnum, self.key_at(at))):
                    spans.append([at, at + 1])
        return [
            Word(
                self.cursor.between(start, end),
                "" if start in quoted else "".join(map(self.key_at, range(start, end))),
                start,
                end,
            )
            for start, end in spans
        ]

    def reworded(self, changes: Mapping[int, str], start: int = 0, end: int | None = None) -> str:
        """The line or a part of it, in Slack's markup, with other text in place of some tokens."""
        tokens, text = self.cursor.tokens, ""
        for at in range(start, len(tokens) if end is None else end):
            is_apart = at > start and tokens[at - 1].end < tokens[at].start
            part = changes.get(at, self.markup(tokens[at]))
            text += f" {part}" if is_apart and not text.endswith(" ") else part
        return text.strip()

    def markup(self, token: Token) -> str:
        typed, mention = escape(self.cursor.text[token.start : token.end], False), token.mention
        if mention and mention.kind in _SIGNS:
            label = f"|{escape(mention.label, False)}" if mention.label else ""
            return f"<{_SIGNS[mention.kind]}{mention.id}{label}>"
        return f"<{escape(token.url, False)}>" if token.url else typed

    def _goes_on(self, at: int) -> bool:
        before, token = self.cursor.tokens[at - 1 : at + 1]
        return before.end == token.start and (token.key in _JOINING or before.key in _JOINING)


def replacing(start: int, end: int, text: str = "") -> dict[int, str]:
    """The changes that put some text in place of a stretch of tokens."""
    return dict.fromkeys(range(start, end), "") | {start: text}
