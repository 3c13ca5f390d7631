"""Private replies to a command or a click, in words or as a file."""

from base64 import b64decode, b64encode
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any

from bot import jobs
from bot.context import Context
from bot.delivery import threads
from bot.drafts import Errand
from bot.jobs import Kind, Priority
from bot.slack import Refused
from bot.views import notices
from bot.views.blocks import View, modal
from storage import codec, inbox, queue
from storage.database import Transaction
from storage.queue import Job

RESPONSE_URL_LIFE = timedelta(minutes=29)  # Slack allows 30


@dataclass(frozen=True)
class Reply:
    user: str
    response_url: str | None
    view: View
    asked_at: datetime
    replace: bool = False
    modal: str | None = None
    thread: str | None = None
    channel: str | None = None  # of that thread, if there is no response URL
    public: bool = False  # it may be seen by everyone there
    card: str | None = None  # the meeting whose card is going to that thread


@dataclass(frozen=True)
class Upload:
    user: str
    name: str
    base64: str


def reply(
    user: str,
    response_url: str | None,
    view: View,
    asked_at: datetime,
    **how: Any,
) -> Job:
    """`how` has more of the reply's fields."""
    job = jobs.job(Kind.REPLY, asked_at, Reply(user, response_url, view, asked_at, **how))
    return replace(job, priority=Priority.URGENT + 1) if how.get("card") else job


def answer(
    tx: Transaction, errand: Errand, view: View, *, replace: bool = False, card: str | None = None
) -> None:
    """Reply privately, in place of the preview if a button on it was pressed."""
    how: dict[str, Any] = {"thread": errand.thread, "channel": errand.channel, "card": card}
    how["replace"] = replace or errand.replace or bool(errand.choice)
    queue.add(tx, [reply(errand.user, errand.response_url, view, errand.at, **how)])


def send_reply(ctx: Context, job: Job) -> datetime | None:
    """In the open modal, through the response URL, in a mention's thread, or else by DM."""
    reply = codec.load(Reply, job.payload)
    content = reply.view.as_message()
    if reply.modal:
        with suppress(Refused):
            view = modal("Manage the meeting", reply.view.blocks)
            ctx.slack.call("views.update", view_id=reply.modal, view=view)
            return None
    is_awaited = ctx.now() < reply.asked_at + RESPONSE_URL_LIFE
    if reply.response_url and is_awaited:
        how = {"response_type": "ephemeral", "replace_original": reply.replace}
        if reply.thread and not reply.replace:  # a replacement stays where the original is
            how["thread_ts"] = reply.thread
        with suppress(Refused):
            ctx.slack.respond(reply.response_url, content | how)
            return None
    is_in_dm = (reply.channel or "").startswith("D")
    if reply.channel and reply.thread and is_awaited and not is_in_dm:
        if reply.card and threads.awaits_card(ctx, reply.card, reply.channel, reply.thread):
            return ctx.now() + threads.CARD_WAIT
        with suppress(Refused):
            if reply.public:
                threads.post(ctx, reply.channel, reply.thread, content)
            else:
                threads.whisper(ctx, reply.user, reply.channel, reply.thread, content)
            return None
    with ctx.db.write() as tx:
        is_first_try = inbox.is_new(tx, job.key, ctx.now())
    if is_first_try or not ctx.slack.find_dm(reply.user, job.key):
        content = reply.view.as_message(marker=job.key)
        content |= {"thread_ts": reply.thread} if is_in_dm else {}
        ctx.slack.call("chat.postMessage", channel=reply.user, unfurl_links=False, **content)
    return None


def upload(user: str, name: str, content: bytes, now: datetime) -> Job:
    """A file cannot be shown to one person in a channel, so it goes by DM."""
    return jobs.job(Kind.UPLOAD, now, Upload(user, name, b64encode(content).decode()))


def send_upload(ctx: Context, job: Job) -> None:
    file = codec.load(Upload, job.payload)
    try:
        channel = ctx.slack.dm_with(file.user)
        ctx.slack.share(ctx.slack.upload(file.name, b64decode(file.base64)), file.name, channel)
    except Refused as error:
        text = f"Slack would not take {file.name} ({error.code}). An admin can allow uploads."
        with ctx.db.write() as tx:
            queue.add(tx, [reply(file.user, None, notices.say(text), ctx.now())])
