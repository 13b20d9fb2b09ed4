"""How near any plan could come to containing a fire that is not contained."""

from collections.abc import Iterator
from dataclasses import replace

from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.result import ClosestCall
from wrm_cli.planning.duties.fleet import Fleet
from wrm_cli.planning.duties.roster import Roster
from wrm_cli.planning.program.subproblem import Subproblem
from wrm_cli.planning.search.base import Search
from wrm_cli.planning.search.node import Node
from wrm_cli.planning.search.tree import Tree, explore
from wrm_cli.planning.tuning import TREE


def closest_in(plan: Plan) -> ClosestCall:
    nearest = min(
        plan.totals.periods[plan.problem.ignition - 1 :],
        key=lambda period: period.perimeter - period.line_built,
    )
    return ClosestCall(nearest.period, nearest.perimeter - nearest.line_built, proved=False)


def seek_closest(search: Search) -> None:
    """Put the closest call in a search's status, with a small budget."""
    if search.incumbents.best is None:
        return
    closest = Closest(search.fleet, search.incumbents.best)

    def report() -> None:
        search.status = replace(search.status, closest_call=closest.call)

    explore(lambda: [closest], search.session, report, TREE.closest_call_levels.__gt__)


class ClosestSearch(Search):
    def run(self) -> None:
        self.begin()
        seek_closest(self)


class Closest:
    """The least line missing in any period, whatever the shortfall and cost."""

    def __init__(self, fleet: Fleet, plan: Plan) -> None:
        self._shares = shares = fleet.shares
        found = closest_in(plan)
        self._best = found.missing_line, found.period
        nodes = []
        for t, (length, weight) in enumerate(zip(shares.perimeter, shares.weight, strict=True), 1):
            each = float(1 / weight)
            missing = Subproblem(fleet=fleet, periods=t, line_weight=each, constant=length * each)
            nodes.append(Node(missing, float(missing.value(0, 0, fleet.reach[t - 1]))))
        self._tree = Tree(
            nodes=nodes[fleet.problem.ignition - 1 :],
            primal=lambda: self._best[0],
            offer=self._offer,
        )

    def trees(self) -> Iterator[Tree]:
        yield self._tree

    @property
    def call(self) -> ClosestCall:
        return ClosestCall(self._best[1], self._best[0], self._tree.proved)

    def _offer(self, roster: Roster) -> None:
        shares, last = self._shares, roster.periods - 1
        missing = float((shares.perimeter[last] - roster.line) / shares.weight[last])
        self._best = min(self._best, (missing, roster.periods))
