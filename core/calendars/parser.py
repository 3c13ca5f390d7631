"""From a calendar file to its owner's busy time.

Nothing here bounds the time that a hostile file can take, so the bot calls it in a child process.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from core.calendars.archive import is_zip, read_archive, refuse_oversize
from core.calendars.components import Component, read_calendars
from core.calendars.copies import Booking
from core.calendars.events import Event, ShowAs, read_event
from core.calendars.free_busy import read_free_busy
from core.calendars.occurrences import occurrences
from core.calendars.reach import may_touch
from core.calendars.reading import Reading, clip, settle
from core.calendars.tzids import Zones
from core.calendars.values import UNREADABLE, read_email
from core.errors import UserError
from core.spans import Span, merge


def parse_calendar(
    content: bytes, zone: str, window: Span, email: str = "", bookings: Iterable[Booking] = ()
) -> Reading:
    """`zone`, `email` and `bookings` are the owner's."""
    refuse_oversize(len(content))
    email = read_email(email)
    tally = _Tally(zone, window, email, bookings)
    for calendar in read_archive(content, email) if is_zip(content) else read_calendars(content):
        tally.add(calendar)
    return tally.reading()


class _Tally:
    def __init__(self, zone: str, window: Span, email: str, bookings: Iterable[Booking]) -> None:
        self.zone, self.window, self.email = zone, window, email
        self.booked = {(each.title, each.span): each.meeting for each in bookings}
        self.spans: dict[ShowAs, list[Span]] = defaultdict(list)
        self.own: dict[str, list[Span]] = defaultdict(list)
        self.unknown_zones: set[str] = set()
        self.read = self.skipped = 0

    def add(self, calendar: Component) -> None:
        method = calendar.keyword("METHOD")
        for component in calendar.named("VFREEBUSY"):
            if method == "REQUEST":
                raise UserError(
                    "That is a request for free/busy time, not a calendar. "
                    "Answer it with `convener reply`, or use your calendar's export."
                )
            self._add_free_busy(read_free_busy(component, self.window))
        if method != "CANCEL":
            zones = Zones(calendar, self.zone, self.window.end.year)
            for series in self._series(calendar, zones):
                self._add_series(series, zones)
            self.unknown_zones |= zones.unknown

    def reading(self) -> Reading:
        if self.skipped and not self.read:
            raise UserError("None of the calendar's events could be read. Export it again.")
        window = self.window
        return Reading(
            *settle(*(clip(self.spans[kind], window) for kind in (ShowAs.BUSY, ShowAs.TENTATIVE))),
            own=tuple(
                (meeting, span)
                for meeting, spans in sorted(self.own.items())
                for span in merge(clip(spans, window))
            ),
            skipped=self.skipped,
            unknown_zones=len(self.unknown_zones),
        )

    def _add_free_busy(self, reading: Reading) -> None:
        self.spans[ShowAs.BUSY] += reading.busy
        self.spans[ShowAs.TENTATIVE] += reading.tentative
        self.read += len(reading.busy) + len(reading.tentative)
        self.skipped += reading.skipped

    def _series(self, calendar: Component, zones: Zones) -> Iterator[list[Event]]:
        """The readable events that may matter, by UID."""
        # Google names a person's main calendar after their address.
        name = read_email(calendar.text("X-WR-CALNAME"))
        emails = {email for email in (self.email, name) if "@" in email}
        by_uid: dict[str | int, list[Component]] = defaultdict(list)
        for index, component in enumerate(calendar.named("VEVENT")):
            by_uid[component.text("UID") or index].append(component)
        for components in by_uid.values():
            # A series goes or stays whole: an override may move a date out of the window.
            if not any(may_touch(component, self.window) for component in components):
                self.read += len(components)
                continue
            events = []
            for component in components:
                try:
                    events.append(read_event(component, zones, emails))
                except UNREADABLE:
                    self.skipped += 1
            yield events

    def _add_series(self, events: list[Event], zones: Zones) -> None:
        if all(event.show_as is ShowAs.FREE for event in events):
            self.read += len(events)
            return
        overrides = _latest_overrides(events)
        masters = _latest([event for event in events if not event.replaces])
        found: list[tuple[Event, Span]] = []
        expanded = 0
        for master in masters:
            try:
                found += occurrences(master, overrides, zones, self.window)
                expanded += 1
            except UNREADABLE:
                self.skipped += 1
        if not expanded:  # as when someone is invited to one date of a series
            found = [(event, event.span) for event in overrides]
        self.read += expanded + len(overrides)
        for event, span in found:
            if event.show_as is not ShowAs.FREE:
                meeting = event.meeting or self.booked.get((event.title, span))
                spans = self.own[meeting] if meeting else self.spans[event.show_as]
                spans.append(event.with_travel(span))


def _latest(versions: list[Event]) -> list[Event]:
    """More than one where a writer has given different events one UID.

    Events with different titles are different events. Moving an event raises its SEQUENCE, so
    DTSTAMP decides only between those at the same time.
    """
    sequences: dict[object, int] = defaultdict(int)
    stamps: dict[object, str] = defaultdict(str)
    for event in versions:
        sequences[event.title] = max(sequences[event.title], event.version[0])
    current = [event for event in versions if event.version[0] == sequences[event.title]]
    for event in current:
        stamps[event.span] = max(stamps[event.span], event.version[1])
    return [event for event in current if event.version[1] == stamps[event.span]]


def _latest_overrides(events: list[Event]) -> list[Event]:
    by_date = {e.replaces: e for e in sorted(events, key=lambda e: e.version) if e.replaces}
    return list(by_date.values())
