"""Socket Mode: the bot's WebSockets, and the envelopes that travel over them."""

import asyncio
import secrets
from collections import deque
from typing import Any

from aiohttp import WSMsgType, web

from bot.sandbox.errors import NotAcknowledged
from bot.sandbox.model import APP_ID, Json

_MOST_CONNECTIONS = 10


class SocketMode:
    """Lives on the server's thread."""

    def __init__(self, url: str) -> None:
        self._url = url.replace("http", "ws", 1)
        self.refusal: int | None = None  # the status that handshakes get
        self._tickets: set[str] = set()
        self._live: deque[web.WebSocketResponse] = deque()
        self._transports: dict[web.WebSocketResponse, asyncio.Transport] = {}
        self._awaited: dict[str, asyncio.Future[Any]] = {}
        self._connected = asyncio.Condition()

    def routes(self) -> list[web.RouteDef]:
        return [web.get("/link", self._connect)]

    def new_url(self) -> str:
        ticket = secrets.token_hex(12)
        self._tickets.add(ticket)
        return f"{self._url}/link?ticket={ticket}"

    async def send(self, kind: str, payload: Json, retry: int) -> Any:
        """Send an envelope down the next socket in turn and return the payload of its ack."""
        if not self._live:
            raise NotAcknowledged("The bot is not connected.")
        envelope_id = secrets.token_hex(16)
        envelope = {
            "envelope_id": envelope_id,
            "type": kind,
            "payload": payload,
            "accepts_response_payload": (
                kind == "slash_commands" or payload["type"] == "view_submission"
            ),
        }
        if kind == "events_api":
            envelope |= {"retry_attempt": retry, "retry_reason": "timeout" if retry else ""}
        ack = self._awaited[envelope_id] = asyncio.get_running_loop().create_future()
        self._live.rotate()
        try:
            await self._live[0].send_json(envelope)
            return await ack
        except ConnectionError as error:
            raise NotAcknowledged("The bot's socket closed.") from error
        finally:
            del self._awaited[envelope_id]

    async def wait_for(self, count: int, timeout: float) -> None:
        try:
            async with asyncio.timeout(timeout), self._connected:
                await self._connected.wait_for(lambda: len(self._live) >= count)
        except TimeoutError:
            raise TimeoutError(f"{len(self._live)} of {count} sockets connected.") from None

    async def drop(self) -> None:
        self._live.clear()
        for transport in self._transports.values():
            transport.abort()

    async def refresh(self) -> None:
        retiring, self._live = self._live, deque()
        for socket in retiring:
            await socket.send_json({"type": "disconnect", "reason": "refresh_requested"})
        if self._awaited:
            await asyncio.wait(self._awaited.values())
        for socket in retiring:
            await socket.close()

    async def _connect(self, request: web.Request) -> web.StreamResponse:
        if self.refusal:
            return web.Response(status=self.refusal)
        ticket = request.query.get("ticket", "")
        if ticket not in self._tickets or request.transport is None:
            raise web.HTTPUnauthorized
        if len(self._live) == _MOST_CONNECTIONS:
            raise web.HTTPTooManyRequests
        self._tickets.remove(ticket)

        socket = web.WebSocketResponse()
        self._transports[socket] = request.transport
        try:
            await socket.prepare(request)
            await socket.send_json(self._hello())
            self._live.append(socket)
            async with self._connected:
                self._connected.notify_all()
            async for frame in socket:
                if frame.type is WSMsgType.TEXT:
                    self._acknowledge(frame.json())
        except ConnectionResetError:
            pass  # the bot pinged and left before the answer
        finally:
            del self._transports[socket]
            if socket in self._live:
                self._live.remove(socket)
        return socket

    def _hello(self) -> Json:
        return {
            "type": "hello",
            "num_connections": len(self._live) + 1,
            "connection_info": {"app_id": APP_ID},
            "debug_info": {"host": "sandbox", "approximate_connection_time": 18060},
        }

    def _acknowledge(self, frame: Json) -> None:
        ack = self._awaited.get(frame.get("envelope_id", ""))
        if ack and not ack.done():
            ack.set_result(frame.get("payload"))
