"""The form that connects a calendar, a person's or a room's."""

from bot.calendars.interface import Account
from bot.forms import fields
from bot.forms.filled import Filled
from bot.views.blocks import Block, context


def draw(*, for_room: bool) -> list[Block | None]:
    return [
        fields.text("name", "Name", example="Blue Room", required=True) if for_room else None,
        fields.text(
            "url",
            "Calendar address",
            example="https://…/basic.ics",
            hint="A secret iCal address from Google or Outlook, or your CalDAV server's address.",
            required=not for_room,
        ),
        fields.text("username", "User name", hint="For CalDAV, or a feed that needs a login."),
        fields.text("password", "Password", hint="Use an app password if your server has them."),
        context("The address and the password are stored encrypted, and never shown again."),
    ]


def read(filled: Filled) -> Account:
    return Account(filled.text("url"), filled.text("username"), filled.text("password"))
