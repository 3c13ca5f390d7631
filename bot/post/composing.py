"""A mail of ours, laid out so that calendars take its invitation and replies find their way back.

Headers are encoded here and stored raw. The email package would decode whatever in a title looks
like an encoded word, and would encode a long link or Message-ID so that nothing can read it.
"""

import re
from base64 import b64encode
from datetime import datetime
from email import policy
from email.message import EmailMessage
from email.utils import format_datetime
from urllib.parse import quote

from bot.post.addresses import on_the_wire
from bot.post.html_text import html_to_text
from bot.post.marks import FIRST_LINE, SUFFIX, TOKEN, reference_line, unsubscribe_subject
from bot.post.slot_lines import answers_a_slot

# Only an address can be other than ASCII, and `send` asks for SMTPUTF8 then.
_POLICY = policy.default.clone(cte_type="7bit", refold_source="none", utf8=True)
_LONGEST_SUBJECT, _LONGEST_NAME = 200, 80
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_SMALL = '<p style="color:#666;font-size:12px">{}</p>'


def compose(
    sender_address: str,
    sender_name: str,
    to: str,
    subject: str,
    text: str,
    html: str,
    *,
    token: str,
    suffix: str,
    now: datetime,
    calendar: bytes | None = None,
    is_receipt: bool = False,
    unsubscribe_url: str | None = None,
    in_reply_to: str | None = None,
) -> EmailMessage:
    """It adds the token to the subject, and our first and last lines, where they are missing.

    `html` must be escaped already. An address that is none raises Undeliverable.
    """
    if not re.fullmatch(rf"{TOKEN}\.{SUFFIX}", f"{token}.{suffix}"):
        raise ValueError("not a token and a suffix")
    sender = on_the_wire(sender_address)
    subject = _one_line(subject.removesuffix(f"[{token}]"), _LONGEST_SUBJECT)
    headers = {
        "From": f"{_name(sender_name)}\n <{sender}>" if _name(sender_name) else sender,
        "To": on_the_wire(to),
        "Subject": _subject(subject, token),
        "Date": format_datetime(now),
        "Message-ID": f"<{token}.{suffix}@{sender.rpartition('@')[2]}>",
        "Auto-Submitted": "auto-replied" if is_receipt else "auto-generated",
        "X-Auto-Response-Suppress": "OOF, AutoReply",  # "All" would silence bounces too
        **_unsubscribing(sender, token, unsubscribe_url),
        "MIME-Version": "1.0",
    }
    if in_reply_to and re.fullmatch(r"<[!-;=?-~]{1,300}>", in_reply_to) and "=?" not in in_reply_to:
        headers |= {"In-Reply-To": in_reply_to, "References": in_reply_to}
    message = EmailMessage(_POLICY)
    for name, value in headers.items():
        message.set_raw(name, value)

    text, html = _framed(text, html, token)
    message.set_content(text, cte="quoted-printable")
    message.add_alternative(html, subtype="html", cte="quoted-printable")
    if calendar:
        _add_invitation(message, calendar)
    return message


def _framed(text: str, html: str, token: str) -> tuple[str, str]:
    seen, last = html_to_text(html).strip(), reference_line(token)
    # A receipt's "[1] Tue 2 Feb, 10:00–10:30: yes" would come back quoted, as a new answer.
    if answers_a_slot(text) or answers_a_slot(seen):
        text, html = (re.sub(r"\[(\d\d?)\]", r"(\1)", each) for each in (text, html))
    text = text.strip().removeprefix(FIRST_LINE).removesuffix(last).strip()
    if not seen.startswith(FIRST_LINE):
        start = body.end() if (body := re.search(r"(?i)<body\b[^>]*>", html)) else 0
        html = html[:start] + _SMALL.format(FIRST_LINE) + html[start:]
    if not seen.endswith(last):
        end = body.start() if (body := re.search(r"(?i)</body>", html)) else len(html)
        html = html[:end] + _SMALL.format(last) + html[end:]
    return f"{FIRST_LINE}\n\n{text}\n\n{last}\n", html


def _add_invitation(message: EmailMessage, calendar: bytes) -> None:
    """Outlook wants it among the alternatives, and others want a file. Bytes keep their CRLF."""
    if not (method := re.search(rb"(?m)^METHOD:([A-Z]+)\r?$", calendar)):
        raise ValueError("a mailed calendar needs a METHOD")
    part = EmailMessage(_POLICY)
    parameters = {"method": method[1].decode(), "charset": "UTF-8"}
    part.set_content(calendar, "text", "calendar", params=parameters)
    del part["MIME-Version"]
    message.attach(part)
    message.add_attachment(calendar, "application", "ics", filename="invite.ics")


def _unsubscribing(sender: str, token: str, url: str | None) -> dict[str, str]:
    mailto = f"<mailto:{quote(sender, safe='@')}?subject={quote(unsubscribe_subject(token))}>"
    if not url:
        return {"List-Unsubscribe": mailto}
    link = quote(url, safe=":/?&=%#@+[]")
    return {
        "List-Unsubscribe": f"<{link}>,\n {mailto}",
        "List-Unsubscribe-Post": "List-Unsubscribe=One-Click",
    }


def _one_line(text: str, longest: int) -> str:
    line = " ".join(_UNPRINTABLE.sub(" ", text).split())
    return line if len(line) <= longest else line[: longest - 1] + "…"


def _is_plain(text: str) -> bool:
    return text.isascii() and "=?" not in text


def _subject(text: str, token: str) -> str:
    return f"{text} [{token}]".lstrip() if _is_plain(text) else f"{_encoded(text)}\n [{token}]"


def _name(name: str) -> str:
    name = _one_line(name, _LONGEST_NAME)
    if name and _is_plain(name):
        return '"' + re.sub(r'["\\]', r"\\\g<0>", name) + '"'
    return _encoded(name)


def _encoded(text: str) -> str:
    """RFC 2047 words that each fit on a line and hold whole characters."""
    words: list[bytes] = []
    for character in map(str.encode, text):
        if not words or len(words[-1] + character) > 39:
            words.append(b"")
        words[-1] += character
    return "\n ".join(f"=?utf-8?b?{b64encode(word).decode()}?=" for word in words)
