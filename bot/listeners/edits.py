"""A message comes in copies and in edits. Each wording is taken once, and all make one meeting."""

import hmac
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from hashlib import sha256

from bot import drafts
from bot.context import Context
from bot.delivery.asker import Asker
from bot.drafts import Draft
from bot.listeners.lines import Said
from bot.views import notices
from core.meeting import Meeting
from storage import codec, inbox, meetings
from storage.database import Transaction
from storage.forgetting import DRAFT_LIFE

MOST_REWRITES = 20  # of one wording, in the form or with a reading's button
_ALREADY_SENT = (
    "That message had already made this meeting, so your edit has changed nothing. To change the "
    "meeting, press Manage on its card. For another meeting, write a new message."
)


@dataclass(frozen=True)
class _Wording:
    """A message's latest wording. It is kept among its author's drafts, and goes with them."""

    digest: str
    edited_ts: float
    draft: str
    is_spent: bool = False  # it made a meeting, and its author has heard that edits change nothing


def admit(ctx: Context, tx: Transaction, asker: Asker, said: Said, draft: Draft) -> bool:
    """Whether to act on this wording. Its draft then takes the place of the last wording's."""
    if said.ts is None:
        return True
    if said.edited_ts and asker.at.timestamp() - said.ts > DRAFT_LIFE.total_seconds():
        return False  # whatever came of the message has been forgotten
    key = "said-" + sha256(f"{draft.host} {said.ts}".encode()).hexdigest()[:24]
    wording = _Wording(_digest(ctx, draft.text), said.edited_ts or 0, draft.id)
    if payload := inbox.load_draft(tx, key, draft.host):
        last = codec.load(_Wording, payload)
        if last.digest == wording.digest or last.edited_ts > wording.edited_ts:
            return False
        line = _line_of(last.draft)
        if meeting := _meeting_among(tx, line):
            if not last.is_spent:
                asker.tell(tx, notices.about(meeting, _ALREADY_SENT))
            wording = replace(wording, draft=last.draft, is_spent=True)
        else:
            draft.id = _supersede(tx, line, draft.host)
            wording = replace(wording, draft=draft.id)
    elif said.edited_ts:
        draft.tentative |= _has_sent_since(tx, draft, datetime.fromtimestamp(int(said.ts), UTC))
    inbox.save_draft(tx, key, draft.host, codec.dump(wording), asker.at)
    return not wording.is_spent


def _digest(ctx: Context, text: str) -> str:
    """The digest has a key, since the text may hold a password."""
    words = " ".join(text.casefold().split())
    return hmac.new(ctx.settings.bot_token.encode(), words.encode(), sha256).hexdigest()[:24]


def _line_of(draft: str) -> list[str]:
    """The id of a draft, and the ids that it takes as it is rewritten."""
    ids = [draft]
    for _ in range(MOST_REWRITES):
        ids.append(drafts.successor(ids[-1]))
    return ids


def _meeting_among(tx: Transaction, ids: list[str]) -> Meeting | None:
    """One that was taken back with Undo does not count."""
    made = filter(None, (meetings.load(tx, each) for each in ids))
    return next((meeting for meeting in made if not meeting.withdrawn), None)


def _supersede(tx: Transaction, ids: list[str], host: str) -> str:
    """Remove those drafts, so that their previews send nothing, and return an unused id."""
    used = [each for each in ids if inbox.load_draft(tx, each, host) or meetings.load(tx, each)]
    for each in used:
        inbox.remove_draft(tx, each, host)
    return drafts.successor(used[-1] if used else ids[0])


def _has_sent_since(tx: Transaction, draft: Draft, written_at: datetime) -> bool:
    """Whether a meeting from the same thread or DM may be this message's.

    An earlier release kept no note of which message made a meeting.
    """
    payloads = inbox.drafts_since(tx, draft.host, written_at)
    sent = (codec.load(Draft, each) for each in payloads if '"corrects":' in each)
    return any((each.thread, each.direct) == (draft.thread, draft.direct) for each in sent)
