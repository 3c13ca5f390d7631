"""Events. Each is taken in once, however many copies of it Slack sends."""

from dataclasses import replace

from bot import directory, jobs
from bot.context import Context
from bot.jobs import Kind, Priority
from bot.listeners.messages import on_message as on_message
from bot.listeners.payloads import ChannelChange, Event, HomeOpened, Named
from bot.slack import Json
from bot.upkeep import NewChannelId
from storage import inbox, people, queue


def on_home_opened(ctx: Context, body: Json) -> None:
    opened = HomeOpened.model_validate(Event.model_validate(body).event)
    if opened.tab == "home":
        with ctx.db.write() as tx:
            queue.add(tx, [jobs.home(opened.user, ctx.now())])


def on_user_change(ctx: Context, body: Json) -> None:
    notice = Event.model_validate(body)
    user = Named.model_validate(notice.event.get("user")).id
    with ctx.db.read() as tx:
        known = people.row_of(tx, user)
    profile = directory.profile_of(notice.event["user"], ctx.db.workspace)
    # The event is noisy, and covers people who have never used the bot.
    if known is None or all(getattr(known, name) == value for name, value in vars(profile).items()):
        return
    with ctx.db.write() as tx:
        if inbox.is_new(tx, notice.event_id, ctx.now()):
            directory.store(tx, [profile], ctx.now())


def on_channel_id_changed(ctx: Context, body: Json) -> None:
    change = ChannelChange.model_validate(Event.model_validate(body).event)
    new_id = NewChannelId(change.old_channel_id, change.new_channel_id)
    job = jobs.job(Kind.FOLLOW_CHANNEL, ctx.now(), new_id)
    with ctx.db.write() as tx:  # it goes before any message, which would not find the channel
        queue.add(tx, [replace(job, priority=Priority.URGENT - 1)])
