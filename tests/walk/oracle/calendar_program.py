"""A small calendar program: it takes .ics files in turn, and lists the dates that it then holds."""

from dataclasses import dataclass, field
from datetime import UTC, datetime
from itertools import islice

from dateutil.rrule import rrulestr
from icalendar import Calendar

from tests.walk.oracle.evidence import Entry

MOST_DATES = 600


@dataclass
class Copy:
    """One UID in the calendar."""

    sequence: int = -1
    whole: object = None
    # From a date's place on the rule to its own component, or to None if it is cancelled.
    exceptions: dict = field(default_factory=dict)


class CalendarProgram:
    def __init__(self, files=()):
        self.copies, self.ignored = {}, []
        for file in files:
            self.take(file)

    def take(self, file):
        """As RFC 5546 asks, a file with a lower SEQUENCE than the copy's is ignored."""
        calendar = Calendar.from_ical(file)
        events = calendar.walk("VEVENT")
        copy = self.copies.setdefault(str(events[0]["UID"]), Copy())
        sequence = max(int(event.get("SEQUENCE", 0)) for event in events)
        if sequence < copy.sequence:
            self.ignored.append(str(events[0].get("SUMMARY")))
            return
        copy.sequence = sequence
        for event in sorted(events, key=lambda event: "RECURRENCE-ID" in event):
            is_off = calendar.get("METHOD") == "CANCEL" or event.get("STATUS") == "CANCELLED"
            if "RECURRENCE-ID" in event:
                copy.exceptions[_utc(event["RECURRENCE-ID"].dt)] = None if is_off else event
            else:
                copy.whole, copy.exceptions = None if is_off else event, {}

    def entries(self, now):
        found = (entry for copy in self.copies.values() for entry in _entries(copy))
        return sorted(entry for entry in found if entry.end > now)


def uid_of(file):
    return str(Calendar.from_ical(file).walk("VEVENT")[0]["UID"])


def _entries(copy):
    if whole := copy.whole:
        for start in _starts(whole):
            if start not in copy.exceptions:
                yield _entry(whole, start)
    for event in filter(None, copy.exceptions.values()):
        yield _entry(event, _utc(event["DTSTART"].dt))


def _starts(event):
    first, starts = event["DTSTART"].dt, [event["DTSTART"].dt]
    if "RRULE" in event:
        starts = islice(rrulestr(event["RRULE"].to_ical().decode(), dtstart=first), MOST_DATES)
    return {*map(_utc, starts), *_listed(event, "RDATE")} - set(_listed(event, "EXDATE"))


def _listed(event, name):
    lines = event.get(name, [])
    lines = lines if isinstance(lines, list) else [lines]
    return [_utc(each.dt) for line in lines for each in line.dts]


def _entry(event, start):
    length = _utc(event["DTEND"].dt) - _utc(event["DTSTART"].dt)
    return Entry(start, start + length, str(event["SUMMARY"]), str(event.get("LOCATION", "")))


def _utc(instant: datetime):
    return instant.astimezone(UTC)
