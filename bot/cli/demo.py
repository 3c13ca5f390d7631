"""`convener demo`."""

import signal
import sys
import threading
from argparse import Namespace
from itertools import count
from pathlib import Path

from bot import logs
from bot.app import real_time
from bot.demo.cast import Cast
from bot.demo.guest import play_guest
from bot.demo.live import Live
from bot.demo.rig import Rig
from bot.demo.sequel import play_sequel
from bot.demo.stage import stage
from bot.demo.story import play
from bot.demo.transcript import Transcript
from bot.sandbox import File
from bot.sandbox.page import Page
from core.errors import UserError


def main(options: Namespace) -> None:
    serve = sys.stdout.isatty() if options.serve is None else options.serve
    logs.configure("WARNING", [])
    transcript = Transcript(sys.stdout)
    transcript.say("Sample people use Convener, in stand-ins for Slack, Google Calendar and mail.")
    # So that SIGTERM, like Ctrl-C, leaves no temporary folder behind.
    signal.signal(signal.SIGTERM, signal.default_int_handler)

    now = real_time()
    with stage(now) as (rig, cast):
        if rig.now != now:
            day = f"{rig.now:%A} {rig.now.day} {rig.now:%B}"
            transcript.say(f"The story starts on {day}, once they are back from the holidays.")
        file = play(rig, cast, transcript)
        play_sequel(rig, cast, transcript)
        play_guest(rig, cast, transcript)
        try:
            transcript.say(f"\nThe first meeting's calendar file is saved as {_save(file)}")
        except OSError as error:
            problem = f"{file.name} cannot be saved in this folder ({error.strerror})."
            if not serve:
                raise UserError(f"{problem} Run the demo in one that you can write to.") from None
            print(f"\n{problem} Download it from the page instead.", file=sys.stderr)
        if serve:
            _serve(rig, cast, transcript)
        else:
            transcript.say("To try it yourself in a browser, run: convener demo --serve")


def _save(file: File) -> Path:
    """Under the first free name, since a file of the same name may be somebody's real meeting."""
    wanted = Path.cwd() / file.name
    path, numbers = wanted, count(2)
    while True:
        try:
            with path.open("xb") as out:
                out.write(file.content)
        except FileExistsError:
            path = wanted.with_stem(f"{wanted.stem}-{next(numbers)}")
        else:
            return path


def _serve(rig: Rig, cast: Cast, transcript: Transcript) -> None:
    stopping = threading.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: stopping.set())
    live = Live(rig, cast)
    with Page(rig.slack, live, rig.suite, rig.post_office) as page:
        transcript.say(f"\nNow try it yourself at {page.url} (Ctrl-C stops it).")
        live.run_until(stopping)
