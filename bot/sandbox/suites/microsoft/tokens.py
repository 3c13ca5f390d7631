"""Entra's tokens for an app that signs in as itself."""

TENANT = "7e4a4700-0000-4000-8000-000000000001"
CLIENT_ID = "c11e4700-0000-4000-8000-000000000002"
CLIENT_SECRET = "sandbox-client-secret"
