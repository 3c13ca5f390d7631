"""People's calendars: fetching them, reading them safely and keeping their secrets."""
