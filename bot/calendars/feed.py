"""A calendar that is published as one file at an address."""

from collections.abc import Collection
from dataclasses import replace

from bot.calendars.fetch import Validators, fetch_feed, refuse_login, request
from bot.calendars.interface import Account, Calendar, File, Found, Query, Snapshot, Version
from bot.settings import Settings
from core.calendars.archive import is_zip
from core.calendars.components import unfold
from storage.calendars import Source


class Feed(Calendar):
    def __init__(self, account: Account, allowed_hosts: Collection[str]) -> None:
        self._account, self._allowed_hosts = account, allowed_hosts

    def read(self, query: Query, known: Version) -> Snapshot:
        account, validators = self._account, Validators(known.etag, known.modified)
        login = (account.username, account.password) if account.username else None
        fetched = fetch_feed(account.url, self._allowed_hosts, validators, login=login)
        if fetched is None:
            return Snapshot(None, known)
        snapshot = File(fetched.content).read(query, known)
        return replace(snapshot, version=replace(snapshot.version, **vars(fetched.validators)))


def at_address(account: Account, settings: Settings) -> list[Found]:
    """An address without a login can be nothing else, so reading it will say what is wrong."""
    if account.username:
        login = account.username, account.password
        response = request("GET", account.url, settings.calendar_hosts, headers={}, login=login)
        refuse_login(response)
        if response.status != 200 or not _is_calendar(response.content):
            return []
    return [Found(Source.FEED, account)]


def _is_calendar(content: bytes) -> bool:
    head = unfold(content[:4096]).upper()
    return is_zip(content) or ("BEGIN:VCALENDAR" in head and not head.startswith("<"))
