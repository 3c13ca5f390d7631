"""Private replies to a command or a click."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta

from bot import jobs
from bot.context import Context
from bot.jobs import Kind
from bot.slack import Refused
from bot.views.blocks import View
from storage import codec
from storage.queue import Job

RESPONSE_URL_LIFE = timedelta(minutes=29)  # Slack allows 30


@dataclass(frozen=True)
class Reply:
    user: str
    response_url: str | None
    view: View
    asked_at: datetime
    replace: bool = False


def reply(
    user: str, response_url: str | None, view: View, asked_at: datetime, *, replace: bool = False
) -> Job:
    return jobs.job(Kind.REPLY, asked_at, Reply(user, response_url, view, asked_at, replace))


def send_reply(ctx: Context, job: Job) -> None:
    """Through the response URL, which works in any conversation, or else by DM."""
    reply = codec.load(Reply, job.payload)
    content = reply.view.as_message()
    if reply.response_url and ctx.now() < reply.asked_at + RESPONSE_URL_LIFE:
        how = {"response_type": "ephemeral", "replace_original": reply.replace}
        with suppress(Refused):
            ctx.slack.respond(reply.response_url, content | how)
            return
    ctx.slack.call("chat.postMessage", channel=reply.user, unfurl_links=False, **content)
