"""The grammar of `/schedule`: text in, values out. It calls nothing and reads no clock."""

from bot.command.checks import check
from bot.command.command import Unreadable, as_new_meeting, read_command, read_question, subcommand
from bot.command.countries import read_country, read_region
from bot.command.days_off import read_days_off
from bot.command.fields import (
    read_addresses,
    read_deadline,
    read_duration,
    read_quorum,
    read_repeat,
    read_times,
    read_zone,
)
from bot.command.hours import names_zone, read_hours
from bot.command.request import Audience, GroupRequest, Mention, Reading, Request, Search
from bot.command.search import read_search
from bot.command.shifts import read_shifts
from bot.command.tokens import plain

__all__ = [
    "Audience",
    "GroupRequest",
    "Mention",
    "Reading",
    "Request",
    "Search",
    "Unreadable",
    "as_new_meeting",
    "check",
    "names_zone",
    "plain",
    "read_addresses",
    "read_command",
    "read_country",
    "read_days_off",
    "read_deadline",
    "read_duration",
    "read_hours",
    "read_question",
    "read_quorum",
    "read_region",
    "read_repeat",
    "read_search",
    "read_shifts",
    "read_times",
    "read_zone",
    "subcommand",
]
