"""The fields that say who is invited."""

from dataclasses import replace

from bot.actions import ADD_GROUP
from bot.command import Audience, GroupRequest, Mention, read_addresses, read_quorum
from bot.command.request import name_of
from bot.drafts import Draft
from bot.forms import fields, guests
from bot.forms.filled import Filled
from bot.views.blocks import Block, actions, button, escape
from core import limits
from storage.forgetting import ERASED

_PEOPLE = (Audience.USER, Audience.HOST)
_MOST_BLOCKS = 80  # that the rest of the form leaves for groups
_BLOCKS_A_GROUP = 4  # with a field for guests, and without the box for what no field holds


def first_people(draft: Draft, short: bool, takes_guests: bool = False) -> Block:
    """In the short form there may be no other way to invite anyone."""
    users = _users(_shown_groups(draft, 1)[0], draft)
    required = short and not _has_guest_fields(draft, takes_guests)
    return fields.people(
        "people_0", "People" if short else "Group 1: people", users, required=required
    )


def first_guests(draft: Draft, count: int, short: bool, takes_guests: bool) -> Block | None:
    if not _has_guest_fields(draft, takes_guests):
        return None
    label = guests.LABEL if short else f"Group 1: {guests.LABEL.lower()}"
    return _guest_field(0, label, _shown_groups(draft, 1)[0], _fits(draft, count))


def draw_rest(draft: Draft, count: int, takes_guests: bool = False) -> list[Block | None]:
    """All but the first group's people and guests."""
    wanted = draft.request.groups if draft.request else ()
    closed = _shown_groups(draft, count)
    with_guests, fits = _has_guest_fields(draft, takes_guests), _fits(draft, count)
    # Making room for one more would drop a field, with what has been typed in it.
    may_grow = count < limits.GROUPS and (_fits(draft, count + 1) or not with_guests)
    return [
        *(
            block
            for n, group in enumerate(closed)
            for block in _group(n, group, draft, with_guests, fits)
        ),
        actions(button("Add a group", ADD_GROUP, "add")) if may_grow else None,
        fields.text(
            "anyone",
            "Open to anyone",
            next((str(group.count) for group in wanted if group.anyone), ""),
            example="10",
            hint="How many have to join from the channel. Leave it empty for a closed meeting.",
        ),
    ]


def read(filled: Filled, draft: Draft, count: int) -> tuple[GroupRequest, ...]:
    optional: list[Mention] = []
    shown = enumerate(_shown_groups(draft, count))
    wanted = [_read_group(filled, n, group, optional) for n, group in shown]
    wanted.append(GroupRequest(tuple(optional), count=0) if optional else None)
    if places := filled.number("anyone", limits.INVITEES):
        wanted.append(GroupRequest(count=places, anyone=True))
    if not any(wanted) and not has_wrong_guests(filled):
        filled.errors["people_0"] = "Nobody is invited. Pick at least one person."
    return tuple(group for group in wanted if group)


def has_wrong_guests(filled: Filled) -> bool:
    """Then that is the fault, and not that nobody is invited."""
    return any(name.startswith("guests_") for name in filled.errors)


def are_just_people(groups: tuple[GroupRequest, ...]) -> bool:
    """Whether one people picker and one field for guests say it all."""
    kinds = (*_PEOPLE, Audience.ADDRESS)
    return len(groups) <= 1 and all(
        group == GroupRequest(tuple(m for m in group.mentions if m.kind in kinds))
        and not _boxed(group)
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


def _addresses(group: GroupRequest) -> list[Mention]:
    return [mention for mention in group.mentions if mention.kind is Audience.ADDRESS]


def _has_guest_fields(draft: Draft, takes_guests: bool) -> bool:
    """A colleague's address needs no set-up, so a typed line may hold one anyway."""
    return takes_guests or any(map(_addresses, closed_groups(draft)))


def _fits(draft: Draft, count: int) -> bool:
    """Whether each of so many groups can have a field for guests."""
    boxes = sum(bool(_boxed(group)) for group in closed_groups(draft))
    return _BLOCKS_A_GROUP * count + boxes <= _MOST_BLOCKS


def _guest_field(index: int, label: str, group: GroupRequest, fits: bool) -> Block | None:
    """In a crowded form, a group that has a box keeps its guests there."""
    if _boxed(group) and not fits:
        return None
    named = _addresses(group)
    return guests.field(f"guests_{index}", label, named[: guests.how_many_fit(named)])


def _group(
    index: int, group: GroupRequest, draft: Draft, with_guests: bool, fits: bool
) -> list[Block | None]:
    label, users = f"Group {index + 1}", _users(group, draft)
    channels = [m.id for m in group.mentions if m.kind is Audience.CHANNEL]
    guest_field = _guest_field(index, f"{label}: {guests.LABEL.lower()}", group, fits)
    others = ", ".join(map(name_of, _boxed(group, has_field=guest_field is not None)))
    order = "" if index else " If a time falls short, earlier groups are asked first."
    return [
        fields.people(f"people_{index}", f"{label}: people", users) if index else None,
        guest_field if index and with_guests else None,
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


def _read_group(
    filled: Filled, index: int, shown: GroupRequest, optional: list[Mention]
) -> GroupRequest | None:
    """Guests who are said to be optional are added to that list."""
    labels = {mention.id: mention.label for mention in shown.mentions}
    users = filled[f"people_{index}"].selected_users or []
    channels = filled[f"channels_{index}"].selected_conversations or []
    mentions = [Mention(Audience.USER, user, labels.get(user, "")) for user in users]
    field, box = f"guests_{index}", f"also_{index}"
    boxed = _boxed(shown, has_field=field in filled) if filled[box].selected_options else []
    needed, spared = filled.read(field, read_addresses) or ([], [])
    with filled.faults_at(box):  # a line that was refused may have left a wrong one there
        kept = guests.listed([each for each in boxed if each.kind is Audience.ADDRESS])
        needed += read_addresses(escape(kept))[0]
    optional += spared
    mentions += dict.fromkeys(needed)
    size = len(mentions)
    mentions += [Mention(Audience.CHANNEL, each, labels.get(each, "")) for each in channels]
    mentions += [each for each in boxed if each.kind is not Audience.ADDRESS]
    quorum = filled.read(f"quorum_{index}", read_quorum) or GroupRequest()
    if len(mentions) == size < (quorum.count or 0) and field not in filled.errors:
        filled.errors[f"quorum_{index}"] = (
            f"That is more than the {size} in this group. Lower it, or add people."
        )
    return replace(quorum, mentions=tuple(mentions)) if mentions else None


def _boxed(group: GroupRequest, *, has_field: bool = True) -> list[Mention]:
    """No field holds these, so they can only be kept from a command or dropped."""
    menuless = [m for m in group.mentions if m.kind in (Audience.USER_GROUP, Audience.THIS_CHANNEL)]
    named = _addresses(group)
    return menuless + named[guests.how_many_fit(named) if has_field else 0 :]


def _quorum(group: GroupRequest) -> str:
    if group.count is not None:
        return str(group.count or "optional")
    return {None: "", 50: "half", 100: "all"}.get(group.percent, f"{group.percent}%")
