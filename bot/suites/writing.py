"""Bringing a meeting's event into line with the meeting, with as few writes as will do.

Each write mails people, and each step here is safe to take twice.
"""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from hashlib import sha256
from itertools import islice

from bot.suites.changes import responses_of
from bot.suites.interface import Away, CannotHold, Change, Copy, Events, texts_of
from core.shared_event import Date, Role, Roles, SharedEvent
from core.spans import Span
from core.zones import local
from storage.events import Mirror, Response, Responses, Seen, fingerprint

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
    _asked_again: set[str] = field(default_factory=set)
    _back_in_series: set[date] = field(default_factory=set)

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
        mirror.tried_at = self.now
        self._begin(wanted, retimes=True)
        return self.events.create(self.key(), replace(wanted, roles=roles))

    def read_dates(self, copy: Copy, wanted: SharedEvent) -> None:
        self.dates = {}
        if not wanted.rule:
            return
        last = max([each.original for each in wanted.dates.values() if each], default=self.now)
        window = Span(max(self.now, copy.span.start) - _LEEWAY, max(self.now, last) + _LEEWAY)
        for each in self.events.dates(copy, window):
            self.dates[local(each.original or each.span.start, self.zone).date()] = each
        # A series that moves loses its exceptions, and so gets back the dates that were set apart.
        apart = {day: event for day, event in self.mirror.apart.items() if event}
        self._back_in_series = apart.keys() & self.dates.keys()
        for day, event in apart.items():
            if day not in self._back_in_series and (single := self.events.get(event)):
                self.dates[day] = single

    def take_off(self, copy: Copy, wanted: SharedEvent, invited: Collection[str]) -> Copy:
        """Those who are no longer invited go first, since any other write is mailed to them.

        That includes dates that are over, which still show the series' title and place.
        """
        uninvited = self.mirror.ours.difference(invited)

        def without(each: Copy) -> Copy:
            listed = each.attendees.items()
            roles = {to: one.role for to, one in listed if fingerprint(to) not in uninvited}
            if len(roles) == len(listed):
                return each
            self._begin(wanted)
            return self.events.update(each, Change(self.zone, roles=roles))

        if not uninvited:
            return copy
        if (written := without(copy)) is not copy:
            self.read_dates(written, wanted)
        self.dates = {day: without(each) for day, each in self.dates.items()}
        return written

    def end_if_superseded(self, copy: Copy, wanted: SharedEvent) -> bool:
        """A series that has begun keeps the dates that took place, and goes on as a new event."""
        mirror = self.mirror
        if not (mirror.rule and mirror.span) or wanted.span in (mirror.span, copy.span):
            return False
        if mirror.span.start > self.now:
            return False
        ahead = [each for each in self.dates.values() if each.span.start > self.now]
        begun = _dates_until(mirror, self.dates, self.now)
        self._begin(wanted, retimes=True)
        if ahead:
            self.events.update(
                copy, Change(self.zone, copy.span, replace(mirror.rule, count=begun))
            )
        self.start_afresh()
        return True

    def start_afresh(self) -> None:
        """Let go of the event, so that the next run makes a new one."""
        mirror = self.mirror
        self.cancel_what_is_apart()
        mirror.generation, mirror.earlier, mirror.event = mirror.generation + 1, mirror.event, ""
        mirror.apart, mirror.dates, mirror.seen, mirror.digest = {}, {}, None, ""
        self.save()

    def cancel_what_is_apart(self) -> None:
        """Those of the series' dates that are events of their own, and have not begun."""
        for day in list(self.mirror.apart):
            seen = self.mirror.dates.get(day)
            if not seen or seen.span.start > self.now:
                self._cancel_apart(day)

    def align(self, copy: Copy, wanted: SharedEvent) -> Copy:
        mirror, before = self.mirror, copy
        change = texts = self._texts(copy, wanted)
        missing = wanted.ahead(self.now).keys() - self.dates.keys() - mirror.apart.keys()
        if copy.span != wanted.span or mirror.rule != wanted.rule or len(missing) > MOST_APART:
            change = replace(texts, span=wanted.span, rule=wanted.rule)
        copy = self._update(copy, wanted, change, wanted.roles, mirror.responses_on(None))
        if copy is not before:
            self.read_dates(copy, wanted)
        if wanted.ahead(self.now) and not self.dates:  # or each would be made a second time
            raise Away("The calendar does not show the series' dates yet.")
        for day in sorted((mirror.apart.keys() - wanted.dates.keys()) | self._back_in_series):
            self._cancel_apart(day)
        for day, each in wanted.dates.items():
            self._align_date(wanted, day, each, texts)
        self._note_written(wanted)
        self._note_seen(copy)
        mirror.ours |= set(_marks(wanted))
        mirror.in_doubt = mirror.times_in_doubt = False
        return copy

    def _align_date(self, wanted: SharedEvent, day: date, each: Date | None, texts: Change) -> None:
        copy, is_apart = self.dates.get(day), day in self.mirror.apart
        if each is None:
            if copy and copy.span.end > self.now:
                self._begin(wanted, retimes=True)
                self.events.cancel(self.dates.pop(day).id)
            self.mirror.apart.pop(day, None)
        elif each.span.end <= self.now and not (copy and copy.span.end > self.now):
            return
        elif copy is None or self.mirror.apart.get(day) == "":
            self._set_apart(wanted, day, each, copy)
        else:
            seen = self.mirror.responses_on(day)
            change = replace(texts, add_call=False) if is_apart else Change(self.zone)
            change = replace(change, span=None if copy.span == each.span else each.span)
            try:
                self.dates[day] = self._update(copy, wanted, change, each.roles, seen)
            except CannotHold:
                self._set_apart(wanted, day, each, copy)

    def _set_apart(self, wanted: SharedEvent, day: date, each: Date, copy: Copy | None) -> None:
        """The date becomes an event of its own. It is made first, so that it is never nowhere."""
        key, is_retry = self.key(day, each.span), self.mirror.apart.get(day) == ""
        single = replace(wanted, span=each.span, roles=self._merged(copy, each.roles), rule=None)
        self.mirror.apart[day] = ""
        self._begin(wanted, retimes=True)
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
        marks = text_marks(wanted)
        trios = zip(texts_of(wanted.wording), marks, self.mirror.texts or marks, strict=True)
        title, place, agenda = (None if new == old else text for text, new, old in trios)
        add_call = place is not None and wanted.has_call and not (copy.link or copy.awaits_link)
        return Change(self.zone, title=title, place=place, agenda=agenda, add_call=add_call)

    def _update(
        self, copy: Copy, wanted: SharedEvent, change: Change, roles: Roles, seen: Responses
    ) -> Copy:
        merged = self._merged(copy, roles, keeps_time=change.span in (None, copy.span))
        if merged != {address: each.role for address, each in copy.attendees.items()}:
            change = replace(change, roles=merged)
        if change != Change(self.zone):
            self._begin(wanted, retimes=change.span is not None)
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
            # A room may decline again at once, and that has to count as a new answer.
            self._asked_again |= {fingerprint(a) for a in back if roles[a] is Role.ROOM}
            for listed in ({a: role for a, role in merged.items() if a not in back}, merged):
                copy = self.events.update(copy, Change(self.zone, roles=listed))
        return copy

    def _merged(self, copy: Copy | None, wanted: Roles, *, keeps_time: bool = False) -> Roles:
        """Whoever was added in the calendar stays, and no answer given there calls for a write.

        So someone who left by declining stays listed, but not for a new time, which wipes answers.
        """
        merged: Roles = {}
        for address, (role, response) in (copy.attendees if copy else {}).items():
            if keeps_time and response is Response.DECLINED and address not in wanted:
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
        mirror.texts, mirror.span, mirror.rule = text_marks(wanted), wanted.span, wanted.rule
        mirror.days = list(wanted.dates)

    def _note_seen(self, copy: Copy) -> None:
        """An answer that came in during the writes is left for the next reading to find."""

        def known(each: Copy, day: date | None) -> Responses:
            before = self.mirror.responses_on(day)
            return {
                mark: answer
                if answer == before.get(mark) and mark not in self._asked_again
                else Response.NONE
                for mark, answer in responses_of(each).items()
            }

        usual, own = known(copy, None), {day: known(each, day) for day, each in self.dates.items()}
        self.mirror.seen = Seen(copy.span, usual)
        self.mirror.dates = {
            day: Seen(each.span, None if own[day] == usual else own[day])
            for day, each in self.dates.items()
        }

    def _begin(self, wanted: SharedEvent, *, retimes: bool = False) -> None:
        """Noted before a write, in case its answer never comes."""
        self.mirror.in_doubt = True
        self.mirror.times_in_doubt |= retimes
        self.mirror.ours |= set(_marks(wanted))
        self.save()


def text_marks(wanted: SharedEvent) -> list[str]:
    return [sha256(text.encode()).hexdigest()[:12] for text in texts_of(wanted.wording)]


def _marks(wanted: SharedEvent) -> Iterator[str]:
    own = (d.roles for d in wanted.dates.values() if d and d.roles is not wanted.roles)
    return map(fingerprint, set(wanted.roles).union(*own))


def _dates_until(mirror: Mirror, dates: dict[date, Copy], now: datetime) -> int:
    """How many of the rule's dates lie before the first that is still ahead."""
    first_ahead = min(
        (day for day, each in dates.items() if each.span.start > now), default=date.max
    )
    return max(1, sum(day < first_ahead for day in mirror.days))
