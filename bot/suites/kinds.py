"""The suites that are set up. Only this module tells them apart."""

from collections.abc import Callable
from datetime import datetime
from weakref import WeakKeyDictionary

from bot.context import Context
from bot.settings import Settings
from bot.suites.interface import Suite
from storage.database import Database

_opened: WeakKeyDictionary[Database, dict[str, Suite]] = WeakKeyDictionary()


def open_suites(settings: Settings, now: Callable[[], datetime]) -> list[Suite]:
    """Each is imported only if it is set up, since its library takes time and memory."""
    suites: list[Suite] = []
    if settings.google:
        from bot.suites.google.suite import Google

        suites.append(Google(settings.google, now, settings.ca_bundle))
    if settings.microsoft:
        from bot.suites.microsoft.suite import Microsoft

        suites.append(Microsoft(settings.microsoft, now, settings.ca_bundle))
    return suites


def suites(ctx: Context) -> dict[str, Suite]:
    """By source. They are kept for their tokens and connections."""
    if ctx.db not in _opened:
        _opened[ctx.db] = {each.source: each for each in open_suites(ctx.settings, ctx.now)}
    return _opened[ctx.db]
