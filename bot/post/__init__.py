"""Mail: sending it, fetching it and reading what it says. Nothing here knows of meetings."""
