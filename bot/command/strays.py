"""Words that are left over after the people, and that must not become a title in silence."""

import re
from difflib import get_close_matches
from itertools import pairwise

from bot.command.phrases import Rewording, Unclear
from bot.command.tokens import quote, word_set

EXAMPLE = "/schedule Design review with @ana @ben for 45m next week"

_OFTEN_MISSPELT = word_set("""monday tuesday wednesday thursday friday saturday sunday tomorrow
    today tonight january february september october november december morning afternoon evening""")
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
_LEADING = word_set("at on in for to the a an of")
_WHOSE = word_set("their his her your s")
_FIGURES = re.compile(r"(?!1:1$)\d+([:./-]\d+)*([ap]m?|h|st|nd|rd|th)?")


def fault_in(keys: list[str], typed: str, *, is_title: bool, has_when: bool) -> Unclear | None:
    """`is_title` if the command has no other, and so these words are most likely it."""
    words = [key for key in keys if any(map(str.isalnum, key))]
    telling = [word for word in words if word not in _LEADING]
    if not words:
        return None
    if fault := _misspelt(words, typed) or _about_people(words, typed):
        return fault
    if not telling or telling[0] in _QUALIFYING:
        return no_time(typed)
    is_relative = telling[0] in _RELATIVE and telling[1:2] not in (["mortem"], ["steps"])
    if not has_when and (is_relative or _DEPENDING & set(words)):
        return no_time(typed)
    are_timely = (word in _CALENDAR or _FIGURES.fullmatch(word) for word in telling)
    # `sprint 42 planning` and `demo day prep` are titles.
    is_timely = all(are_timely) if is_title and words[0] not in _LEADING else any(are_timely)
    return no_time(typed) if is_timely else None


def fault_in_place(keys: list[str], typed: str) -> Unclear | None:
    """`at the usual time` and `in the spring` only look like places."""
    words = [key for key in keys if any(map(str.isalnum, key)) and key not in _LEADING]
    is_timely = (_CALENDAR - {"usual", "same"} | _DEPENDING | _RELATIVE - {"first"}) & set(words)
    is_named = any(word[0].isupper() for word in typed.split()[1:]) and not _DEPENDING & set(words)
    is_vague = all(word in _CALENDAR or _FIGURES.fullmatch(word) for word in words)
    if is_vague or (is_timely and not is_named):
        return no_time(typed)
    return _misspelt(words, typed)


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
    )


def no_person(typed: str) -> Unclear:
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


def _misspelt(words: list[str], typed: str) -> Unclear | None:
    for word in words[:20]:
        is_known = word.removesuffix("'s").removesuffix("s") in _CALENDAR
        if is_known or not 5 <= len(word) <= 12 or (at := typed.casefold().find(word)) < 0:
            continue
        for meant in get_close_matches(word, sorted(_OFTEN_MISSPELT), 1, 0.82):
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
