"""How far a long search or a batch has come, on standard error."""

import math
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from typing import TYPE_CHECKING

from wrm_cli.domain.plans.result import Progress
from wrm_cli.domain.problem import Phase
from wrm_cli.language import say
from wrm_cli.views.wording import words
from wrm_cli.views.wording.catalogue import COMMAND
from wrm_cli.views.wording.projection import projected_outcome

if TYPE_CHECKING:
    from rich.console import Console

_SILENT_SECONDS = 1
_LOG_SECONDS = 10
_BAR = 20
_RECENT = 200
"""The pace is that of the last so many fires, since a season's fires are not all alike."""


class _StatusLine:
    """One line that is redrawn in a terminal, and a plain line now and then elsewhere.

    Rich's live display would hide the cursor, and a kill leave it so.
    """

    drawn = 0
    _due = 0.0

    @cached_property
    def console(self) -> "Console":
        from wrm_cli.views.terminal.console import make_console

        return make_console(stderr=True)

    def show(self, now: float, text: str, bar: str = "") -> None:
        from rich.cells import set_cell_size

        if self.console.is_interactive:
            self.drawn = self.console.width - 1
            _write(f"\r{set_cell_size(bar + text, self.drawn)}")
        elif now >= self._due:
            self._due = now + _LOG_SECONDS
            _write(f"{text}\n")

    def erase(self) -> None:
        if self.drawn:
            _write(f"\r{' ' * self.drawn}\r")
        self.drawn = 0


@contextmanager
def live_progress(enabled: bool) -> Iterator[Callable[[Progress], None]]:
    """Yields what shows a search's best plan so far."""
    line = _StatusLine()

    def show(progress: Progress) -> None:
        if enabled and progress.seconds >= _SILENT_SECONDS:
            from wrm_cli.views.terminal.sheet import Sheet

            sheet = Sheet(line.console, progress.plan.problem)
            line.show(progress.seconds, sheet.safe(progress_line(progress)))

    try:
        yield show
    finally:
        line.erase()


@contextmanager
def replay_progress(enabled: bool) -> Iterator[Callable[[int, int], None]]:
    """Yields what shows how many of a fire's periods have been replayed."""
    line, started = _StatusLine(), time.monotonic()

    def show(done: int, horizon: int) -> None:
        if enabled and (seconds := time.monotonic() - started) >= _SILENT_SECONDS:
            text = say(
                "{done:,} of {periods} replayed", done=done, periods=words.count(horizon, "period")
            )
            text = text if done < horizon else say("replayed; planning with foresight")
            line.show(seconds, say("{seconds:.0f} s: {text}", seconds=seconds, text=text))

    try:
        yield show
    finally:
        line.erase()


def progress_line(progress: Progress) -> str:
    problem, totals = progress.plan.problem, progress.plan.totals
    if problem.province and (burning := sum(not t.contained for t in totals.by_fire.values())):
        cost = words.money(problem, totals.total_cost)
        best = say("cost {cost}, {count:,} not contained", cost=cost, count=burning)
    elif problem.province or problem.fire.phase is not Phase.BURNING:
        best = say("cost {cost}", cost=words.money(problem, totals.total_cost))
    elif totals.contained and (closes := progress.plan.holds_after):
        best = say(
            "cost {cost}, to close in period {closes}",
            cost=words.money(problem, totals.total_cost),
            closes=closes,
        )
    elif totals.contained:
        best = say(
            "cost {cost}, period {containment_period}",
            cost=words.money(problem, totals.total_cost),
            containment_period=totals.containment_period,
        )
    elif projection := progress.plan.projection:
        ahead = say(
            "{projected_outcome}, shortfall {shortfall:,}",
            projected_outcome=projected_outcome(projection),
            shortfall=projection.totals.shortfall,
        )
        return say(
            "{seconds:.0f} s: on assumed growth, {ahead}", seconds=progress.seconds, ahead=ahead
        )
    else:
        best = say("line {length}, not contained", length=words.length(problem, totals.line_built))
    line = say(
        "{seconds:.0f} s: best {best}, shortfall {shortfall:,}",
        seconds=progress.seconds,
        best=best,
        shortfall=totals.shortfall,
    )
    if problem.fire.phase is Phase.OVERDUE:  # How long it must last is not known.
        return line
    return say("{line}, gap {gap}", line=line, gap=words.gap_percent(progress.gap))


class Meter(_StatusLine):
    """Counts a batch's fires. If not enabled, it only passes on what it is given to `say`."""

    def __init__(self, enabled: bool, clock: Callable[[], float] = time.monotonic) -> None:
        self._enabled, self._clock = enabled, clock
        self._total = self._done = self._failed = 0
        self._finishes: deque[float] = deque(maxlen=_RECENT)

    def start(self, total: int, done: int) -> None:
        self._total, self._done = total, done
        self._finishes.append(self._clock())
        self._update()

    def advance(self, failed: bool) -> None:
        self._failed += failed
        self.start(self._total, self._done + 1)

    def say(self, message: str) -> None:
        """Write a line of its own, above the meter's."""
        drawn = self.drawn
        self.erase()
        _write(f"{words.printable(message)}\n")
        if drawn:
            self._update()

    def warn(self, warning: object) -> None:
        self.say(say("warning: {warning}", warning=COMMAND.told(warning)))

    def _update(self) -> None:
        if not self._enabled or self._done == self._total:
            return
        text = say(
            "{_done:,} of {fires} done", _done=self._done, fires=words.count(self._total, "fire")
        )
        if self._failed:
            text += ", " + say("{_failed:,} failed", _failed=self._failed)
        if paced := len(self._finishes) - 1:
            left = (self._finishes[-1] - self._finishes[0]) / paced * (self._total - self._done)
            roughly = f"{math.ceil(left)} s" if left < 100 else words.duration(round(left / 60))
            text += ", " + say("about {roughly} left", roughly=roughly)
        self.show(self._clock(), text, f"[{'#' * (_BAR * self._done // self._total):-<{_BAR}}] ")


def _write(text: str) -> None:
    # A closed standard error must not cost the plan.
    with suppress(OSError):
        print(text, end="", file=sys.stderr, flush=True)
