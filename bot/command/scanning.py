"""Cuts a command into items: phrases that may be clauses, and the words between them."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import Enum, auto

from bot.command import deadlines, people, when  # noqa: F401  (a row names the deadline)
from bot.command.amounts import SLOT_WORDS
from bot.command.clocks import CLOCK, Clock
from bot.command.courtesy import COURTESY, OPENING
from bot.command.day_parts import DayPart, Stretch
from bot.command.parts import Parts, Word
from bot.command.phrases import Said, Table, synonyms
from bot.command.request import Audience
from bot.command.tokens import Cursor
from bot.command.viewpoint import Viewpoint
from bot.command.zone_names import zone_in_command
from core.errors import UserError


class Kind(Enum):
    WORD = auto()
    QUOTED = auto()
    MARK = auto()  # punctuation, an emoji, `and` or `or`
    COURTESY = auto()
    OPENER = auto()  # of free text; its value is the field
    PEOPLE = auto()
    WHEN = auto()
    ZONE = auto()
    DURATION = auto()
    SLOTS = auto()
    DEADLINE = auto()
    PRIVATE = auto()
    WITHOUT_HOST = auto()
    PLACE = auto()
    ANY_ROOM = auto()


Found = tuple[Kind, object]


class Quoted(str):
    """Text that stood in quotes, and so says nothing about the time or the length."""


@dataclass
class Item:
    kind: Kind
    value: object  # or what is wrong with it
    start: int
    end: int
    keys: list[str]
    in_lead: bool  # it stands before the people, where a title does
    also_text: bool = False  # the `Weekly` of `Weekly sync` is a clause and part of the title

    @property
    def is_text(self) -> bool:
        return self.kind in (Kind.WORD, Kind.QUOTED)

    @property
    def parts(self) -> Parts:
        return self.value if self.kind is Kind.WHEN and isinstance(self.value, tuple) else ()


def _length(said: Said, length: timedelta) -> Found | None:
    """`one day` and `a minute` are seldom lengths, unless `for` says so."""
    if said.has("a", "one") and said.has("day") and not said.has("half"):
        return None
    is_stated = said.has("for", "lasting", "duration", "length", "long")
    is_other = re.search(r"(?i)(\d|\b)(d|days?|w|weeks?|s|secs?|seconds?)$|^a minute", said.typed)
    if not is_stated and (is_other or said.follows("$", "€", "£", "#")):
        return None
    if said.has("for") and (clock := _clock_after_for(said)) and clock.evident:
        return None
    if re.fullmatch(r"(?i)(0[6-9]|9|1[0-2])h|(1[3-9]|2[0-3]) ?(h|hrs?)", said.typed):
        meant = f"at {said.typed}", f"for {said.typed}"
        raise said.fault(
            f"could be a time or a length. Write {' or '.join(meant)}.", "duration", *meant
        )
    return Kind.DURATION, length


def _clock_after_for(said: Said) -> Clock | None:
    """`for 7h30` is read among the times, which ask whether it is one."""
    words = Cursor(said.typed)
    words.take("for")
    return CLOCK.read(words)


def _no_length(said: Said, word: str) -> UserError | None:
    if word[0] not in "0123456789":
        return None
    meant = [f"for {word}m"] * (word.isdigit() and not said.has("-"))
    return said.fault("is not a length. Write it like: for 45m, or for 1h30.", "duration", *meant)


def _two_lengths(said: Said, least: int, most: timedelta) -> UserError | None:
    unit = "h" if re.search(r"(?i)h\w*$", said.typed) else "m"
    meant = f"for {least}{unit}", f"for {most // timedelta(minutes=1)}m"
    return said.fault(f"is more than one length. Write {' or '.join(meant)}.", "duration", *meant)


def _whole_day(said: Said) -> UserError:
    fault = "could be its length or when to look. Write for 8h, or any time."
    return said.fault(fault, "duration", "for 8h", "any time")


def _place(said: Said) -> Found:
    return Kind.PLACE, said.cursor.between(
        said.start + said.has("on", "via", "over", "by", "in"), said.end
    )


synonyms("for", "for|lasting|(duration|length) [:]")
synonyms(
    "call",
    "zoom|[ms|microsoft] teams|[google|g] meet|gmeet|[google] hangouts|webex|skype|whereby|jitsi"
    "|facetime|discord|slack [huddle|call]|[a] huddle|[the] phone|video [call]",
)
CLAUSE = Table[Found](
    "clause",
    {
        "[<-for>] [<-roughly>] <length> [[-] long|max|tops|or so|in total|each|of]": _length,
        "[for] [an] hour [-] long": (Kind.DURATION, timedelta(hours=1)),
        "[for] hour and <fraction>": lambda _, more: (Kind.DURATION, timedelta(hours=1 + more)),
        "for (over|under|at least|less than|[no|not] (more|longer) than) <length>": _length,
        "for <number> [hundred] [and] <length>": lambda said, *_: said.fault(
            "is not one length. Write it like: for 45m, or for 1h30.", "duration"
        ),
        "[for] (half a day|[a] half [-] day)": (Kind.DURATION, timedelta(hours=4)),
        "[<-for>] <number> (-|to|or) <length>": _two_lengths,
        "<-for> [-] <any word>": _no_length,
        "[for] (all [-] day|the (whole|full|entire) day|[a] full [-] day)": _whole_day,
        "for (a|one) day": _whole_day,
        f"[with|offer] <number> ({'|'.join(SLOT_WORDS)})": lambda _, count: (Kind.SLOTS, count),
        "<deadline>": lambda _, due: (Kind.DEADLINE, due),
        "private|privately|in private|keep (it|this) private": (Kind.PRIVATE, True),
        "confidential|confidentially|keep (it|this) confidential": (Kind.PRIVATE, True),
        "(without|w/o|not|except|excluding) (me|myself)": (Kind.WITHOUT_HOST, True),
        "[in] any room|in a [meeting] room": (Kind.ANY_ROOM, ""),
        "(on|via|over|by|in) <-call> [call]": _place,
        "zoom|webex|google meet|ms teams|online|remote|remotely|virtually|in [-] person": (
            lambda said: (Kind.PLACE, said.typed)
        ),
        "(where|location) [:]|(place|venue|link) :": (Kind.OPENER, "place"),
        "agenda [:]": (Kind.OPENER, "agenda"),
        "[in] room [:]": (Kind.OPENER, "room"),
        "about|re [:|.]|regarding|concerning|(topic|subject) :"
        "|to (discuss|talk (about|through|over)|go (over|through)|chat about|cover)": (
            (Kind.OPENER, "topic")
        ),
        # These hold a word that would start a clause.
        "(check|drop|dial|sign|walk) in|(catch|follow|stand|wrap|sync|meet) up|one on one"
        "|1 (on|to|-) 1|1 - 2 - 1|(cyber|blue) monday|patch tuesday|24/7": (Kind.WORD, None),
    },
)
_KINDS_OF_FAULT = {"duration": Kind.DURATION, "deadline": Kind.DEADLINE, "groups": Kind.PEOPLE}
_JOINING = ("and", "or", "plus", "nor", "else", "otherwise")


class Scanner:
    def __init__(self, cursor: Cursor, view: Viewpoint, lead_end: int) -> None:
        """The lead is what stands before the people."""
        self.cursor, self.view, self.lead_end = cursor, view, lead_end
        self.items: list[Item] = []

    def scan(self) -> list[Item]:
        cursor = self.cursor
        self._open()
        if self._names_people_first() and self._add(self._people):
            self._add(lambda: (Kind.MARK, None) if cursor.take(",", ":", "-") else None)
            self._open()
        while not cursor.done:
            if self._add(self._quoted):
                continue
            if self._starts_text():
                self._add(self._first_word)
            elif not (self._may_start_clause() and self._add(*self._readers())):
                self._add(self._word)
        return self.items

    def joiner(self, index: int) -> tuple[Item | None, Word | None]:
        """The phrase about time that an item goes on from, and what joins the two."""
        words: list[str] = []
        for item in self.items[max(0, index - 8) : index][::-1]:
            if item.kind is Kind.WHEN:
                return item, when.joiner_of(words)
            if item.kind not in (Kind.MARK, Kind.ZONE, Kind.COURTESY):
                break
            words += item.keys * (item.kind is Kind.MARK)
        return None, when.joiner_of(words) if "or" in words else None

    def _add(self, *readers: Callable[[], Found | None]) -> bool:
        """The longest of what they find. Of two as long, one that is no fault."""
        cursor, start = self.cursor, self.cursor.at
        best: tuple[tuple[int, bool], Found] | None = None
        for reader in readers:
            cursor.at = start
            try:
                found = reader()
            except UserError as fault:
                kind = Kind.ZONE if reader == self._zone else Kind.WHEN
                found = _KINDS_OF_FAULT.get(fault.field or "", kind), fault
            rank = cursor.at, not (found and isinstance(found[1], UserError))
            if found and cursor.at > start and (best is None or rank > best[0]):
                best = rank, found
        cursor.at = best[0][0] if best else start
        if best:
            keys = [token.key for token in cursor.tokens[start : cursor.at]]
            self.items.append(Item(*best[1], start, cursor.at, keys, start < self.lead_end))
        return best is not None

    def _readers(self) -> Iterator[Callable[[], Found | None]]:
        if self.cursor.at >= self.lead_end:
            yield self._people
        yield from (self._when, self._clause, self._courtesy, self._zone, self._link)

    def _open(self) -> None:
        while self.cursor.peek() != "with" and self._add(self._opening):
            pass

    def _starts_text(self) -> bool:
        """Not after the `room` of `Conference room`, which opens nothing."""
        before, last = [None, None, *self.items][-2:]
        if not (last and last.kind is Kind.OPENER) or last.in_lead:
            return False
        return not (before and before.kind in (Kind.WORD, Kind.PRIVATE) and last.keys == ["room"])

    def _may_start_clause(self) -> bool:
        """Not at most punctuation, in the middle of `check-in`, or at the 2 of `-2 of`."""
        cursor, before = self.cursor, self.items[-2:]
        if len(key := cursor.peek()) == 1 and not key.isalnum() and key not in "@~:(+":
            return False
        if cursor.peek(-1) != "-" or not cursor.is_attached() or cursor.token().mention:
            return True
        return not any(each.kind is Kind.WORD for each in before[-1 - cursor.is_attached(-1) :])

    def _names_people_first(self) -> bool:
        """`#launch retro with @a` and `@ben's farewell with @a` are titles."""
        cursor, mention = self.cursor, self.cursor.token().mention
        is_owner = cursor.peek(1) == "'" and cursor.is_attached(1)
        return mention is not None and mention.kind is Audience.USER and not is_owner

    def _opening(self) -> Found | None:
        return (Kind.COURTESY, OPENING) if OPENING.read(self.cursor) else None

    def _courtesy(self) -> Found | None:
        return (Kind.COURTESY, COURTESY) if COURTESY.read(self.cursor) else None

    def _clause(self) -> Found | None:
        return CLAUSE.read(self.cursor, self.view)

    def _quoted(self) -> Found | None:
        return None if (text := self.cursor.quoted()) is None else (Kind.QUOTED, Quoted(text))

    def _link(self) -> Found | None:
        self.cursor.take("on", "at", "via")
        return (Kind.PLACE, url) if (url := self.cursor.next().url) else None

    def _people(self) -> Found | None:
        if self.cursor.take("with", "invite", "inviting", "including"):
            self.cursor.take(":", "(", "[", *["-"] * (not self.cursor.is_attached(1)))
        people.refuse_unresolved(self.cursor)
        return (Kind.PEOPLE, found) if (found := people.groups(self.cursor)) else None

    def _zone(self) -> Found | None:
        before, _ = self.joiner(len(self.items))
        is_timed = (
            before
            and before.end == self.cursor.at
            and any(isinstance(each, Clock | Stretch | DayPart | datetime) for each in before.parts)
        )
        found = zone_in_command(self.cursor, expected=bool(is_timed))
        return (Kind.ZONE, found) if found else None

    def _when(self) -> Found | None:
        before, joiner = self.joiner(len(self.items))
        found = when.phrase(self.cursor, self.view, before.parts if before else (), joiner)
        return (Kind.WHEN, found) if found else None

    def _first_word(self) -> Found:
        """It belongs to the text whatever it is, as in `room May`."""
        if (url := self.cursor.token().url) and self.items[-1].value == "place":
            self.cursor.next()
            return Kind.QUOTED, url
        self.cursor.word()
        return Kind.WORD, None

    def _word(self) -> Found:
        cursor = self.cursor
        is_minus = cursor.peek() == "-" and not cursor.is_attached() and cursor.is_attached(1)
        is_minus = is_minus and cursor.peek(1)[:1].isdigit()
        key = cursor.next().key
        is_word = is_minus or (any(map(str.isalnum, key)) and key not in _JOINING)
        return Kind.WORD if is_word else Kind.MARK, None
