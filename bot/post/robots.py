"""Telling mail that no person wrote, which is never an answer and is never answered (RFC 3834)."""

import re
from email.message import Message

from bot.post.mime import header, own_parts, subject_of

_HEADERS = ("List-Id", "List-Post", "List-Unsubscribe", "X-Autoreply", "X-Autorespond")
_SENDER = re.compile(r"(?:mailer-daemon|(?:do[-_.]?not|no)[-_.]?reply)\b")
# Only at the start, where "Re:" would be: after that comes a meeting's title.
_SUBJECT = re.compile(
    r"\[?(?:auto(?:matic|mated)?[ -]?(?:reply|response)|auto ?:|out of (?:the )?office"
    r"|automatische antwort|abwesenheit|réponse automatique|respuesta automática"
    r"|resposta automática|risposta automatica|automatisch antwoord|autosvar|automatiskt? svar"
    r"|automaattinen vastaus|odpowiedź automatyczna|автоматический ответ|自動応答|自动答复"
    r"|자동 회신|(?:not )?read ?:)",
    re.IGNORECASE,
)
_REPORTS = {"multipart/report", "message/disposition-notification"}


def is_automatic(mail: Message, sender: str) -> bool:
    return bool(
        re.split(r"[ ;(]", header(mail, "Auto-Submitted").lower())[0] not in ("", "no")
        or header(mail, "Return-Path").replace(" ", "").startswith("<>")
        # Exchange puts lesser values on mail that people write, too.
        or header(mail, "X-Auto-Response-Suppress").lower() == "all"
        or header(mail, "Precedence").lower() in ("bulk", "junk", "list", "auto_reply")
        or any(name in mail for name in _HEADERS)
        or any(part.get_content_type() in _REPORTS for part in own_parts(mail))
        or _SENDER.match(sender)
        or _SUBJECT.match(subject_of(mail))
    )
