"""From the mentions in a request to groups of people."""

from dataclasses import replace
from functools import cache, partial

from bot import directory
from bot.command.request import Audience, GroupRequest, Mention, Request, name_of
from bot.context import Context
from bot.directory import Bookmark
from bot.drafts import Draft, Invited
from bot.guests import inviting
from bot.meetings.restating import CROWDS
from bot.slack import BAD_TOKEN, Refused
from core import limits
from core.errors import UserError
from core.meeting import Group, GroupKind
from core.people import Person
from core.rounds import too_many_invitees
from storage import people
from storage.database import Transaction
from storage.guests import is_guest

CROWD = 12  # more than this seldom all make one time
TOO_MANY = 1.25 * limits.INVITEES  # even if a good share turn out to be bots


def resolve(ctx: Context, draft: Draft, request: Request, *, invites: bool = True) -> Invited:
    """A question `invites` nobody, so its guests need not be within reach."""
    mentions = dict.fromkeys(m for group in request.groups for m in group.mentions)
    owners = _owners(ctx, draft, [m for m in mentions if m.kind is Audience.ADDRESS])
    members = {m: [owners[m]] if m in owners else _members(ctx, draft, m) for m in mentions}
    removed = set(draft.removed)
    for crowd in (mention for mention in mentions if mention.kind in CROWDS):
        members[crowd] = [person for person in members[crowd] if person not in removed]
    zones = {person: m.zone for m, person in owners.items() if m.zone and is_guest(person)}
    named = list(dict.fromkeys(person for each in members.values() for person in each))
    if len(named) > TOO_MANY:
        raise too_many_invitees()
    audience = _audience(ctx, draft) if any(group.anyone for group in request.groups) else []

    everyone = {draft.host, *named, *audience}
    directory.refresh(ctx, everyone, draft.at - directory.FRESH, _bookmark(draft, ""))
    with ctx.db.read() as tx:
        known, guests = people.load(tx, everyone), list(filter(is_guest, named))
        if guests:
            _check_guests(ctx, tx, draft, guests, invites)
        zones = inviting.zones_for(tx, draft.host, guests, zones)
        reached = guests if invites else []
        by_mail = inviting.by_mail(tx, ctx.settings, reached)
    real = {person.id for person in known.values() if _is_real(person)}
    left_out = [person for person in named if person not in real and person != ctx.bot_user]
    if request.without_host:
        real.discard(draft.host)
    members = {mention: [p for p in each if p in real] for mention, each in members.items()}

    groups = [] if request.without_host else [Group([draft.host])]
    groups += [_group(wanted, members) for wanted in request.groups]
    unstated = (group for group in request.groups if group.count is group.percent is None)
    return Invited(
        groups,
        [person for person in audience if person in real],
        left_out,
        [p for p in named if p in real and not (known[p].working_time or p in zones)],
        [mention for g in unstated for mention in g.mentions if len(members[mention]) > CROWD],
        zones,
        by_mail,
        [guest for guest in reached if guest not in by_mail],
    )


def with_half_of(request: Request, crowds: list[Mention]) -> Request:
    """Half of each crowd is enough. People named beside one are still needed."""
    groups = []
    for group in request.groups:
        large = [m for m in group.mentions if m in crowds and group.count is group.percent is None]
        rest = tuple(mention for mention in group.mentions if mention not in large)
        groups += [replace(group, mentions=rest)] if rest or not large else []
        groups += [GroupRequest(tuple(large), percent=50)] if large else []
    return replace(request, groups=tuple(groups))


def _owners(ctx: Context, draft: Draft, named: list[Mention]) -> dict[Mention, str]:
    if not (addresses := {mention.id for mention in named}):
        return {}
    if len(addresses) > TOO_MANY:
        raise too_many_invitees()
    ids = inviting.identify(ctx, addresses, draft.at - directory.FRESH, _bookmark(draft, "@"))
    return {mention: ids[mention.id] for mention in named}


