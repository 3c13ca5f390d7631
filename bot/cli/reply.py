"""`convener reply`: answers an iTIP free/busy request from a calendar file."""

import sys
from argparse import Namespace
from datetime import UTC, datetime

from bot.cli.busy import read_path
from bot.cli.inputs import read_file
from core import limits
from core.calendars.itip import read_request, write_reply
from core.zones import zone_named


def main(options: Namespace) -> None:
    zone = zone_named(options.zone)
    request = read_request(read_file(options.request, limits.REQUEST_BYTES))
    reading = read_path(options.calendar, zone, request.window, options.email)
    # As bytes, so that the file is UTF-8 with CRLF whatever the terminal's habits.
    sys.stdout.buffer.write(write_reply(request, reading, options.email, datetime.now(UTC)))
    sys.stdout.flush()
