"""HTTP to a suite. A token goes only to the service's own origins, and follows no redirect."""

import logging
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime, timedelta
from http.cookiejar import DefaultCookiePolicy
from typing import Any
from urllib.parse import urlsplit

import requests
from requests.adapters import HTTPAdapter

from bot.post.servers import is_loopback
from bot.suites.interface import Away, Denied, Json, SuiteError
from core.spans import Span
from core.text import well_formed

TIME_OUT = (5, 20)  # seconds to connect, and to answer
USUAL_PAUSE, LONGEST_PAUSE = 2, 600
MOST_PAGES = 200  # a service has been seen to page without end

log = logging.getLogger(__name__)


class Rest:
    def __init__(
        self, name: str, urls: list[str], now: Callable[[], datetime], ca_bundle: str = ""
    ) -> None:
        self.name, self.now = name, now
        self._origins, self._verify = set(map(_origin, urls)), ca_bundle or True
        self._paused: dict[str, datetime] = {}
        self._session = requests.Session()
        self._session.cookies.set_policy(DefaultCookiePolicy(allowed_domains=[]))
        self._session.trust_env = not all(is_loopback(urlsplit(url).hostname) for url in urls)
        for scheme in ("http://", "https://"):
            self._session.mount(scheme, HTTPAdapter(pool_maxsize=32))

    def send(
        self, method: str, url: str, headers: Mapping[str, str] | None = None, **content: Any
    ) -> requests.Response:
        """Any answer but a server's error, which is Away."""
        if _origin(url) not in self._origins:
            raise SuiteError(f"{self.name} pointed me to another server, and I did not follow.")
        try:
            response = self._session.request(
                method,
                url,
                headers=dict(headers or {}),
                auth=lambda request: request,  # or a .netrc would replace the token
                timeout=TIME_OUT,
                allow_redirects=False,
                verify=self._verify,
                **content,
            )
        except requests.exceptions.SSLError:
            raise Denied(
                f"The certificate of {self.name} is not trusted. If a proxy signs it, name the "
                "proxy's authority in REQUESTS_CA_BUNDLE."
            ) from None
        except OSError as error:
            is_slow = isinstance(error, requests.Timeout)
            raise Away(
                f"{self.name} {'did not answer in time' if is_slow else 'cannot be reached'}."
            ) from None
        if response.status_code >= 500 or response.status_code == 408:
            until = self._retry_at(response) if "Retry-After" in response.headers else None
            raise Away(f"{self.name} is having trouble (HTTP {response.status_code}).", until)
        return response

    def wait_out(self, subject: str) -> None:
        """Limits are for each person, so nothing is sent as one who has just been throttled."""
        if (until := self._paused.get(subject)) and self.now() < until:
            raise self._throttled(until)
        self._paused.pop(subject, None)

    def pause(self, subject: str, response: requests.Response) -> Away:
        self._paused[subject] = until = self._retry_at(response)
        return self._throttled(until)

    @contextmanager
    def understanding(self) -> Iterator[None]:
        """Within this, an answer of an unexpected shape is the service's fault."""
        try:
            yield
        except SuiteError:
            raise
        except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
            log.warning("An answer of %s was not understood: %s", self.name, type(error).__name__)
            raise Away(f"{self.name} gave an answer that I could not read.") from error

    def next_minute(self) -> Span:
        return Span(self.now(), self.now() + timedelta(minutes=1))

    def endless(self) -> SuiteError:
        return SuiteError(f"{self.name} sent more than {MOST_PAGES} pages, so I stopped reading.")

    def _retry_at(self, response: requests.Response) -> datetime:
        asked = response.headers.get("Retry-After", "")
        seconds = int(asked) if asked.isdecimal() else USUAL_PAUSE
        return self.now() + timedelta(seconds=min(max(seconds, 1), LONGEST_PAUSE))

    def _throttled(self, until: datetime) -> Away:
        return Away(f"{self.name} is limiting how often I may ask.", until)


def json_of(response: requests.Response) -> Json:
    """Empty for an error's page that is not JSON. Any other answer has to be."""
    if response.status_code == 204:
        return {}
    try:
        body = response.json()
    except ValueError:
        body = None
    if isinstance(body, dict):
        return well_formed(body)
    if response.status_code < 300:
        raise ValueError("not a JSON object")
    return {}


def _origin(url: str) -> tuple[str, str]:
    parts = urlsplit(url)
    return parts.scheme, parts.netloc.lower()
