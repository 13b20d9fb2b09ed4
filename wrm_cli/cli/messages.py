"""Plain unwrapped lines. Control characters from a user's file never reach the terminal."""

import os
import sys
from collections.abc import Callable, Iterable
from typing import Any, TextIO

from wrm_cli import language
from wrm_cli.domain.errors import InputError
from wrm_cli.system import reader_left


class _Stream:
    """Goes on into nothing once its reader has left, as `head` does."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        self._attempt(lambda: self._stream.write(text))
        return len(text)

    def flush(self) -> None:
        self._attempt(self._stream.flush)

    def _attempt(self, action: Callable[[], object]) -> None:
        try:
            action()
        except OSError as error:
            if not reader_left(error):
                raise
            os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())


def guard_streams() -> None:
    """Neither an odd character nor a reader that leaves early may change what a command does."""
    for name in ("stdout", "stderr"):
        if hasattr(stream := getattr(sys, name), "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
            setattr(sys, name, _Stream(stream))


def say(message: str) -> None:
    """Write one line to standard error."""
    print(_printable(message), file=sys.stderr)


def tell(*lines: str) -> None:
    """Write to standard output."""
    print(*map(_printable, lines), sep="\n")


def warn(warnings: Iterable[object]) -> None:
    for warning in warnings:
        say(language.say("warning: {warning}", warning=told(warning)))


def report_error(error: object) -> None:
    if isinstance(error, InputError):
        warn(error.warnings)
    for each in error.errors if isinstance(error, InputError) else [error]:
        say(language.say("error: {error}", error=told(each)))


def told(what: object) -> str:
    """A finding, a failure or any stored text, in the user's language."""
    if language.spoken() == language.ENGLISH:
        return str(what)
    from wrm_cli.views.wording.catalogue import COMMAND

    return COMMAND.told(what)


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
