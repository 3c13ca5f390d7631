"""What people have done to a meeting's event in their calendars since it was last seen."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from itertools import takewhile

from bot.actions import Click, News
from bot.suites.interface import Copy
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

    def in_times(self, copy: Copy, dates: Mapping[date, Copy]) -> list[Click]:
        seen, host = self.mirror.seen, self.meeting.host
        if seen is None or self.mirror.in_doubt or self.wanted.span != seen.span:
            return []
        if copy.span != seen.span:
            return [self.news(News.MOVED, host, window=copy.span)]
        agreed = {
            day: wanted
            for day, before in self.mirror.dates.items()
            if (wanted := self.wanted.dates.get(day)) and wanted.span == before.span
            if wanted.span.end > self.now
        }
        # The rest of a series going at once is one piece of news, and not one for each date.
        ahead = [
            day for day, each in self.wanted.dates.items() if each and each.span.end > self.now
        ]
        rest = list(takewhile(lambda day: day in agreed and day not in dates, reversed(ahead)))
        rest = rest if len(rest) > 1 else []
        news = [self.news(News.SHORTENED, host, agreed[day].original) for day in rest[-1:]]
        for day, wanted in agreed.items():
            if day not in dates and day not in rest:
                news.append(self.news(News.DELETED, host, wanted.original))
            elif day in dates and dates[day].span != wanted.span:
                news.append(self.news(News.MOVED, host, wanted.original, dates[day].span))
        return sorted(news, key=lambda click: click.move is News.MOVED)

    def in_answers(self, copy: Copy, dates: Mapping[date, Copy]) -> Iterator[Click]:
        before = (self.mirror.seen and self.mirror.seen.responses) or {}
        usual = self._answers(copy, before)
        changed = {mark for mark, answer in usual.items() if answer != before.get(mark)}
        for mark in sorted(changed & self.people.keys()):
            if news := _NEWS.get(usual[mark]):
                yield self.news(news, self.people[mark])
        for day, each in dates.items():
            wanted, seen = self.wanted.dates.get(day), self.mirror.dates.get(day)
            if not (wanted and seen and wanted.span.end > self.now):
                continue
            earlier = before if seen.responses is None else seen.responses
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
        """Someone whom the host has taken off the event counts as having declined."""
        gone = [] if self.mirror.in_doubt else before.keys() & self.mirror.ours
        return dict.fromkeys(gone, Response.DECLINED) | responses_of(copy)


def responses_of(copy: Copy) -> Responses:
    return {fingerprint(address): each.response for address, each in copy.attendees.items()}


def seen_as(copy: Copy, series: Responses | None = None) -> Seen:
    responses = responses_of(copy)
    return Seen(copy.span, None if responses == series else responses)
