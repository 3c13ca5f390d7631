"""Calls to Slack, with every way that they can fail sorted into three."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from copy import copy
from datetime import datetime, timedelta
from http.client import HTTPException
from itertools import chain, islice
from typing import IO, Any
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import HTTPRedirectHandler, Request, build_opener, urlopen

from slack_sdk import WebClient
from slack_sdk.errors import SlackApiError, SlackClientError

from bot.jobs import Priority
from bot.metrics import Metrics
from bot.settings import Settings
from core.text import well_formed
from storage import queue
from storage.database import Database

Json = dict[str, Any]

PASSING = {"service_unavailable", "internal_error", "fatal_error", "request_timeout"}
PASSING |= {"fetch_members_failed", "team_added_to_org", "message_limit_exceeded"}
PASSING |= {"update_failed", "external_channel_migrating", "org_login_required"}
PASSING |= {"streaming_state_conflict"}
RATE_LIMITED = {"ratelimited", "rate_limited"}
BAD_TOKEN = {"invalid_auth", "not_authed", "account_inactive", "token_revoked", "token_expired"}
# Slack allows "several hundred" posts a minute. Once it objects, a large batch keeps to 240, or it
# would spend each minute's allowance at once and leave none for a small meeting.
BULK_PACE = timedelta(seconds=0.25)
LOOK_BACK = 200  # messages in a DM
FILE_HOSTS = (".slack.com", ".slack-gov.com")
MOST_REDIRECTS = 5


class SlackError(Exception):
    def __init__(self, method: str, code: str) -> None:
        super().__init__(f"{method}: {code}")
        self.method, self.code = method, code


class Refused(SlackError):
    """It did not happen, and trying again will not help."""


class Unavailable(SlackError):
    """It may or may not have happened. Try again later."""


class RateLimited(SlackError):
    """It did not happen. Try again at `until`."""

    def __init__(self, method: str, until: datetime) -> None:
        super().__init__(method, "ratelimited")
        self.until = until


class Moved(Refused):
    """A file is at another address, which must not be logged: it may be all the access needed."""

    def __init__(self, url: str) -> None:
        super().__init__("download", "moved")
        self.url = url


class _NoRedirects(HTTPRedirectHandler):
    """urllib would take the token along to any host."""

    def redirect_request(
        self, req: Request, fp: IO[bytes], code: int, msg: str, headers: Any, newurl: str
    ) -> None:
        fp.close()
        raise Moved(newurl)


def web_client(settings: Settings) -> WebClient:
    # The SDK's own retry resends after a dropped connection, which posts messages twice.
    client = WebClient(settings.bot_token, settings.api_url, retry_handlers=[])
    client.timeout = settings.slack_timeout.total_seconds()  # type: ignore[assignment]
    return client


class Slack:
    def __init__(
        self, client: WebClient, db: Database, metrics: Metrics, now: Callable[[], datetime]
    ) -> None:
        self.client, self._db, self._metrics, self._now = client, db, metrics, now
        self.token_works = True

    def call(self, method: str, **arguments: Any) -> Json:
        with self._db.read() as tx:
            if until := queue.paused_until(tx, method, self._now()):
                raise RateLimited(method, until)
        with self._sorting_failures(method):
            answer: Json = getattr(self.client, method.replace(".", "_"))(**arguments).data
        self.token_works = True
        return well_formed(answer)

    def pages(self, method: str, key: str, **arguments: Any) -> Iterator[list[Any]]:
        """A page can be short without being the last, so only an empty cursor ends a list."""
        cursor = None
        while True:
            page = self.call(method, cursor=cursor, **arguments)
            yield page.get(key) or []
            if not (cursor := (page.get("response_metadata") or {}).get("next_cursor")):
                return

    def respond(self, url: str, message: Json) -> None:
        self._post("response_url", url, json.dumps(message).encode(), "application/json")

    def upload(self, name: str, content: bytes) -> str:
        """The first two steps of an upload. The file is nowhere until it is shared."""
        place = self.call("files.getUploadURLExternal", filename=name, length=len(content))
        self._post("upload_url", place["upload_url"], content, "application/octet-stream")
        return str(place["file_id"])

    def share(self, file: str, name: str, channel: str, thread: str | None = None) -> None:
        files = [{"id": file, "title": name}]
        self.call("files.completeUploadExternal", files=files, channel_id=channel, thread_ts=thread)

    def download(self, url: str, limit: int) -> bytes:
        """A shared file, cut off one byte past the limit.

        The token goes only to Slack, so a redirect to any other host raises `Moved`.
        """
        if not self._is_slacks(url):
            raise Refused("download", "foreign_host")
        fetch, timeout = build_opener(_NoRedirects).open, self.client.timeout
        for _ in range(MOST_REDIRECTS + 1):
            request = Request(url, headers={"Authorization": f"Bearer {self.client.token}"})
            try:
                with self._sorting_failures("download"), fetch(request, None, timeout) as file:
                    return bytes(file.read(limit + 1))
            except ValueError:
                raise Refused("download", "bad_address") from None
            except Moved as moved:
                if not self._is_slacks(url := moved.url):
                    raise
        raise Refused("download", "too_many_redirects")

    def dm_with(self, person: str) -> str:
        return str(self.call("conversations.open", users=person)["channel"]["id"])

    def find_dm(self, person: str, marker: str) -> tuple[str, str] | None:
        """Slack has no idempotency key, so a DM whose fate is unknown is found by its marker."""
        channel = self.dm_with(person)
        pages = self.pages("conversations.history", "messages", channel=channel, limit=LOOK_BACK)
        with suppress(Refused):
            for message in islice(chain.from_iterable(pages), LOOK_BACK):
                if (message.get("blocks") or [{}])[0].get("block_id", "").startswith(marker):
                    return channel, message["ts"]
        return None

    def hurried(self) -> "Slack":
        """For listeners, which have three seconds in all."""
        client = copy(self.client)
        client.timeout = min(client.timeout, 2)
        return Slack(client, self._db, self._metrics, self._now)

    def _is_slacks(self, url: str) -> bool:
        place, api = urlsplit(url), urlsplit(self.client.base_url)
        is_file_host = place.scheme == "https" and (place.hostname or "").endswith(FILE_HOSTS)
        return is_file_host or place[:2] == api[:2]

    def _post(self, name: str, url: str, body: bytes, content_type: str) -> None:
        request = Request(url, body, {"Content-Type": content_type})
        with self._sorting_failures(name), urlopen(request, timeout=self.client.timeout) as answer:
            said = answer.read(1_000)
        if re.search(rb'"ok"\s*:\s*false', said):
            raise Refused(name, "not_ok")

    @contextmanager
    def _sorting_failures(self, method: str) -> Iterator[None]:
        try:
            yield
        except (SlackClientError, OSError, HTTPException) as cause:
            error = self._sort(method, cause)
            self._metrics.slack_errors.labels(method, error.code).inc()
            if error.code in BAD_TOKEN:
                self.token_works = False
            if isinstance(error, RateLimited):
                with self._db.write() as tx:
                    queue.pause(tx, method, error.until)
                    if method == "chat.postMessage":
                        queue.spread(tx, method, Priority.BULK, error.until, BULK_PACE)
            # Without its cause, whose text can hold a URL or a whole message.
            raise error from None

    def _sort(self, method: str, cause: Exception) -> SlackError:
        headers: Any
        if isinstance(cause, HTTPError):
            status, headers, code = cause.code, cause.headers, f"http_{cause.code}"
        elif isinstance(cause, SlackApiError) and hasattr(cause.response, "status_code"):
            status, headers = cause.response.status_code, cause.response.headers
            data = cause.response.data
            code = str(data.get("error", "")) if isinstance(data, dict) else ""
            if not code.isidentifier():  # a proxy's page, say
                code = "unreadable_answer" if status == 200 else f"http_{status}"
        else:
            return Unavailable(method, type(cause).__name__)
        if status == 429 or code in RATE_LIMITED:
            wait = {name.lower(): value for name, value in headers.items()}.get("retry-after", "")
            seconds = max(1, int(wait)) if str(wait).isdigit() else 10
            return RateLimited(method, self._now() + timedelta(seconds=seconds))
        # Slack's own refusals name an error, so any other answer to a method is a proxy's.
        is_foreign = isinstance(cause, SlackApiError) and code.startswith(("http_", "unreadable"))
        if status >= 500 or code in PASSING or is_foreign:
            return Unavailable(method, code)
        return Refused(method, code)
