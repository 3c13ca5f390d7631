"""The slash command."""

import hashlib

from bot.context import Context
from bot.delivery.asker import Asker
from bot.drafts import Draft
from bot.listeners.lines import Line, Words
from bot.listeners.opening import start_form
from bot.listeners.payloads import Command
from bot.listeners.understanding import name_in as name_in
from bot.listeners.understanding import step_for
from bot.slack import Json
from bot.views.help import help_view
from storage import inbox, queue
from storage.database import Transaction


def on_command(ctx: Context, body: Json) -> Json | None:
    command = Command.model_validate(body)
    asker, text = Asker(command.user_id, ctx.now(), command.response_url), command.text.strip()
    # Slack offers the command only within a workspace, and says which.
    foreign = command.team_id != ctx.db.workspace
    if text == "help":  # which works even while the database is away
        return help_view(ctx.settings.command).as_message()
    if not text:
        draft = Draft(asker.user, asker.at, command.channel, foreign=foreign)
        start_form(ctx, asker, draft, command.trigger_id)
        return None

    receipt = hashlib.sha256(command.model_dump_json(exclude={"team_id"}).encode()).hexdigest()
    job = Line(asker, Words.of(ctx, text), command.channel, foreign).as_job()
    with ctx.db.write() as tx:
        if inbox.is_new(tx, receipt, asker.at):
            queue.add(tx, [job])
    return None


def take(ctx: Context, tx: Transaction, asker: Asker, draft: Draft) -> None:
    """Queue what the draft's text asks for. With `step_for`, it is read before the transaction."""
    step_for(ctx, asker, draft)(tx)
