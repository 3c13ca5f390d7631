"""Block Kit: what is valid, how it reads, and what its fields hold."""
