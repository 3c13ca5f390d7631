"""The released import path of bot.rooms."""

from bot.rooms import *  # noqa: F403
