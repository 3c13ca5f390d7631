"""The stand-in for Microsoft 365: Graph v1.0 and Entra's tokens."""
