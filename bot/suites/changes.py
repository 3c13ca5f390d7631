"""What people have done to a meeting's event in their calendars since it was last seen."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime
from itertools import takewhile

from bot.actions import Click, News
from bot.suites.interface import Copy
from core.meeting import Meeting
from core.shared_event import Role, SharedEvent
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
        news = [*self._in_answers(copy, dates), *times]
        if mirror.seen and not mirror.in_doubt:
            before = mirror.responses_on(None).keys()
            mirror.removed = (mirror.removed | before & mirror.ours) - responses.keys()
            mirror.ours -= responses.keys() - before  # the host has put them back
        # Whoever left by declining stays listed, even when a move has wiped their answer.
        mirror.ours -= {
            fingerprint(address)
            for address, (role, response) in copy.attendees.items()
            if response is Response.DECLINED and role is not Role.ROOM
        }
        mirror.seen = Seen(copy.span, responses)
        mirror.dates = {day: _seen_as(each, responses) for day, each in dates.items()}
        if times:
            mirror.digest = ""  # if the meeting cannot follow, the event is put back
        if any(click.move is News.MOVED and not click.occurrence for click in times):
            mirror.rule = None
        return news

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
            elif day in dates and dates[day].span != wanted.span:
                news.append(self.news(News.MOVED, host, wanted.original, dates[day].span))
        return sorted(news, key=lambda click: click.move is News.MOVED)

    def _in_answers(self, copy: Copy, dates: Mapping[date, Copy]) -> Iterator[Click]:
        before = self.mirror.responses_on(None)
        usual = self._answers(copy, before)
        changed = {mark for mark, answer in usual.items() if answer != before.get(mark)}
        for mark in sorted(changed & self.people.keys()):
            if news := _NEWS.get(usual[mark]):
                yield self.news(news, self.people[mark])
        for day, wanted in self.wanted.ahead(self.now).items():
            if not (day in self.mirror.dates and (each := dates.get(day))):
                continue
            earlier = self.mirror.responses_on(day)
            for mark, answer in self._answers(each, earlier).items():
                is_new, is_usual = answer != earlier.get(mark), answer == usual.get(mark)
                # An answer for the whole series covers each date that has no other of its own.
                if mark in changed:
                    counts = not is_usual and (is_new or answer is Response.DECLINED)
                else:
                    counts = is_new
                if counts and mark in self.people and (news := _NEWS.get(answer)):
                    yield self.news(news, self.people[mark], wanted.original)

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
