"""The fields that hold guests, whom Slack's people pickers do not know."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from hashlib import sha256

from bot.actions import Click
from bot.command import Mention
from bot.command.addresses import in_words
from bot.forms import fields
from bot.forms.filled import Filled
from bot.views.blocks import Block
from core.meeting import Meeting
from storage.guests import address_of, guest_id, is_guest

LABEL = "Guests by e-mail"
EXAMPLE = "jo@example.org (Tokyo)"
_MOST_CHARACTERS = 2_800  # of the 3,000 that a field holds, so that there is room to add one


def field(name: str, label: str = LABEL, named: Sequence[Mention] = ()) -> Block:
    hint = "People outside Slack. A time zone in brackets may follow each address."
    example = f"{EXAMPLE}, sam@example.net"
    return fields.text(name, label, listed(named), example=example, hint=hint)


def listed(named: Sequence[Mention]) -> str:
    return ", ".join(map(in_words, named))


def how_many_fit(named: Sequence[Mention]) -> int:
    length = 0
    for count, mention in enumerate(named):
        if (length := length + len(in_words(mention)) + 2) > _MOST_CHARACTERS:
            return count
    return len(named)


def added_to(click: Click, named: Collection[Mention]) -> Click:
    """Each stands for a guest until Slack has been asked whose address it is."""
    add = dict.fromkeys([*click.add, *(guest_id(each.id) for each in named)])
    zones = tuple((guest_id(each.id), each.zone) for each in named if each.zone)
    return replace(click, add=tuple(add), zones=zones)


def removal_menu(meeting: Meeting) -> Block | None:
    choices = {key: address_of(guest) for key, guest in _by_key(meeting).items()}
    return fields.several("remove_guests", "Remove guests", choices) if choices else None


def read_removed(filled: Filled, meeting: Meeting) -> tuple[str, ...]:
    """One who has gone since the form was opened needs no removing."""
    chosen = {option.value for option in filled["remove_guests"].selected_options or ()}
    return tuple(guest for key, guest in _by_key(meeting).items() if key in chosen)


def _by_key(meeting: Meeting) -> dict[str, str]:
    """An address can be longer than an option's value."""
    guests = sorted(filter(is_guest, meeting.invitees))
    return {sha256(guest.encode()).hexdigest()[:24]: guest for guest in guests}
