"""Private replies to a command or a click, in words or as a file."""

from base64 import b64decode, b64encode
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta

from bot import jobs
from bot.context import Context
from bot.jobs import Kind
from bot.slack import Refused
from bot.views import notices
from bot.views.blocks import View, modal
from storage import codec, inbox, queue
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
    *,
    replace: bool = False,
    modal: str | None = None,
    thread: str | None = None,
) -> Job:
    answer = Reply(user, response_url, view, asked_at, replace, modal, thread)
    return jobs.job(Kind.REPLY, asked_at, answer)


def send_reply(ctx: Context, job: Job) -> None:
    """In the open modal, or through the response URL, which works anywhere, or else by DM."""
    reply = codec.load(Reply, job.payload)
    content = reply.view.as_message()
    if reply.modal:
        with suppress(Refused):
            view = modal("Manage the meeting", reply.view.blocks)
            ctx.slack.call("views.update", view_id=reply.modal, view=view)
            return
    if reply.response_url and ctx.now() < reply.asked_at + RESPONSE_URL_LIFE:
        how = {"response_type": "ephemeral", "replace_original": reply.replace}
        if reply.thread and not reply.replace:  # a replacement stays where the original is
            how["thread_ts"] = reply.thread
        with suppress(Refused):
            ctx.slack.respond(reply.response_url, content | how)
            return
    with ctx.db.write() as tx:
        is_first_try = inbox.is_new(tx, job.key, ctx.now())
    if is_first_try or not ctx.slack.find_dm(reply.user, job.key):
        content = reply.view.as_message(marker=job.key)
        ctx.slack.call("chat.postMessage", channel=reply.user, unfurl_links=False, **content)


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
