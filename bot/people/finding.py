"""Which of a person's meetings they mean by `cancel` or `reschedule`."""

import re
from collections.abc import Mapping
from datetime import datetime

from bot.command.request import Audience, Mention, Search
from bot.views.matches import Match
from bot.views.scene import Scene
from core.meeting import Meeting, Status
from core.spans import any_overlap
from storage.guests import guest_id

_ONE_TO_ONE = re.compile(r"(1|one)\W*(on|to|2)?\W*(1|one)s?")


def find(
    scenes: list[Scene], search: Search, owners: Mapping[str, str] | None = None
) -> tuple[list[Match], bool]:
    """Those that fit, soonest first, and True. If none does: all, the nearest first, and False.

    `owners` says whose the addresses in the search are.
    """
    ahead = [scene for scene in scenes if scene.meeting.status is Status.OPEN or scene.dates]
    judged = [(_misses(scene, search, owners or {}), scene) for scene in ahead]
    exact = [pair for pair in judged if not pair[0]]
    ranked = sorted(exact or judged, key=lambda pair: (pair[0], _start(pair[1])))
    return [match for _, scene in ranked for match in _matches(scene, search)], bool(exact)


def _misses(scene: Scene, search: Search, owners: Mapping[str, str]) -> int:
    """How many parts of the description do not fit."""
    meeting = scene.meeting
    spans = [date.span for date in scene.dates] or [s.spans[0] for s in meeting.live_slots]
    fits = [_is_called(meeting, word) for word in search.words]
    fits += [_is_with(meeting, mention, owners) for mention in search.mentions]
    fits += [any_overlap(spans, search.ranges)] if search.ranges else []
    return fits.count(False)


def _is_called(meeting: Meeting, word: str) -> bool:
    """The Stand-up is found by "standups", and any meeting of two by "1:1"."""
    if _ONE_TO_ONE.fullmatch(word) and len({meeting.host, *meeting.invitees}) == 2:
        return True
    title, stem = (re.sub(r"\W", "", each) for each in (meeting.name.casefold(), word))
    return (stem.removesuffix("s") if len(stem) > 3 else stem) in title


def _is_with(meeting: Meeting, mention: Mention, owners: Mapping[str, str]) -> bool:
    """A meeting does not record the channels that its people came from, so any may be meant."""
    everyone = (meeting.host, *meeting.invitees)
    if mention.kind is Audience.ADDRESS:
        ids = guest_id(mention.id), owners.get(mention.id)
        return any(each in everyone for each in ids) or mention.id in meeting.name.lower()
    return mention.kind is not Audience.USER or mention.id in everyone


def _matches(scene: Scene, search: Search) -> list[Match]:
    """Of a series, each date on a day that is named, and then the series as a whole."""
    named = [date for date in scene.dates if any(map(date.span.overlaps, search.ranges))]
    dates = named if len(scene.dates) > 1 else []
    return [*(Match(scene, date) for date in dates[:5]), Match(scene)]


def _start(scene: Scene) -> datetime:
    starts = [date.span.start for date in scene.dates] or [
        s.start for s in scene.meeting.live_slots
    ]
    return min(starts, default=scene.now)
