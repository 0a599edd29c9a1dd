"""Questions at the terminal. They go to standard error, so that standard output holds only results."""

import select
import sys
import time
from collections.abc import Sequence

import typer

from homeboard_cli.console import warn

MAX_LINE = 4096  # Bytes. A terminal takes no more.


def has_terminal() -> bool:
    return sys.stdin is not None and sys.stdin.isatty()


def tell(line: str = "") -> None:
    warn(line, "")


def ask(question: str, *, hidden: bool = False, optional: bool = False) -> str:
    """Return the trimmed answer. Unless it is optional, an empty one brings the question again."""
    while True:
        answer = typer.prompt(question, default="", show_default=False, hide_input=hidden, err=True)
        if optional or answer.strip():
            return str(answer).strip()


def confirm(question: str) -> bool:
    return typer.confirm(question, default=False, err=True)


def choose(question: str, options: Sequence[str]) -> int:
    """List the options by number, and return the index of the one that is chosen."""
    tell(question)
    numbers = [str(number) for number in range(1, len(options) + 1)]
    for number, option in zip(numbers, options, strict=True):
        tell(f"  {number}. {option}")
    while (answer := ask("Number").removesuffix(".")) not in numbers:
        warn(f"Type a number from 1 to {len(options)}.")
    return numbers.index(answer)


def line_within(seconds: float) -> str:
    """Return a line of standard input, or nothing after `seconds`. No reader is left to take a later one."""
    try:
        if _has_input(seconds):
            # Without a buffer, or a second line would wait there, where `select` cannot see it.
            with open(sys.stdin.fileno(), "rb", buffering=0, closefd=False) as stream:
                line = stream.readline(MAX_LINE)
            if line:
                return line.decode(errors="replace").strip()
            time.sleep(seconds)  # The input has ended.
    except (AttributeError, OSError, ValueError):  # There is no standard input.
        time.sleep(seconds)
    return ""


def _has_input(seconds: float) -> bool:
    if sys.platform == "win32":  # There, `select` takes only sockets.
        import msvcrt

        time.sleep(seconds)
        return msvcrt.kbhit()
    readable, _, _ = select.select([sys.stdin], [], [], seconds)
    return bool(readable)
