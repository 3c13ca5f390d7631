"""Bare clients for the suites' stand-ins, which take their tokens from the vendors' libraries."""

from datetime import UTC, datetime, timedelta
from functools import cache

import msal
import requests
from google.auth.crypt import RSASigner
from google.auth.transport.requests import Request
from google.oauth2.service_account import Credentials

from bot.sandbox.suites.google.keys import ACCOUNT, key_json

ANA, BEN, CY, ROOM = (f"{name}@example.org" for name in ("ana", "ben", "cy", "attic"))
MONDAY = datetime(2027, 2, 1, tzinfo=UTC)


def at(hour, day=0):
    return MONDAY + timedelta(days=day, hours=hour)


def staff(suite):
    suite.add_person(ANA, "Europe/Berlin", hours={0: (540, 1020), 1: (540, 1020)})
    suite.add_person(BEN)
    suite.add_person(CY)
    suite.add_room(ROOM, "Attic", 6)


def session():
    http = requests.Session()
    http.trust_env = False  # a proxy would take the calls off loopback
    return http


@cache
def _signer():
    """Every suite has the same key, and loading it is slow."""

    return RSASigner.from_service_account_info(key_json(""))


class GoogleClient:
    def __init__(self, suite):
        self.suite = suite
        self.http = session()
        self.tokens = {}

    def token(self, who, *scopes):
        if (who, scopes) not in self.tokens:
            credentials = Credentials(
                _signer(),
                ACCOUNT,
                f"{self.suite.url}/token",
                scopes=[f"https://www.googleapis.com/auth/{scope}" for scope in scopes],
                subject=who,
            )
            credentials.refresh(Request(self.http))
            self.tokens[who, scopes] = credentials.token
        return self.tokens[who, scopes]

    def __call__(self, method, path, body=None, *, who=ANA, scope=None, etag=None, **query):
        token = self.token(who, scope or "calendar.events.owned")
        if not path.startswith("/"):
            path = f"/calendar/v3/calendars/primary/{path}"
            query = query if method == "GET" else {"sendUpdates": "all"} | query
        headers = {"Authorization": f"Bearer {token}", "If-Match": etag}
        return self.http.request(
            method, self.suite.url + path, params=query, json=body, headers=headers, timeout=5
        )


class PlainHttp:
    """msal insists on https, which the stand-in does not speak."""

    def __init__(self, http):
        self.http = http

    def get(self, url, **options):
        return self.http.get(url.replace("https:", "http:"), **options)

    def post(self, url, **options):
        return self.http.post(url.replace("https:", "http:"), **options)


class GraphClient:
    def __init__(self, suite):
        self.suite = suite
        self.http = session()
        self.token = None

    def sign_in(self, secret=None):
        settings = {name.split("_", 2)[2]: value for name, value in self.suite.environment.items()}
        app = msal.ConfidentialClientApplication(
            settings["CLIENT_ID"],
            secret or settings["CLIENT_SECRET"],
            authority=settings["LOGIN_URL"].replace("http:", "https:") + settings["TENANT"],
            instance_discovery=False,
            http_client=PlainHttp(self.http),
        )
        result = app.acquire_token_for_client(["https://graph.microsoft.com/.default"])
        self.token = result.get("access_token")
        return result

    def __call__(self, method, path, body=None, *, who=ANA, headers=None, timeout=5, **query):
        if not self.token:
            self.sign_in()
        if not path.startswith("/"):
            path = f"/v1.0/users/{who}/{path}"
        usual = {"Authorization": f"Bearer {self.token}", "Prefer": 'IdType="ImmutableId"'}
        return self.http.request(
            method,
            self.suite.url + path,
            params={name if "Date" in name else f"${name}": v for name, v in query.items()},
            json=body,
            headers=usual | (headers or {}),
            timeout=timeout,
        )
