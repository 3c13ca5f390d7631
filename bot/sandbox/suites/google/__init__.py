"""The stand-in for Google Workspace: Calendar v3, the directory of rooms, and tokens."""