def _check_guests(
    ctx: Context, tx: Transaction, draft: Draft, guests: list[str], invites: bool
) -> None:
    if not invites:
        inviting.require_full_member(tx, draft.host)
        inviting.check_count(len(guests))
        return
    corrected = ctx.snapshots.load(tx, draft.corrects) if draft.corrects else None
    new, host = set(guests) - inviting.guests_of(corrected), draft.host
    inviting.check(tx, ctx.settings, ctx.now(), asker=host, host=host, new=new, total=len(guests))


def _is_real(person: Person) -> bool:
    return person.active and not person.is_bot


def _group(wanted: GroupRequest, members: dict[Mention, list[str]]) -> Group:
    if wanted.anyone:
        return Group([], wanted.count, kind=GroupKind.OPEN)
    group = list(dict.fromkeys(p for mention in wanted.mentions for p in members[mention]))
    if not group and wanted.count != 0:
        raise UserError(
            f"There is nobody to invite in {', '.join(map(name_of, wanted.mentions))}: "
            "bots and deactivated accounts are left out. Name at least one person.",
            "groups",
        )
    named = [m for m in wanted.mentions if m.label and m.kind is Audience.USER_GROUP]
    name = name_of(named[0]) if len(named) == len(wanted.mentions) == 1 else ""
    return Group(group, wanted.count, wanted.percent or 100, name=name)


def _audience(ctx: Context, draft: Draft) -> list[str]:
    if draft.channel is None:
        raise UserError(
            "People join an open meeting from its message in a channel, and I cannot post here. "
            "Start it in a public channel, or invite me to this one.",
            "channel",
        )
    members = _members(ctx, draft, Mention(Audience.THIS_CHANNEL))
    return members[:: len(members) // limits.INVITEES + 1]


def _members(ctx: Context, draft: Draft, mention: Mention) -> list[str]:
    """Kept with the draft: what was previewed is what is sent, and a retry goes on from here."""
    if mention.kind in (Audience.USER, Audience.HOST):
        return [mention.id or draft.host]
    key = mention.id or draft.channel
    if key is None or key.startswith("D"):  # a DM is no channel, whoever names its id
        raise _unreadable(mention)
    try:
        if mention.kind is Audience.USER_GROUP:
            if key not in draft.members:
                found = ctx.slack.call("usergroups.users.list", usergroup=key).get("users")
                if draft.host not in (found or ()) and not directory.is_full_member(
                    ctx, draft.host
                ):
                    raise _unreadable(mention)
                draft.members[key] = found or []
        elif not _read_channel(ctx, draft, key):
            raise _unreadable(mention)
    except Refused as error:
        if error.code in BAD_TOKEN:
            raise
        raise _unreadable(mention) from None
    return draft.members[key]


def _read_channel(ctx: Context, draft: Draft, channel: str) -> bool:
    """Read its members into the draft, and say whether the host could see them in Slack."""
    is_public = cache(partial(_is_public_to, ctx, channel, draft.host))
    is_read = channel in draft.members and channel not in draft.bookmarks
    members = draft.members.setdefault(channel, [])
    if not is_read:
        for page in directory.pages_of_members(ctx, channel, _bookmark(draft, channel)):
            members[:] = dict.fromkeys(members + page)
            if len(members) > TOO_MANY and (draft.host in members or is_public()):
                break
        del draft.bookmarks[channel]
    return draft.host in members or is_public()


def _is_public_to(ctx: Context, channel: str, user: str) -> bool:
    info = ctx.slack.call("conversations.info", channel=channel)["channel"]
    is_closed = any(map(info.get, ("is_private", "is_im", "is_mpim", "is_group")))
    return not is_closed and directory.is_full_member(ctx, user)


def _bookmark(draft: Draft, listing: str) -> Bookmark:
    return draft.bookmarks.setdefault(listing, Bookmark())


def _unreadable(mention: Mention) -> UserError:
    """The same words whoever is shut out, so that they do not tell where the bot is."""
    is_group = mention.kind is Audience.USER_GROUP
    in_it = "Check that you can see it. If it is a private channel, invite me to it"
    way_out = "Check that it exists and that you can see it" if is_group else in_it
    message = f"I cannot read who is in {name_of(mention)}. {way_out}, or name the people."
    return UserError(message, "groups")
