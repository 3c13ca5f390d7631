"""Events. Each is taken in once, however many copies of it Slack sends."""

from bot import directory, jobs
from bot.context import Context
from bot.listeners.payloads import Event, Named
from bot.slack import Json
from storage import inbox, people, queue


def on_user_change(ctx: Context, body: Json) -> None:
    notice = Event.model_validate(body)
    user = Named.model_validate(notice.event.get("user")).id
    with ctx.db.read() as tx:
        known = people.row_of(tx, user)
    profile = directory.profile_of(notice.event["user"])
    # The event is noisy, and covers people who have never used the bot.
    if known is None or all(getattr(known, name) == value for name, value in vars(profile).items()):
        return
    with ctx.db.write() as tx:
        if inbox.is_new(tx, notice.event_id, ctx.now()):
            people.save_profiles(tx, [profile], ctx.now())
            queue.add(tx, jobs.rejudge(tx, user, ctx.now()))
