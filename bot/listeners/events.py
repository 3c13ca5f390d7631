"""Events. Each is taken in once, however many copies of it Slack sends."""

from bot import directory, jobs
from bot.context import Context
from bot.listeners.messages import on_message as on_message
from bot.listeners.payloads import Event, HomeOpened, Named
from bot.slack import Json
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
