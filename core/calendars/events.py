"""One VEVENT: when it is, and whether it takes its owner's time."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from enum import Enum, auto

from core.calendars.components import Component, Property
from core.calendars.copies import marked_meeting, title_of
from core.calendars.tzids import Zones
from core.calendars.values import (
    UNREADABLE,
    meeting_of,
    read_duration,
    read_email,
    read_rule,
    read_time,
)
from core.spans import Span

Time = date | datetime

# An unquoted TZID such as (UTC+01:00) Berlin spills over its colon into the value.
_SPILT_TZID = re.compile(r"(.*):(\d{8}T.*)")
_LAST_YEAR = 9000
_LONGEST_TRAVEL = timedelta(days=1)


class ShowAs(Enum):
    FREE = auto()
    TENTATIVE = auto()
    BUSY = auto()


@dataclass(frozen=True, slots=True)
class Event:
    """`start` and `end` are dates or have a zone. Other times without one are in the series'."""

    uid: str
    version: tuple[int, str]  # SEQUENCE, then DTSTAMP
    show_as: ShowAs
    start: Time
    end: Time
    span: Span
    rules: list[dict[str, str]]
    added: list[tuple[Time, Time | None]]  # RDATE, with its own end if it is a period
    excluded: list[Time]
    replaces: Time | None  # RECURRENCE-ID
    onwards: bool  # and every occurrence after it
    travel: tuple[timedelta, timedelta] = (timedelta(), timedelta())  # there, and back
    meeting: str = ""  # the id of ours that its UID or its description names
    title: str = field(default="", repr=False)

    def with_travel(self, span: Span) -> Span:
        return Span(span.start - self.travel[0], span.end + self.travel[1])


def read_event(component: Component, zones: Zones, emails: Collection[str]) -> Event:
    """Raises ValueError if the event's time cannot be told."""
    recurrence_id = component.first("RECURRENCE-ID")
    starts = component.first("DTSTART") or recurrence_id
    if not starts:
        raise ValueError("an event without a start")
    start = _time(starts, zones)
    if isinstance(start, datetime) and not start.tzinfo:
        start = start.replace(tzinfo=zones.named(""))
    start, end = sorted((start, _end(component, start, zones)), key=zones.instant)
    sequence = component.text("SEQUENCE")
    return Event(
        uid=component.text("UID"),
        version=(int(sequence) if sequence.isdecimal() else 0, component.text("DTSTAMP")),
        show_as=_show_as(component, emails),
        start=start,
        end=end,
        span=Span(zones.instant(start), zones.instant(end)),
        rules=[read_rule(rule.value) for rule in component.all("RRULE") if rule.value],
        added=[_period(item, zones) for item in _items(component, "RDATE")],
        excluded=[_time(item, zones) for item in _items(component, "EXDATE")],
        replaces=_time(recurrence_id, zones) if recurrence_id else None,
        onwards=bool(recurrence_id and recurrence_id.keyword("RANGE") == "THISANDFUTURE"),
        travel=(
            _travel(component, "X-APPLE-TRAVEL-DURATION", start),
            _travel(component, "X-APPLE-TRAVEL-RETURN-DURATION", start),
        ),
        meeting=meeting_of(component.text("UID")) or marked_meeting(component),
        title=title_of(component),
    )


def _travel(event: Component, name: str, start: Time) -> timedelta:
    """A journey that cannot be read is left out, so that its event still counts."""
    if name not in event.lines or not isinstance(start, datetime):
        return timedelta()
    try:
        return min(abs(read_duration(event.text(name))), _LONGEST_TRAVEL)
    except UNREADABLE:
        return timedelta()


def _show_as(event: Component, emails: Collection[str]) -> ShowAs:
    status, answer = event.keyword("STATUS"), _owners_answer(event, emails)
    outlook = event.keyword("X-MICROSOFT-CDO-BUSYSTATUS") or event.keyword(
        "X-MICROSOFT-MSNCALENDAR-BUSYSTATUS"
    )
    if status == "CANCELLED" or answer in ("DECLINED", "DELEGATED"):
        return ShowAs.FREE
    if outlook == "OOF":
        return ShowAs.BUSY
    if outlook in ("FREE", "WORKINGELSEWHERE") or event.keyword("TRANSP") == "TRANSPARENT":
        return ShowAs.FREE
    # Outlook leaves NEEDS-ACTION in place after its user has accepted.
    if "TENTATIVE" in (status, outlook, answer) or (answer == "NEEDS-ACTION" and not outlook):
        return ShowAs.TENTATIVE
    return ShowAs.BUSY


def _owners_answer(event: Component, emails: Collection[str]) -> str:
    for attendee in event.all("ATTENDEE") if emails else ():
        addresses = (attendee.value, attendee.parameters.get("EMAIL", ""))
        if any(read_email(address) in emails for address in addresses):
            answer = attendee.keyword("PARTSTAT")
            organizes = read_email(event.text("ORGANIZER")) in emails
            return "ACCEPTED" if organizes and answer == "NEEDS-ACTION" else answer
    return ""


def _end(event: Component, start: Time, zones: Zones) -> Time:
    end = start
    if ends := event.first("DTEND"):
        end = _time(ends, zones)
        if isinstance(end, datetime) and not end.tzinfo:
            end = end.replace(tzinfo=start.tzinfo if isinstance(start, datetime) else zones.owner)
    elif duration := event.text("DURATION"):
        end = _after(start, read_duration(duration), zones)
    return end if isinstance(start, datetime) or end != start else start + timedelta(days=1)


def _after(start: Time, duration: timedelta, zones: Zones) -> Time:
    """Days are counted on the calendar and hours on a stopwatch (RFC 5545 3.3.6)."""
    end, rest = start + timedelta(duration.days), timedelta(seconds=duration.seconds)
    if isinstance(end, datetime) and not end.tzinfo:
        return end + rest
    return zones.instant(end) + rest if rest else end


def _items(event: Component, name: str) -> list[Property]:
    return [
        Property(item, line.parameters)
        for line in map(_mended, event.all(name))
        for item in line.value.split(",")
        if item.strip()
    ]


def _period(item: Property, zones: Zones) -> tuple[Time, Time | None]:
    first, _, second = item.value.partition("/")
    start = _time(item._replace(value=first), zones)
    if "P" in second.upper():
        return start, _after(start, read_duration(second), zones)
    return start, _time(item._replace(value=second), zones) if second else None


def _time(line: Property, zones: Zones) -> Time:
    line = _mended(line)
    value = read_time(line.value)
    value = value.replace(_LAST_YEAR, 1, 1) if value.year > _LAST_YEAR else value  # "for ever"
    if isinstance(value, datetime) and not value.tzinfo and (tzid := line.parameters.get("TZID")):
        return value.replace(tzinfo=zones.named(tzid))
    return value


def _mended(line: Property) -> Property:
    if "TZID" in line.parameters and (spilt := _SPILT_TZID.fullmatch(line.value)):
        return Property(spilt[2], {"TZID": f"{line.parameters['TZID']}:{spilt[1]}"})
    return line
