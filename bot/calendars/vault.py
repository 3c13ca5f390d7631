"""The released import path of bot.vault."""

from bot.vault import *  # noqa: F403
