"""Words that are left over, and that must not become a title in silence."""

import re
from difflib import get_close_matches
from itertools import pairwise

from bot.command.amounts import NUMBER_WORDS
from bot.command.figures import meanings_of
from bot.command.phrases import Rewording, Unclear
from bot.command.rivals import MEETINGS
from bot.command.tokens import quote, word_set

EXAMPLE = "/schedule Design review with @ana @ben for 45m next week"

_DAYS = word_set("monday tuesday wednesday thursday friday saturday sunday tomorrow today tonight")
_OFTEN_MISSPELT = _DAYS | word_set("""january february september october november december morning
    afternoon evening""")
_CALENDAR = _OFTEN_MISSPELT | word_set("""march april june july august jan feb mar apr jun jul aug
    sep sept oct nov dec mon tue tues wed thu thur thurs fri day days week weeks month months year
    years quarter fortnight weekend weekday hour hours minute minutes min mins time times night noon
    midnight am pm o'clock usual same later earlier soon early late spring summer autumn fall winter
    holiday holidays vacation every each twice bit while moment point daily weekly monthly yearly
    lunchtime future convenience dawn dusk sunrise sunset""")
# These tie the meeting to something that the bot cannot know.
_DEPENDING = word_set("after before once when whenever until till during while unless")
_QUALIFYING = _DEPENDING | word_set("""by since between within around following prior ahead not no
    except without if or but from as starting ending every each same later earlier sometime""")
_RELATIVE = word_set("next this last post pre early late mid end first")
_REFUSING = word_set("""not no never except can't cannot don't doesn't won't isn't out off away busy
    ooo unavailable avoid skip""")
_VERBS = word_set("is are was were has")
_OF_A_SENTENCE = _VERBS | word_set("""i i'm i've i'll he he's she she's they they're we we're it's
    because""")
_BEFORE_A_NAME = word_set("for of from to about by than replace replacing")
_USUAL_MINUTES = word_set("10 15 20 25 30 40 45 50 60 90")
_LEADING = word_set("at on in for to the a an of")
_WHOSE = word_set("their his her your s")
_EXISTING = re.compile(r"the|my|our|\w+day's|tomorrow's")
_FIGURES = re.compile(r"(?!1:1$)\d+([:./-]\d+)*([ap]m?|h|st|nd|rd|th)?")


def fault_in(keys: list[str], typed: str, *, is_title: bool, has_when: bool) -> Unclear | None:
    """`is_title` if the command has no other, and so these words are most likely it."""
    words = [key for key in keys if any(map(str.isalnum, key))]
    telling = [word for word in words if word not in _LEADING]
    if not words:
        return None
    if fault := _misspelt(words, typed) or _about_people(words, typed):
        return fault
    if words[0] == "to" and words[1:2] and _EXISTING.fullmatch(words[1]):
        return _no_request(typed)  # `invite @ben to tomorrow's retro`
    if not telling or telling[0] in _QUALIFYING:
        return no_time(typed)
    is_relative = telling[0] in _RELATIVE and telling[1:2] not in (["mortem"], ["steps"])
    if not has_when and (is_relative or _DEPENDING & set(words)):
        return no_time(typed)
    # In `I'm travelling Monday`, the day is not the meeting's.
    if words[0] in _VERBS or (has_when and not is_title and _OF_A_SENTENCE & set(words)):
        return Unclear(
            f"I cannot tell what {quote(typed)} means for the meeting. Say only when it can be, "
            "as in: next week, not Monday. If it is part of the title, put that in quotes.",
            None,
        )
    # Beside a title, these more likely change what a clause means: `Ben is off Friday`.
    if (
        has_when
        and not is_title
        and (_REFUSING | {"next"}) & set(telling)
        and telling[-1] != "steps"
    ):
        return no_time(typed)
    are_timely = (word in _CALENDAR or _FIGURES.fullmatch(word) for word in telling)
    # `sprint 42 planning` and `demo day prep` are titles.
    is_timely = all(are_timely) if is_title and words[0] not in _LEADING else any(are_timely)
    return no_time(typed) if is_timely else None


def fault_in_lead(
    keys: list[str], typed: str, *, has_when: bool, has_length: bool, has_only_hour: bool
) -> Unclear | None:
    """Before the people, nearly anything is a title. Not so `Sync tomorow` or `quick 15`."""
    before, last = ["for", *keys][-2:]
    if not has_length and last in _USUAL_MINUTES and before in ("for", "quick", "spare", "got"):
        return Unclear(
            f"{quote(last)} may be a length. Write it like {last}m, or put the title in quotes.",
            None,
            Rewording(f"{last} minutes", last, f"{last}m"),
        )
    if not has_when and keys[0] in MEETINGS and keys[1:2] in (["after"], ["before"]) and keys[2:]:
        return no_time(typed.split(maxsplit=1)[-1])
    day = keys[0].removesuffix("'s")
    if has_only_hour and day != keys[0] and day in _DAYS - {"today", "tonight"}:
        return Unclear(  # or `Tomorrow's standup at 10` would be today
            f"I cannot tell which day {quote(typed)} is on. Give it with the time, as in: "
            f"{day.capitalize()} at 10.",
            None,
        )
    return _misspelt(keys, typed, _DAYS)


