import time


def eventually(look, seconds=30):
    """The first true value of `look()`."""
    deadline = time.monotonic() + seconds
    while not (value := look()):
        assert time.monotonic() < deadline, "It did not happen in time."
        time.sleep(0.05)
    return value
