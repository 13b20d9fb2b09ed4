"""Plain lines. Control characters from a user's file never reach the terminal."""

import os
import re
import sys
from collections.abc import Callable, Iterable
from typing import Any, TextIO

from wrm_cli import language
from wrm_cli.domain.errors import InputError
from wrm_cli.system import reader_left

_UNCUT = re.compile(r"\bwrm [a-z]+ \S.*[^.]$|(?<!\S)/.*[^.]$")
"""A command or a path that ends a line."""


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
    print(_fitted(message) if sys.stderr.isatty() else _printable(message), file=sys.stderr)


def tell(*lines: str) -> None:
    """Write to standard output."""
    print(*map(_fitted, lines), sep="\n")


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


def _fitted(text: str) -> str:
    """English is left on one line, as released scripts read it. A command or path is never cut."""
    text = _printable(text)
    if language.spoken() == language.ENGLISH:
        return text
    from shutil import get_terminal_size
    from textwrap import TextWrapper

    label = re.match(r"(\w+: | ) +", text)
    lines = TextWrapper(
        get_terminal_size().columns,
        subsequent_indent=" " * (label.end() if label else 2),
        break_long_words=False,
        break_on_hyphens=False,
    )
    whole = _UNCUT.sub(lambda found: found[0].replace(" ", "\0"), text)
    return lines.fill(whole).replace("\0", " ")


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
