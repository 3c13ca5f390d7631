"""By default it is Wednesday 27 January 2027, 10:00, and the host is in Berlin."""

import re
from datetime import UTC, datetime

import pytest

from bot.command import Unreadable, read_command
from core.working_time import WorkingTime


@pytest.fixture(scope="session")
def now():
    return datetime(2027, 1, 27, 9, tzinfo=UTC)


@pytest.fixture(scope="session")
def host():
    return WorkingTime.usual_in("Europe/Berlin")


@pytest.fixture(scope="session")
def read(now, host):
    """Reads a command in which Slack has resolved @a to @z."""

    def read(text, now=now, host=host):
        return read_command(re.sub(r"@([a-z])(?![^\W_])", r"<@U\1|\1>", text), now, host)

    return read


@pytest.fixture(scope="session")
def refusal(read):
    def refusal(text, **context):
        with pytest.raises(Unreadable) as caught:
            read(text, **context)
        return caught.value

    return refusal
