"""How far a batch has come and how long it still needs, on standard error."""

import math
import sys
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress

from rich.console import Console

from wrm_cli.views.wording import words

_BAR = 20
_RECENT = 200
"""The pace is that of the last so many fires, since a season's fires are not all alike."""
_LOG_SECONDS = 10
"""Between plain lines, where there is no terminal."""


class Meter:
    """One line that is redrawn in a terminal, and a plain line now and then elsewhere."""

    def __init__(
        self, console: Console | None, clock: Callable[[], float] = time.monotonic
    ) -> None:
        """With no console, it only passes on what it is given to `say`."""
        self._console, self._clock = console, clock
        self._total = self._done = self._failed = 0
        self._finishes: deque[float] = deque(maxlen=_RECENT)
        self._due = 0.0
        self._drawn = 0

    def start(self, total: int, done: int) -> None:
        self._total, self._done = total, done
        self._finishes.append(self._clock())
        self._show()

    def advance(self, failed: bool) -> None:
        self._done += 1
        self._failed += failed
        self._finishes.append(self._clock())
        self._show()

    def say(self, message: str) -> None:
        """Write a line of its own, above the meter's."""
        drawn = self._drawn
        self.erase()
        _write(f"{words.printable(message)}\n")
        if drawn:
            self._show()

    def erase(self) -> None:
        if self._drawn:
            _write(f"\r{' ' * self._drawn}\r")
        self._drawn = 0

    def _show(self) -> None:
        if self._console is None or self._done == self._total:
            return
        if self._console.is_interactive:
            filled = _BAR * self._done // self._total
            line = f"[{'#' * filled:-<{_BAR}}] {self._line()}"
            self._drawn = self._console.width - 1
            _write(f"\r{line[: self._drawn]:{self._drawn}}")
        elif self._clock() >= self._due:
            self._due = self._clock() + _LOG_SECONDS
            _write(f"{self._line()}\n")

    def _line(self) -> str:
        parts = [f"{self._done:,} of {words.count(self._total, 'fire')} done"]
        if self._failed:
            parts.append(f"{self._failed:,} failed")
        if paced := len(self._finishes) - 1:
            pace = (self._finishes[-1] - self._finishes[0]) / paced
            parts.append(f"about {_roughly(pace * (self._total - self._done))} left")
        return ", ".join(parts)


def _roughly(seconds: float) -> str:
    return f"{math.ceil(seconds)} s" if seconds < 100 else words.duration(round(seconds / 60))


def _write(text: str) -> None:
    # A closed standard error must not cost the batch.
    with suppress(OSError):
        print(text, end="", file=sys.stderr, flush=True)
