"""Short ways to write Block Kit in tests."""

from contextlib import contextmanager

import pytest
from slack_sdk.errors import SlackApiError


def plain(text):
    return {"type": "plain_text", "text": text}


def mrkdwn(text, **extra):
    return {"type": "mrkdwn", "text": text, **extra}


def section(text="Text", **extra):
    return {"type": "section", "text": mrkdwn(text), **extra}


def button(label="Go", action_id="go", **extra):
    return {"type": "button", "text": plain(label), "action_id": action_id, **extra}


def actions(*elements, **extra):
    return {"type": "actions", "elements": list(elements), **extra}


def option(label, value=None):
    return {"text": plain(label), "value": value or label.lower()}


def field(label, kind="plain_text_input", *, block=None, **element):
    return {
        "type": "input",
        "block_id": label.lower()[:255],
        "label": plain(label),
        "element": {"type": kind, "action_id": "value", **element},
        **(block or {}),
    }


def modal(*blocks, **extra):
    chrome = {"title": plain("Form"), "submit": plain("Send"), "callback_id": "form"}
    return {"type": "modal", **chrome, "blocks": list(blocks), **extra}


def home(*blocks):
    return {"type": "home", "blocks": list(blocks)}


@contextmanager
def refused(code):
    with pytest.raises(SlackApiError) as caught:
        yield caught
    assert caught.value.response["error"] == code
