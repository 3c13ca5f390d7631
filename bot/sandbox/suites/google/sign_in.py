"""The token endpoint, which trades a service account's signed JWT for an access token."""

import json
import secrets
import time
from base64 import urlsafe_b64decode

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.padding import PKCS1v15
from cryptography.hazmat.primitives.hashes import SHA256

from bot.sandbox.model import Json
from bot.sandbox.suites.calls import Call, Mistake, Refusal, Reply
from bot.sandbox.suites.company import Company
from bot.sandbox.suites.google.keys import ACCOUNT, private_key
from bot.sandbox.suites.model import Room
from bot.sandbox.suites.tokens import LIFETIME, Tokens

_AUDIENCE = "https://oauth2.googleapis.com/token"
_GRANT = "urn:ietf:params:oauth:grant-type:jwt-bearer"
_SCOPES = "https://www.googleapis.com/auth/"
_SKEW = 300


def sign_in(company: Company, tokens: Tokens, call: Call) -> Reply:
    form = call.body or {}
    if call.method != "POST" or form.get("grant_type") != _GRANT:
        raise Mistake("Invalid grant_type.", "unsupported_grant_type")
    claims = _verified(form.get("assertion", ""))
    if claims.get("aud") != _AUDIENCE:
        raise Mistake("Invalid JWT: Failed audience check.", "invalid_grant")
    if not _is_current(claims.get("iat"), claims.get("exp")):
        raise Mistake("Invalid JWT: Check your iat and exp values.", "invalid_grant")
    if not claims.get("sub"):
        raise Mistake("The service account has no calendar; name a person.", "invalid_grant")
    call.subject = str(claims["sub"]).lower()
    urls = str(claims.get("scope", "")).split(" ")
    if not all(url.startswith(_SCOPES) and "," not in url for url in urls):
        raise Mistake("Invalid OAuth scope or ID token audience provided.", "invalid_scope")
    person = company.people.get(call.subject)
    if not person or isinstance(person, Room):
        raise Refusal(400, "invalid_grant", "Invalid email or User ID")
    if not company.granted:
        raise Refusal(401, "unauthorized_client", "Client is unauthorized to retrieve tokens.")
    scopes = frozenset(url.removeprefix(_SCOPES) for url in urls)
    if not scopes <= company.granted:
        raise Refusal(403, "access_denied", "Requested client not authorized.")
    token = f"sandbox.{secrets.token_urlsafe()}"
    tokens.add(token, person.email, scopes)
    return 200, {"access_token": token, "expires_in": LIFETIME - 1, "token_type": "Bearer"}


def _verified(assertion: str) -> Json:
    try:
        head, body, signature = (urlsafe_b64decode(f"{part}==") for part in assertion.split("."))
        header, claims = dict(json.loads(head)), dict(json.loads(body))
    except (ValueError, TypeError):
        raise Mistake("The assertion is not a JWT.", "invalid_request") from None
    if header.get("alg") != "RS256":
        raise Mistake("The assertion must be signed with RS256.", "invalid_grant")
    signed = assertion.rpartition(".")[0].encode()
    try:
        private_key().public_key().verify(signature, signed, PKCS1v15(), SHA256())
    except InvalidSignature:
        raise Refusal(400, "invalid_grant", "Invalid JWT Signature.") from None
    if claims.get("iss") != ACCOUNT:
        raise Refusal(400, "invalid_grant", "Invalid grant: account not found")
    return claims


def _is_current(issued: object, expires: object) -> bool:
    """Judged by real time, which is what google-auth signs with."""
    if not (isinstance(issued, int) and isinstance(expires, int)):
        return False
    return issued - _SKEW <= time.time() < expires <= issued + LIFETIME
