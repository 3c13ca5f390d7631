"""The best times for some people, without inviting anyone: rosters, the table and the chart."""
