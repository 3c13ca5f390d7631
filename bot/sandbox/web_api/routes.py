"""The HTTP side of the bot's calls: bodies, tokens, scopes, injected faults and the record."""

import asyncio
import json
from collections.abc import Callable
from functools import partial
from urllib.parse import parse_qsl

from aiohttp import web

from bot.sandbox.errors import Refusal
from bot.sandbox.faults import Fault, Faults
from bot.sandbox.grants import Grants
from bot.sandbox.model import Call, Json
from bot.sandbox.socket_mode import SocketMode
from bot.sandbox.web_api import chat, conversations, files, users, views
from bot.sandbox.workspace import Workspace

Method = Callable[[Workspace, Json], Json]

_SIGN_IN_PAGE = "<!DOCTYPE html><title>Sign in</title><p>Sign in to see this file.</p>"


class WebApi:
    def __init__(
        self, workspace: Workspace, grants: Grants, faults: Faults, sockets: SocketMode
    ) -> None:
        self._workspace = workspace
        self._grants = grants
        self._faults = faults
        # The scope is None where there is none, or where it depends on the kind of conversation.
        self._methods: dict[str, tuple[Method, str | None]] = {
            "apps.connections.open": (lambda *_: {"url": sockets.new_url()}, None),
            "auth.test": (users.identify, None),
            "chat.delete": (chat.delete, "chat:write"),
            "chat.postEphemeral": (chat.post_ephemeral, "chat:write"),
            "chat.postMessage": (chat.post_message, "chat:write"),
            "chat.update": (chat.update, "chat:write"),
            "conversations.history": (conversations.history, None),
            "conversations.info": (conversations.info, None),
            "conversations.join": (conversations.join, "channels:join"),
            "conversations.members": (conversations.members, None),
            "conversations.open": (conversations.open_dm, "im:write"),
            "files.completeUploadExternal": (files.complete_upload, "files:write"),
            "files.getUploadURLExternal": (files.start_upload, "files:write"),
            "files.info": (files.info, "files:read"),
            "usergroups.list": (users.groups, "usergroups:read"),
            "usergroups.users.list": (users.in_group, "usergroups:read"),
            "users.info": (users.info, "users:read"),
            "users.list": (users.everyone, "users:read"),
            "users.lookupByEmail": (users.by_email, "users:read.email"),
            "views.open": (partial(views.open_modal, grants), None),
            "views.publish": (views.publish, None),
            "views.push": (partial(views.push, grants), None),
            "views.update": (views.update, None),
        }

    def routes(self) -> list[web.RouteDef]:
        return [
            web.route("*", "/api/{method}", self._call),
            web.post("/respond/{key}", self._respond),
            web.post("/upload/{file}", self._upload),
            web.get("/files-pri/{file}/{name}", partial(self._download, "url_private")),
            web.get(
                "/files-pri/{file}/download/{name}", partial(self._download, "url_private_download")
            ),
        ]

    async def _call(self, request: web.Request) -> web.Response:
        name, body = request.match_info["method"], await request.read()
        is_json = request.content_type == "application/json"
        given = _json_object(body) if is_json else dict(parse_qsl(body.decode(errors="replace")))
        arguments: Json = {**request.query, **(given or {})}
        token = _bearer(request) or arguments.get("token")
        arguments.pop("token", None)

        def carry_out() -> web.Response:
            if name not in self._methods:
                raise Refusal("unknown_method")
            method, scope = self._methods[name]
            if name == "auth.test" and token == self._workspace.user_token:
                method = users.identify_person
            else:
                self._authorise(token, scope, app_level=name.startswith("apps."))
            if given is None:
                raise Refusal("invalid_json")
            return web.json_response(
                {"ok": True, **method(self._workspace, arguments)},
                headers={"x-oauth-scopes": ",".join(self._workspace.scopes)},
            )

        return await self._serve(request, name, arguments, carry_out, _error_json)

    async def _respond(self, request: web.Request) -> web.Response:
        reply = _json_object(await request.read())

        def carry_out() -> web.Response:
            if reply is None:
                raise Refusal("invalid_json")
            self._grants.respond(request.match_info["key"], reply)
            return web.Response(text="ok")

        return await self._serve(request, "response_url", reply or {}, carry_out, _error_text)

    async def _upload(self, request: web.Request) -> web.Response:
        file_id, content = request.match_info["file"], await request.read()

        def carry_out() -> web.Response:
            files.receive_bytes(self._workspace, file_id, content)
            return web.Response(text=f"OK - {len(content)}")

        return await self._serve(request, "upload", {"file": file_id}, carry_out, _error_text)

    async def _download(self, field: str, request: web.Request) -> web.Response:
        file_id = request.match_info["file"]

        def carry_out() -> web.Response:
            self._authorise(_bearer(request), "files:read")
            file = files.stored(self._workspace, file_id)
            if elsewhere := self._workspace.file_redirects.get(field):
                return web.Response(status=302, headers={"Location": elsewhere})
            return web.Response(body=file.content, content_type=file.mimetype)

        def refuse(refusal: Refusal) -> web.Response:
            if refusal.code == "file_not_found":
                return _error_text(refusal)
            return web.Response(text=_SIGN_IN_PAGE, content_type="text/html")

        return await self._serve(request, "download", {"file": file_id}, carry_out, refuse)

    def _authorise(self, token: object, scope: str | None, app_level: bool = False) -> None:
        workspace = self._workspace
        if not token:
            raise Refusal("not_authed")
        if token not in (workspace.bot_token, workspace.app_token):
            raise Refusal("invalid_auth")
        if app_level != (token == workspace.app_token):
            raise Refusal("not_allowed_token_type")
        if workspace.token_revoked and not app_level:
            raise Refusal("token_revoked")
        if scope:
            workspace.require_scope(scope)

    async def _serve(
        self,
        request: web.Request,
        method: str,
        arguments: Json,
        carry_out: Callable[[], web.Response],
        refuse: Callable[[Refusal], web.Response],
    ) -> web.Response:
        with self._workspace.lock:
            fault = self._faults.strike(method, arguments)
            try:
                response = carry_out() if not fault or fault.accepted else _failure(fault, refuse)
            except Refusal as refusal:
                self._workspace.record_refusal(method, arguments, refusal)
                response = refuse(refusal)
            else:
                error = fault.error if fault else None
                self._workspace.calls.append(Call(method, arguments, error))
        if fault and fault.delay:
            await asyncio.sleep(fault.delay)
        if fault and fault.silence is not None:
            await asyncio.sleep(fault.silence)
            if request.transport:
                request.transport.abort()
        return response


def _bearer(request: web.Request) -> str:
    return request.headers.get("Authorization", "").removeprefix("Bearer ")


def _json_object(body: bytes) -> Json | None:
    try:
        value = json.loads(body or b"{}")
    except ValueError:
        return None
    return value if isinstance(value, dict) else None


def _error_json(refusal: Refusal) -> web.Response:
    body = {"ok": False, "error": refusal.code, **refusal.extra}
    if refusal.problems:
        body["response_metadata"] = {"messages": [f"[ERROR] {each}" for each in refusal.problems]}
    return web.json_response(body)


def _error_text(refusal: Refusal) -> web.Response:
    return web.Response(text=refusal.code, status=400 if refusal.problems else 404)


def _failure(fault: Fault, refuse: Callable[[Refusal], web.Response]) -> web.Response:
    if fault.retry_after is not None:
        return web.json_response(
            {"ok": False, "error": fault.error},
            status=fault.status,
            headers={"Retry-After": str(fault.retry_after)},
        )
    if fault.status >= 500:
        # An outage is answered by a proxy, which does not speak JSON.
        return web.Response(text="<h1>Server error</h1>", status=fault.status)
    return refuse(Refusal(fault.error))
