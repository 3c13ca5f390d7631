"""Mail servers on loopback: a real aiosmtpd that keeps what the bot sends, and a real pymap.

They run on one thread of this process, so each test can afford a pair of its own.
"""

import asyncio
import logging
import ssl
import threading
from argparse import Namespace
from base64 import b64decode
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime
from email import message_from_bytes, policy
from email.message import EmailMessage
from email.utils import format_datetime, make_msgid
from functools import cache
from html import escape
from urllib.parse import quote

import trustme
from aiosmtpd.smtp import SMTP, AuthResult
from proxyprotocol.reader import ProxyProtocolReader
from pymap.backend.dict import Config, DictBackend, Login
from pymap.backend.dict.filter import FilterSet
from pymap.backend.dict.mailbox import MailboxSet
from pymap.concurrent import Subsystem
from pymap.imap import IMAPServer
from pymap.parsing.message import AppendMessage
from pysasl import SASLAuth
from pysasl.creds.plain import PlainCredentials
from pysasl.hashing import BuiltinHash
from pysasl.mechanism import ServerChallenge, ServerMechanism

from bot.post.servers import read_server

HOST = "127.0.0.1"
ADDRESS, PASSWORD, ACCESS_TOKEN = "convener@example.org", "correct-hörse", "access-" + "t" * 600
_XOAUTH2 = f"user={ADDRESS}\1auth=Bearer {ACCESS_TOKEN}\1\1".encode()

logging.getLogger("mail.log").setLevel(logging.ERROR)  # aiosmtpd warns of itself at each login


@contextmanager
def mail_servers(*, tls=None, oauth=False, clock=lambda: datetime.now(UTC), **smtp_options):
    """`tls` is None, "starttls" or "implicit". With `oauth` the URLs have no password, and the
    servers want ACCESS_TOKEN. `clock` dates the mail that arrives."""
    servers = MailServers(tls, oauth, clock, smtp_options)
    with ExitStack() as stack:
        if tls:
            bundle = stack.enter_context(_authority().cert_pem.tempfile())
            servers.environment["SSL_CERT_FILE"] = bundle
        _run(servers._start())
        stack.callback(servers.stop)
        yield servers


class MailServers:
    def __init__(self, tls, oauth, clock, smtp_options):
        self.environment = {"CONVENER_MAIL_FROM": ADDRESS}
        self.sent = []  # parsed, each with its envelope's `recipients` and its `raw` bytes
        self._tls, self._oauth, self._clock, self._smtp_options = tls, oauth, clock, smtp_options
        self._refusals, self._listeners, self._arrived = [], [], []

    @property
    def smtp(self):
        return read_server(self.environment["CONVENER_SMTP_URL"], "smtp")

    @property
    def imap(self):
        return read_server(self.environment["CONVENER_IMAP_URL"], "imap")

    @property
    def last_uid(self):
        """Of the newest mail in the inbox, or 0."""
        return max(list(self._inbox._messages), default=0)

    def to(self, address):
        return [mail for mail in self.sent if address in mail.recipients]

    def deliver(self, raw, at=None):
        """Put a mail, as bytes or as a message, in the bot's inbox."""
        raw = raw if isinstance(raw, bytes) else raw.as_bytes(policy=policy.SMTPUTF8)
        _run(self._append(raw, at or self._clock()))
        return raw

    def reply(self, mail, text, **options):
        """Answer one of `sent` as its recipient would. See `reply_to` for the options."""
        return self.deliver(reply_to(mail, text, **{"now": self._clock(), **options}))

    def refuse(self, code, text, times=1, *, at="RCPT"):
        """Refuse the next mails at MAIL, RCPT or DATA."""
        self._refusals += [(at, f"{code} {text}")] * times

    def renumber(self):
        """As after a restore: the same mail under other UIDs and another UIDVALIDITY."""
        _run(self._renumber())

    def flags(self):
        """Of each mail in the inbox."""
        return [set(map(bytes, mail.permanent_flags)) for mail in self._inbox._messages.values()]

    def stop(self):
        _run(self._stop())

    async def _start(self):
        context = _server_context()
        implicit = context if self._tls == "implicit" else None
        starttls = context if self._tls == "starttls" else None
        options = {
            "hostname": "mail.test",
            "tls_context": starttls,
            "require_starttls": bool(starttls),
            "auth_require_tls": bool(starttls),
            "authenticator": _check_password,
            "enable_SMTPUTF8": True,
            **self._smtp_options,
        }
        loop = asyncio.get_running_loop()
        smtp = await loop.create_server(lambda: SMTP(self, **options), HOST, 0, ssl=implicit)

        config = _ImapConfig(context, bool(starttls))
        await DictBackend._add_demo_user(config, login := Login(config))
        mailboxes = MailboxSet()
        config.set_cache[ADDRESS] = mailboxes, FilterSet()
        self._inbox = await mailboxes.get_mailbox("INBOX")
        serve = ProxyProtocolReader(config.proxy_protocol).get_callback(IMAPServer(login, config))
        imap = await asyncio.start_server(serve, HOST, 0, ssl=implicit)

        self._listeners = [smtp, imap]
        user = quote(ADDRESS) + ("" if self._oauth else f":{quote(PASSWORD)}")
        for name, listener in ("smtp", smtp), ("imap", imap):
            scheme, port = name + "s" * bool(implicit), listener.sockets[0].getsockname()[1]
            self.environment[f"CONVENER_{name.upper()}_URL"] = f"{scheme}://{user}@{HOST}:{port}"

    async def _stop(self):
        while self._listeners:
            self._listeners.pop().close()

    async def _append(self, raw, at):
        self._arrived.append((raw, at))
        await self._inbox.append(AppendMessage(raw, at, frozenset()), recent=True)

    async def _renumber(self):
        await self._inbox.delete(list(self._inbox._messages))
        self._inbox._uid_validity += 1
        self._inbox._max_uid = 0
        arrived, self._arrived = self._arrived, []
        for raw, at in arrived:
            await self._append(raw, at)

    def _refusal(self, stage):
        if self._refusals and self._refusals[0][0] == stage:
            return self._refusals.pop(0)[1]
        return None

    # aiosmtpd finds these by name.

    async def auth_XOAUTH2(self, server, arguments):
        given = b64decode(arguments[1]) if arguments[1:] else await server.challenge_auth("")
        if given != _XOAUTH2:
            await server.challenge_auth('{"status":"401"}')
        return AuthResult(success=given == _XOAUTH2, handled=False)

    async def handle_MAIL(self, server, session, envelope, address, options):
        if not session.authenticated:
            return "530 5.7.0 Authentication required"
        if refusal := self._refusal("MAIL"):
            return refusal
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):
        if refusal := self._refusal("RCPT"):
            return refusal
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        if refusal := self._refusal("DATA"):
            return refusal
        mail = message_from_bytes(envelope.content.replace(b"\r\n", b"\n"), policy=policy.default)
        mail.recipients, mail.raw = envelope.rcpt_tos, envelope.content
        self.sent.append(mail)
        return "250 OK"


