"""Which addresses the bot may fetch, so that a calendar's URL cannot reach into its network."""

import re
import socket
from collections.abc import Collection
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from urllib.parse import SplitResult, quote, urlsplit

from core.errors import UserError

_SCHEMES = {"https": "https", "webcal": "https", "webcals": "https", "http": "http"}
_HOST = re.compile(r"[a-z0-9_.-]+|[0-9a-f:.]+")
_URL_PUNCTUATION = "%/:?@!$&'()*+,;="
_LONGEST_URL = 4_000

_GLOBAL_UNICAST = ip_network("2000::/3")
_NAT64 = ip_network("64:ff9b::/96")
# Tunnels and special ranges that some versions of Python take for global.
_SPECIAL = tuple(
    map(ip_network, ("192.0.0.0/24", "192.88.99.0/24", "2001::/23", "2002::/16", "3fff::/20"))
)
_WAY_OUT = "ask whoever runs Convener to add its host to CONVENER_CALENDAR_ALLOW_HOSTS."


def check_url(url: str, allowed_hosts: Collection[str]) -> str:
    """The URL as it will be fetched. Its host is not looked up: `resolve` judges that."""
    try:
        parts = _normal(url.strip())
    except ValueError:
        raise UserError(
            "That is not a calendar's address. Copy the whole link, from https:// or webcal:// on."
        ) from None
    if parts.scheme == "http" and not _is_allowed(parts, allowed_hosts):
        raise UserError(f"Plain http is not encrypted. Use an https address, or {_WAY_OUT}")
    return parts.geturl()


def resolve(url: SplitResult, allowed_hosts: Collection[str]) -> list[str]:
    """The addresses to connect to. A second look-up of the name could give different ones."""
    found = socket.getaddrinfo(url.hostname, None, type=socket.SOCK_STREAM)
    addresses = list(dict.fromkeys(str(entry[4][0]) for entry in found))
    if not (_is_allowed(url, allowed_hosts) or all(map(is_public, addresses))):
        raise UserError(f"That address leads to a private network. Use a public one, or {_WAY_OUT}")
    return addresses


def is_public(text: str) -> bool:
    address = ip_address(text)
    if isinstance(address, IPv6Address):
        if address.ipv4_mapped or address in _NAT64:
            address = IPv4Address(address.packed[-4:])
        elif address not in _GLOBAL_UNICAST:
            return False
    is_special = address.is_multicast or any(address in network for network in _SPECIAL)
    return address.is_global and not is_special


def port_of(url: SplitResult) -> int:
    return url.port or (443 if url.scheme == "https" else 80)


def _is_allowed(url: SplitResult, allowed_hosts: Collection[str]) -> bool:
    """An entry is a host, or a host and a port."""
    host = url.hostname or ""
    bracketed = f"[{host}]" if ":" in host else host
    spellings = {host, bracketed, f"{bracketed}:{port_of(url)}"}
    return any(entry.strip().lower() in spellings for entry in allowed_hosts)


def _normal(url: str) -> SplitResult:
    parts = urlsplit(url)
    host = (parts.hostname or "").encode("idna").decode()
    is_plain = url.isprintable() and len(url) <= _LONGEST_URL
    if not (is_plain and parts.scheme in _SCHEMES and _HOST.fullmatch(host)):
        raise ValueError
    login, at, _ = parts.netloc.rpartition("@")
    host = f"[{host}]" if ":" in host else host
    port = f":{parts.port}" if parts.port else ""
    path, query = (quote(text, safe=_URL_PUNCTUATION) for text in (parts.path or "/", parts.query))
    return SplitResult(_SCHEMES[parts.scheme], f"{login}{at}{host}{port}", path, query, "")
