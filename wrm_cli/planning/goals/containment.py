"""The goal of containing the fire: least shortfall, then least cost, over a set of periods."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import fsum

from wrm_cli.domain.plans.plan import Plan
from wrm_cli.planning.bounds.screening import least_costs
from wrm_cli.planning.duties.fleet import Fleet
from wrm_cli.planning.duties.roster import Roster
from wrm_cli.planning.program.subproblem import Subproblem
from wrm_cli.planning.search.base import Status, share
from wrm_cli.planning.search.incumbent import Incumbents
from wrm_cli.planning.search.node import Node
from wrm_cli.planning.search.tree import Tree


class Containment:
    """Each period in which the fire might be contained is a node of its own."""

    def __init__(
        self,
        fleet: Fleet,
        incumbents: Incumbents,
        gap: float,
        periods: range | None = None,
        only: int | None = None,
    ) -> None:
        """`only` asks for the best plan for exactly that period, whatever the best overall."""
        self._fleet, self._incumbents, self.gap, self._only = fleet, incumbents, gap, only
        self._penalty = fleet.problem.penalty(contained=True)
        periods = periods or fleet.problem.periods[: incumbents.contain_by]
        self._subproblems = list(_reachable(fleet, [only] if only else periods, only))
        self._fewest_missing = self._shortfall_tree()
        self._cheapest: dict[int | None, Tree] = {}

    def plan(self) -> Plan | None:
        incumbents = self._incumbents
        return incumbents.contained if self._only is None else incumbents.by_period.get(self._only)

    def trees(self) -> Iterator[Tree]:
        # Under a penalty the first tree serves only to find some plan that contains the fire.
        if self._penalty is None or self.plan() is None:
            yield self._fewest_missing
        if self.plan() is not None:
            yield self.cost_tree()

    @property
    def impossible(self) -> bool:
        return self.plan() is None and self._fewest_missing.proved

    def status(self) -> Status:
        plan = self.plan()
        if plan is None:
            return Status(containment_impossible=self.impossible)
        cheapest, trees = self.cost_tree(), list(self.trees())
        saving = 0 if cheapest.proved else cheapest.primal() - cheapest.bound
        return Status(
            plan=plan,
            gap=min(1, share(saving, plan.totals.total_cost)),
            proved=all(tree.proved for tree in trees),
            settled=all(tree.settled for tree in trees),
            shortfall_proved=self._penalty is None and self._fewest_missing.proved,
        )

    def cost_tree(self) -> Tree:
        allowed = self._known_plan().totals.shortfall if self._penalty is None else None
        if allowed not in self._cheapest:
            self._cheapest = {allowed: self._cost_tree(allowed)}
        return self._cheapest[allowed]

    def _shortfall_tree(self) -> Tree:
        def primal() -> float:
            if plan := self.plan():
                return plan.totals.shortfall
            if self._incumbents.shortfall_first and self._incumbents.best:
                return self._incumbents.best.totals.shortfall + 1
            return int(self._fleet.minimum.sum()) + 1

        nodes = [Node(replace(q, shortfall_weight=1), q.floor) for q in self._subproblems]
        return Tree(nodes=nodes, primal=primal, offer=self._offer)

    def _cost_tree(self, allowed: int | None) -> Tree:
        penalty, loss = self._penalty or 0, self._fleet.shares.loss
        least = least_costs(self._fleet, allowed, penalty)
        subproblems = (
            replace(
                q,
                cost_weight=1,
                shortfall_weight=penalty,
                constant=fsum(loss[: q.periods]),
                max_shortfall=allowed,
            )
            for q in self._subproblems
            if (allowed is None or q.floor <= allowed) and not self._is_in_next(q)
        )

        def primal() -> float:
            totals = self._known_plan().totals
            return totals.total_cost + penalty * totals.shortfall

        return Tree(
            nodes=[Node(q, float(least[q.periods - 1])) for q in subproblems],
            primal=primal,
            offer=self._offer,
            slack=lambda: self.gap * self._known_plan().totals.total_cost,
            likely=self._kept_period(),
        )

    def _kept_period(self) -> int | None:
        """The best plan's containment period, if that plan is the one that stands."""
        plan, standing = self._known_plan(), self._incumbents.standing
        kept = self._fleet.is_flexible and standing and not self._incumbents.changes(plan)
        return plan.totals.containment_period if kept else None

    def _is_in_next(self, subproblem: Subproblem) -> bool:
        """Closed line ends the loss, so with no minimum to keep, the next node has its plans."""
        fleet, period = self._fleet, subproblem.periods
        if not fleet.problem.slowed or subproblem is self._subproblems[-1]:
            return False
        return bool(fleet.targets[period - 1]) and not fleet.minimum[:, period].any()

    def _known_plan(self) -> Plan:
        plan = self.plan()
        assert plan is not None
        return plan

    def _offer(self, roster: Roster) -> None:
        self._incumbents.offer(roster.schedule())


def _reachable(fleet: Fleet, periods: Iterable[int], only: int | None) -> Iterator[Subproblem]:
    for period in periods:
        line = fleet.targets[period - 1]
        if period >= fleet.problem.ignition and fleet.reach[period - 1] >= line:
            yield Subproblem(
                fleet=fleet,
                periods=period,
                min_line=line,
                works_last=(only or 0) > fleet.problem.ignition,
            )
