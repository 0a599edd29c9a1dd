"""How often the board's work is done, in seconds. `make bench-ha` measures what these cost."""

BATCH_EVERY = 90.0  # The least time between two ordinary changes. Batches are most of a busy board's cost.
PROMPT_GAP = 1.0  # The least time between any two, so also after a press.
PROMPT_FOR = 10.0  # For so long after a press, that entity's changes do not wait for the batch.

REVIEW_EVERY = 10 * 60  # The board is read and put right, and every card is put again so that it stays fresh.
STALE_AFTER = 25 * 60  # One review may fail without dimming the cards.

FIRST_READS_WAIT = 5.0  # The first batch waits so long for calendars, pictures and history.
READ_GAP = 60.0  # The least time between two reads of one calendar or picture.
PICTURE_EVERY = 5 * 60
CALENDAR_EVERY = 15 * 60
CALENDAR_TIMEOUT = 30

RELOAD_AFTER_RENAME = 2.0  # Renaming a device renames its entities one by one.
