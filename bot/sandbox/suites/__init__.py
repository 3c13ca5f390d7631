"""Small, strict stand-ins for Google Workspace and Microsoft 365, served on loopback.

They follow the vendors' documentation and have not been compared with the live services. Where the
documentation is silent they take the reading that is harder on the bot.
"""

from bot.sandbox.suites.calls import Call, Mail
from bot.sandbox.suites.google.suite import GoogleSuite
from bot.sandbox.suites.microsoft.suite import MicrosoftSuite
from bot.sandbox.suites.model import Attendee, Busy, Date, Entry, Event, Person, Room
from bot.sandbox.suites.suite import Suite

__all__ = [
    "Attendee",
    "Busy",
    "Call",
    "Date",
    "Entry",
    "Event",
    "GoogleSuite",
    "Mail",
    "MicrosoftSuite",
    "Person",
    "Room",
    "Suite",
]
