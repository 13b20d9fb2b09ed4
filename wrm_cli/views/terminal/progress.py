"""The best plan so far, on standard error, while a long search runs."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from wrm_cli.domain.result import Progress
from wrm_cli.views.wording import words

if TYPE_CHECKING:
    from rich.console import Console

_SILENT_SECONDS = 1
_LOG_SECONDS = 10
"""Between plain lines, where there is no terminal."""


@contextmanager
def live_progress(enabled: bool) -> Iterator[Callable[[Progress], None]]:
    meter = _Meter()
    try:
        yield meter.show if enabled else lambda progress: None
    finally:
        with suppress(OSError):
            meter.erase()


def progress_line(progress: Progress) -> str:
    problem, totals = progress.plan.problem, progress.plan.totals
    if totals.contained:
        cost = words.money(problem, totals.total_cost)
        best = f"cost {cost}, period {totals.containment_period}"
    else:
        best = f"line {words.length(problem, totals.line_built)}, not contained"
    gap = words.gap_percent(progress.gap)
    return f"{progress.seconds:.0f} s: best {best}, shortfall {totals.shortfall:,}, gap {gap}"


class _Meter:
    """Redraws one line itself: a live display would hide the cursor, and a kill leave it so."""

    def __init__(self) -> None:
        self._console: Console | None = None
        self._due: float = _SILENT_SECONDS
        self._drawn = 0

    def show(self, progress: Progress) -> None:
        if progress.seconds >= self._due:
            # A closed standard error must not cost the plan.
            with suppress(OSError):
                self._write(progress)

    def erase(self) -> None:
        if self._drawn:
            print("\r" + " " * self._drawn, end="\r", file=sys.stderr, flush=True)

    def _write(self, progress: Progress) -> None:
        from rich.cells import set_cell_size

        from wrm_cli.views.terminal.console import make_console
        from wrm_cli.views.terminal.sheet import Sheet

        console = self._console = self._console or make_console(stderr=True)
        line = Sheet(console, progress.plan.problem).safe(progress_line(progress))
        if console.is_interactive:
            self._drawn = console.width - 1
            print("\r" + set_cell_size(line, self._drawn), end="", file=sys.stderr, flush=True)
        else:
            self._due = progress.seconds + _LOG_SECONDS
            print(line, file=sys.stderr, flush=True)
