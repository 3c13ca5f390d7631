"""What a message is drawn from, and the pieces that several messages share."""

import re
from collections.abc import Mapping, Set
from dataclasses import dataclass, field
from datetime import datetime

from bot.actions import Move
from bot.jobs import Address
from bot.views import blocks, times
from bot.views.blocks import Block
from bot.views.series import pattern
from bot.views.times import Clock
from core import limits
from core.attendance import can_attend_more
from core.meeting import Group, GroupKind, Meeting, Occurrence, Question, Slot, Status
from core.people import Person
from core.shown import Shown
from core.spans import Span
from core.turn import Turn
from core.working_time import WorkingTime
from core.zones import local
from storage.events import Stage, Standing, fingerprint, has_event, is_outdated

MOST_OWN_CALLS = 5  # of a series' dates, since each link takes a block
_ADDRESS = r"https?://[^\s<>|]{1,2000}"
_COLOURS: dict[str, str] = dict.fromkeys((Move.ACCEPT, Move.YES), "primary")
_COLOURS |= dict.fromkeys((Move.REFUSE, Move.NO), "danger")


@dataclass
class Scene:
    meeting: Meeting
    people: Mapping[str, Person]
    now: datetime
    command: str
    reader: str = ""  # empty in a channel
    redirected: bool = False  # meant for the channel, but going to the host
    hours_assumed: bool = False
    undelivered: list[Address] = field(default_factory=list)
    acted_at: datetime | None = None  # the reader's last click or command, or else the host's
    refusal: str = ""  # Slack's reason for not taking a redirected message in the channel
    event: Standing | None = None  # in a suite
    new_suite: str = ""  # the one in which the reader has yet to hear that their calendar is read
    mailed: Set[str] = frozenset()  # who is sent an invitation: of everyone, or just the reader
    guest_links: list[tuple[str, str]] = field(default_factory=list)
    takes_guests: bool = False  # so a form has a field for them
    barred: Set[str] = frozenset()  # whom Slack does not let use the app

    @property
    def turn(self) -> Turn:
        return Turn(self.meeting, self.people, self.now)

    @property
    def working_time(self) -> WorkingTime:
        return self.turn.working_time(self.reader)

    @property
    def clock(self) -> Clock:
        return self.clock_of(self.reader)

    @property
    def meeting_clock(self) -> Clock:
        """A meeting's zone is usually its host's, and is then called what theirs is."""
        zone, host = self.meeting.zone, self.turn.working_time(self.meeting.host)
        return Clock(zone, self.now, host.zone_label if host.zone == zone else "")

    @property
    def title(self) -> Block:
        return blocks.title(self.meeting.name)

    @property
    def slots(self) -> list[Slot]:
        """This round's, and any of an earlier round that are still live, in time order."""
        meeting = self.meeting
        shown = (s for s in meeting.slots if s.round == meeting.round or not s.released)
        return sorted(shown, key=lambda slot: slot.start)

    def clock_of(self, person: str) -> Clock:
        own = self.turn.person(person).working_time
        return Clock.of(own, self.now) if own else self.meeting_clock

    def has_event(self, person: str) -> bool:
        return has_event(self.event, self.meeting, self.turn.person(person))

    @property
    def has_old_event(self) -> bool:
        """Whether the reader's calendar has an event that is wrong and cannot be changed."""
        return is_outdated(self.event, self.meeting, self.turn.person(self.reader))

    def is_gone(self, person: str) -> bool:
        return not self.turn.person(person).active

    def button(
        self,
        label: str,
        action: str,
        ref: int = 0,
        *,
        style: str | None = None,
        confirm: Block | None = None,
    ) -> Block:
        value = ":".join(map(str, (self.meeting.id, ref, *Shown.of(self.meeting))))
        return blocks.button(label, action, value, style=style, confirm=confirm)

    def choice(self, label: str, action: str, ref: int, chosen: bool) -> Block:
        """The chosen answer has a mark as well as its colour."""
        if chosen:
            return self.button(f"✓ {label}", action, ref, style=_COLOURS.get(action))
        return self.button(label, action, ref)

    def when(self, instant: datetime) -> str:
        """In a channel it says where, since people read it in several zones."""
        return self.clock.moment(instant) if self.reader else self.clock.placed(instant)

    @property
    def dates(self) -> list[Occurrence]:
        """Those that are booked and not over, next first."""
        award = self.meeting.booking
        return award.upcoming(self.now) if award else []

    def vacant(self, asked: Question) -> list[Span]:
        """The dates to come on which a question seeks to fill a vacancy, if it does."""
        dates = self.dates if asked.vacancy else []
        return [each.span for each in dates if asked.date in (None, each.original)]

    def span_of(self, asked: Question) -> Span:
        """The time that a question names."""
        return (self.vacant(asked) or self.meeting.slots[asked.slot].spans)[0]

    @property
    def is_full(self) -> bool:
        return len(self.meeting.invitees) >= limits.INVITEES

    def can_join(self) -> bool:
        """Whether the reader could join the booking, or in a channel whether anyone could."""
        meeting, award, dates = self.meeting, self.meeting.booking, self.dates
        if not (award and dates):
            return False
        is_open = meeting.open_group and not self.is_full
        if self.reader:
            absent = {self.reader} if is_open or self.reader in meeting.invitees else set()
        elif is_open:
            return True
        else:
            absent = set(meeting.invitees)
            absent -= absent.intersection(*(each.people for each in award.attendance(dates)))
        return any(not self.is_gone(p) and can_attend_more(self.turn, award, p) for p in absent)

    def series(self, spans: list[Span] | None = None) -> str:
        meeting, repeat, award = self.meeting, self.meeting.repeat, self.meeting.award
        if rotation := meeting.rotation:
            term = " for six months at a time" * rotation.repeat.open_ended
            return f"date {rotation.index + 1} of {len(rotation.days)} in a rotating series{term}"
        if not repeat or meeting.moving:
            return ""
        is_booking = award and (spans or meeting.status is not Status.OPEN)
        if award and is_booking and (repeat.open_ended or not spans):
            starts = [each.original for each in award.occurrences if not each.cancelled]
        else:
            starts = [span.start for span in spans or meeting.slots[-1].spans]
        is_one_day = is_booking or self._offers_share_a_day
        first = local(starts[0], meeting.zone).date() if is_one_day else None
        words = pattern(repeat, first)
        if repeat.has_fixed_days and self.clock.day(starts[0]) != self.meeting_clock.day(starts[0]):
            words += f" ({self.meeting_clock.place} days)"
        if not repeat.open_ended:
            return f"{words}, {len(starts)} times" if len(starts) > 1 else "once"
        term = "" if meeting.extensions or repeat.count else " for six months"
        until = f" until {self.clock.day(starts[-1])}" if is_one_day else ""
        return f"{words}{term},{until} unless extended"

    @property
    def _offers_share_a_day(self) -> bool:
        return len({local(slot.start, self.meeting.zone).date() for slot in self.slots}) == 1

    def summary(self) -> str:
        meeting = self.meeting
        host = f"from {blocks.mention(meeting.host)}"
        return blocks.joined([times.duration(meeting.length_sought), self.series(), host])

    def is_reserved(self, room: Person) -> bool:
        """A room in the company's calendars is reserved only by being on the event."""
        if not room.email:
            return True
        if not self.event or self.event.stage is Stage.FAILED:
            return False
        return fingerprint(room.email) not in self.event.left_out

    def calls(self, date: datetime | None = None) -> list[tuple[str, str]]:
        """Labels and links, for one date or all. A date that is its own event has its own call."""
        if not (event := self.event):
            return []
        if date:
            calls = [("Call", event.links.get(local(date, self.meeting.zone).date(), event.link))]
        else:
            days = ((each, local(each.original, self.meeting.zone).date()) for each in self.dates)
            own = [
                (f"Call on {self.clock.moment(each.span.start)}", event.links[day])
                for each, day in (days if event.links else ())
                if day in event.links
            ]
            calls = [("Call", event.link), *own[:MOST_OWN_CALLS]]
        return [(label, link) for label, link in calls if link]

    def details(
        self, attendees: list[str] | None = None, date: datetime | None = None
    ) -> list[Block]:
        """Where it is and what it is about. Once people attend, so does its room."""
        meeting, shown = self.meeting, []
        for room in (self.turn.person(r) for r in meeting.rooms if r in (attendees or ())):
            lacking = f"Room not reserved: {room.name} was not invited, so the host has to book it."
            shown.append(blocks.plain(f"Room: {room.name}" if self.is_reserved(room) else lacking))
        if re.fullmatch(_ADDRESS, meeting.place):
            shown.append(blocks.section(f"Where: <{blocks.escape(meeting.place)}>"))
        elif meeting.place:
            shown.append(blocks.plain(f"Where: {meeting.place}"))
        for label, link in self.calls(date) if attendees is not None else ():
            if re.fullmatch(_ADDRESS, link):
                shown.append(blocks.section(f"{label}: <{blocks.escape(link)}>"))
        return shown + ([blocks.plain(f"Agenda: {meeting.agenda}")] if meeting.agenda else [])


def quorum_of(group: Group) -> str:
    if group.kind is GroupKind.OPEN:
        return f"{group.quorum} of anyone"
    if group.kind is GroupKind.ROOMS:
        return "a room"
    if not group.quorum:
        return "optional"
    if group.quorum == len(group.members):
        return {1: "needed", 2: "both needed"}.get(group.quorum, f"all {group.quorum} needed")
    return f"{group.quorum} of {len(group.members)} needed"


def named_groups(meeting: Meeting) -> dict[int, str]:
    """By index. The host's own group has no number, so the numbers are those of the form."""
    has_host = meeting.groups[0].members == [meeting.host] and len(meeting.groups) > 1
    names = {0: "Host"} if has_host else {}
    for index, group in list(enumerate(meeting.groups))[has_host:]:
        number = f"Group {index + 1 - has_host}"
        names[index] = "Room" if group.kind is GroupKind.ROOMS else number
    return names
