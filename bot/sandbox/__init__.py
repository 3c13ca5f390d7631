"""A small, strict stand-in for a Slack workspace, served on loopback.

It follows Slack's documentation and has not been compared with live Slack. Where the documentation
is silent it takes the reading that is harder on the bot.
"""

from bot.sandbox.errors import NotAcknowledged
from bot.sandbox.model import Call, Channel, Event, File, User, UserGroup
from bot.sandbox.sandbox import Sandbox
from bot.sandbox.snapshots import Message, View

__all__ = [
    "Call",
    "Channel",
    "Event",
    "File",
    "Message",
    "NotAcknowledged",
    "Sandbox",
    "User",
    "UserGroup",
    "View",
]
