"""PushFunction: runs the jobs. The table's stream invokes it, and so does the schedule."""

from typing import Any

from aws_lambda_powertools.metrics import EphemeralMetrics, MetricUnit

from homeboard.app import App, deployed
from homeboard.jobs.context import JobMetrics
from homeboard.jobs.outbox import Job
from homeboard.jsontext import Json, dig, list_at, text_at
from homeboard_functions.log import FunctionFailed, log_error, logger

# The counts that become CloudWatch metrics. Ten metrics are free, and BacklogAge and FailedRequests are two.
COUNTED_METRICS = (
    "Calls",
    "CallErrors",
    "CredentialsRejected",
    "Failures",
    "Result.DEVICE_UNAVAILABLE",
    "Result.INVALID_DEVICE",
    "Result.SUCCESS",
    "Throttles",
    # Only cameras have these.
    "Events",
    "EventErrors",
)


def lambda_handler(event: Any, context: Any) -> Json:
    return handle(event, context, deployed())


def handle(event: Any, context: Any, app: App) -> Json:
    logger()  # Sets up the JSON log before any worker writes to it.
    jobs = _jobs_in(event)
    try:
        seconds_left = context.get_remaining_time_in_millis() / 1000
        job_metrics = app.push(seconds_left, jobs)
    except Exception as error:
        log_error("The push failed", error)
        raise FunctionFailed(type(error).__name__) from None
    _publish(job_metrics)
    return _nonzero_counts(job_metrics)


def _jobs_in(event: object) -> list[Job] | None:
    """Return the jobs that the stream's records name. None, for the schedule, means all that are due."""
    if dig(event, "Records") is None:
        return None
    jobs = []
    for record in list_at(event, "Records"):
        partition = text_at(record, "dynamodb", "Keys", "pk", "S")
        job = Job.from_partition(partition)
        if job:
            jobs.append(job)
    return jobs


def _nonzero_counts(job_metrics: JobMetrics) -> dict[str, int]:
    return {name: count for name, count in job_metrics.counts.items() if count > 0}


def _publish(job_metrics: JobMetrics) -> None:
    """Log the counts, and make metrics of some. CloudWatch charges for one in each hour that it has data."""
    metrics = EphemeralMetrics(namespace="Homeboard")
    for name, count in _nonzero_counts(job_metrics).items():
        if name in COUNTED_METRICS:
            metrics.add_metric(name, MetricUnit.Count, count)
        else:
            metrics.add_metadata(name, count)
    if job_metrics.backlog_age:
        metrics.add_metric("BacklogAge", MetricUnit.Seconds, job_metrics.backlog_age)
    if metrics.metric_set:
        metrics.flush_metrics()
