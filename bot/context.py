"""What listeners and jobs work with."""

import re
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
    bot_id: str = ""  # by which it can be mentioned too

    @cached_property
    def own_mention(self) -> re.Pattern[str]:
        ids = "|".join(map(re.escape, filter(None, (self.bot_user, self.bot_id))))
        return re.compile(rf"<@(?:{ids})(?:\|[^<>]*)?>[,:]?")

    @cached_property
    def line_vault(self) -> Vault:
        """Seals a line until it is read. That has to work where no secret key is set."""
        return Vault(self.settings.secret_key or self.settings.bot_token)

    @cached_property
    def vault(self) -> Vault:
        """Opened at first use: a workspace that connects no calendar needs no key."""
        return open_vault(self.settings.secret_key, self.settings.database_url)
