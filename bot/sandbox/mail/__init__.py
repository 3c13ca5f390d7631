"""Small, strict stand-ins for an SMTP and an IMAP server, on loopback. Nothing is passed on.

They know only the commands that the bot uses, and take any other for a fault of the bot's.
"""

from bot.sandbox.mail.letters import Letter
from bot.sandbox.mail.post_office import PostOffice

__all__ = ["Letter", "PostOffice"]
