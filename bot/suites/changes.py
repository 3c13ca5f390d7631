"""What people have done to a meeting's event in their calendars since it was last seen."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime
from itertools import pairwise, takewhile

from bot.actions import Click, News
from bot.suites.interface import Copy
from core import limits
from core.meeting import Meeting
from core.shared_event import SharedEvent
from core.spans import Span
from storage.events import Mirror, Response, Responses, Seen, fingerprint

_NEWS = {Response.ACCEPTED: News.ACCEPTED, Response.DECLINED: News.DECLINED}


@dataclass(frozen=True)
class Changes:
    """Where the meeting has changed too, it wins, and the event is brought into line."""

    meeting: Meeting
    people: Mapping[str, str]  # ids by fingerprint
    wanted: SharedEvent
    mirror: Mirror
    now: datetime

    def take(self, copy: Copy, dates: Mapping[date, Copy]) -> list[Click]:
        """The news. The mirror is changed so that none of it is found a second time."""
        mirror, responses = self.mirror, responses_of(copy)
        if self.wanted.rule and not mirror.rule and copy.span == self.wanted.span:
            self._adopt_rule(dates)
        times = self._in_times(copy, dates)
        has_moved = any(click.move is News.MOVED and not click.occurrence for click in times)
        # A move wipes the answers, so any that are there were given after it.
        news = [*times, *self._in_answers(copy, dates, has_moved)]
        if mirror.seen and not mirror.in_doubt:
            before = mirror.responses_on(None).keys()
            mirror.removed = (mirror.removed | before & mirror.ours) - responses.keys()
            mirror.ours -= responses.keys() - before  # the host has put them back
        mirror.seen = Seen(copy.span, responses)
        mirror.dates = {day: _seen_as(each, responses) for day, each in dates.items()}
        self._note_who_lingers()
        if times:
            mirror.digest = ""  # if the meeting cannot follow, the event is put back
        if has_moved:
            mirror.rule = None
        return news

    def _note_who_lingers(self) -> None:
        """Removing someone who has already left changes nothing else that calls for a write."""
        mirror, invited = self.mirror, self.people.keys() - {self.mirror.host}
        if uninvited := mirror.lingering - invited:
            mirror.ours |= uninvited
            mirror.digest = ""
        usual = mirror.responses_on(None)
        mirror.ours |= {mark for mark in invited if usual.get(mark) is Response.DECLINED}
        listed = set(usual).union(*(each.responses or () for each in mirror.dates.values()))
        placed = mirror.ours.intersection(map(fingerprint, self.wanted.roles))
        mirror.lingering = (listed & invited) - placed

    def _adopt_rule(self, dates: Mapping[date, Copy]) -> None:
        """The meeting has followed its series. If both now have one rule, then a date that differs
        is the host's doing too."""
        mirror = self.mirror
        if dates and dates.keys() <= self.wanted.dates.keys():
            mirror.rule = self.wanted.rule
            for day, each in self.wanted.ahead(self.now).items():
                mirror.dates[day] = Seen(each.span, mirror.responses_on(day))

    def _in_times(self, copy: Copy, dates: Mapping[date, Copy]) -> list[Click]:
        seen, host = self.mirror.seen, self.meeting.host
        if seen is None or self.mirror.times_in_doubt or self.wanted.span != seen.span:
            return []
        if copy.span != seen.span:
            starts = sorted(each.original or each.span.start for each in dates.values())
            return [replace(self.news(News.MOVED, host, window=copy.span), times=(*starts[:7],))]
        ahead = self.wanted.ahead(self.now)
        spans = {day: each.span for day, each in self.mirror.dates.items()}
        agreed = {day: each for day, each in ahead.items() if spans.get(day) == each.span}
        # The rest of a series going at once is one piece of news, and not one for each date.
        rest = list(takewhile(lambda day: day in agreed and day not in dates, reversed(ahead)))
        rest = rest if len(rest) > 1 else []
        news = [self.news(News.SHORTENED, host, agreed[day].original) for day in rest[-1:]]
        for day, wanted in agreed.items():
            if day not in dates and day not in rest:
                news.append(self.news(News.DELETED, host, wanted.original))
        return news + self._moved_dates(dates)

    def _moved_dates(self, dates: Mapping[date, Copy]) -> list[Click]:
        """The news of dates that have moved. One that is over counts once it is ahead again."""
        moved: dict[datetime, Span] = {}
        spans: list[Span] = []
        for day, wanted in self.wanted.dates.items():
            seen, each = self.mirror.dates.get(day), dates.get(day)
            if not (wanted and each):
                continue
            if seen and each.span not in (seen.span, wanted.span):
                is_over = wanted.span.end <= self.now
                if self._is_ahead(each) if is_over else seen.span == wanted.span:
                    moved[wanted.original] = each.span
            spans.append(moved.get(wanted.original, wanted.span))
        # Dates may take each other's places only if none of them will have to be put back.
        all_fit = all(one.end <= other.start for one, other in pairwise(sorted(spans))) and all(
            span.start < span.end <= span.start + limits.DURATION for span in moved.values()
        )
        leaving = tuple(moved) if all_fit else ()
        news = (self.news(News.MOVED, self.meeting.host, *each) for each in moved.items())
        return [replace(click, times=leaving) for click in news]

    def _is_ahead(self, copy: Copy) -> bool:
        return copy.span.end > self.now

    def _in_answers(
        self, copy: Copy, dates: Mapping[date, Copy], has_moved: bool
    ) -> Iterator[Click]:
        """The new answers. Each names the time answered, unless the host took the person off."""
        before = self.mirror.responses_on(None)
        usual = self._answers(copy, before)
        changed = {mark for mark, answer in usual.items() if answer != before.get(mark)}
        listed = responses_of(copy)
        for mark in sorted(changed & self.people.keys()):
            if news := _NEWS.get(usual[mark]):
                yield self.news(
                    news, self.people[mark], window=copy.span if mark in listed else None
                )
        for day, wanted in self.wanted.dates.items():
            each = dates.get(day)
            if not (wanted and each and day in self.mirror.dates and self._is_ahead(each)):
                continue
            earlier, listed = self.mirror.responses_on(day), responses_of(each)
            original = each.original if has_moved and each.original else wanted.original
            for mark, answer in self._answers(each, earlier).items():
                is_new, is_usual = answer != earlier.get(mark), answer == usual.get(mark)
                # An answer for the whole series covers each date that has no other of its own.
                if mark in changed:
                    counts = not is_usual and (is_new or answer is Response.DECLINED)
                else:
                    counts = is_new
                if counts and mark in self.people and (news := _NEWS.get(answer)):
                    answered = each.span if mark in listed else None
                    yield self.news(news, self.people[mark], original, answered)

    def news(
        self, news: News, user: str, occurrence: datetime | None = None, window: Span | None = None
    ) -> Click:
        return Click(
            news, self.meeting.id, user, self.now, vetted=True, occurrence=occurrence, window=window
        )

    def _answers(self, copy: Copy, before: Responses) -> Responses:
        """Someone whom the host has taken off the event counts as having declined.

        If a stranger has appeared meanwhile, that may be the same person under their main address.
        """
        answers, host = responses_of(copy), self.mirror.host
        is_unsure = self.mirror.in_doubt or answers.keys() - before.keys() - self.people.keys()
        gone = [] if is_unsure else before.keys() & self.mirror.ours
        # A service may list the host as having accepted, though they were never asked.
        if answers.get(host) is Response.ACCEPTED and before.get(host) is not Response.DECLINED:
            del answers[host]
        return dict.fromkeys(gone, Response.DECLINED) | answers


def responses_of(copy: Copy) -> Responses:
    return {fingerprint(address): each.response for address, each in copy.attendees.items()}


def _seen_as(copy: Copy, series: Responses) -> Seen:
    responses = responses_of(copy)
    return Seen(copy.span, None if responses == series else responses)
