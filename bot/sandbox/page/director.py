"""What the page needs from whoever runs the bot and the clock."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from datetime import timedelta
from typing import NamedTuple, Protocol

from bot.sandbox.model import User


class Example(NamedTuple):
    label: str
    text: str  # what follows the slash command


class Director(Protocol):
    @property
    def leads(self) -> Sequence[User]:
        """The people who get a button of their own. The page opens as the first."""

    @property
    def examples(self) -> Sequence[Example]: ...

    def turn(self) -> AbstractContextManager[None]:
        """Surrounds each gesture, so that they come one at a time and the bot can follow up."""

    def skip(self, length: timedelta) -> None: ...

    def answer_for_others(self, me: User) -> list[User]:
        """Have everyone else answer what awaits them, and return those who did."""
