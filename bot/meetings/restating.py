"""The request that would make a meeting as it now stands, for Edit on its read-back."""

from dataclasses import replace
from datetime import datetime

from bot.command import Audience, GroupRequest, Mention, Request
from bot.drafts import Draft
from core.meeting import Group, GroupKind, Meeting, OutcomeKind, Status
from storage.forgetting import ERASED
from storage.guests import address_of, guest_id, is_guest

CROWDS = (Audience.CHANNEL, Audience.THIS_CHANNEL, Audience.USER_GROUP)


def restated(read: Draft, meeting: Meeting, now: datetime) -> Draft:
    """`read` has the request as it was last sent, and the groups that it came to."""
    assert read.request
    invited = {*read.removed, *(person for group in read.groups for person in group.members)}
    removed = sorted(invited.difference(meeting.members))
    request = replace(read.request, title=meeting.title, place=meeting.place, agenda=meeting.agenda)
    request = _with_people(request, read.groups, meeting, removed)
    request = _with_times(replace(request, duration=meeting.length_sought), meeting, now)
    draft = Draft(read.host, now, read.channel, request=_with_deadline(request, meeting, now))
    draft.thread, draft.direct = read.thread, read.direct
    draft.corrects, draft.removed = meeting.id, removed
    return draft


def _with_times(request: Request, meeting: Meeting, now: datetime) -> Request:
    if meeting.award and (meeting.status is Status.AWARDED or meeting.moving):
        slots = [] if _is_booked_as_asked(request, meeting) else [meeting.slots[meeting.award.slot]]
    elif meeting.window:
        is_new_search = meeting.round > 1 and not meeting.rotation
        return replace(request, window=meeting.window, times=()) if is_new_search else request
    else:
        slots = [slot for slot in meeting.slots if slot.round == meeting.round]
    if times := tuple(sorted(slot.start for slot in slots if slot.start > now)):
        return replace(request, times=times, window=None, narrowing=None, soonest=False)
    return request


def _is_booked_as_asked(request: Request, meeting: Meeting) -> bool:
    assert meeting.award
    kinds = {outcome.kind for outcome in meeting.outcomes if not outcome.is_about_one}
    slot = meeting.slots[meeting.award.slot]
    if slot.added or kinds & {OutcomeKind.MOVED, OutcomeKind.KEPT}:
        return False
    if request.times:
        return slot.start in request.times
    return not request.window or request.window.overlaps(slot.spans[0])


def _with_deadline(request: Request, meeting: Meeting, now: datetime) -> Request:
    """An extended deadline is stated only where a new request could state it."""
    deadline = meeting.extended_to
    if meeting.status is not Status.OPEN or not deadline or deadline != meeting.deadline:
        return request
    limit = min(request.times, default=request.window.end if request.window else None)
    if deadline <= now or (limit and deadline >= limit) or meeting.rotation:
        return request
    return replace(request, reply_by=deadline, reply_within=None)


def _with_people(
    request: Request, read: list[Group], meeting: Meeting, removed: list[str]
) -> Request:
    """A group that is as it was read keeps its mentions, and any other keeps those that it can."""
    host, has_own_group = meeting.host, not request.without_host
    asked = list(zip(request.groups, read[has_own_group:], strict=False))
    groups = meeting.groups
    if has_own_group and groups[0].members == [host]:
        groups = groups[1:]
    wanted = []
    for group in groups:
        if group.kind is GroupKind.OPEN:
            wanted.append(GroupRequest(count=group.count, anyone=True))
        elif group.kind is GroupKind.CLOSED and group.members:
            wanted.append(_group(group, *_take_closest(asked, group), host, removed))
    closed = (group for group in meeting.groups if group.kind is GroupKind.CLOSED)
    without_host = not any(host in group.members for group in closed)
    return replace(request, groups=tuple(wanted), without_host=without_host)


def _take_closest(
    asked: list[tuple[GroupRequest, Group]], group: Group
) -> tuple[GroupRequest, set[str]]:
    """How the group was asked for, and who was in it then. It is blank for a group that is new."""
    members = set(group.members)
    shared = [len(members.intersection(was.members)) for _, was in asked]
    if not any(shared):
        return GroupRequest(), set()
    wanted, was = asked.pop(shared.index(max(shared)))
    return wanted, set(was.members)


def _group(
    group: Group, asked: GroupRequest, was: set[str], host: str, removed: list[str]
) -> GroupRequest:
    percent = asked.percent if group.percent == 100 else group.percent
    asked = replace(asked, count=group.count, percent=percent)
    if was == set(group.members):
        return asked
    crowds = [mention for mention in asked.mentions if mention.kind in CROWDS]
    named = {
        guest_id(each.id) if each.kind is Audience.ADDRESS else each.id or host: each
        for each in asked.mentions
        if each.kind not in CROWDS
    }
    covered = was - named.keys()
    # Neither a colleague's address nor someone who changed groups can be told from the crowd.
    if not (crowds and named.keys() <= was and covered <= {*group.members, *removed}):
        crowds, covered = [], set()
    people = (p for p in group.members if p not in covered and not p.startswith(ERASED))
    return replace(asked, mentions=(*(named.get(p) or _mention(p) for p in people), *crowds))


def _mention(person: str) -> Mention:
    if is_guest(person):
        return Mention(Audience.ADDRESS, address_of(person))
    return Mention(Audience.USER, person)
