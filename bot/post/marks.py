"""What marks a mail as ours, and finds it again in a reply: the token, and two fixed lines."""

import re
import secrets
from base64 import b32encode

FIRST_LINE = "Sent by Convener, a scheduling assistant."

# Link scanners wrap a link in one of their own, where the slash before the token is %2F.
TOKEN = r"(?:(?<![a-z0-9])|(?<=%2f))cv[a-z2-7]{24}(?![a-z0-9])"
SUFFIX = r"[a-z0-9-]+"
_FLAGS = re.IGNORECASE | re.ASCII
_TOKEN = re.compile(TOKEN, _FLAGS)
_MESSAGE_ID = re.compile(rf"({TOKEN})\.({SUFFIX})@", _FLAGS)
# Unlike the subject of a mail of ours, it has no brackets, so no meeting's title can pass for it.
_UNSUBSCRIBE = re.compile(rf"unsubscribe[ +]{TOKEN}", _FLAGS)


def new_token() -> str:
    return "cv" + b32encode(secrets.token_bytes(15)).decode().lower()


def reference_line(token: str) -> str:
    return f"Reference: {token}"


def unsubscribe_subject(token: str) -> str:
    return f"unsubscribe {token}"


def is_unsubscribe_subject(subject: str) -> bool:
    return bool(_UNSUBSCRIBE.fullmatch(subject))


def tokens_in(text: str) -> list[str]:
    return [token.lower() for token in _TOKEN.findall(text)]


def without_tokens(text: str) -> str:
    return re.sub(rf"(?:Reference: ?)?\[?{TOKEN}\]?", "", text, flags=_FLAGS)


def suffix_in(message_id: str, token: str) -> str | None:
    found = _MESSAGE_ID.search(message_id)
    return found[2].lower() if found and found[1].lower() == token else None
