"""Settings, from the environment or from a .env file in the working directory."""

import json
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from io import StringIO
from pathlib import Path
from typing import Self
from urllib.parse import urlsplit

from dotenv import dotenv_values

from bot.post.servers import Server, is_loopback, read_server
from core.errors import UserError

SLACK_API_URL = "https://slack.com/api/"
DATABASE_URL = "sqlite:///convener.db"
PORT = 3000


@dataclass(frozen=True)
class GoogleSettings:
    key_file: str
    admin: str = ""  # as whom rooms are listed
    api_url: str = "https://www.googleapis.com/"
    directory_url: str = "https://admin.googleapis.com/"

    @classmethod
    def read(cls, values: Mapping[str, str]) -> Self | None:
        if not _all_or_none(values, ["CONVENER_GOOGLE_KEY_FILE"], "CONVENER_GOOGLE_ADMIN"):
            return None
        admin = values.get("CONVENER_GOOGLE_ADMIN", "")
        if admin:
            _matching(values, "CONVENER_GOOGLE_ADMIN", "admin@example.org", r"[^@\s]+@[^@\s]+")
        api, directory = (
            _service_url(values, "CONVENER_GOOGLE_API_URL", usual)
            for usual in (cls.api_url, cls.directory_url)
        )
        return cls(values["CONVENER_GOOGLE_KEY_FILE"], admin, api, directory)


@dataclass(frozen=True)
class MicrosoftSettings:
    tenant: str
    client_id: str
    client_secret: str = field(repr=False)
    login_url: str = "https://login.microsoftonline.com/"
    api_url: str = "https://graph.microsoft.com/"

    @classmethod
    def read(cls, values: Mapping[str, str]) -> Self | None:
        names = ["CONVENER_MICROSOFT_TENANT", "CONVENER_MICROSOFT_CLIENT_ID"]
        names += ["CONVENER_MICROSOFT_CLIENT_SECRET"]
        if not _all_or_none(values, names):
            return None
        return cls(
            _matching(values, names[0], "example.onmicrosoft.com", r"[\w.-]+"),
            values[names[1]],
            values[names[2]],
            _service_url(values, "CONVENER_MICROSOFT_LOGIN_URL", cls.login_url),
            _service_url(values, "CONVENER_MICROSOFT_API_URL", cls.api_url),
        )


@dataclass(frozen=True)
class MailSettings:
    address: str  # of the bot's own mailbox
    smtp: Server
    imap: Server
    poll: timedelta = timedelta(seconds=60)

    @classmethod
    def read(cls, values: Mapping[str, str]) -> Self | None:
        names = ["CONVENER_MAIL_FROM", "CONVENER_SMTP_URL", "CONVENER_IMAP_URL"]
        if not _all_or_none(values, names):
            return None
        # A display name is dropped, since each mail bears its host's.
        bare = {names[0]: re.sub(r".*<(.*)>", r"\1", values[names[0]])}
        mail = cls(
            _matching(bare, names[0], "convener@example.org", r"[\w.+-]+@[\w-]+(\.[\w-]+)*"),
            read_server(values[names[1]], "smtp"),
            read_server(values[names[2]], "imap"),
            timedelta(seconds=_number(values, "CONVENER_MAIL_POLL_SECONDS", 60, 0.05, 3_600)),
        )
        for server in (mail.smtp, mail.imap):
            if server.user and not (server.password or "CONVENER_MICROSOFT_TENANT" in values):
                raise UserError(
                    f"{server.setting} has a user and no password. Add it, as in "
                    "USER:PASSWORD@HOST, or for a Microsoft 365 mailbox set up the Entra app."
                )
        return mail


