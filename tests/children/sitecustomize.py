"""Run at the start of each Python that a test starts, since this folder is on its PYTHONPATH."""

from tests import loopback

loopback.install()
