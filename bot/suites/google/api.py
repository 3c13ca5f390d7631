"""Calling Google as one person or another, with tokens from google-auth."""

import json
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from enum import StrEnum
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from google.auth.exceptions import RefreshError
from google.oauth2.service_account import Credentials
from requests import Response

from bot.settings import GoogleSettings, is_safe_for_secrets
from bot.suites.interface import (
    Absent,
    Away,
    Conflict,
    Denied,
    Duplicate,
    Json,
    Missing,
    SuiteError,
)
from bot.suites.rest import MOST_PAGES, Rest, json_of
from core.errors import UserError

_PREFIX = "https://www.googleapis.com/auth/"
_THROTTLED = {"rateLimitExceeded", "userRateLimitExceeded", "quotaExceeded"}
TOKEN_LIFE = timedelta(minutes=55)  # one that ends sooner is renewed when it is refused
ASK_AGAIN = timedelta(minutes=10)  # for a scope that was not granted


class Scope(StrEnum):
    EVENTS = _PREFIX + "calendar.events.owned"
    FREE_BUSY = _PREFIX + "calendar.events.freebusy"
    HOURS = _PREFIX + "calendar.calendars.readonly"
    ROOMS = _PREFIX + "admin.directory.resource.calendar.readonly"


_TOGETHER = (Scope.EVENTS, Scope.FREE_BUSY, Scope.HOURS)


class Ungranted(Denied):
    """The delegation lacks a scope."""


