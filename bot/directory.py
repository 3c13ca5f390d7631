"""Looking people up in Slack."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from itertools import islice
from typing import Any

from bot import jobs, membership
from bot.context import Context
from bot.jobs import Kind, Priority
from bot.slack import Json, RateLimited, Refused, SlackError, Unavailable
from core.errors import UserError
from core.people import Person
from core.zones import known_zone
from storage import guests, people, queue
from storage.database import Transaction
from storage.people import Profile
from storage.queue import Job

FRESH = timedelta(minutes=5)
EVER = datetime.min.replace(tzinfo=UTC)
# Beyond this many, reading the member list takes fewer calls, in all but the largest workspaces.
ONE_BY_ONE = 20
HALF_A_MINUTES_CALLS = 50


@dataclass
class Bookmark:
    """How far a long list of Slack's has been read. Kept, it lets a retry go on from there."""

    cursor: str = ""
    pages: int = 0
    is_done: bool = False


def refresh(
    ctx: Context, ids: Collection[str], since: datetime, bookmark: Bookmark | None = None
) -> None:
    """Store what Slack says of these people, unless it has said so since then.

    Each answer is committed as it comes, so a rate limit loses no progress.
    """
    with ctx.db.read() as tx:
        wanted = people.unchecked(tx, ids, since)
    if len(wanted) > ONE_BY_ONE:
        try:
            _read_member_list(ctx, wanted, bookmark or Bookmark(), most_pages=len(ids) // 2)
        except Refused:
            pass
        except RateLimited:
            # Make headway meanwhile, but leave others their share of the single look-ups.
            if len(wanted) > HALF_A_MINUTES_CALLS:
                with suppress(RateLimited):
                    for person in sorted(wanted)[-HALF_A_MINUTES_CALLS:]:
                        _save(ctx, [_describe(ctx, person)])
                raise
    for person in sorted(wanted):
        _save(ctx, [_describe(ctx, person)])


def by_address(
    ctx: Context, addresses: Collection[str], since: datetime, bookmark: Bookmark | None = None
) -> dict[str, str]:
    """The id of the active person who has each address, or else of a guest.

    Each answer is committed as it comes, so a rate limit loses no progress.
    """
    with ctx.db.read() as tx:
        found = people.with_addresses(tx, addresses, since)
    wanted, bookmark = set(addresses) - set(found), bookmark or Bookmark()
    if len(wanted) > ONE_BY_ONE:
        with suppress(Refused, RateLimited):  # single look-ups have an allowance of their own
            pages = _pages(ctx, "users.list", bookmark, limit=500)
            for page in islice(pages, max(0, len(addresses) // 2 - bookmark.pages)):
                listed = (profile_of(user, ctx.db.workspace) for user in page if user.get("id"))
                theirs = [each for each in listed if each.email.lower() in wanted and _is_in(each)]
                _save(ctx, theirs)
                found |= {each.email.lower(): each.id for each in theirs}
                if not (wanted := wanted - set(found)):
                    break
    if bookmark.is_done:
        with ctx.db.write() as tx:
            return found | {each: guests.save(tx, each, ctx.now()) for each in sorted(wanted)}
    return found | {address: _owner_of(ctx, address) for address in sorted(wanted)}


def store(tx: Transaction, profiles: list[Profile], now: datetime) -> None:
    """A deactivation or a new zone counts however it comes to light."""
    altered = people.altered_by(tx, profiles)
    people.save_profiles(tx, profiles, now)
    queue.add(tx, [job for person in altered for job in jobs.rejudge(tx, person, now)])


def person(ctx: Context, user: str) -> Person:
    refresh(ctx, [user], ctx.now() - FRESH)
    with ctx.db.read() as tx:
        return people.load(tx, [user])[user]


def look_up(ctx: Context, job: Job) -> None:
    person(ctx, job.payload)


def recheck(now: datetime) -> Job:
    """A job that asks again who is a member. On Grid, an earlier release let some outsiders in."""
    job = jobs.job_for(Kind.RECHECK, now, "")
    return replace(job, payload=now.isoformat(), priority=Priority.REDRAW)


def recheck_members(ctx: Context, job: Job) -> None:
    with ctx.db.read() as tx:
        members = people.members(tx)
    refresh(ctx, members, since=datetime.fromisoformat(job.payload))


def last_known(ctx: Context, user: str, since: datetime = EVER) -> Person:
    """With no waiting for Slack to recover. By default it is asked only about a stranger.

    Someone whom Slack has not vouched for since then is taken for no admin.
    """
    with suppress(SlackError):
        refresh(ctx, [user], since)
    with ctx.db.read() as tx:
        known, is_stale = people.load_one(tx, user), people.unchecked(tx, [user], since)
    return replace(known, is_admin=False) if is_stale else known


def channel_members(ctx: Context, channel: str) -> list[str]:
    return [member for page in pages_of_members(ctx, channel, Bookmark()) for member in page]


def pages_of_members(ctx: Context, channel: str, bookmark: Bookmark) -> Iterator[list[str]]:
    return _pages(ctx, "conversations.members", bookmark, channel=channel, limit=1000)


def is_full_member(ctx: Context, user: str) -> bool:
    """Slack guests and people from other organisations see only the channels that they are in."""
    return membership.is_full_member(ctx.db.workspace, _account(ctx, user))


def is_own(ctx: Context, user: str) -> bool:
    """Slack is asked each time, and its answer also serves the look-up that follows."""
    account = _account(ctx, user)
    _save(ctx, [profile_of(account, ctx.db.workspace)])
    return membership.is_own(ctx.db.workspace, account)


def require_own(ctx: Context, user: str, *, to: str = "start a meeting") -> None:
    """People from other workspaces can write to the bot and press its buttons."""
    if not is_own(ctx, user):
        raise UserError(f"Only people in the workspace that I belong to can {to}.")


def profile_of(user: Json, workspace: str) -> Profile:
    """Any field may be missing or null."""
    details = user.get("profile") or {}
    names = (details.get("real_name"), user.get("real_name"), details.get("display_name"))
    return Profile(
        id=user["id"],
        name=next(filter(None, names), user.get("name") or ""),
        email=details.get("email") or "",
        slack_zone=known_zone(user.get("tz") or ""),
        active=not user.get("deleted"),
        is_admin=membership.is_admin(workspace, user),
        is_bot=bool(user.get("is_bot")) or user["id"] in membership.SYSTEM_USERS,
        is_member=membership.is_full_member(workspace, user),
    )


def _pages(ctx: Context, method: str, bookmark: Bookmark, **arguments: Any) -> Iterator[list[Any]]:
    """The bookmark moves past a page only once the caller has dealt with it."""
    while not bookmark.is_done:
        try:
            page = ctx.slack.call(method, cursor=bookmark.cursor or None, **arguments)
        except Refused as error:
            if error.code != "invalid_cursor" or not bookmark.cursor:
                raise
            bookmark.cursor = ""  # it has expired during a long wait
            raise Unavailable(method, error.code) from None
        yield page.get("members") or []
        bookmark.cursor = (page.get("response_metadata") or {}).get("next_cursor") or ""
        bookmark.pages, bookmark.is_done = bookmark.pages + 1, not bookmark.cursor


def _read_member_list(ctx: Context, wanted: set[str], bookmark: Bookmark, most_pages: int) -> None:
    """Those found are taken out of `wanted`."""
    pages = _pages(ctx, "users.list", bookmark, limit=500)
    for page in islice(pages, max(0, most_pages - bookmark.pages)):
        found = [profile_of(user, ctx.db.workspace) for user in page if user.get("id") in wanted]
        _save(ctx, found)
        wanted -= {profile.id for profile in found}
        if not wanted:
            return


def _describe(ctx: Context, user: str) -> Profile:
    return profile_of(_account(ctx, user), ctx.db.workspace)


def _account(ctx: Context, user: str) -> Json:
    """Someone whom Slack will not describe is as good as deactivated."""
    try:
        account: Json = ctx.slack.call("users.info", user=user)["user"]
    except Refused as error:
        if error.code not in ("user_not_found", "user_not_visible"):
            raise
        account = {"deleted": True}
    # By the id that was asked for, which on Enterprise Grid may not be the one answered.
    return account | {"id": user}


def _owner_of(ctx: Context, address: str) -> str:
    try:
        user = ctx.slack.call("users.lookupByEmail", email=address)["user"]
        if _is_in(profile := profile_of(user, ctx.db.workspace)):
            _save(ctx, [replace(profile, email=profile.email or address)])
            return profile.id
    except Refused as error:
        if error.code != "users_not_found":
            raise
    with ctx.db.write() as tx:
        return guests.save(tx, address, ctx.now())


def _is_in(profile: Profile) -> bool:
    return profile.active and not profile.is_bot


def _save(ctx: Context, profiles: list[Profile]) -> None:
    with ctx.db.write() as tx:
        store(tx, profiles, ctx.now())
