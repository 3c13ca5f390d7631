"""Someone who is no longer part of a meeting learns nothing more about it."""

from dataclasses import replace

from core.booking import Parting
from core.meeting import Meeting
from core.turn import Turn


def is_in(meeting: Meeting, person: str) -> bool:
    """Whether someone hosts a meeting, is in one of its groups or is asked to take a place."""
    return (
        person == meeting.host
        or any(person in group.members for group in meeting.groups)
        or any(each.is_open and each.delegate == person for each in meeting.delegations)
    )


def has_left(meeting: Meeting, person: str) -> bool:
    """A meeting from an earlier release records only some of those who have left it."""
    delegated = (person in (each.person, each.delegate) for each in meeting.delegations)
    was_in = person in meeting.parted or person in meeting.removed or any(delegated)
    return was_in and not is_in(meeting, person)


def note(before: Meeting, turn: Turn) -> None:
    """Keep what those who left in this turn knew before it, since it may have renamed it too."""
    meeting, inside = turn.meeting, _everyone_in(turn.meeting)
    award = before.award
    span = (award.upcoming(turn.now) or award.occurrences)[0].span if award else None
    parting = Parting(before.title, span, len(before.outcomes), len(before.edits))
    # An earlier release recorded whom it removed, but not what they knew.
    guessed = replace(parting, title=_title_at_booking(before), edits=0)
    parted = dict.fromkeys(before.removed, guessed) | meeting.parted
    parted |= dict.fromkeys(sorted(_everyone_in(before) - inside), parting)
    meeting.parted = {person: each for person, each in parted.items() if person not in inside}


def as_last_known(meeting: Meeting, person: str) -> Meeting:
    """A meeting without any wording that it was given after someone left. Its times stay."""
    if is_in(meeting, person):
        return meeting
    guessed = Parting(_title_at_booking(meeting) if person in meeting.removed else "")
    parting = meeting.parted.get(person, guessed)
    if parting.span and parting.edits == len(meeting.edits):
        return meeting
    return replace(meeting, title=parting.title, place="", agenda="")


def has_moved_since(meeting: Meeting, person: str) -> bool:
    """Whether the meeting as a whole has been given another time since they left it."""
    parting = meeting.parted.get(person)
    return parting is not None and meeting.booking_outcome >= parting.outcomes


def _title_at_booking(meeting: Meeting) -> str:
    """Everyone who attended knew it. It is empty once an edit may have replaced it."""
    return "" if meeting.edits else meeting.title


def _everyone_in(meeting: Meeting) -> set[str]:
    asked = (each.delegate for each in meeting.delegations if each.is_open)
    return {meeting.host, *meeting.invitees, *asked}
