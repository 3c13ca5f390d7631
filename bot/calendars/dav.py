"""Talking WebDAV (RFC 4918) to one provider, on behalf of one account."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from urllib.parse import urljoin, urlsplit
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

from bot.calendars.credentials import Login
from bot.calendars.fetch import (
    MOST_REDIRECTS,
    Response,
    endless_redirects,
    origin_of,
    request,
    server_fault,
)
from bot.calendars.guard import check_url
from bot.calendars.interface import Account
from core.errors import UserError

NAMES = {"d": "DAV:", "c": "urn:ietf:params:xml:ns:caldav"}
XMLNS = " ".join(f'xmlns:{prefix}="{name}"' for prefix, name in NAMES.items())

_MOST_TAGS = 1_000_000
_DOMAIN = re.compile(r"([\w-]+\.)+[a-z][\w-]*")
_REGISTRY = re.compile(r"(ac|co|com|edu|go|gob|gov|govt|gv|ltd|me|ne|net|or|org|plc|sch)\.\w\w")


@dataclass(frozen=True)
class Resource:
    """One entry of a multistatus answer."""

    url: str = field(repr=False)
    element: Element

    def has(self, path: str) -> bool:
        return bool(self.all(path))

    def all(self, path: str) -> list[Element]:
        return self.element.findall(f".//{path}", NAMES)

    def text(self, path: str) -> str:
        return "".join(each.text or "" for each in self.all(path)).strip()

    def links(self, name: str) -> list[str]:
        hrefs = ((each.text or "").strip() for each in self.all(f"{name}/d:href"))
        return [joined(self.url, href) for href in hrefs if href]

    @property
    def is_calendar(self) -> bool:
        return self.has("d:resourcetype/c:calendar")


class Dav:
    def __init__(self, account: Account, allowed_hosts: Collection[str]) -> None:
        self.url = check_url(account.url, allowed_hosts)
        self._account, self._allowed_hosts = account, allowed_hosts
        self._logins: dict[object, Login] = {}

    def properties(self, url: str, names: str, depth: int = 0) -> Response:
        """`names` are separated by spaces."""
        wanted = "".join(f"<{name}/>" for name in names.split())
        xml = f"<d:propfind {XMLNS}><d:prop>{wanted}</d:prop></d:propfind>"
        return self.ask("PROPFIND", url, xml, depth)

    def ask(self, method: str, url: str, xml: str, depth: int) -> Response:
        headers = {"Content-Type": "application/xml; charset=utf-8", "Depth": str(depth)}
        body = f'<?xml version="1.0" encoding="utf-8"?>{xml}'.encode()
        return self.send(method, url, headers, body)

    def send(
        self, method: str, url: str, headers: Mapping[str, str], body: bytes | None = None
    ) -> Response:
        """Unlike a bare request, it takes the login and the body on to the provider's hosts."""
        hosts, headers = self._allowed_hosts, {"Accept": "*/*", **headers}
        for _ in range(MOST_REDIRECTS + 1):
            url = check_url(url, hosts)
            login = self._login_for(url)
            response = request(method, url, hosts, headers=headers, body=body, login=login)
            # The way from /.well-known/caldav may be a 303 (RFC 6764 5).
            moves = (301, 302, 307, 308, *([303] if method == "PROPFIND" else []))
            if response.status not in moves or not response.headers["Location"]:
                return response
            url = joined(response.url, response.headers["Location"])
        raise endless_redirects()

    def _login_for(self, url: str) -> Login | None:
        if not same_provider(self.url, url):
            raise UserError(
                f"The calendar's server points to another one, {urlsplit(url).hostname}, and I "
                "did not send your password there. If you trust it, connect with its address."
            )
        if not self._account.username:
            return None
        login = Login(self._account.username, self._account.password)
        return self._logins.setdefault(origin_of(urlsplit(url)), login)


def same_provider(given: str, other: str) -> bool:
    """Whether a password that was given for one address may go to another.

    iCloud is reached at caldav.icloud.com, and keeps calendars at hosts such as
    p12-caldav.icloud.com. So a host may be under the given one, beside it, or its parent.
    """
    first, second = urlsplit(given), urlsplit(other)
    if origin_of(first) == origin_of(second):
        return True
    host = first.hostname or ""
    if not _DOMAIN.fullmatch(host) or second.scheme not in ("https", first.scheme):
        return False
    parent = host.partition(".")[2]
    domain = parent if "." in parent and not _REGISTRY.fullmatch(parent) else host
    return f".{second.hostname}".endswith(f".{domain}")


def joined(base: str, href: str) -> str:
    try:
        return urljoin(base, href)
    except ValueError:
        raise _not_caldav() from None


def refuse_passing(response: Response) -> Response:
    """Raise for a fault that may pass, so that it is not taken for a refusal."""
    if response.status in (408, 423, 425, 429) or 500 <= response.status != 501:
        raise server_fault(response)
    return response


def resources(response: Response) -> list[Resource]:
    root = read_xml(response)
    if root is None or root.tag != "{DAV:}multistatus":
        raise _not_caldav()
    return [
        Resource(joined(response.url, item.findtext("d:href", "", NAMES).strip()), item)
        for item in root.iterfind("d:response", NAMES)
    ]


def read_xml(response: Response) -> Element | None:
    if response.content.count(b"<") > _MOST_TAGS:
        return None
    parser = XMLParser(target=_PlainTree())
    try:
        parser.feed(response.content)
        root: Element = parser.close()
    except (ParseError, ValueError, LookupError):
        return None
    return root


class _PlainTree(TreeBuilder):
    def doctype(self, name: str, pubid: str | None, system: str | None) -> None:
        raise ParseError  # its entities could expand a thousandfold


def _not_caldav() -> UserError:
    return UserError("The calendar's server gave an answer that is not CalDAV. Check the address.")
