"""People's calendars: fetching them, reading them safely and writing to them."""
