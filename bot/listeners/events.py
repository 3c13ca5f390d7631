"""Events. Each is taken in once, however many copies of it Slack sends."""

from datetime import timedelta

from bot import directory, jobs, membership
from bot.context import Context
from bot.jobs import Kind
from bot.listeners.messages import on_message as on_message
from bot.listeners.payloads import ChannelChange, Event, HomeOpened, Named
from bot.slack import Json
from bot.upkeep import NewChannelId
from storage import inbox, people, queue

HEAD_START = timedelta(seconds=30)  # on waiting messages, which would not find their channel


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
    is_whole = membership.is_stated(notice.event["user"]) or not profile.active
    told = vars(profile).keys() - (set() if is_whole else {"is_member", "is_admin"})
    # The event is noisy, and covers people who have never used the bot.
    if known is None or all(getattr(known, name) == getattr(profile, name) for name in told):
        return
    now = ctx.now()
    with ctx.db.write() as tx:
        if not inbox.is_new(tx, notice.event_id, now):
            return
        if is_whole:
            directory.store(tx, [profile], now)
        else:  # storing it would make an outsider of a member, so Slack is asked for the rest
            people.change(tx, user, checked_at=now - 2 * directory.FRESH)
            queue.add(tx, [jobs.job_for(Kind.LOOK_UP, now, user)])


def on_channel_id_changed(ctx: Context, body: Json) -> None:
    change = ChannelChange.model_validate(Event.model_validate(body).event)
    new_id = NewChannelId(change.old_channel_id, change.new_channel_id)
    with ctx.db.write() as tx:
        queue.add(tx, [jobs.job(Kind.FOLLOW_CHANNEL, ctx.now() - HEAD_START, new_id)])
