"""Calling Microsoft Graph, about one mailbox or another."""

import json
import threading
from base64 import urlsafe_b64decode
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import datetime
from typing import Any
from urllib.parse import quote, urlencode, urlsplit
from weakref import WeakValueDictionary

from requests import Response

from bot.post.servers import is_loopback
from bot.settings import MicrosoftSettings
from bot.suites.interface import (
    Absent,
    CannotHold,
    Conflict,
    Denied,
    Duplicate,
    Json,
    Missing,
    SuiteError,
)
from bot.suites.microsoft.entra import Entra
from bot.suites.rest import MOST_PAGES, Rest, json_of

CALENDARS, ROOMS, USERS = "Calendars.ReadWrite", "Place.Read.All", "User.ReadBasic.All"
AT_ONCE = 4  # calls about one mailbox
_PREFER = 'IdType="ImmutableId", outlook.timezone="UTC"'
_NO_MAILBOX = {"ErrorInvalidUser", "MailboxNotEnabledForRESTAPI", "ErrorNonExistentMailbox"}
_NO_MAILBOX |= {"Request_ResourceNotFound", "ResourceNotFound"}
_BY_CODE = {
    "ErrorDuplicateTransactionId": Duplicate,
    "ErrorOccurrenceCrossingBoundary": CannotHold,
    "ErrorIrresolvableConflict": Conflict,
}
_BY_STATUS = {404: Missing, 409: Duplicate, 410: Missing, 412: Conflict}


class Api:
    def __init__(
        self, settings: MicrosoftSettings, now: Callable[[], datetime], ca_bundle: str
    ) -> None:
        self.rest = Rest("Microsoft", [settings.login_url, settings.api_url], now, ca_bundle)
        self._entra, self._base = Entra(settings, self.rest), f"{settings.api_url}v1.0/"
        # A national cloud's Graph is a resource of its own, but a stand-in or a proxy is not.
        host = urlsplit(settings.api_url).hostname or ""
        is_graph = "graph" in host and "microsoft" in host and not is_loopback(host)
        self._resource = f"https://{host if is_graph else 'graph.microsoft.com'}"
        self._ids: dict[str, str] = {}
        self._gates: WeakValueDictionary[str, threading.Semaphore] = WeakValueDictionary()
        self._lock = threading.Lock()

    def in_mailbox(
        self,
        address: str,
        method: str,
        path: str,
        body: Json | None = None,
        version: str = "",
        **query: Any,
    ) -> Json:
        """Graph names a mailbox by its sign-in name, which may not be its address."""

        def attempt(user: str) -> Json:
            url = self._url(f"users/{quote(user, safe='@')}/{path}", query)
            return self._call(address, CALENDARS, method, url, body, version)

        try:
            return attempt(self._ids.get(address, address))
        except Absent:
            self._ids.pop(address, None)
            with suppress(Denied):
                if user := self.user_with(address):
                    self._ids[address] = user
            if address not in self._ids:
                raise
        return attempt(self._ids[address])

    def items(self, address: str, path: str, **query: Any) -> Iterator[Json]:
        page = self.in_mailbox(address, "GET", path, **query)
        for _ in range(MOST_PAGES):
            yield from page["value"]
            if not (link := page.get("@odata.nextLink")):
                return
            page = self._call(address, CALENDARS, "GET", link)
        raise self.rest.endless()

    def get(self, permission: str, path: str, **query: Any) -> Json:
        return self._call("", permission, "GET", self._url(path, query))

    def user_with(self, address: str) -> str | None:
        literal = address.replace("'", "''")
        found = self.get(USERS, "users", filter=f"mail eq '{literal}'", select="id")["value"]
        return str(found[0]["id"]) if len(found) == 1 else None

    def roles(self) -> list[str]:
        """The permissions that the token lists. Those given through Exchange are not among them."""
        try:
            claims = self._entra.token(self._resource).split(".")[1]
            return list(json.loads(urlsafe_b64decode(claims + "=="))["roles"])
        except (LookupError, ValueError, TypeError):
            return []

    def _url(self, path: str, query: Json) -> str:
        options = ("filter", "select", "top", "skip")
        named = {f"${name}" if name in options else name: value for name, value in query.items()}
        return f"{self._base}{path}?{urlencode(named, safe='$,:', quote_via=quote)}".rstrip("?")

    def _call(
        self,
        mailbox: str,
        permission: str,
        method: str,
        url: str,
        body: Json | None = None,
        version: str = "",
    ) -> Json:
        with self._lock:
            gate = self._gates.setdefault(mailbox, threading.Semaphore(AT_ONCE))
        token = ""
        with gate:
            self.rest.wait_out(mailbox)
            for _ in range(2):
                token = self._entra.token(self._resource, refused=token)
                headers = {"Authorization": f"Bearer {token}", "Prefer": _PREFER}
                headers |= {"If-Match": version} if version else {}
                response = self.rest.send(method, url, headers, json=body)
                if response.status_code != 401:
                    break
        if response.status_code >= 300:
            raise self._refusal(mailbox, permission, response)
        return json_of(response)

    def _refusal(self, mailbox: str, permission: str, response: Response) -> SuiteError:
        error, status = json_of(response).get("error"), response.status_code
        code = str((isinstance(error, dict) and error.get("code")) or f"HTTP {status}")
        if status == 429:
            return self.rest.pause(mailbox, response)
        if code in _NO_MAILBOX:
            return Absent(f"Microsoft 365 has no mailbox for {mailbox}.")
        if status in (401, 403):
            return ungranted(permission, mailbox)
        kind = _BY_CODE.get(code) or _BY_STATUS.get(status, SuiteError)
        return kind(f"Microsoft refused ({code}).")


def ungranted(permission: str, mailbox: str = "") -> Denied:
    scoped = f" If Exchange limits the app to some mailboxes, add {mailbox}." if mailbox else ""
    return Denied(
        f"Microsoft has not granted {permission}. An admin adds it as an application permission of "
        f"Microsoft Graph under the app's API permissions, and grants admin consent.{scoped}"
    )
