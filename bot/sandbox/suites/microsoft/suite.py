"""Microsoft 365, with a single-tenant app that has application permissions."""

from bot.sandbox.suites.gateway import Api
from bot.sandbox.suites.microsoft.api import GraphApi
from bot.sandbox.suites.microsoft.sign_in import CLIENT_ID, CLIENT_SECRET, TENANT
from bot.sandbox.suites.suite import Suite


class MicrosoftSuite(Suite):
    name = "Outlook"
    permissions = ("Calendars.ReadWrite", "Place.Read.All", "User.ReadBasic.All")

    @property
    def environment(self) -> dict[str, str]:
        return {
            "CONVENER_MICROSOFT_TENANT": TENANT,
            "CONVENER_MICROSOFT_CLIENT_ID": CLIENT_ID,
            "CONVENER_MICROSOFT_CLIENT_SECRET": CLIENT_SECRET,
            "CONVENER_MICROSOFT_LOGIN_URL": f"{self.url}/",
            "CONVENER_MICROSOFT_API_URL": f"{self.url}/",
        }

    def _make_api(self) -> Api:
        return GraphApi(self._company, self.url)
