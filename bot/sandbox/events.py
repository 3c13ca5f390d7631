"""The Events API."""

from bot.sandbox.delivery import Delivery
from bot.sandbox.errors import NotAcknowledged
from bot.sandbox.model import APP_ID, TEAM_ID, Event, Json
from bot.sandbox.workspace import Workspace

_SCOPES = {"app_mention": "app_mentions:read", "message.im": "im:history"}
_SCOPES |= {"channel_id_changed": "groups:read"}


class Events:
    def __init__(self, workspace: Workspace, delivery: Delivery) -> None:
        self._workspace = workspace
        self._delivery = delivery
        self.sent: list[Event] = []
        self.are_lost = False  # on their first delivery

    def emit(self, subscription: str, body: Json) -> None:
        """Deliver an event, if the manifest subscribes to it and the app has its scope."""
        workspace = self._workspace
        subscribed = workspace.settings.get("event_subscriptions", {}).get("bot_events", [])
        scope = _SCOPES.get(subscription)
        if subscription not in subscribed or (scope and scope not in workspace.scopes):
            return
        with workspace.lock:
            authorization = {"team_id": TEAM_ID, "user_id": workspace.bot.id, "is_bot": True}
            event = Event(
                {
                    "type": "event_callback",
                    "team_id": TEAM_ID,
                    "api_app_id": APP_ID,
                    "event_id": workspace.new_id("Ev"),
                    "event_time": int(workspace.clock().timestamp()),
                    "authorizations": [authorization],
                    "event": body | {"event_ts": body.get("ts") or workspace.new_ts()},
                }
            )
            self.sent.append(event)
        self.deliver(event)

    def deliver(self, event: Event) -> None:
        """Nobody in Slack sees an event fail, so a failure is noted and not raised."""
        with self._workspace.lock:
            retry = event.attempts
            event.attempts += 1
        if self.are_lost and not retry:
            return
        try:
            self._delivery.send("events_api", event.payload, retry)
        except NotAcknowledged:
            event.acknowledged = False
        else:
            event.acknowledged = True
