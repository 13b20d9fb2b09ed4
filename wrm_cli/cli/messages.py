"""Warnings and errors, as plain unwrapped lines on standard error."""

import sys
from collections.abc import Iterable

from wrm_cli.domain.errors import InputError, WrmError


def say(message: str) -> None:
    """Write one line. Control characters from a user's file never reach the terminal."""
    print("".join(c if c.isprintable() else repr(c)[1:-1] for c in message), file=sys.stderr)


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
