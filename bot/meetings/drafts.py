"""The released import path of bot.drafts."""

from bot.drafts import *  # noqa: F403
