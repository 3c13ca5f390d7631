"""What a mail in the bot's inbox is, and whose secret it carries."""

import logging
import re
from dataclasses import dataclass, field
from email.message import Message
from hashlib import sha256

from bot.post import mime
from bot.post.answers import asks_to_stop
from bot.post.bounces import Bounce, enclosed_text, read_bounce
from bot.post.marks import is_unsubscribe_subject, suffix_in, tokens_in
from bot.post.quoting import written_in
from bot.post.robots import is_automatic
from bot.post.rsvps import Rsvps, calendars_in, read_rsvps
from core.calendars.components import unfold

log = logging.getLogger(__name__)

_MOST_TOKENS = 10
_RECIPIENTS = ("To", "Cc", "Delivered-To", "X-Original-To", "Envelope-To")
_SEALED = re.compile(r"ms-tnef|pkcs7-mime|multipart/encrypted")


@dataclass(frozen=True)
class Automatic:
    """An away notice, a list's mail, a read receipt, or our own mail come back."""


@dataclass(frozen=True)
class Unreadable:
    """A person sent it, but it is encrypted, in winmail.dat, damaged or without any text."""


@dataclass(frozen=True)
class Text:
    written: str  # without what they quoted. It may be empty.


Content = Bounce | Rsvps | Automatic | Unreadable | Text


@dataclass(frozen=True)
class Incoming:
    identity: str
    sender: str  # in lower case, or "". Anyone can write any sender: only a token is proof.
    tokens: tuple[str, ...] = field(repr=False)  # from the most trustworthy place first
    content: Content
    replies_to: str | None = None  # the suffix of the mail that went out with the first token
    subject: str = field(default="", repr=False)
    message_id: str | None = None  # for a receipt's In-Reply-To


def read_mail(raw: bytes) -> Incoming | None:
    """None for what is too large, absurd or no mail at all."""
    try:
        mail = mime.parse(raw)
        return _read(mail) if len(mail) else None
    except mime.Absurd:
        return None
    except Exception as error:  # or one odd mail would hold up all those behind it
        log.warning("A mail could not be read: %s", type(error).__name__)
        return None


def _read(mail: Message) -> Incoming:
    sender, subject, body = _sender(mail), mime.subject_of(mail), mime.body_of(mail)
    calendars = calendars_in(mail)
    content = _content(mail, sender, subject, body, calendars)

    ids = [*content.message_ids] if isinstance(content, Bounce) else []
    ids += [mime.header(mail, "In-Reply-To"), *mime.header(mail, "References").split("<")[::-1]]
    places = [*ids, *(mime.header(mail, name) for name in _RECIPIENTS)]
    if isinstance(content, Rsvps):
        places += (answer.uid for answer in content.answers)
    places += [*map(unfold, calendars), subject, body or ""]
    if isinstance(content, Bounce):
        places.append(enclosed_text(mail))
    else:  # a link's address is not in the text that is seen
        parts = mime.own_parts(mail)
        places += (mime.text_of(part) for part in parts if part.get_content_type() == "text/html")
    tokens = tuple(dict.fromkeys(tokens_in("\n".join(places))))[:_MOST_TOKENS]

    suffixes = (suffix_in(each, tokens[0]) for each in ids if tokens)
    own_id = re.search(r"<[!-;=?-~]{1,300}>", mime.header(mail, "Message-ID"))
    return Incoming(
        _identity(mail),
        sender,
        tokens,
        content,
        next(filter(None, suffixes), None),
        subject,
        own_id[0] if own_id else None,
    )


def _content(
    mail: Message, sender: str, subject: str, body: str | None, calendars: list[bytes]
) -> Content:
    """The order matters: a bounce can hold a calendar, and Google marks its RSVPs as automatic."""
    if bounce := read_bounce(mail, sender):
        return bounce
    if rsvps := read_rsvps(calendars, sender):
        return rsvps if rsvps.answers else Unreadable()
    if is_unsubscribe_subject(subject):  # a person pressed the button, though a program wrote this
        return Text("unsubscribe")
    if is_automatic(mail, sender):
        return Automatic()
    if asks_to_stop(subject):
        return Text("unsubscribe")
    if body is None or any(_is_sealed(part) for part in mime.own_parts(mail)):
        return Unreadable()
    return Text(written_in(body))


def _is_sealed(part: Message) -> bool:
    name = part.get_filename("").lower()
    return name == "winmail.dat" or bool(_SEALED.search(part.get_content_type()))


def _sender(mail: Message) -> str:
    """A name can look like an address, so quoted text is left out and angle brackets win."""
    line = re.sub(r'"(?:[^"\\]|\\.)*+"', "", mime.header(mail, "From")[:1_000])
    found = re.findall(r"<([^<>\s]+)>", line)[-1:] or re.findall(r"[^\s<>(),]+", line)
    addresses = [word for word in found if "@" in word or word.lower() == "mailer-daemon"]
    return str(addresses[0]).lower() if addresses else ""


def _identity(mail: Message) -> str:
    """Of what the sender wrote. Each delivery adds headers, and may encode the parts anew."""
    names = ("Message-ID", "From", "Date", "In-Reply-To")
    pieces = [mime.header(mail, name).encode() for name in names]
    pieces.append(mime.subject_of(mail).encode())
    for part in mail.walk():
        if part is not mail:  # a bounce's report is all headers
            fields = ("Message-ID", "Final-Recipient", "Action")
            pieces += (mime.header(part, name).encode() for name in fields)
        pieces.append(mime.content_of(part).replace(b"\r\n", b"\n").strip())
    return sha256(b"".join(sha256(piece).digest() for piece in pieces)).hexdigest()
