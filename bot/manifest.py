"""The Slack app's manifest, the one place where its scopes and events are declared."""

from pathlib import Path
from typing import Any

import yaml


def load_manifest() -> dict[str, Any]:
    # A wheel carries the file inside this package; a checkout has it at the top.
    packaged = Path(__file__).with_name("manifest.yml")
    path = packaged if packaged.exists() else packaged.parent.with_name("manifest.yml")
    manifest: dict[str, Any] = yaml.safe_load(path.read_text("utf-8"))
    return manifest
