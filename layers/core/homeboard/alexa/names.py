"""Amazon's rules for namespaces and keys in the data store."""

import re

MAX_BYTES = 511

_ALLOWED = re.compile(r"[A-Za-z0-9_.-]+")
_KEYWORDS = """
abort action add after all alter always analyze and as asc attach autoincrement before begin between by
cascade case cast check collate column commit conflict constraint create cross current current_date
current_time current_timestamp database default deferrable deferred delete desc detach distinct do drop each
else end escape except exclude exclusive exists explain fail filter first following for foreign from full
generated glob group groups having if ignore immediate in index indexed initially inner insert instead
intersect into is isnull join key last left like limit match materialized natural no not nothing notnull null
nulls of offset on or order others outer over partition plan pragma preceding primary query raise range
recursive references regexp reindex release rename replace restrict returning right rollback row rows
savepoint select set table temp temporary then ties to transaction trigger unbounded union unique update
using vacuum values view virtual when where window with without
"""
SQLITE_KEYWORDS = frozenset(_KEYWORDS.split())


def check_key(key: str) -> None:
    _check(key, "key")


def check_namespace(namespace: str) -> None:
    _check(namespace, "namespace")
    # SQLite ignores case in both of these.
    if namespace.lower().startswith("sqlite_"):
        raise ValueError("namespace must not start with sqlite_.")
    if namespace.lower() in SQLITE_KEYWORDS:
        raise ValueError(f"namespace must not be an SQLite keyword, and {namespace!r} is one.")


def _check(name: str, field: str) -> None:
    if not _ALLOWED.fullmatch(name):
        raise ValueError(f"{field} must be one or more of the characters A-Z a-z 0-9 _ - and the dot.")
    if len(name) > MAX_BYTES:
        raise ValueError(f"{field} has {len(name):,} characters; the limit is {MAX_BYTES}.")
    if name.startswith("_"):
        raise ValueError(f"{field} must not start with an underscore.")
