"""The sandbox in a browser. The server works out what a person sees; the scripts only draw it."""

from bot.sandbox.page.director import Director, Example
from bot.sandbox.page.routes import Page

__all__ = ["Director", "Example", "Page"]
