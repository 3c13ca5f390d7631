"""How the sandbox says no."""

from collections.abc import Sequence
from typing import Any

# Refusals that no state of the workspace excuses: a correct bot never earns one.
_MISTAKES = frozenset(
    {
        "exchanged_trigger_id",
        "expired_trigger_id",
        "invalid_arguments",
        "invalid_blocks",
        "invalid_blocks_format",
        "invalid_cursor",
        "invalid_json",
        "invalid_trigger_id",
        "invalid_ts_latest",
        "invalid_ts_oldest",
        "missing_argument",
        "missing_scope",
        "msg_too_long",
        "no_text",
        "not_allowed_token_type",
        "not_enabled",
        "push_limit_reached",
        "unknown_method",
        "used_url",
        "view_too_large",
    }
)


class Refusal(Exception):
    """Slack's answer to a call that it will not carry out."""

    def __init__(self, code: str, problems: Sequence[str] = (), **extra: Any) -> None:
        super().__init__(code, *problems)
        self.code = code
        self.problems = tuple(problems)
        self.extra = extra

    @property
    def is_mistake(self) -> bool:
        return self.code in _MISTAKES


class NotAcknowledged(Exception):
    """The bot did not acknowledge a request in time, so the person saw an error."""
