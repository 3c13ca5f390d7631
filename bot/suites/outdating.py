"""Whom an event that can no longer be changed still serves.

It serves someone for as long as it shows their dates, and the meeting's wording and rooms. So a
change in who attends concerns only those who have come or gone.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import datetime

from bot.suites.writing import text_marks
from core.people import Person
from core.shared_event import SharedEvent
from core.spans import Span
from storage.events import HOST, Mirror, Response, Standing, fingerprint

Dates = defaultdict[str, set[Span]]  # those ahead, by fingerprint


def note(
    standing: Standing,
    mirror: Mirror,
    wanted: SharedEvent | None,
    people: Collection[Person],
    now: datetime,
) -> None:
    """Record who lacks the event and who has it wrong, so that they are reached in other ways."""
    shown, due = _shown(mirror, wanted, now), _due(wanted, now)
    ours = (mirror.ours | due.keys() | {HOST}) - {mirror.host}
    rooms = {fingerprint(each.email) for each in people if each.is_room and each.email}
    differing = {mark for mark in ours if shown[mark] != due[mark]}
    is_reworded = wanted is not None and text_marks(wanted) != mirror.texts
    wrong = ours if is_reworded or differing & rooms else differing
    standing.outdated = sorted({*standing.outdated, *(m for m in wrong - rooms if shown[m])})
    standing.left_out = sorted(m for m in differing if due[m] and (m in rooms or not shown[m]))


def _shown(mirror: Mirror, wanted: SharedEvent | None, now: datetime) -> Dates:
    """The event's dates as they were last seen, without any that the host has added."""
    days = {*mirror.days, *(wanted.dates if wanted else ())}
    seen = [(each.span, mirror.responses_on(d)) for d, each in mirror.dates.items() if d in days]
    if mirror.seen and not mirror.dates:
        seen = [(mirror.seen.span, mirror.responses_on(None))]
    holders = (
        (span, [mark for mark, answer in responses.items() if answer is not Response.DECLINED])
        for span, responses in seen
    )
    return _by_holder(holders, now)


def _due(wanted: SharedEvent | None, now: datetime) -> Dates:
    dates = [(each.span, each.roles) for each in wanted.ahead(now).values()] if wanted else []
    if wanted and not wanted.rule:
        dates = [(wanted.span, wanted.roles)]
    return _by_holder(((span, map(fingerprint, roles)) for span, roles in dates), now)


def _by_holder(dates: Iterable[tuple[Span, Iterable[str]]], now: datetime) -> Dates:
    found: Dates = defaultdict(set)
    for span, marks in dates:
        if span.end > now:
            for mark in (HOST, *marks):
                found[mark].add(span)
    return found
