"""Laying what was changed in a form over a request that has itself changed since it was opened."""

from collections.abc import Sequence
from dataclasses import replace

from bot.command import Audience, GroupRequest, Mention, Request
from storage.forgetting import ERASED

# The parts of one field only make sense together, so they come from the same side.
_FIELDS = (
    *[(name,) for name in ("title", "place", "agenda", "duration", "repeat", "slots")],
    *[(name,) for name in ("private", "without_host")],
    ("room", "any_room"),
    ("reply_by", "reply_within"),
    ("zone", "window", "times", "narrowing", "soonest"),
)

Key = tuple[Audience, str]


def merged(opened: Request, edited: Request, current: Request, host: str) -> Request:
    """Where both have changed a field, the form's stands. People and named times add up."""
    result = replace(edited, groups=_groups(opened.groups, edited.groups, current.groups, host))
    for names in _FIELDS:
        if all(getattr(opened, name) == getattr(edited, name) for name in names):
            result = replace(result, **{name: getattr(current, name) for name in names})
    if opened.times and edited.times and set(opened.times) <= set(current.times):
        added = set(current.times).difference(opened.times)
        result = replace(result, times=tuple(sorted(added.union(edited.times))))
    return result


def invite_the_same(one: Request, other: Request, host: str) -> bool:
    def gist(request: Request) -> object:
        groups = _gist(request.groups, host)
        return groups, request.without_host, request.room.casefold(), request.any_room

    return gist(one) == gist(other)


def _groups(
    opened: Sequence[GroupRequest],
    edited: Sequence[GroupRequest],
    current: Sequence[GroupRequest],
    host: str,
) -> tuple[GroupRequest, ...]:
    if _gist(opened, host) == _gist(edited, host):
        return tuple(current)
    ours, theirs = _pairs(opened, edited, host), _pairs(opened, current, host)
    groups = list(edited)
    for index, was in enumerate(opened):
        now = current[theirs[index]] if index in theirs else replace(was, mentions=())
        before, after = _keyed(was, host), _keyed(now, host)
        added = {key: mention for key, mention in after.items() if key not in before}
        if index not in ours:
            groups.append(replace(now, mentions=tuple(added.values()), anyone=False))
            continue
        own = edited[ours[index]]
        kept = {k: m for k, m in _keyed(own, host).items() if k in after or k not in before}
        quorum = now if _quorum(own) == _quorum(was) else own
        groups[ours[index]] = replace(quorum, mentions=tuple((added | kept).values()))
    groups += [group for index, group in enumerate(current) if index not in theirs.values()]
    return tuple(group for group in groups if group.mentions or group.anyone)


def _pairs(
    before: Sequence[GroupRequest], after: Sequence[GroupRequest], host: str
) -> dict[int, int]:
    """Which group each has become: the one that shares most with it, or else one of its quorum."""
    were, are = ([_keyed(group, host).keys() for group in each] for each in (before, after))
    likeness = {
        (old, new): (len(were[old] & are[new]), _quorum(was) == _quorum(now))
        for old, was in enumerate(before)
        for new, now in enumerate(after)
    }
    pairs: dict[int, int] = {}
    for old, new in sorted(likeness, key=likeness.__getitem__, reverse=True):
        if any(likeness[old, new]) and old not in pairs and new not in pairs.values():
            pairs[old] = new
    return pairs


def _gist(groups: Sequence[GroupRequest], host: str) -> list[object]:
    """Groups without what a form changes by itself: labels, order and the open group's place."""
    ordered = sorted(groups, key=lambda group: group.anyone)
    return [({k: m.zone for k, m in _keyed(g, host).items()}, _quorum(g)) for g in ordered]


def _keyed(group: GroupRequest, host: str) -> dict[Key, Mention]:
    return {
        (Audience.USER, host) if each.kind is Audience.HOST else (each.kind, each.id): each
        for each in group.mentions
        if not each.id.startswith(ERASED)
    }


def _quorum(group: GroupRequest) -> tuple[int | None, int, bool]:
    return group.count, group.percent or 100, group.anyone
