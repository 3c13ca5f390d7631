"""Handing a request to the bot, by either transport, and waiting for its acknowledgement."""

import asyncio
import hashlib
import hmac
import json
import time
from collections import deque
from typing import Any, Literal
from urllib.parse import urlencode

import aiohttp

from bot.sandbox.errors import NotAcknowledged
from bot.sandbox.model import Json
from bot.sandbox.server import Server
from bot.sandbox.socket_mode import SocketMode

Kind = Literal["slash_commands", "interactive", "events_api"]


class Delivery:
    def __init__(
        self, server: Server, sockets: SocketMode, signing_secret: str, ack_timeout: float
    ) -> None:
        self._server = server
        self._sockets = sockets
        self._signing_secret = signing_secret
        self._ack_timeout = ack_timeout
        # Request URLs, taken in turn. With none, requests go by Socket Mode.
        self.urls: deque[str] = deque()

    def send(self, kind: Kind, payload: Json, retry: int = 0) -> Json:
        """Block until the bot acknowledges, and return what the acknowledgement said."""
        ack = self._server.run(self._send(kind, payload, retry))
        if isinstance(ack, dict):
            return ack
        return {"text": ack} if ack else {}

    async def _send(self, kind: Kind, payload: Json, retry: int) -> Any:
        transport = self._post if self.urls else self._sockets.send
        try:
            async with asyncio.timeout(self._ack_timeout):
                return await transport(kind, payload, retry)
        except TimeoutError:
            raise NotAcknowledged(f"The bot did not answer in {self._ack_timeout:g} s.") from None

    async def _post(self, kind: str, payload: Json, retry: int) -> Any:
        if kind == "events_api":
            body, content_type = json.dumps(payload), "application/json"
        else:
            form = payload if kind == "slash_commands" else {"payload": json.dumps(payload)}
            body, content_type = urlencode(form), "application/x-www-form-urlencoded"
        headers = {"Content-Type": content_type, **self._signature(body)}
        if retry:
            headers |= {"X-Slack-Retry-Num": str(retry), "X-Slack-Retry-Reason": "http_timeout"}

        url = self.urls[0]
        self.urls.rotate(-1)
        try:
            async with aiohttp.request(
                "POST", url, data=body, headers=headers, allow_redirects=False
            ) as response:
                if response.status != 200:
                    raise NotAcknowledged(f"The bot answered HTTP {response.status}.")
                is_json = response.content_type == "application/json"
                return await (response.json() if is_json else response.text())
        except (aiohttp.ClientError, ValueError) as error:
            raise NotAcknowledged(f"The request to {url} failed: {error}") from error

    def _signature(self, body: str) -> dict[str, str]:
        # Real time, because that is what Bolt compares it with.
        timestamp = str(int(time.time()))
        signed = f"v0:{timestamp}:{body}".encode()
        digest = hmac.new(self._signing_secret.encode(), signed, hashlib.sha256).hexdigest()
        return {"X-Slack-Request-Timestamp": timestamp, "X-Slack-Signature": f"v0={digest}"}
