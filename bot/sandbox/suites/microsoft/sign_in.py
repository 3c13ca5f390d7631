"""Entra's side: its OpenID configuration, and tokens for an app that signs in as itself."""

import json
import secrets
from base64 import urlsafe_b64encode

from bot.sandbox.model import Json
from bot.sandbox.suites.calls import Call, Mistake, Refusal, Reply
from bot.sandbox.suites.company import Company
from bot.sandbox.suites.tokens import LIFETIME, Tokens

TENANT = "7e4a4700-0000-4000-8000-000000000001"
CLIENT_ID = "c11e4700-0000-4000-8000-000000000002"
CLIENT_SECRET = "sandbox-client-secret"

CONFIGURATION = "/v2.0/.well-known/openid-configuration"
TOKEN = "/oauth2/v2.0/token"
_GRAPH = "https://graph.microsoft.com"


def sign_in(company: Company, tokens: Tokens, call: Call, url: str) -> Reply:
    if call.path.split("/")[1] != TENANT:
        raise Refusal(400, "invalid_tenant", "AADSTS90002: Tenant not found.")
    if str(call) == f"GET /{TENANT}{CONFIGURATION}":
        # msal accepts only https here, so its transport has to turn the scheme back.
        base = f"{url.replace('http:', 'https:')}/{TENANT}"
        return 200, {
            "issuer": f"{base}/v2.0",
            "authorization_endpoint": f"{base}/oauth2/v2.0/authorize",
            "token_endpoint": base + TOKEN,
        }
    form = call.body or {}
    if str(call) != f"POST /{TENANT}{TOKEN}" or form.get("grant_type") != "client_credentials":
        raise Mistake("AADSTS70003: The grant type is not supported.", "unsupported_grant_type")
    if form.get("scope") != f"{_GRAPH}/.default":
        raise Mistake("AADSTS1002012: The scope must be Graph's /.default.", "invalid_scope")
    if form.get("client_id") != CLIENT_ID:
        raise Refusal(400, "unauthorized_client", "AADSTS700016: The application was not found.")
    if form.get("client_secret") != CLIENT_SECRET:
        raise Refusal(401, "invalid_client", "AADSTS7000215: Invalid client secret provided.")
    now = int(company.clock().timestamp())
    claims: Json = {"aud": _GRAPH, "tid": TENANT, "appid": CLIENT_ID, "exp": now + LIFETIME}
    # An app without consent still gets a token, which has no roles.
    if company.granted:
        claims["roles"] = sorted(company.granted)
    token = f"{_part({'typ': 'JWT', 'alg': 'RS256'})}.{_part(claims)}.{secrets.token_urlsafe()}"
    tokens.add(token, None, frozenset(company.granted))
    return 200, {"token_type": "Bearer", "expires_in": LIFETIME - 1, "access_token": token}


def _part(value: Json) -> str:
    return urlsafe_b64encode(json.dumps(value).encode()).decode().rstrip("=")
