import time


class Clock:
    """Seconds since the epoch. Passed in everywhere, so that a test can live through a week."""

    def now(self) -> float:
        return time.time()

    def sleep(self, seconds: float) -> None:
        time.sleep(max(seconds, 0))
