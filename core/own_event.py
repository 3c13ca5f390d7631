"""A meeting as it stands in the calendar of one person or room."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime

from core import ics
from core.booking import Attendance, Award, Occurrence
from core.meeting import Meeting
from core.partings import as_last_known, has_moved_since, is_in
from core.people import Person
from core.spans import Span


def own_event(meeting: Meeting, owner: str, people: Mapping[str, Person]) -> bytes:
    """Empty if it does not belong there. `people` holds the host and the rooms."""
    assert meeting.award
    if owner not in meeting.rooms and not is_in(meeting, owner):
        # The title and times that it has been given since they left are not theirs to see.
        if not (kept := left_with(meeting, owner)):
            return b""
        return ics.write_ics(kept, kept.outcomes[kept.booking_outcome], people, itip=False)
    last = meeting.outcomes[-1]
    if not (meeting.booking or last.onwards or last.sequence is None):
        return b""  # cancelled whole
    ended = None if meeting.booking else last.at
    award = part_of(meeting.award, owner, ended)
    if not award.past and all(each.cancelled for each in award.occurrences):
        return b""
    part = replace(meeting, award=award)
    if owner in meeting.rooms:
        # Anyone may be able to read a room's calendar, and the meeting may be a private one.
        host = (people.get(meeting.host) or Person(meeting.host)).name
        part = replace(part, title=f"Booked by {host}" if host else "Booked", place="", agenda="")
    return ics.write_ics(part, meeting.outcomes[meeting.booking_outcome], people, itip=False)


def left_with(meeting: Meeting, person: str) -> Meeting | None:
    """The meeting with only the dates that a former attendee was at, if there are any."""
    assert meeting.award
    past = [
        Attendance(each.spans, [person]) for each in meeting.award.past if person in each.people
    ]
    if not past or has_moved_since(meeting, person):
        return None
    spans = {span for each in past for span in each.spans}
    dates = [
        Occurrence(each.span, each.original)
        if each.span in spans and not each.cancelled
        else Occurrence(Span(each.original, each.original + meeting.duration), each.original, True)
        for each in meeting.award.occurrences
    ]
    award = replace(meeting.award, occurrences=dates, attendees=[person], past=past)
    # A later cancellation of the rest does not take these dates away.
    last = replace(meeting.outcomes[meeting.booking_outcome], sequence=meeting.sequence)
    return replace(as_last_known(meeting, person), award=award, outcomes=[last])


def part_of(award: Award, owner: str, ended: datetime | None) -> Award:
    """With only the dates that someone attends or has attended."""
    past = [each for each in award.past if owner in each.people]
    attended, joined_at = {span for each in past for span in each.spans}, award.joined_at.get(owner)
    listed = {each.original for each in award.attended_by(owner, award.occurrences)}

    def attends(occurrence: Occurrence) -> bool:
        start, end = occurrence.span
        is_off = (ended and start > ended) or (joined_at and end <= joined_at)
        is_listed = not is_off and occurrence.original in listed
        return not occurrence.cancelled and (is_listed or occurrence.span in attended)

    theirs = [replace(each, cancelled=not attends(each)) for each in award.occurrences]
    return replace(award, occurrences=theirs, past=past)
