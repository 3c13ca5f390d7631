"""Where a mail server is and how to log in to it, as a setting gives it."""

import re
from dataclasses import dataclass, field
from ipaddress import ip_address
from typing import Literal
from urllib.parse import unquote

from core.errors import UserError

_PORTS = {"smtp": 587, "smtps": 465, "imap": 143, "imaps": 993}
# The login runs to the last @, so that an @, a / or a # in it needs no escape.
_URL = re.compile(
    r"(?P<scheme>[A-Za-z]+)://(?:(?P<login>.*)@)?"
    r"(?P<host>[\w-]{1,63}(?:\.[\w-]{1,63})*\.?|\[[0-9A-Fa-f:.]+\])(?::(?P<port>[0-9]{1,5}))?/?"
)


@dataclass(frozen=True)
class Server:
    scheme: str
    host: str
    port: int
    user: str = ""
    password: str = field(default="", repr=False)

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    @property
    def setting(self) -> str:
        return _setting(self.scheme)

    @property
    def starts_in_tls(self) -> bool:
        return self.scheme.endswith("s")

    @property
    def is_loopback(self) -> bool:
        return is_loopback(self.host)


def is_loopback(host: str | None) -> bool:
    """Told by the name alone, since what a name resolves to can be forged."""
    try:
        return host == "localhost" or ip_address(host or "").is_loopback
    except ValueError:
        return False


def read_server(url: str, protocol: Literal["smtp", "imap"]) -> Server:
    """No refusal repeats any of the URL: in a mistyped one the password could be anywhere."""

    def refusal(fault: str) -> UserError:
        return UserError(
            f"{_setting(protocol)} {fault}. Write it like "
            f"{protocol}s://USER:PASSWORD@mail.example.org:{_PORTS[protocol + 's']}."
        )

    if not url.strip().lower().startswith((f"{protocol}://", f"{protocol}s://")):
        raise refusal(f"must start with {protocol}:// or {protocol}s://")
    if not (parts := _URL.fullmatch(url.strip())):
        raise refusal("must end with a host, or a host and a port")
    scheme = parts["scheme"].lower()
    port = int(parts["port"] or _PORTS[scheme])
    if not 0 < port < 2**16:
        raise refusal("needs a port from 1 to 65535")
    user, _, password = (parts["login"] or "").partition(":")
    try:
        user, password = unquote(user, errors="strict"), unquote(password, errors="strict")
    except UnicodeDecodeError:
        raise refusal("has a % in its login that should be %25") from None
    if re.search(r"[\x00-\x1f\ud800-\udfff]", user + password):
        raise refusal("has a control character in its login, or a % that should be %25")
    if password and not user:
        raise refusal("has a password but no user")
    return Server(scheme, parts["host"].strip("[]").lower(), port, user, password)


def _setting(scheme: str) -> str:
    return f"CONVENER_{scheme[:4].upper()}_URL"
