"""The released import path of bot.directory."""

from bot.directory import *  # noqa: F403
