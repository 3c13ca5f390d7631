"""The kinds of calendar that are reached over a network. Only this module tells them apart."""

from collections.abc import Callable

from bot.calendars import discovery, feed
from bot.calendars.caldav import CalDav
from bot.calendars.fetch import TooSlow
from bot.calendars.interface import Account, Calendar, Found
from bot.settings import Settings
from core.errors import UserError
from storage.calendars import Source

Finder = Callable[[Account, Settings], list[Found]]

# By the source that is stored with a calendar.
KINDS: dict[str, Callable[[Account, Settings], Calendar]] = {
    Source.FEED: lambda account, settings: feed.Feed(account, settings.calendar_hosts),
    Source.CALDAV: lambda account, settings: CalDav(account, settings.calendar_hosts),
}

# A CalDAV calendar often answers as a feed too, and a feed's host may also serve CalDAV.
_FINDERS: tuple[Finder, ...] = (discovery.at_address, feed.at_address, discovery.on_server)


def find(account: Account, settings: Settings) -> list[Found]:
    """The calendars that an address leads to. There is at least one."""
    faults = []
    for finder in _FINDERS:
        try:
            if found := finder(account, settings):
                return found
        except TooSlow:
            raise
        except UserError as fault:
            faults.append(fault)
    if faults:
        raise faults[0]
    raise UserError(
        "I found no calendar at that address. Give the CalDAV server's address, "
        "or a calendar's secret iCal address."
    )
