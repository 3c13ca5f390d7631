"""An Entra app's tokens, from msal."""

import json
import threading
from typing import Any
from urllib.parse import urlsplit

from msal import ConfidentialClientApplication
from requests import Response

from bot.settings import MicrosoftSettings
from bot.suites.interface import Away, Denied
from bot.suites.rest import Rest

_REMEDIES = {
    7000215: "CONVENER_MICROSOFT_CLIENT_SECRET is wrong. Copy the secret's value, not its ID.",
    7000222: "The app's secret has expired. Make a new one under Certificates & secrets, and put "
    "it in CONVENER_MICROSOFT_CLIENT_SECRET.",
    700016: "The tenant has no such app. Check CONVENER_MICROSOFT_CLIENT_ID.",
    90002: "There is no such tenant. Check CONVENER_MICROSOFT_TENANT.",
}
_IN_GENERAL = (
    "Check CONVENER_MICROSOFT_TENANT, _CLIENT_ID and _CLIENT_SECRET, which may have expired."
)


class Entra:
    def __init__(self, settings: MicrosoftSettings, rest: Rest) -> None:
        self._settings, self._client = settings, _Client(settings, rest)
        self._app: Any = None
        self._lock = threading.Lock()  # so that many calls at once share one new token

    def token(self, resource: str, refused: str = "") -> str:
        """For a resource such as https://graph.microsoft.com, other than one that it refused."""
        with self._lock:
            answer = self._acquire(resource)
            if answer.get("access_token") == refused:
                self._app = None
                answer = self._acquire(resource)
            if token := answer.get("access_token"):
                return str(token)
            self._app = None  # it would remember the refusal after the admin has mended it
        codes = (code for code in answer.get("error_codes") or () if code in _REMEDIES)
        remedy = _REMEDIES.get(next(codes, 0), _IN_GENERAL)
        raise Denied(f"Microsoft does not let the app sign in ({answer.get('error')}). {remedy}")

    def _acquire(self, resource: str) -> Any:
        self._app = self._app or ConfidentialClientApplication(
            self._settings.client_id,
            self._settings.client_secret,
            authority=self._client.authority,
            http_client=self._client,
            instance_discovery=False,
        )
        return self._app.acquire_token_for_client([f"{resource}/.default"])


class _Client:
    """msal's way to the network. msal insists on https, which a stand-in on loopback lacks."""

    def __init__(self, settings: MicrosoftSettings, rest: Rest) -> None:
        self._rest, self._base = rest, settings.login_url + settings.tenant
        self.authority = f"https://{urlsplit(settings.login_url).netloc}/{settings.tenant}"

    def get(self, _url: str, **_options: Any) -> Response:
        """All that msal gets is the tenant's OpenID configuration, whose addresses are fixed."""
        configuration = {
            "issuer": f"{self.authority}/v2.0",
            "authorization_endpoint": f"{self.authority}/oauth2/v2.0/authorize",
            "token_endpoint": f"{self.authority}/oauth2/v2.0/token",
        }
        response = Response()
        response.status_code, response._content = 200, json.dumps(configuration).encode()
        return response

    def post(self, _url: str, data: Any = None, headers: Any = None, **_options: Any) -> Response:
        response = self._rest.send("POST", f"{self._base}/oauth2/v2.0/token", headers, data=data)
        if response.status_code == 429:
            raise Away("Microsoft is limiting how often I may sign in.")
        return response

    def close(self) -> None:
        pass
