"""What one person has been mailed about one meeting, and the meeting as they may see it."""

from dataclasses import dataclass, field, replace
from datetime import datetime

from bot.context import Context
from bot.delivery.scenes import load_scene
from bot.jobs import Address, Topic
from bot.mail.letter import Letter
from bot.views.scene import Scene
from core.correcting import NO_ROUND
from core.invitations import Held
from storage import codec
from storage.database import Transaction
from storage.tables import PassRow


@dataclass(frozen=True)
class Ballot:
    round: int
    slots: dict[int, int]  # by the number that each had in the mail


@dataclass(frozen=True)
class Mailed:
    """Only that person's job writes it."""

    count: int = 0
    ballots: list[Ballot] = field(default_factory=list)
    asked_at: datetime | None = None  # with a ballot
    told: set[str] = field(default_factory=set)  # a key for each mail that goes only once
    outcomes: int = 0  # how many of the meeting's they know of
    is_invited: bool = False  # as far as they know
    held: Held = field(default_factory=Held)
    failing_since: datetime | None = None
    in_doubt: Letter | None = None  # the last of those counted, until a server has said it took it

    def telling(self, key: str) -> "Mailed":
        return replace(self, told=self.told | {key})

    def uninvited(self) -> "Mailed":
        """If they are invited again, they are asked and told afresh."""
        ballots = [replace(each, round=NO_ROUND) for each in self.ballots]
        return replace(self, is_invited=False, ballots=ballots, outcomes=0)

    def numbers_in(self, round_: int) -> dict[int, int]:
        """By slot. It keeps its number for the round, whatever is added or ruled out."""
        ballots = (each for each in self.ballots if each.round == round_)
        return {slot: number for each in ballots for number, slot in each.slots.items()}


def mailed_to(row: PassRow) -> Mailed:
    return codec.load(Mailed, row.mailed)


def scene_for(ctx: Context, tx: Transaction, row: PassRow) -> Scene | None:
    return load_scene(ctx, tx, row.meeting, Address(Topic.RESULT, person=row.person))
