"""The occurrences of a series of events.

recurring-ical-events is given the series in local time, without zones. Files mix dates, UTC and
several zones within a series, and this way each mixture is settled once, here.
"""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, time, timedelta
from itertools import islice, takewhile

import icalendar
import recurring_ical_events  # type: ignore[import-untyped]
from dateutil.rrule import rrulestr

from core.calendars.events import Event, Time
from core.calendars.rules import has_dates, refuse_runaway
from core.calendars.tzids import Zones
from core.calendars.values import read_time, write_rule
from core.spans import Span

_MARGIN = timedelta(hours=3)  # more than any change of the clocks


def occurrences(
    master: Event, overrides: Sequence[Event], zones: Zones, window: Span
) -> list[tuple[Event, Span]]:
    """Those in or near the window, each with the event that describes it."""
    if not (master.rules or master.added or master.excluded or overrides):
        return [(master, master.span)]
    there, back = map(max, zip(*(event.travel for event in (master, *overrides)), strict=True))
    return _Series(master, zones, Span(window.start - back, window.end + there)).expand(
        master, overrides
    )


class _Series:
    def __init__(self, master: Event, zones: Zones, window: Span) -> None:
        self.zones = zones
        self.all_day = not isinstance(master.start, datetime)
        self.zone = master.start.tzinfo if isinstance(master.start, datetime) else zones.owner
        self.first = self._wall(master.start)
        self.window = Span(self._wall(window.start) - _MARGIN, self._wall(window.end) + _MARGIN)

    def expand(self, master: Event, overrides: Sequence[Event]) -> list[tuple[Event, Span]]:
        excluded = {self._start(value) for value in master.excluded}
        events, result = [master], []
        for event in overrides:
            is_excluded = event.replaces and self._start(event.replaces) in excluded
            if event.onwards or not is_excluded:
                events.append(event)
            # Some writers exclude each date that they move. Only a later series has deleted it.
            if is_excluded and event.version[0] >= master.version[0]:
                result.append((event, event.span))
        calendar = icalendar.Calendar()
        for index, event in enumerate(events):
            calendar.add_component(self._component(event, index))
        try:
            found = recurring_ical_events.of(calendar).between(*self.window)
        except (TypeError, LookupError) as error:  # how dateutil meets some senseless rules
            raise ValueError("a rule that cannot be followed") from error
        for occurrence in found:
            event = events[int(occurrence["X-INDEX"])]
            is_single = event.replaces and not event.onwards
            walls = occurrence["DTSTART"].dt, occurrence["DTEND"].dt
            result.append((event, event.span if is_single else self._span(*walls)))
        # The library looks back by the series' usual length, so it can miss a longer period.
        excluded |= {self._start(event.replaces) for event in events if event.replaces}
        for start, end in master.added:
            if end and (wall := self._wall(start)) < self.window.start and wall not in excluded:
                result.append((master, self._span(wall, self._wall(end))))
        return result

    def _component(self, event: Event, index: int) -> icalendar.Event:
        component = icalendar.Event(uid="series", sequence=event.version[0])
        component["X-INDEX"] = index
        component["DTSTART"] = icalendar.vDDDTypes(self._wall(event.start))
        component["DTEND"] = icalendar.vDDDTypes(self._wall(event.end))
        if event.replaces:
            reach = {"RANGE": "THISANDFUTURE"} if event.onwards else {}
            component.add("recurrence-id", self._start(event.replaces), parameters=reach)
        for rule in self._rules(event):
            component.add("rrule", icalendar.vRecur.from_ical(rule))
        for start, end in event.added:
            added = (self._wall(start), self._wall(end)) if end else self._start(start)
            component.add("rdate", [added])
        for value in event.excluded:  # a bare date excludes whatever starts that day
            component.add("exdate", [self._start(value) if isinstance(value, datetime) else value])
        return component

    def _rules(self, event: Event) -> Iterator[str]:
        for rule in filter(has_dates, event.rules):
            last = self.window.end
            if "UNTIL" in rule:
                until = max(self._until(read_time(rule["UNTIL"])), self.first)
                if "COUNT" in rule:  # a rule may not have both, so the end is only taken as a day
                    until = datetime.combine(until.date(), time(23, 59, 59))
                rule = rule | {"UNTIL": icalendar.vDatetime(until).to_ical().decode()}
                last = min(last, until)
            refuse_runaway(rule, last - self.first)
            yield write_rule(self._with_one_end(rule))

    def _with_one_end(self, rule: dict[str, str]) -> dict[str, str]:
        """Of a COUNT and an UNTIL, the one that comes first."""
        if not {"COUNT", "UNTIL"} <= rule.keys():
            return rule
        by_day, by_count = (
            {k: v for k, v in rule.items() if k != end} for end in ("COUNT", "UNTIL")
        )
        try:
            dates = takewhile(
                self.window.end.__ge__, rrulestr(write_rule(by_day), dtstart=self.first)
            )
            has_more = any(True for _ in islice(dates, int(rule["COUNT"]), None))
        except (TypeError, LookupError) as error:
            raise ValueError("a rule that cannot be followed") from error
        return by_count if has_more else by_day

    def _until(self, value: Time) -> datetime:
        if value.year > self.window.end.year + 100:  # "for ever", and too late to be converted
            return self.window.end + timedelta(days=36_500)
        if isinstance(value, datetime):
            if self.all_day and value.tzinfo is UTC and value.minute % 15 == 14:
                # The last minute of the last day, in the writer's zone.
                midnight = value.replace(second=0) + timedelta(minutes=1)
                return self._start(midnight) - timedelta(days=1)
            return self._start(value)
        return datetime.combine(value, time(23, 59, 59))

    def _start(self, value: Time) -> datetime:
        """The local start of the occurrence that a date or a time stands for."""
        if not isinstance(value, datetime):
            return datetime.combine(value, self.first.time())
        if not self.all_day:
            return self._wall(value)
        # Exchange names a day by its local midnight in UTC. Others mean the date as written.
        day = self.zones.day_starting_at(value) if value.tzinfo is UTC else None
        return datetime.combine(day or value.date(), time())

    def _wall(self, value: Time) -> datetime:
        if not isinstance(value, datetime):
            value = datetime.combine(value, time(), self.zones.owner)
        return (value.astimezone(self.zone) if value.tzinfo else value).replace(tzinfo=None)

    def _span(self, start: datetime, end: datetime) -> Span:
        span = Span(*(wall.replace(tzinfo=self.zone).astimezone(UTC) for wall in (start, end)))
        # A start that the clocks skip moves forward, and can pass its end.
        return span if span.start < span.end else Span(span.start, span.start + (end - start))
