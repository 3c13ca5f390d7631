"""Google Workspace and Microsoft 365: a whole company's calendars behind one login."""
