"""Reports that a mail of ours failed or is late."""

import re
from dataclasses import dataclass
from email.message import Message

from bot.post.marks import FIRST_LINE
from bot.post.mime import body_of, decode, header, own_parts, subject_of, text_of

_REPORTS = {"message/delivery-status", "message/global-delivery-status"}
_ADDRESS = r"(?<![\w.+'-])[\w.+'-]{1,64}@[\w-]++(?:\.[\w-]++)+"
_STATUS = re.compile(r"(?<![\d.])[245]\.\d{1,3}\.\d{1,3}(?!\.?\d)")
_MESSAGE_ID = re.compile(
    r"^[> ]*+(?:(?:X-)?Original-)?Message-ID:\s{0,20}(<[^<>\s]{1,300}>)",
    re.IGNORECASE | re.MULTILINE,
)
# For servers that send no report, only words.
_DELAYED = re.compile(
    r"\(delay\)|^delayed mail|^delivery (?:is )?delayed|has been delayed|warning (?:message )?only"
    r"|not yet been delivered|will (?:retry|be retried|keep trying|continue to try)",
    re.IGNORECASE,
)
_FAILED = re.compile(
    r"undeliver|fail(?:ed|ure)|returned mail|permanent|(?:n't|not) (?:be )?(?:able to )?deliver"
    r"|unable to deliver|\b55[0-4]\b",
    re.IGNORECASE,
)
_COPY = re.compile(
    rf"^(?:Received|Return-Path|Subject|DKIM-Signature):|{re.escape(FIRST_LINE)}", re.MULTILINE
)


@dataclass(frozen=True)
class Bounce:
    failed: bool  # False for a delay, or a report of success
    recipient: str = ""
    status: str = ""  # such as 5.1.1
    message_ids: tuple[str, ...] = ()  # of the mail that it is about, in angle brackets


def read_bounce(mail: Message, sender: str) -> Bounce | None:
    reports = [_flat(part) for part in own_parts(mail) if part.get_content_type() in _REPORTS]
    blocks = "\n\n".join(reports).split("\n\n")
    if found := [block for block in blocks if _field(block, "Action")]:
        # The action decides, since a mail can fail for good with a status of 4.x.x.
        failed = [block for block in found if _field(block, "Action").lower().startswith("fail")]
        block = (failed or found)[0]
        # The final recipient may be where the guest forwards their mail.
        recipient = _field(block, "Original-Recipient") or _field(block, "Final-Recipient")
        return _bounce(mail, bool(failed), recipient, _field(block, "Status"))

    listed, name = header(mail, "X-Failed-Recipients"), sender.partition("@")[0]
    # A postmaster can be a person, and a guest.
    is_postmaster = name == "postmaster" and header(mail, "Return-Path") in ("", "<>")
    if not (reports or listed or name == "mailer-daemon" or is_postmaster):
        return None
    notice = _COPY.split(body_of(mail) or "", maxsplit=1)[0][:5_000]
    words = f"{subject_of(mail).partition(':')[0]}\n{notice}"  # our own subject follows the colon
    is_delayed = bool(_DELAYED.search(words))
    if not (is_delayed or listed or _FAILED.search(words)):
        return None
    return _bounce(mail, not is_delayed, listed or notice, notice)


def enclosed_text(mail: Message) -> str:
    """All that a bounce says and encloses."""
    kinds = ("text", "message")
    parts = [part for part in own_parts(mail) if part.get_content_maintype() in kinds]
    return "\n".join(_flat(part) for part in parts)


def _bounce(mail: Message, failed: bool, recipient: str, status: str) -> Bounce:
    address, code = re.search(_ADDRESS, recipient), _STATUS.search(status)
    ids = _MESSAGE_ID.findall(enclosed_text(mail))
    ids += re.findall(r"<[^<>\s]+>", header(mail, "In-Reply-To"))
    return Bounce(
        failed,
        address[0].lower() if address else "",
        code[0] if code else "",
        tuple(dict.fromkeys(ids))[:10],
    )


def _flat(part: Message) -> str:
    """The headers and text of all that is in a part."""
    pieces = []
    for each in part.walk():
        if each is not part:
            head = "".join(f"{name}: {value}\n" for name, value in each.raw_items())
            pieces.append(decode(head.encode(errors="surrogateescape")))
        if each.get_content_maintype() == "text" and (text := text_of(each)):
            pieces.append(text)
    return "\n".join(pieces)[:200_000]


def _field(block: str, name: str) -> str:
    found = re.search(rf"^{name}:\s*+(.*)", block, re.IGNORECASE | re.MULTILINE)
    return found[1][:500] if found else ""
