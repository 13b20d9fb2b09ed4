"""The searches that rank shortfall before all else, so that reliefs are held back."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from math import inf

from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.problem import Problem
from wrm_cli.planning.goals.containment import Containment
from wrm_cli.planning.goals.most_line import GroupLine, MostLine
from wrm_cli.planning.search.base import Search, Status
from wrm_cli.planning.search.construction import repair
from wrm_cli.planning.search.incumbent import Incumbents
from wrm_cli.planning.search.tree import Goal, Tree, explore
from wrm_cli.planning.solvers.session import Session
from wrm_cli.planning.tuning import POLICY


@dataclass(frozen=True)
class _Only:
    tree: Callable[[], Tree]

    def trees(self) -> Iterator[Tree]:
        yield self.tree()


class ReliefSearch(Search):
    """Past the forecast: least shortfall, then containment at least cost, or else most line.

    Its incumbents are plans for the longer problem. Its status has the forecast's part.
    """

    def __init__(
        self, incumbents: Incumbents, session: Session, gap: float, forecast: Problem
    ) -> None:
        self._forecast = forecast
        self._most_line: MostLine | None = None
        incumbents.shortfall_first = forecast.shortfall_penalty is None
        super().__init__(incumbents, session, max(gap, POLICY.lookahead_gap))

    def run(self) -> None:
        self.begin()
        assert self._first is not None
        after = self.fleet.problem.periods[self._forecast.horizon :]
        self._containment = Containment(self.fleet, self.incumbents, self.gap, after)
        repair(self._first, self.incumbents, self.session.check)
        explore(self._goals, self.session, lambda: None, POLICY.lookahead_levels.__gt__)
        self.status = replace(self.status, projected=True)

    def report_plan(self) -> None:
        whole, problem = self.incumbents.best, self._forecast
        if whole is None or not (self._first or whole.totals.line_built):
            return
        if plan := Plan.within(problem, whole):
            end = plan.totals.containment_period or problem.horizon
            least = plan.totals.shortfall == self.fleet.unavoidable_shortfall(end)
            self.status = Status(plan=plan, shortfall_proved=least and not plan.totals.contained)

    def _goals(self) -> Iterator[Goal]:
        best, fleet = self.incumbents.best, self.fleet
        floor = fleet.unavoidable_shortfall(fleet.problem.horizon)
        if best is None or best.totals.shortfall > floor:
            yield from (_Only(group.shortfall_tree) for group in self._groups())
        yield self._containment
        if not self.incumbents.contained:
            yield from (_Only(g.line_tree) for g in self._groups() if g.incumbents.best)

    def _groups(self) -> list[GroupLine]:
        self._most_line = self._most_line or MostLine(self.incumbents, self.gap)
        return self._most_line.groups


class StaffingSearch(Search):
    """For a fleet that builds no line: each group alone, by shortfall and then by cost."""

    def run(self) -> None:
        self.begin()
        groups = MostLine(self.incumbents, self.gap).groups
        explore(lambda: groups, self.session, lambda: None, POLICY.lookahead_levels.__gt__)
        trees = [tree for group in groups for tree in group.trees()]
        proved = all(tree.proved for tree in trees)
        least = all(group.shortfall_tree().proved for group in groups)
        found = Status(plan=self.incumbents.best, gap=0 if proved else inf, proved=proved)
        self.status = replace(found, shortfall_proved=least, projected=True)
