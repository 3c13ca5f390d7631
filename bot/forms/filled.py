"""What was typed into a form, and what is wrong with it."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date, datetime, time
from typing import Annotated, TypeVar

from pydantic import AfterValidator, BaseModel, StringConstraints

from bot.command.emoji import with_emoji
from bot.forms.fields import ACTION
from bot.views.blocks import escape
from core.errors import UserError
from core.zones import instant_of

T = TypeVar("T")

# The fields whose text is shown to people. Any other may hold an address or a password.
PROSE = ("title", "place", "agenda", "name")
# A form is read before it is acknowledged, so the work has a bound. It has room for 200 guests.
MOST_READ = 12_000  # characters

Id = Annotated[str, StringConstraints(pattern=r"^[\w.-]{1,64}$")]
# PostgreSQL cannot store a NUL, and nobody means to type one.
Text = Annotated[str, AfterValidator(lambda text: text.replace("\0", ""))]


class Option(BaseModel):
    value: Text


class Value(BaseModel):
    """One input's state. Its type decides which of these Slack fills in."""

    value: Text | None = None
    selected_date: date | None = None
    selected_time: time | None = None
    selected_option: Option | None = None
    selected_options: list[Option] | None = None
    selected_user: Id | None = None
    selected_users: list[Id] | None = None
    selected_conversation: Id | None = None
    selected_conversations: list[Id] | None = None


class Filled:
    def __init__(
        self, values: Mapping[str, Mapping[str, Value]], initial: Mapping[str, str] | None = None
    ) -> None:
        self._values, self._initial = values, initial or {}
        self.errors: dict[str, str] = {}
        self._lengths_read: dict[str, int] = {}

    def __getitem__(self, name: str) -> Value:
        return self._values.get(name, {}).get(ACTION) or Value()

    def __contains__(self, name: str) -> bool:
        """Whether the form has this field. Slack sends the empty ones too."""
        return name in self._values

    def text(self, name: str) -> str:
        typed = (self[name].value or "").strip()
        return with_emoji(typed) if name in PROSE else typed

    def is_untouched(self, name: str) -> bool:
        """Whether a field of prose still holds what the form opened with."""
        initial = self._initial.get(name)
        return initial is not None and self.text(name) == with_emoji(initial.strip())

    def choice(self, name: str) -> str:
        option = self[name].selected_option
        return option.value if option else ""

    def read(self, name: str, reader: Callable[[str], T]) -> T | None:
        """None if the field is empty or at fault. The grammar reads Slack's markup."""
        if not (text := self.text(name)):
            return None
        with self.faults_at(name):
            self._lengths_read[name] = len(text)
            if sum(self._lengths_read.values()) > MOST_READ:
                del self._lengths_read[name]
                raise UserError("That is more than I can read in one form. Please shorten it.")
            return reader(escape(text))
        return None

    def number(self, name: str, most: int) -> int | None:
        def read(text: str) -> int:
            if not (text.isdecimal() and len(text) < 6 and 1 <= int(text) <= most):
                raise UserError(f"Write a number from 1 to {most:,}, or leave it empty.")
            return int(text)

        return self.read(name, read)

    def day(self, name: str) -> date | None:
        day = self[name].selected_date
        if day and not 2000 <= day.year <= 2200:
            raise UserError("That year is too far off. Pick a day in the next two years.", name)
        return day

    def instant(self, day: str, hour: str, zone: str) -> datetime:
        chosen_day, chosen_hour = self.day(day), self[hour].selected_time
        if chosen_day is None or chosen_hour is None:
            raise UserError("Pick a day and a time.", day)
        return instant_of(datetime.combine(chosen_day, chosen_hour), zone)

    @contextmanager
    def faults_at(self, name: str | None = None, **aliases: str) -> Iterator[None]:
        """Note a UserError at this field, or else at the one that it names, or at the first."""
        try:
            yield
        except UserError as error:
            named = (name, error.field, aliases.get(error.field or ""), *self._values)
            field = next((each for each in named if each and each in self._values), "")
            self.errors.setdefault(field, str(error))
