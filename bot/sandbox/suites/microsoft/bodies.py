"""An event's body. Outlook keeps it as HTML, and the Teams meeting lives inside it."""

import re
from html import escape, unescape

from bot.sandbox.model import Json

_LINE = "_" * 80


def read_body(body: Json) -> str:
    content = body.get("content") or ""
    if (body.get("contentType") or "text").lower() == "text":
        content = escape(content).replace("\n", "<br>")
    if "</body>" in content:
        return content
    return f"<html><head></head><body>{content}</body></html>"


def with_teams(html: str, link: str) -> str:
    join = f'<div>Microsoft Teams meeting<br><a href="{link}">Join the meeting now</a></div>'
    return html.replace("</body>", f"<div>{_LINE}</div>{join}<div>{_LINE}</div></body>", 1)


def has_teams(html: str, link: str) -> bool:
    return _LINE in html and f'href="{link}"' in html


def text_of(html: str) -> str:
    lines = re.sub(r"<br\s*/?>|</?div[^>]*>|</p>", "\n", html)
    return unescape(re.sub(r"<[^>]*>", "", lines)).strip()


def description_of(html: str) -> str:
    return text_of(html).partition(_LINE)[0].strip()
