"""`convener run`, noting in a file how long each write kept all others waiting."""

import sys
import time
from contextlib import contextmanager
from pathlib import Path

from bot.cli import main
from storage.database import Database

write, log = Database.write, Path("held").open("a", buffering=1)  # noqa: SIM115


@contextmanager
def timed(db, *, alone=False):
    with write(db, alone=alone) as tx:
        start = time.perf_counter()
        yield tx
    held = time.perf_counter() - start  # with the commit
    if held > 0.005 and (alone or db.engine.dialect.name == "sqlite"):
        print(held, file=log)


Database.write = timed
sys.exit(main(["run"]))
