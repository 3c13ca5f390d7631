"""Everything that faces people: Slack, the command line and the sandbox."""
