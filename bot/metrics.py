"""What /metrics reports. Counters are per process; the queue's gauges are the database's."""

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, ProcessCollector


class Metrics:
    def __init__(self) -> None:
        self.registry = registry = CollectorRegistry()
        ProcessCollector(registry=registry)
        self.acknowledgement = Histogram(
            "convener_acknowledgement_seconds",
            "Time to commit and acknowledge a request from Slack",
            buckets=(0.005, 0.01, 0.025, 0.05, 0.1, 0.3, 1, 3),
            registry=registry,
        )
        self.queue_age = Gauge(
            "convener_queue_age_seconds",
            "How long the oldest due job has waited",
            registry=registry,
        )
        self.queue_length = Gauge("convener_queue_length", "Jobs that are due", registry=registry)
        labels = "lane", "work"
        self.lane_age = Gauge(
            "convener_lane_age_seconds",
            "How long a lane's oldest due job has waited",
            labels,
            registry=registry,
        )
        self.lane_length = Gauge(
            "convener_lane_length", "A lane's jobs that are due", labels, registry=registry
        )
        self.lane_failing = Gauge(
            "convener_lane_failing", "A lane's jobs that keep failing", labels, registry=registry
        )
        self.slack_errors = Counter(
            "convener_slack_errors", "Failed calls to Slack", ("method", "error"), registry=registry
        )
        self.outcomes = Counter(
            "convener_outcomes", "How meetings have ended", ("outcome",), registry=registry
        )
