"""What the bot can ask of Slack over HTTP."""
