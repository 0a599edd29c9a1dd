"""Refusals that are the caller's to mend. Each message names the cause and is safe to show."""


class Refused(Exception):
    pass


class Invalid(Refused):
    pass


class TooLarge(Refused):
    pass


class LimitReached(Refused):
    pass


class NotFound(Refused):
    pass


class Unauthorized(Refused):
    pass


class Forbidden(Refused):
    pass


class NotLinked(Refused):
    pass


class TooManyRequests(Refused):
    pass
