"""The first contact with Slack and the database, and what to say when it fails."""

from http.client import HTTPException
from typing import Any

from slack_sdk import WebClient
from slack_sdk.errors import SlackApiError, SlackClientError

from core.errors import UserError


def identify(client: WebClient) -> Any:
    """Slack's answer to auth.test: the workspace, the bot's user, and its scopes in a header."""
    try:
        return client.auth_test()
    except (SlackClientError, OSError, HTTPException) as error:
        if isinstance(error, SlackApiError) and getattr(error.response, "status_code", 0) == 200:
            raise UserError(
                f"Slack refused SLACK_BOT_TOKEN ({_reason(error)}). Copy the Bot User OAuth Token "
                "from the app's OAuth & Permissions page, reinstalling the app if need be."
            ) from None
        raise UserError(
            f"Slack cannot be reached ({_reason(error)}). Check the network and SLACK_API_URL."
        ) from None


def no_socket(error: Exception) -> UserError:
    return UserError(
        f"Slack would not open a socket for SLACK_APP_TOKEN ({_reason(error)}). Make an "
        "app-level token with connections:write on the app's Basic Information page."
    )


def unreachable_database(error: Exception) -> UserError:
    cause = _reason(getattr(error, "orig", error))
    return UserError(f"The database cannot be opened ({cause}). Check DATABASE_URL.")


def _reason(error: Exception) -> str:
    if isinstance(error, SlackApiError):
        data = getattr(error.response, "data", None)
        return str(data.get("error"))[:60] if isinstance(data, dict) else "an unreadable answer"
    return str(error).partition("\n")[0]
