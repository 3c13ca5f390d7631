"""Which kind of command a line is, if it is no new meeting."""

import re

from bot.command.addresses import as_people
from bot.command.clauses import Draft
from bot.command.emoji import with_emoji
from bot.command.formatting import unformatted
from bot.command.guests import lead_end
from bot.command.people import names_people
from bot.command.phrases import Table, synonyms
from bot.command.tokens import Cursor
from bot.command.viewpoint import ANY_VIEW

CANCEL, RESCHEDULE = "cancel", "reschedule"

_SPELLINGS = {
    spelling: name
    for name, spellings in {
        "help": "help ? -h --help -help —help –help usage",
        "list": "list ls meetings",
        "hours": "hours",
        "calendar": "calendar calendars calender cal",
        "rooms": "rooms",
        "erase": "erase",
        "when": "when",
    }.items()
    for spelling in spellings.split()
}
# A calendar's address, with or without Slack's brackets. A user name and a password may follow it.
_ADDRESS = re.compile(r"(?<!\S)(\S*?(?:://|\w\.\w+/)\S*)")
_POLITE = re.compile(r"(?i)^(please|pls) (?=(list|help)\W*$)|(?<=^list|^help),? (please|pls)\W*$")
# A listener calls this, so it looks no further than it must.
_LONGEST_OPENING = 120  # characters
_LONGEST_QUESTION = 100  # words before its people

_POLITELY = synonyms("politely", "[(hi|hey|sorry|oops) [,|!]] [<-please>] [<-request>|i have to]")
synonyms("meeting", "meeting|call|sync|1:1|retro|standup|review|series|catch [-] up|invite")
synonyms("ours", "[the (time|date) of] (my|our|today's|tomorrow's|the [<any word>] <-meeting>)")
_CHANGE = Table[str](
    "change",
    {
        "cancel|cancle|unschedule|call off": CANCEL,
        "reschedule|re - schedule|resched|move|postpone": RESCHEDULE,
        # Without one of these after them, they start titles: `Push notifications review`.
        "(delete|remove|drop|scrap|skip|stop|end) <-ours>": CANCEL,
        "(push|shift|bump|delay|change|bring) [back|forward] <-ours>": RESCHEDULE,
        "(delete|scrap|skip) <-meeting>": CANCEL,
        "(make|extend|shorten) (my|our) <-meeting>": RESCHEDULE,
        "(rebook|rearrange) <-ours>": RESCHEDULE,
    },
)


def subcommand(text: str) -> tuple[str, str] | None:
    """Its name and the rest, still in Slack's markup but unformatted; None for a meeting."""
    cleaned = _POLITE.sub("", _cleaned(text.strip()))
    word, rest = [*cleaned.split(maxsplit=1), "", ""][:2]
    name = _SPELLINGS.get(word.casefold().rstrip("?:") or word)
    if name is None:
        return _change(cleaned)
    return None if _is_meeting(name, rest) else (name, rest.strip())


def _change(text: str) -> tuple[str, str] | None:
    cursor = Cursor(text[:_LONGEST_OPENING])
    _POLITELY.read(cursor)
    verb = cursor.token({"call": 1, "re": 2}.get(cursor.peek(), 0))  # its last word
    name = _CHANGE.read(cursor)
    if name is None or (cursor.peek() == "-" and cursor.is_attached()):  # `Move-in planning`
        return None
    return name, text[verb.end :].strip()


def _is_meeting(name: str, rest: str) -> bool:
    """`Calendar cleanup @ana` and `When to launch with @ana` only start like subcommands."""
    cursor = Cursor(rest)
    end = lead_end(cursor)
    is_introduced = end < len(cursor.tokens) and cursor.tokens[end].key == "with"
    if name != "when":
        is_secret = any(each.url for each in cursor.tokens[:end]) or _ADDRESS.search(
            cursor.between(0, end)
        )
        is_named = any(each.mention for each in cursor.tokens[end:])
        is_room = name == "rooms" and cursor.peek() in ("add", "remove", "delete")
        return (is_introduced and _follows_people(cursor, end)) or (
            is_named and not (is_secret or is_room)
        )
    if not is_introduced:
        return False
    if end > _LONGEST_QUESTION:
        return True
    cursor.tokens, cursor.matches = cursor.tokens[:end], {}
    draft = Draft(ANY_VIEW)
    draft.read(cursor)
    # Only a stray word is a fault without a field, and only a title has stray words.
    return any(fault.field is None for fault in draft.faults)


def _follows_people(cursor: Cursor, end: int) -> bool:
    named, _ = as_people(cursor, end)
    named.at = end + 1
    return named.sees(names_people)


def _cleaned(text: str) -> str:
    """With emoji and without formatting, but with every character of an address and a login."""
    words, *address_and_login = _ADDRESS.split(text, maxsplit=1)
    return unformatted(with_emoji(words), *address_and_login)
