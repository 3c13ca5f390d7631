"""The service account and its key."""

from functools import cache

from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa

from bot.sandbox.model import Json

ACCOUNT = "convener@sandbox.iam.gserviceaccount.com"
CLIENT_ID = "104729000000000000001"
KEY_ID = "5a4d0b0c5a4d0b0c5a4d0b0c5a4d0b0c5a4d0b0c"


@cache
def private_key() -> rsa.RSAPrivateKey:
    return rsa.generate_private_key(public_exponent=65537, key_size=2048)


def key_json(token_uri: str) -> Json:
    pem = private_key().private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    return {
        "type": "service_account",
        "project_id": "sandbox",
        "private_key_id": KEY_ID,
        "private_key": pem.decode(),
        "client_email": ACCOUNT,
        "client_id": CLIENT_ID,
        "token_uri": token_uri,
        "universe_domain": "googleapis.com",
    }
