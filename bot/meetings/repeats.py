"""The same line sent twice within a minute makes one meeting."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from hashlib import sha256

from bot.actions import ENDINGS
from bot.command import Audience
from bot.context import Context
from bot.drafts import Draft
from bot.meetings import vetting
from core.meeting import Meeting, Status
from storage import codec, inbox
from storage.database import Transaction

WITHIN = timedelta(minutes=1)


@dataclass(frozen=True)
class _Sent:
    """Kept among its author's drafts, so that it is purged and erased with them."""

    meeting: str
    at: datetime  # when the line was typed


def note(tx: Transaction, draft: Draft) -> None:
    if draft.text:
        inbox.save_draft(
            tx, _key(draft), draft.host, codec.dump(_Sent(draft.id, draft.at)), draft.at
        )


def original_of(ctx: Context, tx: Transaction, draft: Draft) -> Meeting | None:
    """The meeting that this line has just made, unless its host has taken it back."""
    if not (payload := draft.text and inbox.load_draft(tx, _key(draft), draft.host)):
        return None
    sent = codec.load(_Sent, payload)
    if sent.meeting == draft.id or abs(draft.at - sent.at) > WITHIN:
        return None
    waiting = vetting.waiting(tx, sent.meeting).values()
    if any(click.move in ENDINGS and click.user == draft.host for click in waiting):
        return None
    meeting = ctx.snapshots.load(tx, sent.meeting)
    return meeting if meeting and meeting.status is not Status.CANCELLED else None


def _key(draft: Draft) -> str:
    # A command labels its mentions and a message does not.
    words = re.sub(r"\|[^<>]*>", ">", draft.text).casefold().split()
    groups = draft.request.groups if draft.request else ()
    # "@here" and "anyone" are other people in another channel.
    is_local = any(
        group.anyone or any(each.kind is Audience.THIS_CHANNEL for each in group.mentions)
        for group in groups
    )
    line = " ".join([draft.host, (is_local and draft.channel) or "", *words])
    return f"line-{sha256(line.encode()).hexdigest()[:24]}"
