"""Plain unwrapped lines. Control characters from a user's file never reach the terminal."""

import sys
from collections.abc import Iterable

from wrm_cli.domain.errors import InputError, WrmError


def say(message: str) -> None:
    """Write one line to standard error."""
    print(_printable(message), file=sys.stderr)


def tell(*lines: str) -> None:
    """Write to standard output."""
    print(*map(_printable, lines), sep="\n")


def warn(warnings: Iterable[object]) -> None:
    for warning in warnings:
        say(f"warning: {warning}")


def report_error(error: WrmError) -> None:
    if not isinstance(error, InputError):
        say(f"error: {error}")
        return
    warn(error.warnings)
    for finding in error.errors:
        say(f"error: {finding}")


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
