"""Reads a list from a text or CSV file, as editors, spreadsheets and list apps save them."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from homeboard.alexa.lists import ACTIVE, COMPLETED
from homeboard.lists.rules import MAX_ITEMS, MAX_TEXT
from homeboard_cli import files
from homeboard_cli.console import Problem

MAX_BYTES = 4_000_000

_VALUE_HEADINGS = (
    "item",
    "items",
    "value",
    "item name",
    "name",
    "text",
    "title",
    "task",
    "content",
    "summary",
)
_STATUS_HEADINGS = ("status", "completed", "done", "checked")
_DONE = ("completed", "complete", "done", "checked", "true", "yes", "x", "1")
_MARKER = re.compile(
    r"(?:[-*+\u2022]\s+|\d{1,4}[.)]\s+)?(?:\[(?P<box>[ xX]?)\]\s+|(?P<sign>[\u2610-\u2612])\s*)?"
)
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

Row = tuple[int, str, bool]  # The line, the text, and whether it is checked off.


def read_items(path: Path) -> list[dict[str, str]]:
    """A file named .csv or .tsv is a table. Any other has an item on each line."""
    text = _decode(files.read_bytes(path, MAX_BYTES), path)
    items = []
    for line, value, done in _table(text, path) if path.suffix.lower() in (".csv", ".tsv") else _lines(text):
        if len(value) > MAX_TEXT:
            raise Problem(
                f"{path}, line {line}: the item has {len(value):,} characters; the limit is {MAX_TEXT}. "
                "Nothing was added."
            )
        if value:
            items.append({"value": value, "status": COMPLETED if done else ACTIVE})
        if len(items) > MAX_ITEMS:
            raise Problem(f"{path} has more items than the {MAX_ITEMS:,} of a list. Nothing was added.")
    if not items:
        raise Problem(f"{path} holds no items.")
    return items


def _decode(raw: bytes, path: Path) -> str:
    encoding = next((name for mark, name in _BOMS if raw.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and b"\0" in raw:  # UTF-16 without its mark.
        encoding = "utf-16-le" if raw[1::2].count(0) > raw[::2].count(0) else "utf-16-be"
        encoding = encoding if raw.count(0) * 4 > len(raw) else "utf-8-sig"
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError:
        text = _windows_text(raw) if encoding == "utf-8-sig" else "\0"
    text = text.removesuffix("\x1a").replace("\ufeff", "")
    if re.search("[\x00-\x08\x0e-\x1f]", text):
        raise Problem(f"{path} is not text that can be read. Save it as text or CSV, in UTF-8.")
    return text


def _windows_text(raw: bytes) -> str:
    """Excel's encoding in the West. Broken UTF-8, or words with no ASCII in them, mean another one."""
    if raw.decode(errors="ignore").isascii() and not re.search(rb"[\x80-\xff]{4}", raw):
        with suppress(UnicodeDecodeError):
            return raw.decode("cp1252")
    return "\0"


def _lines(text: str) -> Iterator[Row]:
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        marker = _MARKER.match(line := line.strip())
        assert marker
        yield (
            number,
            line[marker.end() :],
            (marker["box"] or marker["sign"]) in ("x", "X", "\u2611", "\u2612"),
        )


def _table(text: str, path: Path) -> Iterator[Row]:
    """Takes the column that a heading names, or else the first."""
    hint = re.match(r"sep=(.)\r?\n", text)
    text = text[hint.end() :] if hint else text
    first = re.sub(r'"[^"]*"', "", text.lstrip()[:10_000]).partition("\n")[0]
    delimiter = hint[1] if hint else "\t" if path.suffix.lower() == ".tsv" else max(",;\t", key=first.count)
    reader = csv.reader(
        io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    value, status, started = 0, None, False
    try:
        for row in reader:
            if not any(cells := [cell.strip() for cell in row]):
                continue
            if not started:
                started, headings = True, [cell.lower() for cell in cells]
                if named := [headings.index(name) for name in _VALUE_HEADINGS if name in headings]:
                    value = named[0]
                    status = next(
                        (headings.index(name) for name in _STATUS_HEADINGS if name in headings), None
                    )
                    continue
            by_column = dict(enumerate(cells))
            mark = by_column.get(-1 if status is None else status, "").lower()
            done = mark in _DONE or (status is None and by_column.get(value + 1, "").lower() == COMPLETED)
            yield reader.line_num + bool(hint), by_column.get(value, ""), done
    except csv.Error as error:
        raise Problem(
            f"{path}, line {reader.line_num}: this is not CSV ({error}). Nothing was added."
        ) from None
