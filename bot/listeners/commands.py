"""The slash command."""

import hashlib

from bot import drafts
from bot.command import subcommand
from bot.context import Context
from bot.delivery.asker import Asker
from bot.drafts import Draft
from bot.jobs import Kind
from bot.listeners.opening import start_form
from bot.listeners.payloads import Command
from bot.people import subcommands
from bot.slack import Json
from bot.views.help import help_view
from storage import inbox


def on_command(ctx: Context, body: Json) -> Json | None:
    command = Command.model_validate(body)
    asker, text = Asker(command.user_id, ctx.now(), command.response_url), command.text.strip()
    name, words = subcommand(text) or ("", "")
    if name == "help":
        return help_view(ctx.settings.command).as_message()
    # Formatting can span `when` and its question, which is read on its own.
    draft = Draft(
        asker.user, asker.at, command.channel, f"when {words}" if name == "when" else text
    )
    if not text:
        start_form(ctx, asker, draft, command.trigger_id)
        return None

    receipt = hashlib.sha256(command.model_dump_json().encode()).hexdigest()
    with asker.told_of_errors(ctx), ctx.db.write() as tx:
        if not inbox.is_new(tx, receipt, asker.at):
            return None
        if name in ("", "when"):
            subcommands.refuse_stray_calendar(text)
            job = drafts.submit(tx, draft, asker.response_url, Kind.WHEN if name else Kind.REQUEST)
        else:
            job = subcommands.job_for_typed(ctx, asker, name, words)
        asker.wait_for(tx, job)
    return None
