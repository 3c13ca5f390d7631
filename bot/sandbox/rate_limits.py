"""Slack's published rate tiers. It keeps burst sizes to itself, so those are guesses."""

import math
from collections import defaultdict, deque

_PER_MINUTE = {
    "users.list": 20,
    "usergroups.list": 20,
    "usergroups.users.list": 20,
    "apps.connections.open": 50,
    "chat.delete": 50,
    "chat.update": 50,
    "conversations.history": 50,
    "conversations.info": 50,
    "conversations.join": 50,
    "conversations.open": 50,
    "users.lookupByEmail": 50,
    "chat.postEphemeral": 100,
    "conversations.members": 100,
    "files.completeUploadExternal": 100,
    "files.getUploadURLExternal": 100,
    "files.info": 100,
    "users.info": 100,
    "views.open": 100,
    "views.publish": 100,
    "views.push": 100,
    "views.update": 100,
    "chat.postMessage": 300,
}
# One message a second in a channel, averaged over this many seconds.
_CHANNEL_BURST = 3


class RateLimits:
    def __init__(self) -> None:
        self._expiries: defaultdict[str, deque[float]] = defaultdict(deque)

    def admit(self, method: str, channel: str, now: float) -> int:
        """Count a call and return 0, or return the seconds that it has to wait."""
        if method not in _PER_MINUTE:
            return 0
        windows = [(self._expiries[method], _PER_MINUTE[method], 60)]
        if method == "chat.postMessage":
            windows.append((self._expiries[channel], _CHANNEL_BURST, _CHANNEL_BURST))

        wait = 0
        for expiries, allowance, _ in windows:
            while expiries and expiries[0] <= now:
                expiries.popleft()
            if len(expiries) >= allowance:
                wait = max(wait, math.ceil(expiries[0] - now))
        if not wait:
            for expiries, _, seconds in windows:
                expiries.append(now + seconds)
        return wait
