"""People outside Slack: who may invite them, and their passes."""
