"""Encryption of feed URLs and passwords, so that a copy of the database does not reveal them."""

import hashlib
import os
import secrets
from base64 import urlsafe_b64encode
from contextlib import suppress
from pathlib import Path
from tempfile import NamedTemporaryFile

from sqlalchemy import make_url

from core.errors import UserError

_SETTING = "CONVENER_SECRET_KEY to a long random text, such as `openssl rand -hex 32` prints"


class Vault:
    def __init__(self, secret_key: str) -> None:
        from cryptography.fernet import Fernet  # 6 MB, which only connected calendars need

        # A slow hash, since an operator may choose a key that can be guessed.
        key = hashlib.scrypt(secret_key.encode(), salt=b"convener", n=2**14, r=8, p=1, dklen=32)
        self._fernet = Fernet(urlsafe_b64encode(key))

    def seal(self, text: str) -> str:
        return self._fernet.encrypt(text.encode()).decode()

    def unseal(self, token: str) -> str:
        from cryptography.fernet import InvalidToken

        try:
            return self._fernet.decrypt(token.encode()).decode()
        except InvalidToken:
            raise UserError(
                "Convener's secret key has changed since this calendar was connected. "
                "Connect the calendar again."
            ) from None


def open_vault(secret_key: str, database_url: str) -> Vault:
    """Without the setting, a file beside the SQLite database holds a value for it."""
    if secret_key:
        return Vault(secret_key)
    url = make_url(database_url)
    if url.get_backend_name() != "sqlite" or not url.database:
        raise UserError(
            "With PostgreSQL, calendar addresses and passwords need a key to be stored under. "
            f"Set {_SETTING}, the same for every process."
        )
    path = Path(f"{url.database}.key")
    try:
        if not path.exists():
            _generate(path)
        if secret_key := path.read_text("utf-8").strip():
            return Vault(secret_key)
        fault = "it is empty"
    except (OSError, UnicodeError) as error:
        fault = getattr(error, "strerror", "it is not text")
    raise UserError(f"The key file {path} cannot be used ({fault}). Mend it, or set {_SETTING}.")


def _generate(path: Path) -> None:
    """Linked into place, the file appears whole, and only the first of several makers wins."""
    with NamedTemporaryFile("w", dir=path.parent, prefix=path.name) as draft:  # mode 0600
        draft.write(secrets.token_hex(32) + "\n")
        draft.flush()
        os.fsync(draft.fileno())
        with suppress(FileExistsError):
            path.hardlink_to(draft.name)
