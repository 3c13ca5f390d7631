"""Taking in what a guest has posted: tried on a copy, and then stored for judging."""

from secrets import token_hex

from bot import jobs
from bot.actions import Click, Move
from bot.context import Context
from bot.guest_page import fields
from bot.guest_page.visits import Visit
from bot.guests import inviting
from bot.meetings import moves
from core.errors import UserError
from core.turn import Outdated
from storage import passes
from storage.database import Transaction

ZONE = "zone"  # the one form that is no move

# Each suggestion is a message to the host, and so may each drop-out be. Leaving is never
# refused, so the limit is on coming back.
SUGGESTIONS_A_DAY = 5
RETURNS_A_DAY = 5


def take(ctx: Context, visit: Visit, form: fields.Fields) -> str:
    """Returns the name of what was done. The visit is used up, even by a refusal."""
    if form.get("do") == ZONE:
        zone = fields.zone_from(form)
        with ctx.db.write() as tx:
            _save_zone(tx, visit, zone)
        return ZONE

    click = fields.click_from(visit.scene, form)
    if not (visit.is_invited or click.move in fields.ABOUT_A_PLACE):
        raise Outdated  # the rules would let anyone join an open group
    moves.try_out(visit.scene.turn, click)
    with ctx.db.write() as tx:
        _count(tx, visit, click)
        if visit.detected:
            _save_zone(tx, visit, visit.detected)
        jobs.submit(tx, click)
    return click.move


def _save_zone(tx: Transaction, visit: Visit, zone: str) -> None:
    inviting.set_zones(tx, [(visit.scene.reader, zone)], visit.scene.now)


def _count(tx: Transaction, visit: Visit, click: Click) -> None:
    """In the database, so that it holds across replicas and for posts that come at once."""
    questions = visit.scene.meeting.questions
    if click.move is Move.SUGGEST:
        what, most = "suggested a time", SUGGESTIONS_A_DAY
    elif click.move is Move.JOIN or (click.move is Move.YES and questions[click.ref].vacancy):
        what, most = "joined", RETURNS_A_DAY
    else:
        return
    account = f"{what}:{click.meeting}:{click.user}"
    if not passes.count_mail(tx, account, token_hex(8), click.at, most):
        raise UserError(
            f"You have {what} {most} times in a day, which is the limit, so nothing was changed. "
            "Please write to the host, or try again tomorrow."
        )
