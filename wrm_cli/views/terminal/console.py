"""A terminal that takes names as they are, and draws only what its locale can show."""

import os
import sys

from rich.console import Console

from wrm_cli.system import WINDOWS

_PLAIN_LOCALES = ("", "C", "POSIX")


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """A reader that leaves early, as `head` does, must not change the exit code."""
        self.quiet = True
        os.dup2(os.open(os.devnull, os.O_WRONLY), self.file.fileno())


class _AsciiConsole(_Console):
    @property
    def encoding(self) -> str:
        return "ascii"


def make_console(stderr: bool = False) -> Console:
    kind = _AsciiConsole if _ascii_locale() else _Console
    return kind(stderr=stderr, markup=False, emoji=False, highlight=False)


def _ascii_locale() -> bool:
    """Whether the locale is C or POSIX, where Python writes UTF-8 all the same."""
    if WINDOWS or os.environ.get("PYTHONUTF8") == "1" or os.environ.get("PYTHONIOENCODING"):
        return False
    everything, characters, language = (
        os.environ.get(name, "") for name in ("LC_ALL", "LC_CTYPE", "LANG")
    )
    # On finding the C locale, Python turns on UTF-8 mode and sets LC_CTYPE itself.
    if sys.flags.utf8_mode and characters in ("C.UTF-8", "C.utf8"):
        characters = ""
    return (everything or characters or language) in _PLAIN_LOCALES
