"""The fields that say who is invited."""

from dataclasses import replace

from bot.actions import ADD_GROUP
from bot.command import Audience, GroupRequest, Mention, read_quorum
from bot.command.request import name_of
from bot.drafts import Draft
from bot.forms import fields
from bot.forms.filled import Filled
from bot.views.blocks import Block, actions, button
from core import limits
from storage.forgetting import ERASED

_PEOPLE = (Audience.USER, Audience.HOST)


def first_people(draft: Draft, short: bool) -> Block:
    """In the short form there is no other way to invite anyone."""
    users = _users(_shown_groups(draft, 1)[0], draft)
    return fields.people(
        "people_0", "People" if short else "Group 1: people", users, required=short
    )


def draw_rest(draft: Draft, count: int) -> list[Block | None]:
    """All but the first group's people."""
    wanted = draft.request.groups if draft.request else ()
    closed = _shown_groups(draft, count)
    return [
        *(block for n, group in enumerate(closed) for block in _group(n, group, draft)),
        actions(button("Add a group", ADD_GROUP, "add")) if count < limits.GROUPS else None,
        fields.text(
            "anyone",
            "Open to anyone",
            next((str(group.count) for group in wanted if group.anyone), ""),
            example="10",
            hint="How many have to join from the channel. Leave it empty for a closed meeting.",
        ),
    ]


def read(filled: Filled, draft: Draft, count: int) -> tuple[GroupRequest, ...]:
    wanted = [_read_group(filled, n, group) for n, group in enumerate(_shown_groups(draft, count))]
    if places := filled.number("anyone", limits.INVITEES):
        wanted.append(GroupRequest(count=places, anyone=True))
    if not any(wanted):
        filled.errors["people_0"] = "Nobody is invited. Pick at least one person."
    return tuple(group for group in wanted if group)


def are_just_people(groups: tuple[GroupRequest, ...]) -> bool:
    """Whether one people picker says it all."""
    return len(groups) <= 1 and all(
        group == GroupRequest(tuple(m for m in group.mentions if m.kind in _PEOPLE))
        for group in groups
    )


def closed_groups(draft: Draft) -> list[GroupRequest]:
    groups = draft.request.groups if draft.request else ()
    return [group for group in groups if not group.anyone][: limits.GROUPS]


def _shown_groups(draft: Draft, count: int) -> list[GroupRequest]:
    """The draft's, then blank ones."""
    return [*closed_groups(draft), *[GroupRequest()] * count][:count]


def _users(group: GroupRequest, draft: Draft) -> list[str]:
    users = (m.id or draft.host for m in group.mentions if m.kind in _PEOPLE)
    return [user for user in users if not user.startswith(ERASED)]


def _group(index: int, group: GroupRequest, draft: Draft) -> list[Block | None]:
    label, users = f"Group {index + 1}", _users(group, draft)
    channels = [m.id for m in group.mentions if m.kind is Audience.CHANNEL]
    others = ", ".join(map(name_of, _unpickable(group)))
    order = "" if index else " If a time falls short, earlier groups are asked first."
    return [
        fields.people(f"people_{index}", f"{label}: people", users) if index else None,
        fields.channels(f"channels_{index}", f"{label}: whole channels", channels),
        fields.checkbox(f"also_{index}", f"{label}: also", others, True) if others else None,
        fields.text(
            f"quorum_{index}",
            f"{label}: how many are needed",
            _quorum(group),
            example="all",
            hint=f"All, any, half, 2, 60% or optional.{order}",
        ),
    ]


def _read_group(filled: Filled, index: int, shown: GroupRequest) -> GroupRequest | None:
    labels = {mention.id: mention.label for mention in shown.mentions}
    users = filled[f"people_{index}"].selected_users or []
    channels = filled[f"channels_{index}"].selected_conversations or []
    mentions = [Mention(Audience.USER, user, labels.get(user, "")) for user in users]
    mentions += [Mention(Audience.CHANNEL, each, labels.get(each, "")) for each in channels]
    mentions += _unpickable(shown) if filled[f"also_{index}"].selected_options else []
    quorum = filled.read(f"quorum_{index}", read_quorum) or GroupRequest()
    if len(mentions) == len(users) < (quorum.count or 0):
        filled.errors[f"quorum_{index}"] = (
            f"That is more than the {len(users)} in this group. Lower it, or add people."
        )
    return replace(quorum, mentions=tuple(mentions)) if mentions else None


def _unpickable(group: GroupRequest) -> list[Mention]:
    """Slack has no menu for these, so they can only be kept from a command or dropped."""
    return [m for m in group.mentions if m.kind in (Audience.USER_GROUP, Audience.THIS_CHANNEL)]


def _quorum(group: GroupRequest) -> str:
    if group.count is not None:
        return str(group.count or "optional")
    return {None: "", 50: "half", 100: "all"}.get(group.percent, f"{group.percent}%")
