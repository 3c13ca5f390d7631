"""What invitees have proposed, and what came of it. Stored as part of the meeting."""

from dataclasses import dataclass, field
from datetime import datetime


@dataclass
class Suggestion:
    person: str
    start: datetime
    added: bool | None = None
    instead_of: int | None = None  # the outcome whose time it counters, if that was booked already
    date: datetime | None = None  # and the one occurrence that it is for
    at: datetime | None = None  # when it was made, if that was during a search
    lapsed: bool = False  # that search ended before the host had answered

    @property
    def is_open(self) -> bool:
        return self.added is None and not self.lapsed


@dataclass
class Delegation:
    person: str
    delegate: str
    agreed: bool | None = None
    groups: list[int] = field(default_factory=list)  # where the delegate took their place
    lapses_at: datetime | None = None
    lapsed: bool = False
    withdrawn: bool = False  # by the person, or because there is no longer a place to take

    @property
    def is_open(self) -> bool:
        return self.agreed is None and not (self.lapsed or self.withdrawn)
