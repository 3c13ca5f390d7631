"""The grammar of `/schedule`."""
