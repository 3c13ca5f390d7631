"""The forms in which an invitee leaves one date of a series, or comes back for one."""

from collections.abc import Callable

from bot.actions import Form, Move
from bot.forms import fields
from bot.forms.moves import FORMS, MoveForm, in_a_menu, read_one_date
from bot.views.blocks import Block, context
from bot.views.scene import Scene
from core.attendance import dates_of, missed_dates, standing_award
from core.meeting import Status
from core.turn import Outdated, Turn


def _form(move: Move, title: str, submit: str, pick: Callable[[Turn, str], list[int]]) -> MoveForm:
    def draw(scene: Scene) -> list[Block | None]:
        occurrences = standing_award(scene.turn).occurrences
        dates = [occurrences[place] for place in pick(scene.turn, scene.reader)]
        if not dates:
            raise Outdated
        return [
            fields.long_menu("occurrence", "Date", in_a_menu(scene, dates)),
            context("Your other dates stay as they are."),
        ]

    statuses = (Status.OPEN, Status.AWARDED)
    return MoveForm(move, title, submit, draw, read_one_date, for_host=False, statuses=statuses)


MOVE_FORMS = FORMS | {
    Form.DROP_DATE: _form(Move.DROP_DATE, "Drop out of one date", "Drop out", dates_of),
    Form.JOIN_DATE: _form(Move.JOIN, "Join one date", "Join", missed_dates),
}
