"""Answering a mention in its thread, where there is no response URL."""

from datetime import datetime, timedelta

from bot import jobs
from bot.context import Context
from bot.jobs import Address, Priority, Topic
from bot.slack import Json
from bot.views.blocks import mention, section, view
from storage import inbox, messages, queue
from storage.database import Transaction

CARD_WAIT = timedelta(seconds=1)


def note_open(tx: Transaction, channel: str, thread: str, now: datetime) -> None:
    """The thread has a reply that everyone sees."""
    inbox.is_new(tx, _receipt(channel, thread), now)


def awaits_card(ctx: Context, meeting: str, channel: str, thread: str) -> bool:
    """Whether the card that will open this thread has yet to be posted."""
    address = Address(Topic.CARD)
    with ctx.db.write() as tx:
        # In this order, since the job is removed only after the card is noted.
        is_due = queue.has(tx, jobs.send(meeting, address, ctx.now(), Priority.URGENT).key)
        card = messages.load(tx, meeting, str(address))
        if card.ts and card.channel == channel:
            note_open(tx, channel, thread, ctx.now())
    return is_due and not (card.ts or card.redirected)


def post(ctx: Context, channel: str, thread: str, content: Json) -> None:
    ctx.slack.call(
        "chat.postMessage", channel=channel, thread_ts=thread, unfurl_links=False, **content
    )
    with ctx.db.write() as tx:
        note_open(tx, channel, thread, ctx.now())


def whisper(ctx: Context, user: str, channel: str, thread: str, content: Json) -> None:
    """Slack shows a private reply only in a thread that has another, so one may have to lead."""
    with ctx.db.read() as tx:
        is_open = inbox.has_receipt(tx, _receipt(channel, thread))
    if not is_open:
        lead = section(f"{mention(user)}, my answer is below, where only you see it.")
        post(ctx, channel, thread, view("I have answered in the thread.", lead).as_message())
    ctx.slack.call("chat.postEphemeral", channel=channel, user=user, thread_ts=thread, **content)


def _receipt(channel: str, thread: str) -> str:
    return f"thread:{channel}:{thread}"
