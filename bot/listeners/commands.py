"""The slash command."""

import hashlib

from bot import drafts
from bot.command import subcommand
from bot.context import Context
from bot.drafts import Draft
from bot.listeners.payloads import Command
from bot.slack import Json
from bot.views.help import help_view
from storage import inbox


def on_command(ctx: Context, body: Json) -> Json | None:
    command = Command.model_validate(body)
    name, _rest = subcommand(command.text) or ("", "")
    if name or not command.text.strip():
        return help_view(ctx.settings.command).as_message()

    draft = Draft(command.user_id, ctx.now(), command.channel, command.text)
    receipt = hashlib.sha256(command.model_dump_json().encode()).hexdigest()
    with ctx.db.write() as tx:
        if inbox.is_new(tx, receipt, draft.at):
            drafts.submit(tx, draft, command.response_url)
    return None
