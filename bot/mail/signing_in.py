"""Microsoft 365 mailboxes take no password, so they sign in with the Entra app."""

from collections.abc import Callable
from datetime import UTC, datetime
from functools import lru_cache, partial

from bot.post.failures import Later
from bot.settings import MicrosoftSettings, Settings
from core.errors import UserError

RESOURCE = "https://outlook.office365.com"


def token_source(settings: Settings) -> Callable[[], str] | None:
    if settings.microsoft is None:
        return None
    return partial(_token, settings.microsoft, settings.ca_bundle)


def _token(settings: MicrosoftSettings, ca_bundle: str) -> str:
    try:
        return _app(settings, ca_bundle)(RESOURCE)
    except UserError as error:
        raise Later(str(error)) from None


@lru_cache(maxsize=2)  # for its cache of tokens
def _app(settings: MicrosoftSettings, ca_bundle: str) -> Callable[[str], str]:
    from bot.suites.microsoft.entra import Entra
    from bot.suites.rest import Rest

    rest = Rest("Microsoft", [settings.login_url], partial(datetime.now, UTC), ca_bundle)
    return Entra(settings, rest).token