def fault_before_name(keys: list[str], typed: str, name: str, *, is_title: bool) -> Unclear | None:
    """After the people, `a surprise for @ben` and `instead of @ben` must not invite him."""
    if is_title and keys[-1] not in _BEFORE_A_NAME:
        return None
    return Unclear(
        f"I cannot tell whether {quote(f'{typed} {name}')} invites them. Name all who are invited "
        "together, and put a title or a topic that names someone else in quotes.",
        None,
    )


def fault_in_place(keys: list[str], typed: str) -> Unclear | None:
    """`at the usual time` and `in the spring` only look like places."""
    words = [key for key in keys if any(map(str.isalnum, key)) and key not in _LEADING]
    is_timely = (_CALENDAR - {"usual", "same"} | _DEPENDING | _RELATIVE - {"first"}) & set(words)
    is_named = any(word[0].isupper() for word in typed.split()[1:]) and not _DEPENDING & set(words)
    is_vague = all(word in _CALENDAR or _FIGURES.fullmatch(word) for word in words)
    if is_vague or ((is_timely or _is_counted(words)) and not is_named):
        return no_time(typed)
    return _misspelt(words, typed)


def _is_counted(words: list[str]) -> bool:
    """A number of anything is no place: `in 2 sprints`, `in a few sleeps`."""
    is_number = words[0].isdigit() or words[0] in NUMBER_WORDS | {"few", "couple", "several"}
    return is_number and words[-1].endswith("s")


def fault_in_text(keys: list[str], typed: str) -> Unclear | None:
    """In an unquoted place or topic: `where Zoom after the offsite`."""
    for key, following in pairwise(keys[1:]):
        if key in _DEPENDING and following in ("the", "our", "my"):
            return no_time(typed[typed.casefold().rfind(key) :])
    return _misspelt(keys[1:], typed)


def no_time(typed: str) -> Unclear:
    return Unclear(
        f"I cannot tell when {quote(typed)} is. Give a day or a time, such as: Thursday afternoon. "
        "If it is part of the title or a place, put that in quotes.",
        None,
        *(Rewording(label, typed, clause) for label, clause in meanings_of(typed)),
    )


def no_person(typed: str) -> Unclear:
    if re.search(r"\w@\w", typed):
        return Unclear(
            f"I cannot tell whom {quote(typed)} invites. Name all who are invited together, as in: "
            "with @ana jo@example.org. Put a title or a topic that holds an address in quotes.",
            None,
        )
    return Unclear(
        f"I cannot tell who {quote(typed)} is. A person needs an @: type it, and pick the name "
        "from the list that Slack shows.",
        None,
    )


def unknown(typed: str) -> Unclear:
    return Unclear(
        f"I cannot tell what {quote(typed)} means here. Correct it or, if it is part of a title "
        f"or a place, put that in quotes; a person needs an @. For example: {EXAMPLE}",
        None,
        Rewording("It is the topic", typed, f'about "{typed}"'),
        Rewording("It is the place", typed, f'where "{typed}"'),
        Rewording("Leave it out", typed, ""),
    )


def _no_request(typed: str) -> Unclear:
    return Unclear(
        f"{quote(typed)} does not sound like a new meeting, so I have invited nobody. "
        "/schedule list shows your meetings, and Manage on a card changes who is invited. "
        "If it is a title, put it in quotes.",
        None,
    )


def _about_people(words: list[str], typed: str) -> Unclear | None:
    if any("@" in word for word in words):
        return no_person(typed)
    if words in (["without"], ["except"], ["but", "not"], ["not"], ["excluding"]):
        return Unclear(
            f"{quote(typed)} needs a day or some hours after it, as in: not Friday. To leave a "
            "person out of a group, name the others, or give a quorum such as: half of #team.",
            None,
        )
    if words[-1] in ("time", "timezone", "zone") and any(
        w in _WHOSE or w.endswith("'s") for w in words
    ):
        return Unclear(
            f"I cannot tell which time zone {quote(typed)} is. Name it, as in: 3pm Tokyo time.",
            None,
        )
    return None


def _misspelt(
    words: list[str], typed: str, known: frozenset[str] = _OFTEN_MISSPELT
) -> Unclear | None:
    for word in words[:20]:
        is_known = word.removesuffix("'s").removesuffix("s") in _CALENDAR
        if is_known or not 5 <= len(word) <= 12 or (at := typed.casefold().find(word)) < 0:
            continue
        for meant in get_close_matches(word, sorted(known), 1, 0.82):
            if abs(len(meant) - len(word)) > 1 or meant[0] != word[0]:
                continue
            own = typed[at : at + len(word)]
            return Unclear(
                f"I cannot read {quote(own)}. If you meant {meant.capitalize()}, correct it; "
                "if it is part of the title, put that in quotes.",
                None,
                Rewording(meant.capitalize(), own, meant),
                Rewording("It is the topic", typed, f'about "{typed}"'),
            )
    return None
