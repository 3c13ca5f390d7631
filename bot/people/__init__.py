"""People and rooms outside any one meeting: who they are, and what they ask for."""
