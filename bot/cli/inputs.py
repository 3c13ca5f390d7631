"""Options and files that several subcommands take."""

from argparse import Namespace
from datetime import date
from pathlib import Path

from core.errors import UserError
from core.spans import Span
from core.zones import whole_days


def days(options: Namespace, zone: str) -> Span:
    """From the start of --from to the end of --to."""
    first, last = _day("--from", options.first), _day("--to", options.last)
    if last < first:
        raise UserError(f"--to {last} is before --from {first}. Swap them.")
    return whole_days(first, last, zone)


def read_file(path: str, limit: int) -> bytes:
    """One byte more than the limit at most, so that the reader can refuse the file by name."""
    try:
        with Path(path).open("rb") as file:
            return file.read(limit + 1)
    except OSError as error:
        raise UserError(f"{path} cannot be read ({error.strerror}). Check the path.") from None


def _day(option: str, text: str) -> date:
    try:
        day = date.fromisoformat(text.strip())
    except ValueError:
        raise UserError(f'{option} "{text}" is not a day. Write it like 2027-02-01.') from None
    if not 1900 <= day.year <= 2200:
        raise UserError(f"{option} {day} is too far off. Give a day from 1900 to 2200.")
    return day
