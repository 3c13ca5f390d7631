"""Where a title stands, and which phrases in it or beside it are only words.

`Friday demo with @ana` is on Friday. `March planning` and `Black Friday prep` never say when.
"""

import re
from dataclasses import dataclass, replace
from datetime import timedelta

from bot.command import rivals
from bot.command.addresses import is_guest
from bot.command.amounts import NUMBER_WORDS
from bot.command.clocks import Clock
from bot.command.courtesy import OPENING
from bot.command.dates import month
from bot.command.day_parts import DayPart, Stretch
from bot.command.days import Floating
from bot.command.people import names_people
from bot.command.periods import Period
from bot.command.phrases import Unclear
from bot.command.scanning import Item, Kind
from bot.command.tokens import Cursor, word_set
from core.errors import UserError
from core.series import Repeat, Unit

# A phrase that starts with one of these was meant as a clause.
_MARKERS = word_set("""at @ on in by before after between from until till within around during every
    each starting not except""")
_POINTERS = word_set("for next this")
_PRESSING = word_set("today tomorrow tmrw tmr tmw tonight asap")
_SHORTHAND = word_set("now eod eob cob eow eom")
# What follows one of these is what the meeting is about.
_INTRODUCING = word_set("about re regarding discuss the our")
_PLANS = word_set("plan plans prep prepare preparation goals agenda roadmap budget forecast ready")
_PAST = word_set("last past previous yesterday")
# Before one of these a phrase is over, so it describes no noun: `on Friday to discuss`.
_LINKING = word_set("about re regarding to for at in on via with so if")
_MEALS = word_set("breakfast lunch dinner")
_NUMBER = re.compile(r"\d+(st|nd|rd|th)?|one|two|first|second|third")
_CALL = re.compile(r"zoom|meet|teams|webex|whereby|jit\.?si|call|huddle", re.IGNORECASE)
_LONGEST_IN_TITLE = timedelta(hours=8)  # `24h support`
_NOTHING = Item(Kind.MARK, None, 0, 0, [""], in_lead=False)


def lead_end(cursor: Cursor) -> int:
    """Where the people start: at the first `with` that they follow, outside any quotes."""
    start, first, last_with = cursor.at, None, None
    while not cursor.done:
        at = cursor.at
        if cursor.peek() == '"' and cursor.quoted() is not None:
            continue
        if first is None and cursor.sees(names_people):
            first = at
        if cursor.next().key == "with":
            if cursor.sees(names_people):
                first, last_with = at, None
                break
            last_with = at if first is None else last_with
    cursor.at = start
    if first is None:
        return len(cursor.tokens) if last_with is None else last_with
    if last_with is None:
        return first
    # In `with Bob and @ana`, Bob was meant as one of them. `Dealing with bugs @ana` is a title.
    has_words = any(word[0].islower() for word in cursor.between(last_with + 1, first).split())
    return first if has_words and cursor.tokens[first].key not in ("and", ",", "&") else last_with


def keep_words(items: list[Item], cursor: Cursor) -> None:
    """Turn back into words each phrase that was meant as words."""
    field, has_people = "", False
    doubtful: list[Item] = []
    for index, item in enumerate(items):
        if item.kind in (Kind.WORD, Kind.MARK):
            continue
        before, after = (
            items[index - 1] if index else _NOTHING,
            [*items[index + 1 : index + 2], _NOTHING][0],
        )
        site = _Site(item, before, after, field, has_people, cursor)
        if site.is_words():
            if item.keys[0] != "about" or item.kind is Kind.OPENER or item.in_lead or field:
                item.kind, item.value = Kind.WORD, None
                continue
            # `about 3 candidates` looked like a time, and is a topic.
            rest = Item(Kind.WORD, None, item.start + 1, item.end, item.keys[1:], in_lead=False)
            item = replace(item, kind=Kind.OPENER, value="topic", end=rest.start, keys=["about"])
            items[index : index + 1] = item, rest
        item.also_text = site.is_clause_and_word()
        doubtful += [item] * site.is_doubtful()
        has_people |= item.kind is Kind.PEOPLE
        field = str(item.value) if item.kind is Kind.OPENER else ""
    rivals.let_explicit_win(items, doubtful)


