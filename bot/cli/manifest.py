"""`convener manifest`."""

from argparse import Namespace
from urllib.parse import urlsplit

import yaml

from bot.manifest import load_manifest
from bot.settings import command_name, environment
from core.errors import UserError

ROUTE = "/slack/events"


def main(options: Namespace) -> None:
    manifest = load_manifest(command_name(environment()), options.url and _route(options.url))
    print(yaml.safe_dump(manifest, sort_keys=False, width=100), end="")


def _route(url: str) -> str:
    try:
        parts = urlsplit(url)
    except ValueError:
        parts = urlsplit("")
    if parts.scheme != "https" or not parts.netloc:
        raise UserError("Slack sends only to https. Write it like: --url https://meet.example.org")
    return url.rstrip("/").removesuffix(ROUTE) + ROUTE
