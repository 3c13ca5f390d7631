"""Handing one mail to the SMTP server."""

import smtplib
import ssl
from base64 import b64encode
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from email.message import EmailMessage

from bot.post.addresses import on_the_wire
from bot.post.credentials import Token, bearer, logged_in, verifying_context
from bot.post.failures import (
    Later,
    Unanswered,
    Undeliverable,
    broken,
    login_refused,
    no_tls,
    refusal,
)
from bot.post.servers import Server
from core.errors import UserError

TIMEOUT_SECONDS = 30.0


def send(server: Server, message: EmailMessage, recipient: str, token: Token | None = None) -> None:
    """Raises Undeliverable or Later. `token` is called only for a user without a password."""
    sender, recipient = message["From"].addresses[0].addr_spec, on_the_wire(recipient)
    # A header that was read from raw UTF-8 is given back with its bytes escaped.
    sender = on_the_wire(sender.encode(errors="surrogateescape").decode())
    content = message.as_bytes(policy=message.policy.clone(linesep="\r\n"))
    is_ascii = (sender + recipient).isascii()
    with _session(server, token, sender.rpartition("@")[2]) as smtp:
        if not (is_ascii or smtp.has_extn("smtputf8")):
            lack = "The mail server cannot handle accents or other scripts before an @."
            if not sender.isascii():
                raise Later(f"{lack} Change CONVENER_MAIL_FROM.")
            raise Undeliverable(f"{lack} Ask for another address.")
        options = [] if is_ascii else ["SMTPUTF8", "BODY=8BITMIME"]
        _expect(server, smtp.mail(sender, options), of_mail=False)
        _expect(server, smtp.rcpt(recipient), of_mail=True)
        try:
            reply = smtp.data(content)
        except smtplib.SMTPResponseException:
            raise
        except OSError as error:
            raise Unanswered(broken(server, error).reason) from None
        _expect(server, reply, of_mail=True)


def check_smtp(server: Server, token: Token | None = None, sender: str = "") -> str:
    """Logs in and sends nothing. Given the sender, it greets the server as `send` does."""
    try:
        domain = on_the_wire(sender).rpartition("@")[2] if sender else "[127.0.0.1]"
        with _session(server, token, domain) as smtp:
            return logged_in(server, isinstance(smtp.sock, ssl.SSLSocket))
    except (Later, Undeliverable) as failure:
        raise UserError(failure.reason) from None


@contextmanager
def _session(server: Server, token: Token | None, domain: str) -> Iterator[smtplib.SMTP]:
    try:
        smtp, distrust = _connect(server, domain)
        with closing(smtp):
            if distrust and _insists_on_tls(server, smtp):
                raise distrust
            if server.user:
                _log_in(server, smtp, token)
            yield smtp
            with suppress(OSError):  # the mail is taken, and an error now would send it twice
                smtp.quit()
    except smtplib.SMTPResponseException as error:
        raise refusal(server, error.smtp_code, error.smtp_error, of_mail=False) from None
    except (OSError, UnicodeError) as error:
        raise broken(server, error) from None


def _connect(server: Server, domain: str) -> tuple[smtplib.SMTP, ssl.SSLError | None]:
    """The connection, and what went wrong with TLS if it goes without."""
    smtp = _greet(server, domain)
    try:
        if smtp.has_extn("starttls") and not server.starts_in_tls:
            smtp.starttls(context=verifying_context())
            smtp.ehlo_or_helo_if_needed()
        elif not (server.starts_in_tls or server.is_loopback):
            raise no_tls(server)
    except Exception as error:
        smtp.close()
        # A relay on the same machine usually has a certificate of its own making.
        if server.is_loopback and isinstance(error, ssl.SSLError):
            return _greet(server, domain), error
        raise
    return smtp, None


def _greet(server: Server, domain: str) -> smtplib.SMTP:
    smtp = (
        smtplib.SMTP_SSL(
            server.host, server.port, domain, timeout=TIMEOUT_SECONDS, context=verifying_context()
        )
        if server.starts_in_tls
        else smtplib.SMTP(server.host, server.port, domain, timeout=TIMEOUT_SECONDS)
    )
    try:
        smtp.ehlo_or_helo_if_needed()
    except OSError:
        smtp.close()
        raise
    return smtp


def _insists_on_tls(server: Server, smtp: smtplib.SMTP) -> bool:
    return not smtp.has_extn("auth") if server.user else smtp.rset()[0] == 530


def _log_in(server: Server, smtp: smtplib.SMTP, token: Token | None) -> None:
    """smtplib's own login takes only ASCII."""
    offered = smtp.esmtp_features.get("auth", "").upper().split()
    if not server.password:
        method, steps = "XOAUTH2", [f"user={server.user}\1auth=Bearer {bearer(server, token)}\1\1"]
    elif "PLAIN" in offered:
        method, steps = "PLAIN", [f"\0{server.user}\0{server.password}"]
    else:
        method, steps = "LOGIN", [server.user, server.password]
    if method not in offered:
        raise Later(
            f"{server} takes no login by {'password' if server.password else 'token'}. "
            f"Turn that on there, or change the login in {server.setting}."
        )
    code, text = smtp.docmd("AUTH", method)
    for step in [*steps, ""]:  # a refused token is explained first, and that needs an empty reply
        if code == 334:
            code, text = smtp.docmd(b64encode(step.encode()).decode())
    if 400 <= code < 500:
        raise refusal(server, code, text, of_mail=False)
    if code != 235:
        raise login_refused(server, b"%d %s" % (code, text))


def _expect(server: Server, reply: tuple[int, bytes], *, of_mail: bool) -> None:
    if not 200 <= reply[0] < 300:
        raise refusal(server, *reply, of_mail=of_mail)
