"""The most that one request may ask for."""

from datetime import timedelta

INVITEES = 2_000
GUESTS = 200
MAILS_A_DAY = 500  # on behalf of one host
GROUPS = 20
SLOTS = 10
WINDOW = timedelta(days=180)
DURATION = timedelta(hours=24)
OCCURRENCES = 260  # a year of weekdays
DATES_EVER = 999  # in a series that is extended again and again
TITLE = 200
PLACE = 500
AGENDA = 2_000
OPEN_MEETINGS = 50
CALENDAR_BYTES = 20 * 2**20
ROSTER_ROWS = 100_000
REQUEST_BYTES = 2**20
