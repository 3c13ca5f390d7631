"""Bringing a meeting's event into line with the meeting, with as few writes as will do.

Each write mails people, and each step here is safe to take twice.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from hashlib import sha256
from itertools import islice

from bot.suites.changes import responses_of
from bot.suites.interface import CannotHold, Change, Copy, Events, texts_of
from core.shared_event import Date, Role, Roles, SharedEvent
from core.spans import Span
from core.zones import local
from storage.events import Mirror, Response, Responses, fingerprint

MOST_APART = 5  # with more dates missing than this, it is the rule that is wrong
_LEEWAY = timedelta(days=370)  # a series' first and last date can be moved far


@dataclass
class Writer:
    """`copy` and `dates` follow what is written. `save` commits the mirror."""

    events: Events
    mirror: Mirror
    zone: str
    now: datetime
    most: int
    salt: str  # tells this meeting's keys from every other's
    save: Callable[[], None]
    dates: dict[date, Copy] = field(default_factory=dict)
    left_out: set[str] = field(default_factory=set)

    def key(self, *parts: object) -> str:
        """In the letters that Google allows in an id."""
        return sha256(repr((self.salt, self.mirror.generation, *parts)).encode()).hexdigest()[:40]

    def create(self, wanted: SharedEvent) -> Copy:
        mirror = self.mirror
        earlier = self.events.get(mirror.earlier) if mirror.earlier else None
        roles = self._merged(earlier, wanted.roles)
        if not mirror.tried:  # what a retry finds was made from the first attempt
            self._note_written(wanted)
        mirror.tried += [wanted.span] if wanted.span not in mirror.tried else []
        self._begin(wanted)
        return self.events.create(self.key(), replace(wanted, roles=roles))

    def read_dates(self, copy: Copy, wanted: SharedEvent) -> None:
        self.dates = {}
        if not wanted.rule:
            return
        last = max([each.original for each in wanted.dates.values() if each], default=self.now)
        window = Span(max(self.now, copy.span.start) - _LEEWAY, max(self.now, last) + _LEEWAY)
        for each in self.events.dates(copy, window):
            self.dates[local(each.original or each.span.start, self.zone).date()] = each
        for day, event in self.mirror.apart.items():
            if event and (single := self.events.get(event)):
                self.dates[day] = single

    def end_if_superseded(self, copy: Copy, wanted: SharedEvent) -> bool:
        """A series that has begun keeps the dates that took place, and goes on as a new event."""
        mirror = self.mirror
        if not (mirror.rule and mirror.span) or wanted.span in (mirror.span, copy.span):
            return False
        if mirror.span.start > self.now:
            return False
        ahead = [each for each in self.dates.values() if each.span.start > self.now]
        begun = _dates_until(mirror, self.dates, self.now)
        self._begin(wanted)
        if ahead:
            self.events.update(
                copy, Change(self.zone, copy.span, replace(mirror.rule, count=begun))
            )
        for day in [day for day, each in self.dates.items() if each.span.start > self.now]:
            self._cancel_apart(day)
        mirror.generation, mirror.earlier, mirror.event = mirror.generation + 1, mirror.event, ""
        mirror.apart, mirror.dates, mirror.seen, mirror.digest = {}, {}, None, ""
        self.save()
        return True

    def cancel(self) -> None:
        self.events.cancel(self.mirror.event)
        for day in list(self.mirror.apart):
            self._cancel_apart(day)

    def align(self, copy: Copy, wanted: SharedEvent) -> Copy:
        mirror, before = self.mirror, copy
        texts = self._texts(copy, wanted)
        ahead = [day for day, each in wanted.dates.items() if each and each.span.end > self.now]
        missing = [day for day in ahead if day not in self.dates and day not in mirror.apart]
        change = texts
        if (
            copy.span != wanted.span
            or mirror.rule not in (None, wanted.rule)
            or missing[MOST_APART:]
        ):
            change = replace(texts, span=wanted.span, rule=wanted.rule)
        declined = (mirror.seen and mirror.seen.responses) or {}
        copy = self._update(copy, wanted, change, wanted.roles, declined)
        if copy is not before:
            self.read_dates(copy, wanted)
        for day in [day for day in mirror.apart if day not in wanted.dates]:
            self._cancel_apart(day)
        for day, each in wanted.dates.items():
            self._align_date(wanted, day, each, texts, declined)
        self._note_written(wanted)
        mirror.ours |= set(_marks(wanted))
        return copy

    def _align_date(
        self, wanted: SharedEvent, day: date, each: Date | None, texts: Change, usual: Responses
    ) -> None:
        copy, is_apart = self.dates.get(day), day in self.mirror.apart
        if each is None:
            if copy and copy.span.end > self.now:
                self._begin(wanted)
                self.events.cancel(self.dates.pop(day).id)
            self.mirror.apart.pop(day, None)
        elif each.span.end <= self.now:
            return
        elif copy is None or self.mirror.apart.get(day) == "":
            self._set_apart(wanted, day, each, copy)
        else:
            seen = self.mirror.dates.get(day)
            declined = seen.responses if seen and seen.responses is not None else usual
            change = replace(texts, add_call=False) if is_apart else Change(self.zone)
            change = replace(change, span=None if copy.span == each.span else each.span)
            try:
                self.dates[day] = self._update(copy, wanted, change, each.roles, declined)
            except CannotHold:
                self._set_apart(wanted, day, each, copy)

    def _set_apart(self, wanted: SharedEvent, day: date, each: Date, copy: Copy | None) -> None:
        """The date becomes an event of its own. It is made first, so that it is never nowhere."""
        key, is_retry = self.key(day, each.span), self.mirror.apart.get(day) == ""
        single = replace(wanted, span=each.span, roles=self._merged(copy, each.roles), rule=None)
        self.mirror.apart[day] = ""
        self._begin(wanted, always=True)
        made = (is_retry and self.events.find(key, [each.span])) or self.events.create(key, single)
        if copy:
            self.events.cancel(copy.id)
        self.dates[day], self.mirror.apart[day] = made, made.id
        self.save()

    def _cancel_apart(self, day: date) -> None:
        if event := self.mirror.apart.get(day):
            self.events.cancel(event)
        self.mirror.apart.pop(day, None)

    def _texts(self, copy: Copy, wanted: SharedEvent) -> Change:
        """Only those that the meeting has changed, since the host may have edited the others."""
        old = texts_of(self.mirror.wording or wanted.wording)
        pairs = zip(texts_of(wanted.wording), old, strict=True)
        title, place, agenda = (None if new == was else new for new, was in pairs)
        add_call = place == "" and not (copy.link or copy.awaits_link)
        return Change(self.zone, title=title, place=place, agenda=agenda, add_call=add_call)

    def _update(
        self, copy: Copy, wanted: SharedEvent, change: Change, roles: Roles, seen: Responses
    ) -> Copy:
        merged = self._merged(copy, roles)
        if merged != {address: each.role for address, each in copy.attendees.items()}:
            change = replace(change, roles=merged)
        if change != Change(self.zone):
            self._begin(wanted)
            copy = self.events.update(copy, change)
        # Someone who declined and has since joined in Slack is invited anew, to get the event back.
        back = {
            address
            for address, each in copy.attendees.items()
            if each.response is seen.get(fingerprint(address)) is Response.DECLINED
            and roles.get(address) in (Role.REQUIRED, Role.ROOM)
        }
        if back:
            self._begin(wanted)
            for listed in ({a: role for a, role in merged.items() if a not in back}, merged):
                copy = self.events.update(copy, Change(self.zone, roles=listed))
        return copy

    def _merged(self, copy: Copy | None, wanted: Roles) -> Roles:
        """Whoever was added in the calendar stays, and no answer given there calls for a write."""
        merged: Roles = {}
        for address, (role, response) in (copy.attendees if copy else {}).items():
            if response is Response.DECLINED and address not in wanted:
                merged[address] = role
            elif address in wanted:
                has_joined = response is Response.ACCEPTED and wanted[address] is Role.REQUIRED
                merged[address] = role if has_joined else wanted[address]
            elif fingerprint(address) not in self.mirror.ours:
                merged[address] = role
        new = (
            (address, role)
            for address, role in wanted.items()
            if address not in merged
            and not (role is Role.OPTIONAL and fingerprint(address) in self.mirror.removed)
        )
        merged |= dict(islice(new, max(0, self.most - len(merged))))
        self.left_out.update(fingerprint(address) for address, _ in new)
        return merged

    def _note_written(self, wanted: SharedEvent) -> None:
        mirror = self.mirror
        mirror.wording, mirror.span, mirror.rule = wanted.wording, wanted.span, wanted.rule
        mirror.days = list(wanted.dates)

    def _begin(self, wanted: SharedEvent, *, always: bool = False) -> None:
        """Noted before a write, in case its answer never comes."""
        marks = set(_marks(wanted))
        if always or self.mirror.tried or not (self.mirror.in_doubt and marks <= self.mirror.ours):
            self.mirror.in_doubt = True
            self.mirror.ours |= marks
            self.save()


def still_seen(copy: Copy, before: Responses) -> Responses:
    """After a write. An answer that came in meanwhile is left for the next reading to find."""
    now = responses_of(copy)
    return {m: answer if answer == before.get(m) else Response.NONE for m, answer in now.items()}


def _marks(wanted: SharedEvent) -> Iterator[str]:
    own = (d.roles for d in wanted.dates.values() if d and d.roles is not wanted.roles)
    return map(fingerprint, set(wanted.roles).union(*own))


def _dates_until(mirror: Mirror, dates: dict[date, Copy], now: datetime) -> int:
    """How many of the rule's dates lie before the first that is still ahead."""
    first_ahead = min(
        (day for day, each in dates.items() if each.span.start > now), default=date.max
    )
    return max(1, sum(day < first_ahead for day in mirror.days))
