"""The goal when the forecast does not see the fire contained, under the operational rules.

Over the forecast and the assumed periods after it, plans rank by shortfall, so that reliefs are
held back; then by containing the fire at least cost; or else by most line.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from wrm_cli.domain.plan import Plan
from wrm_cli.domain.problem import Problem
from wrm_cli.planning.duties.rulebook import fleet_class
from wrm_cli.planning.goals.containment import Containment
from wrm_cli.planning.goals.most_line import GroupLine, MostLine
from wrm_cli.planning.search.construction import first_plans, repair
from wrm_cli.planning.search.incumbent import Incumbents
from wrm_cli.planning.search.tree import Goal, Tree

_GAP = 0.02
"""Nearer than this, a plan is better only for a growth that is merely assumed."""


@dataclass(frozen=True)
class _Only:
    tree: Callable[[], Tree]

    def trees(self) -> Iterator[Tree]:
        yield self.tree()


class Lookahead:
    def __init__(self, forecast: Incumbents, longer: Problem, gap: float) -> None:
        self._forecast, self._gap = forecast, max(gap, _GAP)
        self._incumbents = Incumbents(longer, forecast.standing, shortfall_first=True)
        self._incumbents.on_better = self._cut
        self._fleet = fleet_class(longer)(longer, forecast.standing)
        self._most_line: MostLine | None = None
        self.plan: Plan | None = None
        """The forecast's part of the best plan, with the whole as its projection."""
        self._incumbents.begin()
        self._first = first_plans(self._fleet, self._incumbents, longer.horizon)
        after = longer.periods[forecast.problem.horizon :]
        self._containment = Containment(self._fleet, self._incumbents, self._gap, after)

    def repair(self, check: Callable[[], None]) -> None:
        repair(self._first, self._incumbents, check)

    def goals(self) -> Iterator[Goal]:
        best, fleet = self._incumbents.best, self._fleet
        floor = fleet.unavoidable_shortfall(fleet.problem.horizon)
        if best is None or best.totals.shortfall > floor:
            yield from (_Only(group.shortfall_tree) for group in self._groups())
        yield self._containment
        if not self._incumbents.contained:
            yield from (_Only(g.line_tree) for g in self._groups() if g.incumbents.best)

    def _groups(self) -> list[GroupLine]:
        self._most_line = self._most_line or MostLine(self._incumbents, self._gap)
        return self._most_line.groups

    def _cut(self) -> None:
        whole, problem = self._incumbents.best, self._forecast.problem
        assert whole is not None
        if (whole.totals.containment_period or whole.problem.horizon) <= problem.horizon:
            self._forecast.suggest(whole.schedule)
        elif (plan := Plan.if_legal(problem, whole.schedule.until(problem.horizon), whole)) is None:
            return
        elif not plan.totals.contained:
            self.plan = plan
