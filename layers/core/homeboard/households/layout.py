"""Where a household's items are. One query of its partition gives the push all that it needs."""

from homeboard.delivery.outbox import Job
from homeboard.jsontext import digest
from homeboard.table import Key


def household_id(user_id: str) -> str:
    return digest(user_id)


def partition(household: str) -> str:
    return f"H#{household}"


def home_key(household: str) -> Key:
    return Key(partition(household), "HOME")


def device_key(household: str, device_id: str) -> Key:
    return Key(partition(household), f"DEVICE#{digest(device_id)}")


def account_partition(account: str) -> str:
    return f"A#{account}"


def account_key(account: str) -> Key:
    """Lists the households that have ever linked the account."""
    return Key(account_partition(account), "HOUSEHOLDS")


def widgets_job(household: str) -> Job:
    return Job("widgets", household)


def lifecycle_job(household: str) -> Job:
    return Job("lifecycle", household)
