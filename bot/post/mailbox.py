"""Fetching new mail from the inbox, which is left exactly as it was."""

import ssl
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from typing import NamedTuple

from imapclient import IMAPClient
from imapclient.exceptions import IMAPClientAbortError, IMAPClientError, LoginError

from bot.post.credentials import Token, bearer, logged_in, verifying_context
from bot.post.failures import Later, broken, login_refused, no_tls
from bot.post.mime import MOST_BYTES
from bot.post.servers import Server
from core.errors import UserError

TIMEOUT_SECONDS = 30.0


class Position(NamedTuple):
    uidvalidity: int
    uid: int


def new_mail(
    server: Server,
    position: Position | None,
    token: Token | None = None,
    most: int = 50,
    *,
    since: date,
) -> Iterator[tuple[Position, bytes | None]]:
    """The mail after `position`, oldest first, with None for one that is too large.

    With no position, or one from before the server renumbered its mail, it starts over with what
    arrived from `since` on. So a mail can come twice. Raises Later.
    """
    with _session(server, token) as imap:
        validity = int(imap.select_folder("INBOX", readonly=True)[b"UIDVALIDITY"])
        if position and position.uidvalidity == validity:
            # "n:*" includes the last mail even if its UID is below n.
            found = imap.search(["UID", f"{position.uid + 1}:*"])
            found = [uid for uid in found if uid > position.uid]
        else:
            found = imap.search(["SINCE", since])
        uids = sorted(found)[:most]
        sizes = imap.fetch(uids, ["RFC822.SIZE"])
        for uid in uids:
            if uid not in sizes:  # deleted meanwhile
                continue
            raw = None
            if sizes[uid].get(b"RFC822.SIZE", 0) <= MOST_BYTES:
                raw = imap.fetch([uid], ["BODY.PEEK[]"]).get(uid, {}).get(b"BODY[]")
            yield Position(validity, uid), raw


def check_imap(server: Server, token: Token | None = None) -> str:
    try:
        with _session(server, token) as imap:
            imap.select_folder("INBOX", readonly=True)
            return logged_in(server, isinstance(imap.socket(), ssl.SSLSocket))
    except Later as failure:
        raise UserError(failure.reason) from None


@contextmanager
def _session(server: Server, token: Token | None) -> Iterator[IMAPClient]:
    try:
        imap = _connect(server)
        try:
            if server.user:
                _log_in(server, imap, token)
            yield imap
            with suppress(OSError, IMAPClientError):
                imap.logout()
        finally:
            _hang_up(imap)
    except LoginError as error:
        if isinstance(error.__context__, IMAPClientAbortError):  # it hung up without a verdict
            raise broken(server, error) from None
        raise login_refused(server, str(error)) from None
    except (OSError, UnicodeError, IMAPClientError) as error:
        raise broken(server, error) from None


def _connect(server: Server) -> IMAPClient:
    imap = _greet(server)
    try:
        if not server.starts_in_tls and imap.has_capability("STARTTLS"):
            imap.starttls(verifying_context())
        elif not (server.starts_in_tls or server.is_loopback):
            raise no_tls(server)
    except Exception as error:
        _hang_up(imap)
        # A server on the same machine usually has a certificate of its own making.
        if server.is_loopback and isinstance(error, ssl.SSLError):
            if not (imap := _greet(server)).has_capability("LOGINDISABLED"):
                return imap
            _hang_up(imap)
        raise
    return imap


def _greet(server: Server) -> IMAPClient:
    context = verifying_context() if server.starts_in_tls else None
    return IMAPClient(
        server.host, server.port, ssl=bool(context), ssl_context=context, timeout=TIMEOUT_SECONDS
    )


def _log_in(server: Server, imap: IMAPClient, token: Token | None) -> None:
    if not server.password:
        # A refused token is explained first, and that needs an empty reply.
        steps = iter([f"user={server.user}\1auth=Bearer {bearer(server, token)}\1\1"])
        imap.sasl_login("XOAUTH2", lambda _: next(steps, ""))
    elif imap.has_capability("AUTH=PLAIN") or not (server.user + server.password).isascii():
        imap.plain_login(server.user, server.password)  # LOGIN takes only ASCII
    else:
        imap.login(server.user, server.password)


def _hang_up(imap: IMAPClient) -> None:
    with suppress(OSError):
        imap.shutdown()
