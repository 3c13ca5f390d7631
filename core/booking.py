"""The dates that a meeting is booked for, and who attends them. Stored as part of the meeting."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime

from core.spans import Span


@dataclass
class Occurrence:
    span: Span
    original: datetime  # names it for life, as RECURRENCE-ID does
    cancelled: bool = False
    attendees: list[str] | None = None  # its own, once it differs from the rest of the series
    absent: list[str] = field(default_factory=list)  # who misses this date alone
    displaced: list[str] = field(default_factory=list)  # who has another meeting on this date
    declined: list[str] = field(default_factory=list)  # who left over a time that it was moved to

    @property
    def is_usual(self) -> bool:
        """Whether it has just the series' attendees."""
        return self.attendees is None and not self.absent

    def excuse(self, person: str) -> None:
        """Without a copy of the list of attendees, since a crowd has someone away on every date."""
        if person not in self.absent:
            self.absent.append(person)
        if self.attendees is not None and person in self.attendees:
            self.attendees.remove(person)

    def admit(self, person: str) -> None:
        self.absent = [other for other in self.absent if other != person]
        if self.attendees is not None and person not in self.attendees:
            self.attendees.append(person)


@dataclass
class Attendance:
    """Some dates, and the people at every one of them."""

    spans: list[Span]
    people: list[str]


@dataclass(frozen=True)
class Spared:
    """Someone who switched away from one date. Where they went is not kept."""

    person: str
    span: Span


@dataclass(frozen=True)
class Parting:
    """What someone knew of a meeting when they ceased to be part of it."""

    title: str
    span: Span | None = None  # its next date, if it was booked
    outcomes: int = 0  # how many it had
    edits: int = 0  # how often its wording had changed


@dataclass
class Award:
    slot: int
    at: datetime
    occurrences: list[Occurrence]
    attendees: list[str]
    overridden: bool = False
    dropped_out: list[str] = field(default_factory=list)
    mending: list[int] = field(default_factory=list)  # groups whose lost quorum is being sought
    # Calendars keep the dates that have taken place, even after a move or a drop-out.
    past: list[Attendance] = field(default_factory=list)
    joined_at: dict[str, datetime] = field(default_factory=dict)  # after the series began
    # Who would attend, had a move in a calendar not put it on another meeting of theirs.
    displaced: list[str] = field(default_factory=list)
    declined: list[str] = field(default_factory=list)  # who left over a time that it was moved to
    vacated: list[Attendance] = field(default_factory=list)  # times that it was moved from

    def upcoming(self, now: datetime) -> list[Occurrence]:
        """In time order, which a moved occurrence may have changed."""
        left = (o for o in self.occurrences if not o.cancelled and o.span.end > now)
        return sorted(left, key=lambda occurrence: occurrence.span)

    def over(self, now: datetime) -> list[Occurrence]:
        return [o for o in self.occurrences if not o.cancelled and o.span.end <= now]

    def attendees_of(self, occurrence: Occurrence) -> list[str]:
        if occurrence.attendees is not None:
            return occurrence.attendees
        absent = set(occurrence.absent)
        return [p for p in self.attendees if p not in absent] if absent else self.attendees

    def attended_by(self, person: str, occurrences: list[Occurrence]) -> list[Occurrence]:
        is_regular = person in self.attendees
        return [
            each
            for each in occurrences
            if (
                is_regular and person not in each.absent
                if each.attendees is None
                else person in each.attendees
            )
        ]

    def everyone_displaced(self) -> list[str]:
        on_dates = (person for each in self.occurrences for person in each.displaced)
        return list(dict.fromkeys([*self.displaced, *on_dates]))

    def owed_to(self, person: str, occurrences: list[Occurrence]) -> list[Occurrence]:
        """The dates that someone is displaced from. One that moved by itself has its own list."""

        def is_owed(each: Occurrence) -> bool:
            if person in (each.attendees or ()):
                return False
            is_in_series = each.attendees is None or each.span.start == each.original
            is_regular = is_in_series and person in self.displaced and person not in each.absent
            return is_regular or person in each.displaced

        return list(filter(is_owed, occurrences))

    def vacate(self, occurrences: list[Occurrence]) -> None:
        """Remember who attends dates that are about to move, in case they are put back."""
        spans = {each.span for each in occurrences}
        for each in self.vacated:
            each.spans = [span for span in each.spans if span not in spans]
        latest = [Attendance(a.spans, list(a.people)) for a in self.attendance(occurrences)]
        self.vacated = [each for each in self.vacated if each.spans] + latest

    def vacated_by(self, person: str) -> set[Span]:
        """The times at which someone attended it, until it was moved from them."""
        return {span for each in self.vacated if person in each.people for span in each.spans}

    def attendance(self, occurrences: list[Occurrence]) -> list[Attendance]:
        """Most dates of a series share one list of people, which is then gone through once."""
        usual = [o.span for o in occurrences if o.is_usual]
        rest = [Attendance([o.span], self.attendees_of(o)) for o in occurrences if not o.is_usual]
        return [Attendance(usual, self.attendees), *rest] if usual else rest

    def attended(self, now: datetime) -> list[Attendance]:
        """Who was at the occurrences that are over. Someone who joined late missed the first."""
        people_at: dict[tuple[Span, ...], list[str]] = defaultdict(list)
        for each in self.attendance(self.over(now)):
            spans = tuple(each.spans)
            for person in each.people:
                since = self.joined_at.get(person)
                people_at[tuple(s for s in spans if s.end > since) if since else spans] += [person]
        return [Attendance(list(spans), people) for spans, people in people_at.items() if spans]
