"""What a line that asks for no new meeting may ask for. These commands only show something."""

import re

from bot.command import word_classes as words
from bot.command.request import Reading
from bot.command.scanning import Kind
from bot.command.wording import Wording, replacing

CANCEL, MOVE, LIST = "cancel", "reschedule", "list"

# What can be done to a meeting that exists, by the command that leads there.
_VERBS = {
    verb: command
    for command, verbs in {
        CANCEL: """delete remove drop scrap scratch skip stop end pause decline refuse undo forget
            kill ditch axe nix clear unbook unschedule abort ignore disregard withdraw revoke""",
        MOVE: "move postpone push shift bump delay change swap extend shorten rebook",
        LIST: """list show view see open find accept confirm join leave edit rename add uninvite
            nudge remind reminder remember help share send""",
    }.items()
    for verb in verbs.split()
}
_NO_PART_OF_A_NAME = words.OF_SENTENCES | words.LINKS | words.QUANTIFIERS


def command_for(verb: str) -> str | None:
    """The command that does what a verb says, in any of its forms: `moved`, `cancelling`."""
    if found := re.match("cancel|cancl|resched", verb):
        return MOVE if found[0] == "resched" else CANCEL
    return next((_VERBS[stem] for stem in sorted(words.stems(verb)) if stem in _VERBS), None)


def readings(line: Wording) -> tuple[Reading, ...]:
    keys = [word.key for word in line.title]
    command = next(filter(None, map(command_for, keys)), None)
    is_denied = any(key in words.NEGATIONS or key.endswith("n't") for key in keys)
    listing = Reading("Show my meetings", LIST)
    if command == MOVE:
        return Reading("Find it to move", f"{MOVE} {_description(line)}"), listing
    if command == CANCEL or is_denied:
        return Reading("Find it to cancel", f"{CANCEL} {_description(line)}"), listing
    if words.FREE.intersection(keys):
        return Reading("Show free times", f"when {_people_and_times(line)}"), listing
    return (listing,)


def may_be_title(line: Wording) -> bool:
    """`Cancel flow redesign` may. `cancel my meeting` and `please move it` are only orders."""
    keys = [word.key for word in line.title]
    if line.is_told or not (words.POSSESSIVES | words.PRONOUNS).isdisjoint(keys):
        return False
    empty = words.DEFINITE | words.LINKS | words.QUANTIFIERS | words.GATHERINGS
    return any(key and key not in empty and not words.is_days_own(key) for key in keys[1:])


def _description(line: Wording) -> str:
    """The line without the words that no meeting's name is likely to hold."""
    changes: dict[int, str] = {}
    for word in line.title:
        if (
            word.key in _NO_PART_OF_A_NAME
            or command_for(word.key)
            or words.is_contraction(word.key)
        ):
            changes |= replacing(word.start, word.end)
    return line.reworded(changes)


def _people_and_times(line: Wording) -> str:
    changes: dict[int, str] = {}
    for item in line.items:
        if item.kind not in (Kind.PEOPLE, Kind.WHEN, Kind.DURATION, Kind.ZONE):
            changes |= replacing(item.start, item.end)
    return line.reworded(changes)
