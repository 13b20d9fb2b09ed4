"""What each fire of a province needs and costs, as arrays."""

from collections.abc import Mapping

import numpy as np

from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.domain.problem.hours import minimum_of
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.domain.rules.totals import LINE_TOLERANCE
from wrm_cli.planning.duties.interface import Bools, Floats, Ints


class Fires:
    """Those that need anyone. Their forecasts must all be as long as the problem."""

    def __init__(self, problem: Problem, known: Mapping[str, int]) -> None:
        """`known` gives the periods of each forecast that are not merely assumed."""
        assert problem.province is not None
        each, periods = fires_of(problem), problem.horizon
        self.problem, self.periods = problem, periods
        self.sites = [s for s in problem.province.sites if _needs_anyone(each[s.name])]
        self.names = [site.name for site in self.sites]
        own, shape = [each[name] for name in self.names], (len(self.names), periods)
        wholes = list(dict.fromkeys(site.whole for site in self.sites))
        self.whole: Ints = np.array([wholes.index(s.whole) for s in self.sites], dtype=int)
        first = {w: min(s.priority for s in problem.province.wholes[w]) for w in wholes}
        self.priority: Ints = np.array([first[s.whole] for s in self.sites], dtype=int)
        self.known: Ints = np.array([known[name] for name in self.names], dtype=int)
        self.burning: Bools = np.array([p.fire.phase is Phase.BURNING for p in own], dtype=bool)
        self.overdue: Bools = np.array([p.fire.phase is Phase.OVERDUE for p in own], dtype=bool)

        self.need: Floats = np.full(shape, np.inf)
        """The line that contains it in each period, each km counted at its period's `weight`."""
        self.weight: Floats = np.ones(shape)
        self.loss: Floats = np.zeros((shape[0], periods + 1))
        """By its containment period, before what line `saves`."""
        self.saves: Floats = np.zeros(shape)
        """By a unit of weighted line in each period, up to the line that is needed."""
        for row, one in enumerate(own):
            self._reckon(row, one)
        self.slowed = problem.slowed

        by_group = len(own), len(problem.groups), periods
        low = [[minimum_of(one, group) for group in one.groups] for one in own]
        self.minimum: Ints = np.array(low, dtype=int).reshape(by_group)
        most = len(problem.resources)
        high = [[[most if n is None else n for n in g.maximum] for g in one.groups] for one in own]
        self.maximum: Ints = np.array(high, dtype=int).reshape(by_group)

    def __len__(self) -> int:
        return len(self.names)

    def closing(self, line: Floats) -> Ints:
        """The first period in which this line encloses each fire."""
        closed = (line * self.weight).cumsum(axis=1) >= self.need * (1 - LINE_TOLERANCE / 2)
        return np.where(closed.any(axis=1), closed.argmax(axis=1), self.periods)

    def _reckon(self, row: int, one: Problem) -> None:
        loss, lit = np.array(one.loss, dtype=float), one.ignition - 1
        self.loss[row] = np.append(loss.cumsum(), loss.sum())
        if not self.burning[row]:
            return
        self.need[row, lit:] = perimeter = np.array(one.perimeter[lit:], dtype=float)
        if one.slowed and (perimeter[0] or one.fire.closed_perimeter):
            # In km of the first period, so that prices keep their usual size.
            whole = perimeter + one.fire.closed_perimeter
            self.need[row, lit:], self.weight[row, lit:] = perimeter[0], whole[0] / whole
            later = loss.sum() - loss.cumsum()[np.maximum(lit, np.arange(self.periods))]
            self.saves[row] = later / whole[0]
            self.loss[row] = loss[: lit + 1].sum() + self.saves[row, lit] * perimeter[0]


def _needs_anyone(one: Problem) -> bool:
    return one.fire.phase is not Phase.CONTAINED or bool(one.longest_guard)
