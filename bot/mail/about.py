"""What a mail of ours is about. Its Message-ID says so, and a reply brings that back."""

import re
from enum import StrEnum
from typing import NamedTuple


class Matter(StrEnum):
    BALLOT = "b"  # its ref counts among those that were mailed to this person
    QUESTION = "q"
    PLACE = "d"  # a request to take someone's
    BOOKING = "i"  # its ref is how many outcomes the meeting had
    NEWS = "n"  # which asks nothing


class About(NamedTuple):
    matter: Matter
    ref: int = 0

    def __str__(self) -> str:
        return f"{self.matter}{self.ref}"


NEWS = About(Matter.NEWS)
RECEIPT = "r"  # starts a receipt's own part of the Message-ID


def read_about(suffix: str) -> About | None:
    found = re.match(rf"([{''.join(Matter)}])(\d{{1,6}})\b", suffix)
    return About(Matter(found[1]), int(found[2])) if found else None
