"""All that one resource does in a plan, and its rows in the schedule."""

from collections.abc import Container, Iterator, Sequence
from functools import cached_property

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
