"""The WebSocket to Slack. The SDK carries on without a word when its handshake is refused."""

import logging
from http.client import HTTPException

from slack_bolt import App
from slack_bolt.adapter.socket_mode import SocketModeHandler
from slack_sdk import WebClient
from slack_sdk.errors import SlackClientError
from slack_sdk.socket_mode.builtin import SocketModeClient
from slack_sdk.socket_mode.builtin.connection import Connection

from bot.start_up import no_socket
from core.errors import UserError

REFUSED = (
    "Slack offered a socket, but the WebSocket connection was refused or failed, so no command or "
    "click can arrive. Let WebSockets to *.slack.com through the firewall or proxy (HTTPS_PROXY), "
    "stop spare copies of the bot (Slack allows ten sockets), or use HTTP mode."
)

log = logging.getLogger(__name__)


class _Client(SocketModeClient):
    _is_refused = False

    def connect(self) -> None:
        """The SDK calls this for every new try, so only a change is logged."""
        super().connect()
        was_refused, self._is_refused = self._is_refused, not (self.closed or self.is_connected())
        if self._is_refused and not was_refused:
            log.error("%s Still trying.", REFUSED)
        elif was_refused and self.is_connected():
            log.info("The WebSocket is connected")


class Socket(SocketModeHandler):
    def __init__(self, app: App, web: WebClient, token: str) -> None:
        # Bolt's own constructor would start the threads of a client that cannot be replaced.
        self.app, self.app_token = app, token
        # A dropped socket is noticed by the second ping after it, and until then clicks fail.
        self.client = _Client(
            token, app.logger, web, ping_interval=2, concurrency=16, proxy=web.proxy
        )
        self.client.socket_mode_request_listeners.append(self.handle)  # type: ignore[arg-type]

    def open(self) -> None:
        try:
            self.client.connect()
        except (SlackClientError, OSError, HTTPException) as error:
            raise no_socket(error) from None


def try_socket(web: WebClient, token: str) -> None:
    """Open a socket and close it at once, since Slack gives each one a share of the requests."""
    try:
        url = web.apps_connections_open(app_token=token)["url"]
    except (SlackClientError, OSError, HTTPException) as error:
        raise no_socket(error) from None
    silent = logging.Logger(__name__, logging.CRITICAL)
    connection = Connection(url, silent, proxy=web.proxy)
    connection.connect()
    is_open = connection.is_active()
    connection.close()
    if not is_open:
        raise UserError(REFUSED)
