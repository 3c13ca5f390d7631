"""How each side proves who it is: the server by its certificate, we by a password or a token."""

import os
import ssl
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path

from bot.post.failures import Later
from bot.post.servers import Server
from core.errors import UserError

Token = Callable[[], str]


def verifying_context() -> ssl.SSLContext:
    """smtplib and imaplib accept any certificate unless they are given this."""
    return _context(os.environ.get("SSL_CERT_FILE"), os.environ.get("REQUESTS_CA_BUNDLE"))


@lru_cache(maxsize=1)  # loading the system's authorities costs more than sending a mail
def _context(*bundles: str | None) -> ssl.SSLContext:
    context = ssl.create_default_context()
    for bundle in filter(None, bundles):
        try:
            if Path(bundle).is_dir():
                context.load_verify_locations(capath=bundle)
            else:
                context.load_verify_locations(bundle)
        except OSError:
            raise Later(
                f"No certificates could be read from {bundle}. "
                "Check SSL_CERT_FILE and REQUESTS_CA_BUNDLE."
            ) from None
    return context


def bearer(server: Server, token: Token | None) -> str:
    """The access token for a user who has no password."""
    if not token:
        raise Later(
            f"{server.setting} has a user but no password. "
            "Add the password, or for a Microsoft 365 mailbox set up the Entra app."
        )
    try:
        return token()
    except Exception as error:  # whatever the token's library raises, the mail has to wait
        advice = str(error) if isinstance(error, UserError) else "Check the Entra app's settings."
        raise Later(f"No token could be had for the mailbox. {advice}") from error


def logged_in(server: Server, is_encrypted: bool) -> str:
    how = "with verified TLS" if is_encrypted else "on loopback without TLS"
    return f"{server}, {how}, " + (f"as {server.user}" if server.user else "with no login")
