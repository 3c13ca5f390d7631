"""Calendars as busy time, and free/busy requests and replies."""
