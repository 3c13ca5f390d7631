"""Who may invite guests, and how many."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import datetime

from bot import directory, jobs
from bot.actions import Click
from bot.context import Context
from bot.settings import Settings
from core import limits
from core.errors import UserError
from core.meeting import Meeting
from storage import guests, meetings, passes, people, queue
from storage.database import Transaction
from storage.guests import address_of, is_guest


def identify(
    ctx: Context,
    addresses: Collection[str],
    since: datetime,
    bookmark: directory.Bookmark | None = None,
) -> dict[str, str]:
    """The id of whoever has each address: someone in the workspace, or else a guest."""
    refuse_own_mailbox(ctx.settings, addresses)
    return directory.by_address(ctx, addresses, since, bookmark)


def refuse_own_mailbox(settings: Settings, addresses: Collection[str]) -> None:
    for address in addresses:
        if settings.mail and is_same_mailbox(address, settings.mail.address):
            raise UserError(f"{address} is my own mailbox, so it cannot be invited.", "groups")


def guests_of(meeting: Meeting | None) -> set[str]:
    """With those who have been asked to take someone's place."""
    if meeting is None:
        return set()
    asked = (each.delegate for each in meeting.delegations if each.is_open)
    return set(filter(is_guest, [*meeting.members, *asked]))


def check(
    tx: Transaction,
    settings: Settings,
    now: datetime,
    *,
    asker: str,
    host: str,
    new: Collection[str],
    total: int,
) -> None:
    """`new` are the guests who would be invited, and `total` how many the meeting would have."""
    if not new:
        return
    addresses = sorted(map(address_of, new))
    if not settings.takes_guests:
        raise UserError(
            f"Nobody in this workspace has the address {addresses[0]}, and I am not set up to "
            "reach guests. Whoever runs me has to set CONVENER_MAIL_FROM, CONVENER_SMTP_URL and "
            "CONVENER_IMAP_URL, or CONVENER_PUBLIC_URL.",
            "groups",
        )
    require_full_member(tx, asker)
    check_count(total)
    if not settings.public_url and (stopped := sorted(passes.stopped(tx, addresses))):
        more = f" and {len(stopped) - 3} more" if len(stopped) > 3 else ""
        raise UserError(
            f"{', '.join(stopped[:3])}{more} asked for no more mail from me, and I have no other "
            "way to reach them. Leave them out, or ask whoever runs me to set CONVENER_PUBLIC_URL.",
            "groups",
        )
    sent = passes.mails_today(tx, host, now) if settings.mail else 0
    if settings.mail and sent + len(new) > limits.MAILS_A_DAY:
        raise UserError(
            f"I send at most {limits.MAILS_A_DAY} mails a day for one host. {sent} have gone in "
            f"the last 24 hours, and this needs {len(new)} more. Invite fewer, or try later.",
            "groups",
        )


def check_click(
    tx: Transaction,
    settings: Settings,
    now: datetime,
    meeting: Meeting,
    click: Click,
    ahead: Collection[str] = (),
) -> None:
    """`ahead` are those whom other clicks are about to add."""
    present = guests_of(meeting).union(filter(is_guest, ahead))
    added = set(filter(is_guest, click.add))
    if added:
        require_full_member(tx, click.user)
    total = len(present.difference(click.remove) | added)
    check(tx, settings, now, asker=click.user, host=meeting.host, new=added - present, total=total)


def check_at_once(tx: Transaction, settings: Settings, meeting: Meeting, click: Click) -> None:
    """What can be told without asking Slack, which may yet know an address as a colleague's."""
    if not (addresses := [address_of(each) for each in click.add if is_guest(each)]):
        return
    refuse_own_mailbox(settings, addresses)
    known = people.with_addresses(tx, addresses, click.at - directory.FRESH)
    are_colleagues = all(each in known and not is_guest(known[each]) for each in addresses)
    asker = people.row_of(tx, click.user)
    if asker and asker.is_member:
        check_click(tx, settings, click.at, meeting, replace(click, add=tuple(known.values())))
    elif asker and asker.is_member is False and not are_colleagues:
        require_full_member(tx, click.user)


def require_full_member(tx: Transaction, user: str) -> None:
    row = people.row_of(tx, user)
    if not (row and row.is_member):
        raise UserError(
            "Only full members of this workspace can invite guests by e-mail. Please ask one to.",
            "groups",
        )


def check_count(total: int) -> None:
    if total > limits.GUESTS:
        raise UserError(
            f"A meeting has at most {limits.GUESTS} guests, and this would have {total:,}. "
            "Invite fewer.",
            "groups",
        )


def by_mail(tx: Transaction, settings: Settings, invited: Collection[str]) -> list[str]:
    """Those of these guests whom mail reaches. The host gets a link for each of the rest."""
    stopped = passes.stopped(tx, list(map(address_of, invited)))
    return [each for each in invited if settings.mail and address_of(each) not in stopped]


def zones_for(
    tx: Transaction, host: str, invited: Collection[str], given: Mapping[str, str]
) -> dict[str, str]:
    """The zones to note for guests. A guest's own stands over one that is `given`, and without
    either, the last that this same host gave is used again."""
    known = people.load(tx, [*invited, *given]).values()
    own = {person.id: person.working_time.zone for person in known if person.working_time}
    unknown = set(invited).difference(own, given)
    zones: dict[str, str] = {}
    for earlier in meetings.with_guest_zones(tx, host, unknown):
        zones |= {guest: zone for guest, zone in earlier.guest_zones.items() if guest in unknown}
    return zones | {guest: own.get(guest, zone) for guest, zone in given.items()}


def set_zones(tx: Transaction, zones: Collection[tuple[str, str]], now: datetime) -> None:
    """Store what guests have chosen themselves. It holds in all their meetings."""
    known = people.load(tx, [guest for guest, _ in zones if is_guest(guest)])
    for guest, zone in sorted(dict(zones).items()):
        if guest in known and not ((own := known[guest].working_time) and own.zone == zone):
            people.change(tx, guest, **guests.columns_for_zone(zone))
            queue.add(tx, [jobs.judge(each, now) for each in meetings.ids_with(tx, guest, now)])


def is_same_mailbox(one: str, other: str) -> bool:
    """What follows a plus goes to the same mailbox."""
    return len({re.sub(r"\+[^@]*", "", each.lower()) for each in (one, other)}) == 1
