"""views.*"""

from bot.sandbox import surfaces
from bot.sandbox.content import accept_view
from bot.sandbox.errors import Refusal
from bot.sandbox.grants import Grants
from bot.sandbox.model import Json
from bot.sandbox.payloads import view_json
from bot.sandbox.web_api.arguments import known_user, required
from bot.sandbox.workspace import Workspace


def open_modal(grants: Grants, workspace: Workspace, arguments: Json) -> Json:
    body = accept_view(workspace, arguments.get("view"), "modal")
    trigger = grants.exchange_trigger(required(arguments, "trigger_id"))
    return {"view": view_json(surfaces.open_modal(workspace, trigger.user, body, trigger.channel))}


def push(grants: Grants, workspace: Workspace, arguments: Json) -> Json:
    body = accept_view(workspace, arguments.get("view"), "modal")
    trigger = grants.exchange_trigger(required(arguments, "trigger_id"))
    return {"view": view_json(surfaces.push_modal(workspace, trigger.user, body))}


def update(workspace: Workspace, arguments: Json) -> Json:
    old = workspace.surface(required(arguments, "view_id"))
    if old is None:
        raise Refusal("not_found")
    new = surfaces.update(workspace, old, arguments.get("view"), arguments.get("hash"))
    return {"view": view_json(new)}


def publish(workspace: Workspace, arguments: Json) -> Json:
    if not workspace.features.get("app_home", {}).get("home_tab_enabled"):
        raise Refusal("not_enabled")
    user = known_user(workspace, required(arguments, "user_id"))
    home = surfaces.publish_home(workspace, user, arguments.get("view"), arguments.get("hash"))
    return {"view": view_json(home)}
