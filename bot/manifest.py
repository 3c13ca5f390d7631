"""The Slack app's manifest, the one place where its scopes and events are declared."""

from pathlib import Path
from typing import Any

import yaml


def load_manifest(command: str = "/schedule", url: str | None = None) -> dict[str, Any]:
    """For Socket Mode, or for HTTP mode given the URL to which Slack sends its requests."""
    # A wheel carries the file inside this package; a checkout has it at the top.
    packaged = Path(__file__).with_name("manifest.yml")
    path = packaged if packaged.exists() else packaged.parent.with_name("manifest.yml")
    manifest: dict[str, Any] = yaml.load(path.read_text("utf-8"), _LOADER)
    slash, settings = manifest["features"]["slash_commands"][0], manifest["settings"]
    slash["command"] = command
    if url:
        slash["url"] = url
        settings["interactivity"]["request_url"] = url
        settings["event_subscriptions"]["request_url"] = url
        settings["socket_mode_enabled"] = False
    return manifest


_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