class Api:
    def __init__(
        self, settings: GoogleSettings, now: Callable[[], datetime], ca_bundle: str
    ) -> None:
        key = _read_key(settings.key_file)
        try:
            self._account = Credentials.from_service_account_info(key)
        except (ValueError, TypeError):
            raise _not_a_key(settings.key_file) from None
        urls = [key["token_uri"], settings.api_url, settings.directory_url]
        self.rest = Rest("Google", urls, now, ca_bundle)
        self.calendar = f"{settings.api_url}calendar/v3/"
        self.directory = f"{settings.directory_url}admin/directory/v1/"
        self._client_id = key.get("client_id") or "of the service account"
        self._tokens: dict[tuple[str, Scope], tuple[str, datetime]] = {}
        self._domains: set[str] = set()  # of those for whom a token has been given
        self._one_scope_until: datetime | None = None

    def call(
        self,
        subject: str,
        scope: Scope,
        method: str,
        url: str,
        body: Json | None = None,
        version: str = "",
        **query: Any,
    ) -> Json:
        self.rest.wait_out(subject)
        for is_renewed in (False, True):
            headers = {"Authorization": f"Bearer {self._token(subject, scope, is_renewed)}"}
            headers |= {"If-Match": version} if version else {}
            response = self.rest.send(method, url, headers, json=body, params=query)
            if response.status_code != 401:
                break
        if response.status_code >= 300:
            raise self._refusal(subject, scope, response)
        return json_of(response)

    def items(self, subject: str, scope: Scope, url: str, **query: Any) -> Iterator[Json]:
        """A page may be empty and still not be the last."""
        for _ in range(MOST_PAGES):
            page = self.call(subject, scope, "GET", url, **query)
            yield from page.get("items") or ()
            if not page.get("nextPageToken"):
                return
            query["pageToken"] = page["nextPageToken"]
        raise self.rest.endless()

    def _token(self, subject: str, scope: Scope, renew: bool) -> str:
        """One token serves all of a person's scopes. Google refuses it whole if one of them was
        not granted, and then each is asked for by itself."""
        now, known = self.rest.now(), self._tokens.get((subject, scope))
        if known and now < known[1] and not renew:
            return known[0]
        if scope not in _TOGETHER or (self._one_scope_until and now < self._one_scope_until):
            return self._fetch(subject, (scope,))
        with suppress(Ungranted):
            return self._fetch(subject, _TOGETHER)
        token = self._fetch(subject, (scope,))
        self._one_scope_until = now + ASK_AGAIN
        return token

    def _fetch(self, subject: str, scopes: tuple[Scope, ...]) -> str:
        credentials = self._account.with_subject(subject).with_scopes([s.value for s in scopes])
        try:
            credentials.refresh(self._transport)
        except RefreshError as error:
            raise self._no_token(subject, scopes, str(error.args[0])) from None
        token = str(credentials.token)
        self._domains.add(_domain(subject))
        for scope in scopes:
            self._tokens[subject, scope] = token, self.rest.now() + TOKEN_LIFE
        return token

    def _transport(
        self,
        url: str,
        method: str = "GET",
        body: bytes | None = None,
        headers: Any = None,
        **_: Any,
    ) -> SimpleNamespace:
        response = self.rest.send(method, url, headers, data=body)
        if response.status_code == 429:  # or google-auth would sleep and try again
            raise Away("Google is limiting how often I may ask.")
        return SimpleNamespace(
            status=response.status_code, headers=response.headers, data=response.content
        )

    def _no_token(self, subject: str, scopes: tuple[Scope, ...], why: str) -> SuiteError:
        code = why.partition(":")[0]
        # Another company's account is refused in the same words as a missing delegation.
        is_foreign = len(scopes) == 1 and self._domains and _domain(subject) not in self._domains
        is_unknown = not any(words in why.lower() for words in ("jwt", "account not"))
        if (code == "unauthorized_client" and is_foreign) or (
            code == "invalid_grant" and is_unknown
        ):
            return Absent(f"Google has no account for {subject}.")
        if code in ("unauthorized_client", "access_denied", "invalid_scope"):
            return self._ungranted(scopes[0])
        return Denied(
            f"Google does not accept the service account's key ({code[:40]}). Check that the key "
            "has not been deleted, and that this machine's clock is right."
        )

    def _ungranted(self, scope: Scope) -> Ungranted:
        return Ungranted(
            f"Google has not granted {scope}. A super-admin adds it for client ID "
            f"{self._client_id} in the Admin console, under Security > Access and data control > "
            "API controls > Domain-wide delegation."
        )

    def _refusal(self, subject: str, scope: Scope, response: Response) -> SuiteError:
        error, status = json_of(response).get("error"), response.status_code
        errors = error.get("errors") if isinstance(error, dict) else None
        reason = str((errors or [{}])[0].get("reason") or f"HTTP {status}")
        if status == 429 or reason in _THROTTLED:
            return self.rest.pause(subject, response)
        if reason == "notACalendarUser":
            return Absent(f"Google Calendar is not turned on for {subject}.")
        if reason == "insufficientPermissions":
            return self._ungranted(scope)
        if reason == "accessNotConfigured":
            api = "Admin SDK API" if scope is Scope.ROOMS else "Google Calendar API"
            return Denied(f"The {api} is off. Enable it in the service account's Cloud project.")
        kinds = {
            401: Denied,
            403: Denied,
            404: Missing,
            409: Duplicate,
            410: Missing,
            412: Conflict,
        }
        return kinds.get(status, SuiteError)(f"Google refused ({reason}).")


def _domain(address: str) -> str:
    return address.rpartition("@")[2].lower()


def _read_key(path: str) -> Json:
    try:
        key = json.loads(Path(path).expanduser().read_bytes())
    except OSError as error:
        raise UserError(
            f"CONVENER_GOOGLE_KEY_FILE names {path}, which cannot be read ({error.strerror}). "
            "Give the path of the service account's JSON key."
        ) from None
    except ValueError:
        raise _not_a_key(path) from None
    if not (isinstance(key, dict) and is_safe_for_secrets(str(key.get("token_uri")))):
        raise _not_a_key(path)
    return key


def _not_a_key(path: str) -> UserError:
    return UserError(
        f"{path} is not a service account's key. In the Google Cloud console, open the service "
        "account, choose Keys > Add key > JSON, and name that file in CONVENER_GOOGLE_KEY_FILE."
    )
