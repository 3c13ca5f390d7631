"""The first contact with Slack and the database, and what to say when it fails."""

from http.client import HTTPException
from typing import Any

from slack_sdk import WebClient
from slack_sdk.errors import SlackApiError, SlackClientError

from bot.slack import PASSING, RATE_LIMITED
from core.errors import UserError


def identify(client: WebClient) -> Any:
    """Slack's answer to auth.test: the workspace, the bot's user, and its scopes in a header."""
    try:
        identity = client.auth_test()
    except (SlackClientError, OSError, HTTPException) as error:
        if _is_refusal(error):
            raise UserError(
                f"Slack refused SLACK_BOT_TOKEN ({_reason(error)}). Copy the Bot User OAuth Token "
                "from the app's OAuth & Permissions page, reinstalling the app if need be."
            ) from None
        raise _unreachable_slack(error) from None
    if not identity.get("bot_id"):
        raise UserError(
            "SLACK_BOT_TOKEN is a user token, with which Convener would write as that person. "
            "Copy the Bot User OAuth Token (xoxb-) from the app's OAuth & Permissions page."
        )
    return identity


def no_socket(error: Exception) -> UserError:
    if not _is_refusal(error):
        return _unreachable_slack(error)
    return UserError(
        f"Slack would not open a socket for SLACK_APP_TOKEN ({_reason(error)}). Make an "
        "app-level token with connections:write on the app's Basic Information page."
    )


def unreachable_database(error: Exception) -> UserError:
    cause = _reason(getattr(error, "orig", error))
    return UserError(f"The database cannot be opened ({cause}). Check DATABASE_URL.")


def _unreachable_slack(error: Exception) -> UserError:
    return UserError(
        f"Slack cannot be reached ({_reason(error)}). Try again in a moment. If it lasts, check "
        "the network, any proxy and SLACK_API_URL."
    )


def _is_refusal(error: Exception) -> bool:
    """Whether Slack itself said no. An outage or a proxy's page says nothing about a token."""
    code = _code(error)
    return bool(code) and _status(error) == 200 and code not in PASSING | RATE_LIMITED


def _status(error: Exception) -> int:
    return getattr(getattr(error, "response", None), "status_code", 0)


def _code(error: Exception) -> str:
    data = getattr(getattr(error, "response", None), "data", None)
    code = str(data.get("error", "")) if isinstance(data, dict) else ""
    return code if code.isidentifier() else ""


def _reason(error: Exception) -> str:
    if not isinstance(error, SlackApiError):
        return str(error).partition("\n")[0]
    status = _status(error)
    return _code(error)[:60] or (f"HTTP {status}" if status > 200 else "an unreadable answer")
