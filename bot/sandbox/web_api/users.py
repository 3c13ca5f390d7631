"""auth.test, users.* and usergroups.*"""

from bot.sandbox.errors import Refusal
from bot.sandbox.model import BOT_ID, ORGANISATION_ID, TEAM_ID, Json
from bot.sandbox.payloads import user_json
from bot.sandbox.web_api.arguments import known_user, page, required
from bot.sandbox.workspace import Workspace


def identify(workspace: Workspace, arguments: Json) -> Json:
    is_on_grid = any(user.grid_teams for user in workspace.users.values())
    return {
        **({"enterprise_id": ORGANISATION_ID} if is_on_grid else {}),
        "url": f"{workspace.url}/",
        "team": "Sandbox",
        "team_id": TEAM_ID,
        "user": workspace.bot.name,
        "user_id": workspace.bot.id,
        "bot_id": BOT_ID,
        "is_enterprise_install": False,
    }


def identify_person(workspace: Workspace, arguments: Json) -> Json:
    """A user token passes auth.test too, and only the missing `bot_id` gives it away."""
    answer = identify(workspace, arguments) | {"user": "installer", "user_id": "U0INSTALLER"}
    del answer["bot_id"]
    return answer


def info(workspace: Workspace, arguments: Json) -> Json:
    return {"user": user_json(workspace, known_user(workspace, required(arguments, "user")))}


def by_email(workspace: Workspace, arguments: Json) -> Json:
    """A deactivated account is not found."""
    email = required(arguments, "email").lower()
    for user in workspace.users.values():
        if (user.email or "").lower() == email and not user.deleted:
            return {"user": user_json(workspace, user)}
    raise Refusal("users_not_found")


def everyone(workspace: Workspace, arguments: Json) -> Json:
    users, cursor = page(list(workspace.users.values()), arguments)
    return {
        "members": [user_json(workspace, user) for user in users],
        "response_metadata": {"next_cursor": cursor},
    }


def groups(workspace: Workspace, arguments: Json) -> Json:
    listed = workspace.groups.values()
    return {"usergroups": [{"id": g.id, "handle": g.name, "name": g.name.title()} for g in listed]}


def in_group(workspace: Workspace, arguments: Json) -> Json:
    group = workspace.groups.get(required(arguments, "usergroup"))
    if group is None:
        raise Refusal("no_such_subteam")
    return {"users": [user.id for user in group.members]}