def reply_to(mail, text, *, style="gmail", sender=None, headers=None, now=None):
    """`style` is "gmail" (above the quote), "below", "outlook" (no marks), "html" or "bare"."""
    reply, now = EmailMessage(), now or datetime.now(UTC)
    fields = {
        "From": sender or str(mail["To"]),
        "To": mail["From"].addresses[0].addr_spec,
        "Subject": f"Re: {mail['Subject']}",
        "Date": format_datetime(now),
        "Message-ID": make_msgid(domain="guest.test"),
        "In-Reply-To": mail["Message-ID"],
        "References": mail["Message-ID"],
    }
    for name, value in (fields | (headers or {})).items():
        if value is not None:
            reply[name] = value
    ours = mail.get_body(["plain"]).get_content()
    wrote = f"On {now:%a, %d %b %Y at %H:%M}, {mail['From']} wrote:"
    quoted = "".join(f"> {line}\n" for line in ours.splitlines())
    block = f"From: {mail['From']}\nSent: {now:%d %B %Y %H:%M}\nTo: {mail['To']}\n"
    bodies = {
        "gmail": f"{text}\n\n{wrote}\n{quoted}",
        "below": f"{wrote}\n{quoted}\n{text}\n",
        "outlook": f"{text}\n\n{'_' * 32}\n{block}Subject: {mail['Subject']}\n\n{ours}",
        "html": "".join(f"<div>{escape(line) or '<br>'}</div>" for line in text.split("\n"))
        + f'<br><div class="gmail_quote"><div class="gmail_attr">{escape(wrote)}<br></div>'
        + f"<blockquote>{mail.get_body(['html']).get_content()}</blockquote></div>",
        "bare": text,
    }
    reply.set_content(bodies[style], subtype="html" if style == "html" else "plain")
    return reply


def _check_password(server, session, envelope, mechanism, given):
    is_right = (given.login, given.password) == (ADDRESS.encode(), PASSWORD.encode())
    return AuthResult(success=is_right, handled=False)


class _XOAuth2(ServerMechanism):
    def server_attempt(self, responses):
        if not responses:
            raise ServerChallenge(b"")
        is_right = responses[0].response == _XOAUTH2
        return PlainCredentials(ADDRESS, PASSWORD if is_right else "wrong"), None


class _ImapConfig(Config):
    greeting = b"Server ready"  # pymap's own looks up the machine's name

    def __init__(self, context, offers_starttls):
        super().__init__(
            Namespace(proxy_protocol=None),
            host=HOST,
            port=0,
            demo_data=False,
            demo_user=ADDRESS,
            demo_password=PASSWORD,
            ssl_context=context,
            tls_enabled=offers_starttls,
            hash_context=BuiltinHash(rounds=1),
            cpu_subsystem=Subsystem.for_asyncio(),
            invalid_user_sleep=0,
        )

    @property
    def tls_auth(self):
        return SASLAuth([*_usual_mechanisms(), _XOAuth2(b"XOAUTH2")])


@cache
def _usual_mechanisms():
    return SASLAuth.defaults().server_mechanisms


@cache
def _authority():
    return trustme.CA()


@cache
def _server_context():
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    _authority().issue_cert(HOST).configure_cert(context)
    return context


@cache
def _loop():
    loop = asyncio.new_event_loop()
    threading.Thread(target=loop.run_forever, name="mail servers", daemon=True).start()
    return loop


def _run(coroutine):
    return asyncio.run_coroutine_threadsafe(coroutine, _loop()).result(10)
