"""An address as it is written in an envelope or a header."""

import re

import idna

from bot.post.failures import Undeliverable

_ATOM = r"""[^\x00-\x20\x7f()<>\[\]:;@\\,."]+"""
_ADDRESS = re.compile(rf"({_ATOM}(?:\.{_ATOM})*)@([^@]+)")


def on_the_wire(address: str) -> str:
    """The domain in ASCII, which every server takes. The part before the @ has no such form."""
    parts = _ADDRESS.fullmatch(address)
    # Some servers decode what looks like an encoded word, and deliver to someone else.
    if parts and address.isprintable() and "=?" not in address and len(address) <= 254:
        try:
            return f"{parts[1]}@{idna.encode(parts[2], uts46=True).decode()}"
        except UnicodeError:
            pass
    raise Undeliverable("That is not an e-mail address. Write it like jo@example.org.")
