"""A meeting as it stands in the calendar of one person or room."""

from collections.abc import Mapping
from dataclasses import replace

from core import ics
from core.meeting import Meeting, Occurrence
from core.people import Person


def own_event(meeting: Meeting, owner: str, people: Mapping[str, Person]) -> bytes:
    """Empty if it does not belong there. `people` holds the host and the rooms."""
    part = _part_of(meeting, owner)
    if part is None:
        return b""
    return ics.write_ics(part, meeting.outcomes[meeting.booking_outcome], people, itip=False)


def _part_of(meeting: Meeting, person: str) -> Meeting | None:
    """The meeting with only the occurrences that a person attends or has attended, if any."""
    award = meeting.award
    assert award

    def attends(occurrence: Occurrence) -> bool:
        stands = meeting.booking or occurrence.span.end <= meeting.outcomes[-1].at
        return (
            bool(stands) and not occurrence.cancelled and person in award.attendees_of(occurrence)
        )

    if not any(map(attends, award.occurrences)):
        return None
    theirs = [replace(each, cancelled=not attends(each)) for each in award.occurrences]
    return replace(meeting, award=replace(award, occurrences=theirs))
