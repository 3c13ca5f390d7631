"""The `convener` command. A subcommand's module is imported only when it runs, so help is quick."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from core.errors import UserError


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        return int(import_module(f"bot.cli.{options.command}").main(options) or 0)
    except UserError as error:
        print(f"convener: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as with `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="convener",
        description="A Slack bot that finds meeting times for people spread over the world.",
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    commands.add_parser("run", help="migrate the database and run the bot")

    demo = commands.add_parser("demo", help="play a meeting in a local stand-in for Slack")
    demo.add_argument(
        "--serve",
        action=argparse.BooleanOptionalAction,
        help="then keep its page open (the default on a terminal)",
    )

    commands.add_parser("doctor", help="check tokens, scopes, database and zone data")

    manifest = commands.add_parser("manifest", help="print the manifest for the Slack app")
    manifest.add_argument("--url", help="for HTTP mode: where Slack can reach the bot")

    read = commands.add_parser("read", help="show how a command is read, and what is offered")
    read.add_argument("text", metavar="TEXT", help="what follows /schedule, in quotes")
    read.add_argument("--zone", default="UTC", help="everyone's time zone (default UTC)")
    read.add_argument("--now", metavar="ISO", help="when it is typed (default now)")
    read.add_argument("--json", action="store_true", help="print JSON instead of a table")

    plan = commands.add_parser("plan", help="rank meeting times for the people in a roster")
    plan.add_argument("roster", metavar="ROSTER.csv", help="name, zone[, country, hours, count]")
    _add_days(plan)
    plan.add_argument("--zone", default="UTC", help="of the days and the table (default UTC)")
    plan.add_argument("--duration", default="30m", help="of the meeting (default 30m)")
    plan.add_argument("--step", default="30m", help="between starts (default 30m)")
    plan.add_argument("--stress", choices=("fair", "total"), default="fair", help="default fair")
    plan.add_argument("--top", type=int, default=5, help="slots to show; 0 is all (default 5)")
    plan.add_argument("--chart", metavar="F.png", help="also draw the chart")
    plan.add_argument("--json", action="store_true", help="print JSON instead of a table")

    busy = commands.add_parser("busy", help="show how a calendar file is read")
    busy.add_argument("file", metavar="FILE", help="an .ics file, or a .zip of them")
    busy.add_argument("--zone", required=True, help="the owner's time zone")
    _add_days(busy)
    busy.add_argument("--as", dest="email", help="the owner's address, to find what they declined")
    busy.add_argument("--json", action="store_true", help="print JSON instead of a table")

    reply = commands.add_parser("reply", help="answer an iTIP free/busy request from a calendar")
    reply.add_argument("request", metavar="REQUEST.ics")
    reply.add_argument("--calendar", metavar="FILE", required=True, help="an .ics file, or a .zip")
    reply.add_argument("--zone", required=True, help="the owner's time zone")
    reply.add_argument("--as", dest="email", required=True, help="the owner's address")
    return parser


def _add_days(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--from", dest="first", metavar="DAY", required=True, help="as 2027-02-01")
    parser.add_argument("--to", dest="last", metavar="DAY", required=True, help="inclusive")