@dataclass
class _Site:
    """An item among its neighbours."""

    item: Item
    before: Item
    after: Item
    field: str  # whose text it would be part of, if not the title's
    has_people: bool
    cursor: Cursor

    @property
    def follows_word(self) -> bool:
        return self.before.kind is Kind.WORD

    @property
    def follows_when(self) -> bool:
        return self.before.kind is Kind.WHEN

    @property
    def in_text(self) -> bool:
        return self.follows_word and bool(self.field)

    @property
    def describes_noun(self) -> bool:
        """As `Friday` does in `Friday demo`."""
        is_word = self.after.kind is Kind.WORD or (self.after.keys == ["room"] and bool(self.field))
        return is_word and self.after.keys[0] not in _LINKING

    @property
    def may_be_title(self) -> bool:
        return self.item.in_lead or self.describes_noun

    @property
    def is_wrong(self) -> bool:
        return isinstance(self.item.value, UserError)

    @property
    def precedes_name(self) -> bool:
        return self.cursor.between(self.item.end, self.item.end + 1)[:1].isupper()

    def is_doubtful(self) -> bool:
        """Whether it is a clause only for as long as no other says the same kind of thing."""
        is_marked = self.item.keys[0] in _MARKERS and not self.describes_noun
        return self.item.kind in (Kind.WHEN, Kind.DURATION) and self.may_be_title and not is_marked

    def is_clause_and_word(self) -> bool:
        """`Weekly sync`, `Private chat`."""
        item = self.item
        is_adjective = item.kind is Kind.PRIVATE or (
            item.kind is Kind.WHEN and item.keys[-1].endswith("ly")
        )
        return (
            is_adjective
            and self.describes_noun
            and item.keys != ["july"]
            and "only" not in item.keys
        )

    def is_words(self) -> bool:
        item, first = self.item, self.item.keys[0]
        match item.kind:
            case Kind.WHEN | Kind.DURATION if self._is_of_another_event():
                return True
            case Kind.WHEN:
                return self._is_no_time()
            case Kind.DURATION if isinstance(item.value, timedelta):
                return item.value > _LONGEST_IN_TITLE and self.may_be_title and first != "for"
            case Kind.DURATION if item.keys[-1] == "day" and not self.field:  # `all day workshop`
                return self.may_be_title and self.follows_word and first != "for"
            case Kind.DURATION:
                return self.may_be_title or self.in_text
            case Kind.SLOTS:
                return self.describes_noun
            case Kind.DEADLINE:
                return (
                    self.describes_noun
                    if item.in_lead and not self.is_wrong
                    else self.is_wrong and self.may_be_title
                )
            case Kind.PRIVATE:
                # `Private equity` is a subject, but whatever is confidential stays off the channel.
                is_secret = self.after.keys[0] in rivals.MEETINGS or first == "confidential"
                is_meeting = is_secret and not self.field
                is_going = item.in_lead and self.before.keys[-1] in ("go", "going")
                return (self.describes_noun and not is_meeting) or is_going
            case Kind.COURTESY:
                is_only_polite = item.value is OPENING or first in ("please", "pls", "plz")
                is_inside = item.in_lead and (self.follows_word or self.before is _NOTHING)
                return not is_only_polite and (is_inside or (self.describes_noun and first != ":"))
            case Kind.PEOPLE if any(map(is_guest, self.cursor.tokens[item.start : item.end])):
                return False  # guests.py decides
            case Kind.PEOPLE if self.is_wrong:  # `all of the bugs`
                return self.describes_noun and not any(key[0] in "@#" for key in item.keys)
            case Kind.PEOPLE:  # `about the handover to @chi`
                return (
                    first in ("<link>", "me")
                    and self.in_text
                    and self.has_people
                    and self.field != "place"
                )
            case Kind.OPENER:
                return self._opens_nothing()
            case Kind.ZONE:
                return self._is_no_zone()
            case Kind.PLACE:
                return self._is_no_place()
        return False

    def _is_of_another_event(self) -> bool:
        """`Prep for the 3pm call`, `Postmortem of 2h outage`, `about moving standup to 10am`."""
        item = self.item
        is_figure = item.kind is Kind.DURATION or any(isinstance(p, Clock) for p in item.parts)
        if not (is_figure and self.follows_word and (item.in_lead or self.field == "topic")):
            return False
        lead = [each.key for each in self.cursor.tokens[max(0, item.start - 3) : item.start]]
        has_article = lead[-1] in ("the", "our", "my")
        if self.field:
            is_goal = lead[-1] == "to" and not {"close", "closer", "near", "next"} & set(lead)
            return (has_article or is_goal) and item.keys[0][0].isdigit()
        lead = lead[: len(lead) - has_article] + ["for"] * (item.keys[0] == "for")
        noun, link = ["", "", *lead][-2:]
        if link == "for":
            return noun in _PLANS and (has_article or self.describes_noun)
        return link in ("of", "about", "re") and self.describes_noun

    def _opens_nothing(self) -> bool:
        """`Conference room B` is a place, and `Chat about hiring with @ana` a title."""
        item, before = self.item, self.before
        if item.value == "room" and self.field:
            return before.keys[-1] not in (",", ";")
        if item.value == "topic":
            is_title = item.in_lead and (self.follows_word or before is _NOTHING)
            return self.after is _NOTHING or self.in_text or is_title
        if not (item.in_lead or (self.follows_word and not self.field)):
            return False
        is_marked = item.keys[-1] == ":" or item.keys[0] == "in" or self.after.kind is Kind.QUOTED
        is_named = item.keys[0] == "where" and self.precedes_name
        follows_clause = before.kind not in (Kind.WORD, Kind.MARK, Kind.COURTESY)
        return before is _NOTHING or not (is_marked or is_named or follows_clause)

    def _is_no_zone(self) -> bool:
        """`Offsite in Berlin`, `where the office in Tokyo`, `PT session`."""
        keys = self.item.keys
        is_city = keys[0] == "in" and keys[-1] != "time"
        is_named = keys[-1] == "time" or bool(set("/+") & set(keys[-1]))
        if is_city and (self.describes_noun or self.in_text):
            return True
        if self.follows_when or (is_named and not (self.is_wrong and self.may_be_title)):
            return False
        return self.may_be_title

    def _is_no_place(self) -> bool:
        """`Zoom training`, `Review https://example.org/pull/1`."""
        place, is_marked = str(self.item.value), len(self.item.keys) > 1
        is_link = "://" in place
        if self.in_text and (self.field == "place" or not is_marked):
            return True
        if self.item.in_lead and not (self.follows_when or is_marked):
            return not (is_link and _CALL.search(place))
        return self.describes_noun and not is_link

    def _is_no_time(self) -> bool:
        item, keys = self.item, self.item.keys
        is_worded = item.in_lead or (self.follows_word and self.field != "place")
        if self._counts_something() or (is_worded and self._is_the_subject()):
            return True
        if self.follows_when:
            return keys[0] in _MEALS and self.may_be_title
        if keys == ["later"]:
            return self.may_be_title or is_worded
        if _PRESSING & set(keys) or any(isinstance(each, Clock | Stretch) for each in item.parts):
            return False
        if self.follows_word and self.describes_noun:
            return True
        if keys[0] in _MARKERS | _POINTERS or self._is_plainly_time():
            return False
        # At the end of an agenda, `March` and `afternoon` are clauses, and `Q3` and `now` are not.
        is_known = isinstance([None, *item.parts][-1], DayPart) or month(Cursor(keys[0]))
        return self.may_be_title or (is_worded and len(keys) == 1 and not is_known)

    def _counts_something(self) -> bool:
        """`about 3 candidates`, `at 10 Downing Street`, `on the 2nd floor`."""
        keys, last = self.item.keys, [None, *self.item.parts][-1]
        if not (self.describes_noun and _NUMBER.fullmatch(keys[-1])):
            return False
        is_said_as_time = keys[0] == "at" and keys[-1] != "one" and not self.precedes_name
        return isinstance(last, Floating) or (
            isinstance(last, Clock | Stretch) and not is_said_as_time
        )

    def _is_the_subject(self) -> bool:
        """`Plan for next week`, `Retro on last month`, `Targets for Q3`."""
        keys, previous = self.item.keys, self.before.keys[-1] * self.follows_word
        if any(isinstance(each, Clock) for each in self.item.parts):
            return False
        periods = [each for each in self.item.parts if isinstance(each, Period)]
        days = max(((each.last - each.first).days for each in periods), default=0)
        is_past = (_PAST & set(keys[:2]) or keys[-1] == "ago") and not {"of", "thing"} & set(
            keys[1:]
        )
        return bool(
            is_past
            or keys[0] == "of"
            or (previous in _INTRODUCING and self.may_be_title)
            or (keys[0] == "for" and previous in _PLANS)
            or (keys[0] in ("for", "on") and days > 20 and "next" not in keys[2:])
            or (days > 80 and keys[0] not in ("in", "during"))
        )

    def _is_plainly_time(self) -> bool:
        """Though no word such as `on` says so: `Friday` is; `Christmas` and `week 7` are not."""
        keys, value = self.item.keys, self.item.value
        is_longer = len(keys) > 1
        if keys[0] in _SHORTHAND and self.before.keys[-1] in rivals.MEETINGS:  # `Call now`
            return not self.describes_noun
        match self.item.parts[:1] or [value]:
            case [Unclear(field="repeat")]:
                return True
            case [UserError()]:  # `Interview 1/2`
                return is_longer or bool(re.search(r"\d{4}|:|[ap]m", keys[0]))
            case [Floating(nth=None)]:
                return not (self.describes_noun and keys[0] in ("sun", "sat"))
            case [Floating()]:
                return "of" in keys or (keys[0] == "the" and not self.describes_noun)
            case [Period(first, last)]:
                has_number = any(key[0].isdigit() or key in NUMBER_WORDS for key in keys)
                is_date = first == last and has_number
                is_date |= sum(key[0].isdigit() for key in keys) > 1
                is_relative = bool({"next", "nxt", "this", "coming", "w/c"} & set(keys))
                return is_relative or (is_date and (is_longer or not self.describes_noun))
            case [Repeat(unit, interval)]:  # `Quarterly planning`
                return not (self.describes_noun and unit is Unit.MONTH and interval > 1)
            case [DayPart(plural=plural)]:
                return plural
        return not self.describes_noun and (is_longer or keys[0] not in ("now", "only"))
