from homeboard.storage.kinds import Kind
from homeboard_cli.deployment.survey import is_copied_as_is


def test_a_kind_that_the_copy_does_not_know_is_copied():
    assert is_copied_as_is({"pk": "LATER#1", "sk": "LATER"})
    assert is_copied_as_is({"pk": Kind.HOUSEHOLD.partition("1"), "sk": "LATER"})


def test_only_these_kinds_are_left_out_or_merged():
    not_copied = {kind for kind in Kind if not is_copied_as_is(kind.key("owner")._asdict())}
    assert not_copied == {
        Kind.ACCOUNT_HOUSEHOLDS,
        Kind.AUDIENCE,
        Kind.CARDS,
        Kind.COMPLAINT,
        Kind.DEVICE,
        Kind.HOUSEHOLD,
        Kind.JOB,
        Kind.PAIRING_CODE,
        Kind.RATE_LIMIT,
        Kind.RESTORE_MARKER,
        Kind.SYNC_STATE,
        Kind.WRONG_CODES,
    }
