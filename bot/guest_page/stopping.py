"""Stopping mail to an address, and starting it again. It works for as long as a pass is kept."""

from bot.context import Context
from bot.guest_page import responses
from bot.guest_page.fields import Fields
from bot.guests.passes import resume
from storage import passes, people
from storage.guests import address_of, is_guest
from storage.tables import PassRow


def respond(ctx: Context, held: PassRow, form: Fields | None) -> responses.Response:
    """Any POST stops mail unless it asks for it, so RFC 8058's body counts in either encoding.

    That RFC also forbids a redirect.
    """
    with ctx.db.read() as tx:
        address = people.load_one(tx, held.person).email or address_of(held.person)
        is_stopped = bool(passes.stopped(tx, [address]))
    if form is not None and is_stopped == (form.get("mail") == "on"):
        is_stopped = not is_stopped
        with ctx.db.write() as tx:
            if is_stopped:
                passes.set_stopped(tx, address, True)
            else:
                resume(tx, held.person, address, ctx.now())
    return responses.page(
        "stop",
        "../",
        token=held.token,
        is_guest=is_guest(held.person),
        is_stopped=is_stopped,
        is_resumed=form is not None and not is_stopped,
    )
