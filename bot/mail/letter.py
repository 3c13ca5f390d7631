"""One mail's words, as plain text and as HTML."""

from dataclasses import dataclass, field
from html import escape

from bot.mail.about import About


@dataclass(frozen=True)
class Letter:
    about: About
    subject: str
    paragraphs: list[str]
    link_label: str = "See it on a page"
    calendar: bytes | None = field(default=None, repr=False)

    def text(self, link: str, ending: str) -> str:
        page = link and f"{self.link_label}:\n{link}"
        return "\n\n".join(filter(None, [*self.paragraphs, page, ending]))

    def html(self, link: str, ending: str) -> str:
        parts = [f"<p>{escape(each)}</p>".replace("\n", "<br>") for each in self.paragraphs if each]
        parts += [f'<p><a href="{escape(link)}">{self.link_label}</a></p>'] if link else []
        parts.append(f'<p style="color:#666;font-size:12px">{escape(ending)}</p>')
        body = '<body style="font-family:sans-serif;font-size:15px;line-height:1.5">'
        return f'<!doctype html><html lang="en">{body}{"".join(parts)}</body></html>'
