"""All that one resource does in a plan, and its rows in the schedule."""

from collections.abc import Container, Iterator, Sequence
from functools import cached_property
from itertools import groupby, takewhile

import numpy as np

from wrm_cli.domain.problem.province import HOME
from wrm_cli.domain.schedule import Activity, Timeline, routed
from wrm_cli.planning.duties.interface import Ints
from wrm_cli.planning.province.crews import Crew

Cell = tuple[int, int]
"""A fire, and a period at it."""


class Tour:
    def __init__(
        self, crew: Crew, sorties: Sequence[Sequence[Cell]] = (), goes_on: bool = False
    ) -> None:
        """If it `goes_on`, the first sortie is the one that it is on."""
        self.crew, self.sorties, self.goes_on = crew, sorties, goes_on
        cells = np.array([cell for sortie in sorties for cell in sortie], dtype=np.int64)
        self.fire: Ints = cells.reshape(-1, 2)[:, 0]
        self.period: Ints = cells.reshape(-1, 2)[:, 1]
        self.rates = crew.rate[self.fire, self.period]

    def of(self, crew: Crew) -> "Tour":
        """For another of its kind."""
        return Tour(crew, self.sorties, self.goes_on)

    def trimmed(self, ends: Sequence[int]) -> "Tour":
        """It leaves each fire as that ends, and so comes sooner to the next, or home."""
        sorties = []
        for number, sortie in enumerate(self.sorties):
            cells: list[Cell] = []
            sooner = 0
            for fire, visit in groupby(sortie, lambda cell: cell[0]):
                periods = [period for _, period in visit]
                first = periods[0] - sooner
                last = max(first, min(periods[-1], ends[fire]))
                cells += [(fire, period) for period in range(first, last + 1)]
                sooner = periods[-1] - last
            if (self.goes_on and not number) or any(t <= ends[fire] for fire, t in cells):
                sorties.append(cells)
        return self if sorties == self.sorties else Tour(self.crew, sorties, self.goes_on)

    def stretched(self, cell: Cell, more: int) -> "Tour":
        """If it leaves a fire after this cell, it stays up to so much longer, within its limits.

        It then has less time at the next fire, or goes home later.
        """
        (fire, period), sorties = cell, [list(sortie) for sortie in self.sorties]
        sortie = next(sortie for sortie in sorties if cell in sortie)
        at = sortie.index(cell) + 1
        if later := sortie[at:]:
            more = min(more, len(list(takewhile(lambda c: c[0] == later[0][0], later))) - 1)
        for extra in range(min(more, self.crew.periods - 1 - period), 0, -1):
            sortie[at:] = [*((fire, period + 1 + step) for step in range(extra)), *later[extra:]]
            if (tour := Tour(self.crew, sorties, self.goes_on)).keeps_limits():
                return tour
        return self

    def keeps_limits(self) -> bool:
        crew, spans = self.crew, list(self._spans())[not self.goes_on :]
        days = crew.starts
        for number, span in enumerate(spans):
            left, (ready, day) = crew.sortie, days[-1] if days[-1][0] <= span.start else days[0]
            if self.goes_on and not number and crew.onward:
                ready, (_, left, day) = 0, crew.onward
            else:
                day = day.after(0, span.start - ready).after(0, sorties=1)
            closed = crew.closed[span.stop] > crew.closed[span.start]
            if span.start < ready or len(span) > min(left, day.duty) or day.sorties < 0 or closed:
                return False
            days = [(span.stop + crew.rest, day.after(len(span), crew.rest))]
            if crew.night is not None:
                days.append((span.stop + max(crew.rest, crew.night), crew.fresh))
        return True

    @cached_property
    def costs(self) -> tuple[float, float]:
        """Within the horizon, and of trips home after it."""
        crew, spans = self.crew, list(self._spans())
        whole = sum(map(len, spans))
        late = sum(max(0, span.stop - crew.periods) for span in spans)
        return crew.fixed * bool(whole) + crew.wage * (whole - late), crew.wage * late

    def timeline(self, names: Sequence[str], works: Container[int]) -> Timeline:
        """It works in the periods given, and otherwise waits."""
        rows = {t + 1: (Activity.TRAVEL, HOME) for span in self._spans() for t in span}
        for number, sortie in enumerate(self.sorties):
            since = self._leaves(number)
            for fire, period in sortie:
                rows |= {t + 1: (Activity.TRAVEL, names[fire]) for t in range(since, period)}
                rows[period + 1] = Activity.WORK if period in works else Activity.WAIT, names[fire]
                since = period + 1
        return routed(rows)

    def heading(self, periods: int) -> list[int | None]:
        """In each of the first periods: its fire, -1 on its way home, or None at its base."""
        heading: list[int | None] = [None] * periods
        for span in self._spans():
            heading[span.start : span.stop] = [-1] * len(heading[span.start : span.stop])
        for number, sortie in enumerate(self.sorties):
            since = self._leaves(number)
            for fire, period in sortie:
                if since >= periods:
                    return heading
                heading[since : period + 1] = [fire] * (min(periods, period + 1) - since)
                since = period + 1
        return heading

    def _leaves(self, number: int) -> int:
        fire, period = self.sorties[number][0]
        return 0 if self.goes_on and not number else period - int(self.crew.out[fire])

    def _spans(self) -> Iterator[range]:
        """Its periods away from base."""
        if not self.goes_on:
            yield range(self.crew.owed)
        for number, sortie in enumerate(self.sorties):
            fire, period = sortie[-1]
            yield range(self._leaves(number), period + 1 + int(self.crew.home[fire]))
