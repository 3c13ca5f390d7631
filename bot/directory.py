"""Looking people up in Slack."""

from collections.abc import Collection
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from itertools import islice

from bot.context import Context
from bot.slack import Json, RateLimited, Refused, SlackError
from core.people import Person
from core.zones import known_zone
from storage import people
from storage.people import Profile
from storage.queue import Job

FRESH = timedelta(minutes=5)
EVER = datetime.min.replace(tzinfo=UTC)
# Beyond this many, reading the member list takes fewer calls, in all but the largest workspaces.
ONE_BY_ONE = 20
HALF_A_MINUTES_CALLS = 50


def refresh(ctx: Context, ids: Collection[str], since: datetime) -> None:
    """Store what Slack says of these people, unless it has said so since then.

    Each answer is committed as it comes, so a rate limit loses no progress.
    """
    with ctx.db.read() as tx:
        wanted = people.unchecked(tx, ids, since)
    if len(wanted) > ONE_BY_ONE:
        try:
            _read_member_list(ctx, wanted)
        except Refused:
            pass
        except RateLimited:
            # The list starts afresh next time, so make headway; but leave others their share.
            for person in sorted(wanted)[:HALF_A_MINUTES_CALLS]:
                _save(ctx, [_describe(ctx, person)])
            if len(wanted) > HALF_A_MINUTES_CALLS:
                raise
            return
    for person in sorted(wanted):
        _save(ctx, [_describe(ctx, person)])


def person(ctx: Context, user: str) -> Person:
    refresh(ctx, [user], ctx.now() - FRESH)
    with ctx.db.read() as tx:
        return people.load(tx, [user])[user]


def look_up(ctx: Context, job: Job) -> None:
    person(ctx, job.payload)


def last_known(ctx: Context, user: str, since: datetime = EVER) -> Person:
    """With no waiting for Slack to recover. By default it is asked only about a stranger."""
    with suppress(SlackError):
        refresh(ctx, [user], since)
    with ctx.db.read() as tx:
        return people.load_one(tx, user)


def channel_members(ctx: Context, channel: str) -> list[str]:
    pages = ctx.slack.pages("conversations.members", "members", channel=channel, limit=1000)
    return [member for page in pages for member in page]


def profile_of(user: Json, workspace: str) -> Profile:
    """Any field may be missing or null."""
    details = user.get("profile") or {}
    names = (details.get("real_name"), user.get("real_name"), details.get("display_name"))
    teams = [
        user.get("team_id") or workspace,
        *((user.get("enterprise_user") or {}).get("teams") or ()),
    ]
    return Profile(
        id=user["id"],
        name=next(filter(None, names), user.get("name") or ""),
        email=details.get("email") or "",
        slack_zone=known_zone(user.get("tz") or ""),
        active=not user.get("deleted"),
        is_admin=workspace in teams and bool(user.get("is_admin") or user.get("is_owner")),
        is_bot=bool(user.get("is_bot")) or user["id"] == "USLACKBOT",
    )


def _read_member_list(ctx: Context, wanted: set[str]) -> None:
    """Those found are taken out of `wanted`."""
    for page in islice(ctx.slack.pages("users.list", "members", limit=500), len(wanted) // 2):
        found = [profile_of(user, ctx.db.workspace) for user in page if user.get("id") in wanted]
        _save(ctx, found)
        wanted -= {profile.id for profile in found}
        if not wanted:
            return


def _describe(ctx: Context, user: str) -> Profile:
    try:
        # By the id that was asked for, which on Enterprise Grid may not be the one answered.
        answer = ctx.slack.call("users.info", user=user)["user"] | {"id": user}
        return profile_of(answer, ctx.db.workspace)
    except Refused as error:
        if error.code not in ("user_not_found", "user_not_visible"):
            raise
        return Profile(user, active=False)


def _save(ctx: Context, profiles: list[Profile]) -> None:
    with ctx.db.write() as tx:
        people.save_profiles(tx, profiles, ctx.now())
