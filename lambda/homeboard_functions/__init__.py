"""The four Lambda functions. Each translates an event, calls the core and replies."""

import gc

# At Python's default, collections slow a cold start and make a broadcast's calls late for their slots.
gc.set_threshold(100_000)
