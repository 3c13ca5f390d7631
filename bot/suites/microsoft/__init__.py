"""Microsoft 365, through an Entra app with application permissions."""
