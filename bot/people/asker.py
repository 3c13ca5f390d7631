"""The released import path of bot.delivery.asker."""

from bot.delivery.asker import *  # noqa: F403
