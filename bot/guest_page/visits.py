"""A meeting as one guest may see it, with what they have done and is yet to be judged."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import timedelta

from bot.actions import Click
from bot.context import Context
from bot.mail.mailed import scene_for
from bot.meetings import moves
from bot.views.scene import Scene
from core.errors import UserError
from core.meeting import Meeting, Status
from core.partings import is_in
from core.working_time import WorkingTime
from core.zones import known_zone
from storage import codec, inbox, passes
from storage.database import Transaction
from storage.guests import address_of
from storage.tables import PassRow

GRACE = timedelta(days=3)  # a link still says that its meeting is off, even after a weekend


@dataclass
class Visit:
    token: str
    scene: Scene  # its meeting is a copy, on which moves can be tried
    is_stopped: bool
    detected: str = ""  # the browser's zone, while none is stored

    @property
    def zone(self) -> str:
        """Empty while the host's is assumed."""
        own = self.scene.turn.person(self.scene.reader).working_time
        return own.zone if own else ""

    @property
    def is_invited(self) -> bool:
        return self.scene.reader in self.scene.meeting.invitees

    def detect(self, name: str) -> None:
        """For this visit only, and never over a zone that is stored."""
        if not self.zone and (zone := known_zone(name)):
            scene, self.detected = self.scene, zone
            guest = replace(
                scene.turn.person(scene.reader), working_time=WorkingTime.usual_in(zone)
            )
            scene.people = {**scene.people, scene.reader: guest}


def load(ctx: Context, tx: Transaction, held: PassRow) -> Visit | None:
    """None once the link has ended."""
    # Clicks first: one that is judged meanwhile is then made twice, which is better than never.
    waiting = inbox.clicks_by(tx, held.meeting, held.person)
    scene = scene_for(ctx, tx, held)
    if scene is None or _has_ended(scene):
        return None
    scene.meeting = _own_copy(scene.meeting, held.person)
    for payload in waiting:
        with suppress(UserError):
            moves.make(scene.turn, codec.load(Click, payload))
    return Visit(held.token, scene, bool(passes.stopped(tx, [address_of(held.person)])))


def _has_ended(scene: Scene) -> bool:
    meeting = scene.meeting
    if not is_in(meeting, scene.reader):  # an end would tell them what has become of it
        return False
    if meeting.status in (Status.CANCELLED, Status.FAILED):
        return scene.now >= meeting.outcomes[-1].at + GRACE
    return meeting.status is Status.AWARDED and not scene.dates


def _own_copy(meeting: Meeting, guest: str) -> Meeting:
    """Without other people's answers: no move of a guest's needs them, and they are its bulk."""
    slots = [
        replace(slot, bids={guest: slot.bids[guest]} if guest in slot.bids else {})
        for slot in meeting.slots
    ]
    own = replace(meeting, slots=slots, answered_at={}, asked_late={}, reminded=[])
    return codec.load(Meeting, codec.dump(own))
