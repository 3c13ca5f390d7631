"""Google Workspace, with a service account that has domain-wide delegation."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Self

from bot.sandbox.suites.gateway import Api
from bot.sandbox.suites.google.api import GoogleApi
from bot.sandbox.suites.google.keys import CLIENT_ID, key_json
from bot.sandbox.suites.suite import Suite


class GoogleSuite(Suite):
    name = "Google Calendar"
    permissions = (
        "calendar.events.freebusy",
        "calendar.events.owned",
        "calendar.calendars.readonly",
        "admin.directory.resource.calendar.readonly",
    )
    admin = "admin@example.org"
    client_id = CLIENT_ID

    def __enter__(self) -> Self:
        self._folder = TemporaryDirectory(prefix="convener-sandbox-")
        self.key_file.write_text(json.dumps(key_json(f"{self.url}/token")))
        return super().__enter__()

    def __exit__(self, *exc_info: object) -> None:
        super().__exit__(*exc_info)
        self._folder.cleanup()

    @property
    def key_file(self) -> Path:
        """It exists while the `with` block lasts."""
        return Path(self._folder.name, "key.json")

    @property
    def environment(self) -> dict[str, str]:
        return {
            "CONVENER_GOOGLE_KEY_FILE": str(self.key_file),
            "CONVENER_GOOGLE_API_URL": f"{self.url}/",
            "CONVENER_GOOGLE_ADMIN": self.admin,
        }

    def _make_api(self) -> Api:
        self.add_person(self.admin)
        return GoogleApi(self._company, self.admin)
