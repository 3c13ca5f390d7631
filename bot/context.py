"""What listeners and jobs work with."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

from bot.metrics import Metrics
from bot.settings import Settings
from bot.slack import Slack
from bot.traffic import Traffic
from bot.vault import Vault, open_vault
from storage.database import Database
from storage.meetings import Snapshots


@dataclass(frozen=True, eq=False)
class Context:
    settings: Settings
    db: Database
    slack: Slack
    metrics: Metrics
    now: Callable[[], datetime]
    bot_user: str
    snapshots: Snapshots = field(default_factory=Snapshots)
    traffic: Traffic = field(default_factory=Traffic)

    @cached_property
    def vault(self) -> Vault:
        """Opened at first use: a workspace that connects no calendar needs no key."""
        return open_vault(self.settings.secret_key, self.settings.database_url)
