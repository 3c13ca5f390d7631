"""Events. Each is taken in once, however many copies of it Slack sends."""

from bot import directory, jobs
from bot.calendars.dropped_files import Drop
from bot.context import Context
from bot.delivery.asker import Asker
from bot.jobs import Kind
from bot.listeners.payloads import DirectMessage, Event, HomeOpened, Named
from bot.slack import Json
from bot.views.help import not_a_chat
from storage import inbox, people, queue


def on_home_opened(ctx: Context, body: Json) -> None:
    opened = HomeOpened.model_validate(Event.model_validate(body).event)
    if opened.tab == "home":
        with ctx.db.write() as tx:
            queue.add(tx, [jobs.home(opened.user, ctx.now())])


def on_message(ctx: Context, body: Json) -> None:
    notice = Event.model_validate(body)
    message = DirectMessage.model_validate(notice.event)
    is_from_person = not message.bot_id and message.subtype in (None, "file_share")
    if not (message.user and is_from_person and message.channel_type == "im"):
        return
    asker = Asker(message.user, ctx.now())
    drops = [Drop(asker, file.id, file.name or "", file.url) for file in message.files]
    with ctx.db.write() as tx:
        if inbox.is_new(tx, notice.event_id, asker.at):
            for drop in drops:
                asker.wait_for(tx, jobs.job(Kind.DROPPED_FILE, asker.at, drop))
            if not drops:
                asker.tell(tx, not_a_chat(ctx.settings.command))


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
