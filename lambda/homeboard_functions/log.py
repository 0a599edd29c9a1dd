from aws_lambda_powertools import Logger

from homeboard.logs import describe

# The core's loggers are children of this one, so they share its JSON format.
logger = Logger(service="homeboard")


class FunctionFailed(Exception):
    """Raised in place of an error whose text Lambda would otherwise write to the log."""


def log_error(what: str, error: BaseException) -> None:
    logger.error(what, extra=describe(error))
