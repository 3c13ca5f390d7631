"""Who belongs to this workspace, by what Slack says of an account. What is unknown is outside."""

from typing import Any

Account = dict[str, Any]  # as users.info gives it, where any field may be missing or null

SYSTEM_USERS = ("USLACKBOT", "USLACK")  # which Slack does not mark as bots


def is_own(workspace: str, account: Account) -> bool:
    """Whether they are a member or a Slack guest here, and not of another workspace."""
    return workspace in _workspaces(account) and not account.get("is_stranger")


def is_full_member(workspace: str, account: Account) -> bool:
    is_guest = account.get("is_restricted") or account.get("is_ultra_restricted")
    return is_own(workspace, account) and not is_guest


def is_admin(workspace: str, account: Account) -> bool:
    """On Enterprise Grid, an account's flags can speak of another of its workspaces."""
    is_about_ours = (
        account.get("team_id") == workspace
        or _workspaces(account) == [workspace]
        or _administers(account.get("enterprise_user") or {})  # the whole organisation
    )
    return is_own(workspace, account) and is_about_ours and _administers(account)


def is_stated(account: Account) -> bool:
    """Whether it names any workspace at all."""
    return any(_workspaces(account))


def _workspaces(account: Account) -> list[str | None]:
    """On Enterprise Grid, `team_id` can be missing, the organisation's, or one of several."""
    return (account.get("enterprise_user") or {}).get("teams") or [account.get("team_id")]


def _administers(account: Account) -> bool:
    return bool(account.get("is_admin") or account.get("is_owner"))
