"""Mail as a way to reach a person: what we send, and what comes back."""
