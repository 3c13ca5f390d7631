"""The rules of scheduling. No Slack, SQL, network or clock: `now` is always an argument."""
