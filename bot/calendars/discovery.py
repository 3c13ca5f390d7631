"""Finding a CalDAV account's calendars from any address on its server (RFC 6764)."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from urllib.parse import unquote, urlsplit

from bot.calendars.caldav import CalDav
from bot.calendars.dav import Dav, Resource, joined, refuse_passing, resources
from bot.calendars.fetch import refuse_login
from bot.calendars.interface import Account, Found
from bot.settings import Settings
from core.errors import UserError
from core.spans import Span
from storage.calendars import Source

_WAY_IN = "d:resourcetype d:current-user-principal c:calendar-home-set"
_LISTING = "d:resourcetype d:displayname d:owner c:supported-calendar-component-set"
_USUAL_NAMES = ("work", "default", "calendar", "personal")
_MOST_HOMES = 5
_LONGEST_TITLE = 60
_SOME_DAY = datetime(2030, 1, 1, tzinfo=UTC)


def at_address(account: Account, settings: Settings) -> list[Found]:
    """From the address of a calendar, a home, a principal or the root of the service."""
    if not account.username:
        return []
    dav = Dav(account, settings.calendar_hosts)
    response = dav.properties(dav.url, _WAY_IN)
    refuse_login(response)
    if response.status == 403:  # perhaps a calendar that shows this account only free/busy time
        with suppress(UserError):
            CalDav(account, settings.calendar_hosts).fetch(
                Span(_SOME_DAY, _SOME_DAY + timedelta(1))
            )
            return [Found(Source.CALDAV, account)]
    listed = resources(response) if refuse_passing(response).status == 207 else []
    if any(each.is_calendar for each in listed):
        return [Found(Source.CALDAV, account)]
    # A feed can be a file on a WebDAV server, which must not lead to that account's calendars.
    is_folder = any(map(listed[0].has, ("d:collection", "d:principal"))) if listed else False
    return _found(account, _calendars_from(dav, listed[0])) if is_folder else []


def on_server(account: Account, settings: Settings) -> list[Found]:
    """From the server's well-known address, or else from its root."""
    if not account.username:
        return []
    dav = Dav(account, settings.calendar_hosts)
    given, root = dav.properties(dav.url, _WAY_IN), joined(dav.url, "/")
    # One calendar's address, with a mistake in it, must not connect all the others.
    is_feed = urlsplit(dav.url).path.endswith(".ics")
    if is_feed or (given.status in (403, 404, 410) and dav.url != root):
        return []
    for start in _starts(dav, root, resources(given)[:1] if given.status == 207 else []):
        if calendars := _calendars_from(dav, start):
            return _found(account, calendars)
    return []


def _starts(dav: Dav, root: str, given: list[Resource]) -> Iterator[Resource]:
    yield from given
    yield from _look(dav, f"{root}.well-known/caldav", _WAY_IN)[:1]
    if dav.url != root:
        yield from _look(dav, root, _WAY_IN)[:1]


def _calendars_from(dav: Dav, start: Resource) -> list[Resource]:
    if start.is_calendar:
        return [start]
    # A server may name the user's own home on every resource, even on someone else's home.
    if not start.has("d:resourcetype/d:principal") and (inside := _calendars_in(dav, [start.url])):
        principals = start.links("d:current-user-principal")
        return _default_first(dav, _owned(inside, principals), principals)
    principal, homes = start.url, start.links("c:calendar-home-set")
    if not homes and (links := start.links("d:current-user-principal")):
        principal = links[0]
        described = _look(dav, principal, _WAY_IN)
        homes = [home for each in described for home in each.links("c:calendar-home-set")]
    return _default_first(dav, _owned(_calendars_in(dav, homes), [principal]), [principal])


def _default_first(dav: Dav, calendars: list[Resource], principals: list[str]) -> list[Resource]:
    """The first takes the meetings, so it must not be one that is shared with the family.

    The scheduling inbox names the default calendar (RFC 6638 9.2). Failing that, the name decides.
    """

    def linked(urls: list[str], name: str) -> list[str]:
        return [
            link for url in urls[:1] for each in _look(dav, url, name) for link in each.links(name)
        ]

    default: set[str] = set()
    with suppress(UserError):
        inboxes = linked(principals, "c:schedule-inbox-URL") if len(calendars) > 1 else []
        default = _paths(linked(inboxes, "c:schedule-default-calendar-URL"))

    def place(calendar: Resource) -> tuple[bool, int, str]:
        [path] = _paths([calendar.url])
        names = {_title(calendar).casefold(), path.rpartition("/")[2].casefold()}
        usual = (n for n, name in enumerate(_USUAL_NAMES) if name in names)
        return path not in default, next(usual, len(_USUAL_NAMES)), _title(calendar)

    return sorted(calendars, key=place)


def _paths(urls: list[str]) -> set[str]:
    return {unquote(urlsplit(url).path).rstrip("/") for url in urls}


def _calendars_in(dav: Dav, homes: list[str]) -> list[Resource]:
    listed = (each for home in homes[:_MOST_HOMES] for each in _look(dav, home, _LISTING, depth=1))
    return list({each.url: each for each in listed if _is_for_events(each)}.values())


def _is_for_events(resource: Resource) -> bool:
    """A calendar that lists no components takes them all (RFC 4791 5.2.3)."""
    kinds = [each.get("name", "").upper() for each in resource.all("c:comp")]
    return resource.is_calendar and (not kinds or "VEVENT" in kinds)


def _owned(calendars: list[Resource], principals: list[str]) -> list[Resource]:
    """A calendar that a colleague has shared holds that colleague's time."""
    own = [each for each in calendars if _paths(each.links("d:owner")) <= _paths(principals)]
    return own or calendars


def _look(dav: Dav, url: str, names: str, depth: int = 0) -> list[Resource]:
    response = refuse_passing(dav.properties(url, names, depth))
    refuse_login(response)
    return resources(response) if response.status == 207 else []


def _found(account: Account, calendars: list[Resource]) -> list[Found]:
    return [
        Found(Source.CALDAV, replace(account, url=each.url), _title(each)) for each in calendars
    ]


def _title(calendar: Resource) -> str:
    return " ".join(calendar.text("d:displayname").split())[:_LONGEST_TITLE]
