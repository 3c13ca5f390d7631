"""Sending to Slack: messages, files and private replies."""
