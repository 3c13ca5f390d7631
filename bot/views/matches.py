"""The answer to `cancel` and `reschedule`: meetings with their buttons. Nothing is done yet."""

from typing import NamedTuple

from bot.actions import READING, Form, Move
from bot.drafts import Draft
from bot.views import blocks, card
from bot.views.blocks import Block, View, actions, context, count, joined, section, view
from bot.views.outcome import drop_out_button
from bot.views.scene import Scene
from core.attendance import dates_of
from core.meeting import Occurrence, Status

MOST = 10


class Match(NamedTuple):
    scene: Scene
    date: Occurrence | None = None  # one of a series


def listing(
    found: list[Match], is_exact: bool, *, to_cancel: bool, offer: Draft | None = None
) -> View:
    """`offer` has the reading by which the line asks for a new meeting."""
    verb = "cancel" if to_cancel else "move"
    anew = None
    if offer:
        anew = actions(blocks.button(offer.readings[0].label, f"{READING}_0", offer.id))
    if not found:
        lead = f"You have no meeting ahead, so there is nothing to {verb}."
        return view(lead, section(lead), anew)
    lead = f"Press a button to {verb} it. Nothing is changed yet."
    if not any(match.scene.reader == match.scene.meeting.host for match in found):
        lead = f"Only a meeting's host can {verb} it. This is what you can do:"
    if not is_exact:
        lead = "None of your meetings matches that, so nothing is changed. These are what you have:"
    more = f"And {len(found) - MOST} more. Name a title, a person or a day to find one."
    return view(
        lead,
        section(lead),
        *(block for match in found[:MOST] for block in _entry(match, to_cancel)),
        context(f"Times are in {found[0].scene.clock.name}.", more * (len(found) > MOST)),
        anew,
    )


def _entry(match: Match, to_cancel: bool) -> list[Block | None]:
    scene, meeting = match.scene, match.scene.meeting
    others = [person for person in meeting.invitees if person != scene.reader]
    if scene.reader == meeting.host:
        who = f"with {blocks.mentions(others, 3)}" if others else ""
        buttons = _for_host(match)
    else:
        only = f"Only they can {'cancel' if to_cancel else 'move'} it."
        who, buttons = f"from {blocks.mention(meeting.host)}. {only}", _for_invitee(match)
    return [
        blocks.plain(blocks.clip(meeting.name, 100)),
        context(joined([_when(match), who])),
        actions(*buttons),
    ]


def _when(match: Match) -> str:
    scene = match.scene
    if match.date:
        return f"{scene.clock.span(match.date.span)}, one date of the series"
    if not scene.dates:
        return f"No time yet, {card.progress(scene)}"
    first, dates = scene.clock.span(scene.dates[0].span), len(scene.dates)
    when = f"The series: {count(dates, 'date')} from {first}" if dates > 1 else first
    return joined([when, "being moved" * (scene.meeting.status is Status.OPEN)])


def _for_host(match: Match) -> list[Block | None]:
    scene, meeting = match.scene, match.scene.meeting
    is_open = meeting.status is Status.OPEN
    if match.date:
        number, day = _number(match), scene.clock.day(match.date.span.start)
        dialog = blocks.confirmation(f"Cancel {day}?", "The other dates stand.", "Cancel this date")
        return [
            None if is_open else scene.button("Reschedule", Form.RESCHEDULE, number + 1),
            scene.button(
                "Cancel this date", Move.CANCEL_OCCURRENCE, number, style="danger", confirm=dialog
            ),
        ]
    if is_open:
        steer = [
            scene.button("Try other times", Move.TRY_OTHER_TIMES, meeting.round),
            scene.button("Add a time", Form.ADD_TIME),
        ]
    else:
        steer = [scene.button("Reschedule", Form.RESCHEDULE)]
    one = scene.button("Cancel one date", Form.CANCEL_OCCURRENCE) if len(scene.dates) > 1 else None
    return [*steer, one, *card.cancels(scene, is_live=True)]


def _for_invitee(match: Match) -> list[Block | None]:
    scene, meeting = match.scene, match.scene.meeting
    theirs = dates_of(scene.turn, scene.reader) if scene.dates else []
    if match.date:
        number = _number(match)
        return [scene.button("Drop out of this date", Move.DROP_DATE, number)] * (number in theirs)
    is_open = meeting.status is Status.OPEN
    return [
        scene.button("None work", Move.REFUSE_ALL, meeting.round) if is_open else None,
        scene.button("Suggest a time", Form.SUGGEST) if is_open else None,
        drop_out_button(scene) if theirs else None,
        scene.button("Delegate", Form.DELEGATE) if theirs or is_open else None,
    ]


def _number(match: Match) -> int:
    award = match.scene.meeting.award
    assert award and match.date
    return award.occurrences.index(match.date)
