"""The demo: sample people who schedule a meeting in the sandbox."""