@dataclass(frozen=True)
class Settings:
    bot_token: str = field(repr=False)
    app_token: str = field(default="", repr=False)
    signing_secret: str = field(default="", repr=False)
    api_url: str = SLACK_API_URL
    database_url: str = field(default=DATABASE_URL, repr=False)
    host: str = "127.0.0.1"
    port: int | None = None
    command: str = "/schedule"
    settle: timedelta = timedelta(seconds=10)
    slack_timeout: timedelta = timedelta(seconds=15)
    retention: timedelta = timedelta(days=180)
    log_level: str = "INFO"
    secret_key: str = field(default="", repr=False)
    calendar_hosts: frozenset[str] = frozenset()  # may be fetched although they are not public
    calendar_refresh: timedelta = timedelta(minutes=15)
    finish: timedelta = timedelta(seconds=60)
    answer_by_default: bool = False
    google: GoogleSettings | None = None
    microsoft: MicrosoftSettings | None = None
    ca_bundle: str = ""  # in place of the usual authorities, for the suites
    mail: MailSettings | None = None
    public_url: str = ""  # where guests reach /guest/, with no slash at its end

    @property
    def secrets(self) -> list[str]:
        """To be kept out of logs."""
        own = [self.bot_token, self.app_token, self.signing_secret, self.secret_key]
        own += [self.mail.smtp.password, self.mail.imap.password] if self.mail else []
        return own + ([self.microsoft.client_secret] if self.microsoft else [])

    @property
    def takes_guests(self) -> bool:
        return bool(self.mail or self.public_url)

    def guest_link(self, token: str) -> str:
        """Empty if there is no public address."""
        return self.public_url and f"{self.public_url}/guest/{token}"

    @classmethod
    def read(cls, values: Mapping[str, str]) -> Self:
        if not (bot_token := values.get("SLACK_BOT_TOKEN")):
            raise UserError(
                "SLACK_BOT_TOKEN is not set. Copy the Bot User OAuth Token (xoxb-...) from the "
                "Slack app's OAuth & Permissions page into the environment or a .env file."
            )
        if not (values.get("SLACK_APP_TOKEN") or values.get("SLACK_SIGNING_SECRET")):
            raise UserError(
                "Neither SLACK_APP_TOKEN nor SLACK_SIGNING_SECRET is set. Set the first for Socket "
                "Mode or the second for HTTP mode; both are on the app's Basic Information page."
            )
        api_url = _matching(values, "SLACK_API_URL", SLACK_API_URL, r"https?://\S+")
        levels = "(?i)debug|info|warning|error"
        return cls(
            bot_token=bot_token,
            app_token=values.get("SLACK_APP_TOKEN", ""),
            signing_secret=values.get("SLACK_SIGNING_SECRET", ""),
            api_url=api_url.rstrip("/") + "/",
            database_url=values.get("DATABASE_URL", DATABASE_URL),
            host=values.get("HOST", cls.host),
            port=int(_number(values, "PORT", PORT, 0, 65_535)) if "PORT" in values else None,
            command=command_name(values),
            settle=timedelta(seconds=_number(values, "CONVENER_SETTLE_SECONDS", 10, 0, 600)),
            finish=timedelta(seconds=_number(values, "CONVENER_FINISH_SECONDS", 60, 0, 3_600)),
            slack_timeout=timedelta(
                seconds=_number(values, "CONVENER_SLACK_TIMEOUT_SECONDS", 15, 0.1, 120)
            ),
            retention=timedelta(days=_number(values, "CONVENER_RETENTION_DAYS", 180, 1, 36_500)),
            log_level=_matching(values, "CONVENER_LOG_LEVEL", "INFO", levels).upper(),
            secret_key=values.get("CONVENER_SECRET_KEY", ""),
            calendar_hosts=frozenset(
                values.get("CONVENER_CALENDAR_ALLOW_HOSTS", "").lower().replace(",", " ").split()
            ),
            calendar_refresh=timedelta(
                minutes=_number(values, "CONVENER_CALENDAR_REFRESH_MINUTES", 15, 0.01, 1_440)
            ),
            answer_by_default=_switch(values, "CONVENER_ANSWER_BY_DEFAULT"),
            google=GoogleSettings.read(values),
            microsoft=MicrosoftSettings.read(values),
            ca_bundle=values.get("REQUESTS_CA_BUNDLE") or values.get("SSL_CERT_FILE", ""),
            mail=MailSettings.read(values),
            public_url=_public_url(values),
        )


def environment() -> dict[str, str]:
    """The environment over the .env file. An empty value is the same as none."""
    values = dotenv_values(stream=_dot_env(), interpolate=False) | os.environ
    return {name: value.strip() for name, value in values.items() if value and value.strip()}


def command_name(values: Mapping[str, str]) -> str:
    name = _matching(values, "CONVENER_COMMAND", "/schedule", r"/?[a-z0-9_-]{1,31}")
    return "/" + name.lstrip("/")


def is_safe_for_secrets(url: str) -> bool:
    """Whether what is sent there is encrypted, or never leaves this machine."""
    try:
        parts = urlsplit(url)
    except ValueError:
        return False
    is_local = parts.scheme == "http" and is_loopback(parts.hostname)
    return is_local or (parts.scheme == "https" and bool(parts.hostname))


def _dot_env() -> StringIO:
    file = Path(".env")
    try:
        # A folder of that name is someone's virtual environment.
        content = file.read_bytes() if file.exists() and not file.is_dir() else b""
        # PowerShell writes UTF-16. Like JSON, the file starts with a byte-order mark or with ASCII.
        text = content.decode(json.detect_encoding(content))
    except (OSError, UnicodeError):
        text = None
    # PowerShell's >> adds UTF-16 to a file in any encoding, which leaves NULs in the text.
    if text is None or "\0" in text:
        raise UserError("The .env file cannot be read. Save all of it as UTF-8 text.")
    return StringIO(text, newline=None)


def _matching(values: Mapping[str, str], name: str, default: str, pattern: str) -> str:
    value = values.get(name, default)
    if not re.fullmatch(pattern, value):
        raise UserError(f'{name} cannot be "{value}". Set it to something like {default}.')
    return value


def _switch(values: Mapping[str, str], name: str) -> bool:
    value = _matching(values, name, "false", "(?i)true|yes|on|1|false|no|off|0")
    return value.lower() in ("true", "yes", "on", "1")


def _service_url(values: Mapping[str, str], name: str, default: str) -> str:
    url = values.get(name, default)
    if not is_safe_for_secrets(url):
        raise UserError(f'{name} cannot be "{url}". Set it to an https address like {default}.')
    return url.rstrip("/") + "/"


def _public_url(values: Mapping[str, str]) -> str:
    if not values.get("CONVENER_PUBLIC_URL"):
        return ""
    pattern = r"https?://[\w.:\[\]-]+(/[\w.~-]*)*"
    return _matching(values, "CONVENER_PUBLIC_URL", "https://meet.example.org", pattern).rstrip("/")


def _all_or_none(values: Mapping[str, str], needed: list[str], *optional: str) -> bool:
    """Whether a service is set up. Half of its settings is a mistake, not a choice."""
    given = [name for name in (*needed, *optional) if values.get(name)]
    if given and (missing := [name for name in needed if name not in given]):
        raise UserError(f"{given[0]} is set, so set {' and '.join(missing)} too.")
    return bool(given)


def _number(values: Mapping[str, str], name: str, default: float, low: float, high: float) -> float:
    text = values.get(name, str(default))
    if not re.fullmatch(r"\d+(\.\d+)?", text) or not low <= float(text) <= high:
        raise UserError(f'{name} cannot be "{text}". Set it to a number from {low} to {high}.')
    return float(text)
