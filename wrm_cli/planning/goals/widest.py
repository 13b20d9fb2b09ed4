"""The goal of containing the fire with as much of its safety margin as any plan can have."""

from collections.abc import Iterator
from functools import partial
from math import floor

from wrm_cli.domain.plans.margin import certain_perimeter, faster, widest_margin
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.rules.totals import add_up, burn, encloses
from wrm_cli.domain.schedule import Schedule
from wrm_cli.planning.duties.rulebook import fleet_class, stop_work_after
from wrm_cli.planning.program.subproblem import Subproblem
from wrm_cli.planning.search.base import Search, Status
from wrm_cli.planning.search.construction import all_out
from wrm_cli.planning.search.incumbent import Incumbents
from wrm_cli.planning.search.node import Node
from wrm_cli.planning.search.tree import Tree, explore
from wrm_cli.planning.solvers.session import Session
from wrm_cli.planning.tuning import TREE

_STEPS = 1000
"""A part of the margin is a whole number of thousandths."""


def cut_at_widest(problem: Problem, schedule: Schedule, by: int | None = None) -> Plan | None:
    """A schedule for a faster fire as a plan for this one, ending where its margin is widest."""
    totals = add_up(problem, schedule)
    found = widest_margin(problem, [period.line_built for period in totals.periods[:by]])
    if found is None:
        return None if by else Plan.if_legal(problem, schedule)
    return Plan.if_legal(problem, stop_work_after(problem, schedule, found[1]))


def margin_secured(plan: Plan | None) -> float | None:
    """The whole of its problem's margin, or else the part that it has. None if not contained."""
    if plan is None or (margin := plan.margin) is None:
        return None
    wanted = plan.problem.safety_margin
    line = [period.line_built for period in plan.totals.periods[: plan.totals.containment_period]]
    if burn(faster(plan.problem, wanted), line).enclosed:
        return wanted
    return min(wanted, floor(margin * _STEPS + 1e-7) / _STEPS)


class Widest(Search):
    """Whatever the shortfall and cost. It ends as soon as a plan has the whole margin.

    Its incumbents are plans for the faster fire, and its status speaks of the forecast one.
    """

    def __init__(
        self, problem: Problem, session: Session, standing: Schedule | None, by: int | None
    ) -> None:
        self._problem, self._by = problem, by
        self.secured: float | None = None
        self._trees: list[Tree] | None = None
        super().__init__(
            Incumbents(faster(problem, problem.safety_margin), standing, by), session, 0
        )

    @property
    def whole(self) -> bool:
        return self.secured == self._problem.safety_margin

    def report_plan(self) -> None:
        if (best := self.incumbents.best) and (best.totals.line_built or best.totals.contained):
            self.keep(best.schedule)

    def begin(self) -> None:
        if self.whole or self._trees is not None:
            return
        super().begin()
        periods = self._problem.periods[self._problem.ignition - 1 : self._by]
        within_reach = [] if self.whole else sorted(periods, key=self._promise, reverse=True)
        self._trees = [self._tree(t) for t in within_reach if self._promise(t) >= 0]
        for tree in self._trees[: TREE.first_margin_tries]:
            if not self.whole:
                self.keep(all_out(self.fleet, tree.nodes[0].subproblem.periods).schedule())

    def run(self) -> None:
        self.begin()
        explore(lambda: [self], self.session, lambda: None)
        proved = all(tree.proved for tree in self.trees())
        impossible = proved and self.secured is None
        self.status = Status(
            plan=self.status.plan, proved=proved, containment_impossible=impossible
        )

    def trees(self) -> Iterator[Tree]:
        return (tree for tree in self._trees or () if not self.whole)

    def _promise(self, period: int) -> float:
        """No plan has more margin in this period."""
        length, reach = self._problem.perimeter[period - 1], float(self.fleet.reach[period - 1])
        if not encloses(reach, length):
            return -1
        return max(0, reach - length) / max(1e-12, length - certain_perimeter(self._problem))

    def _tree(self, period: int) -> Tree:
        most_line = Subproblem(fleet=self.fleet, periods=period, line_weight=1)
        return Tree(
            nodes=[Node(most_line, -float(self.fleet.reach[period - 1]))],
            primal=partial(self._just_too_little, period),
            offer=lambda roster: self.keep(roster.schedule()),
        )

    def _next_step(self) -> float:
        wanted = self._problem.safety_margin
        return 0 if self.secured is None else min(wanted, self.secured + 1 / _STEPS)

    def _just_too_little(self, period: int) -> float:
        """Minus the line that a plan must exceed by this period to have a step more margin."""
        problem, fleet = self._problem, self.fleet
        step, length = self._next_step(), problem.perimeter[period - 1]
        line = fleet.line_target(length + step * (length - certain_perimeter(problem)))
        return (fleet.line_step or 1e-6) - line

    def keep(self, schedule: Schedule) -> None:
        plan = cut_at_widest(self._problem, schedule, self._by)
        secured = margin_secured(plan)
        if plan and (self.secured is None or (secured or 0) > self.secured):
            # In this order, so that the watchdog's thread never sees a margin without its plan.
            self.status = Status(plan=plan)
            self.secured = secured


class WidestIfSlowed(Widest):
    """Where line slows the fire, later is never worse, but each margin weighs the line anew."""

    _sought: float | None = None

    def begin(self) -> None:
        if not self.whole:
            Search.begin(self)

    def trees(self) -> Iterator[Tree]:
        if self.whole:
            return
        if (margin := self._next_step()) != self._sought:
            fire = faster(self._problem, margin)
            fleet, period = fleet_class(fire)(fire), min(fire.horizon, self._by or fire.horizon)
            most_line = Subproblem(fleet=fleet, periods=period, line_weight=1)
            too_little = (fleet.line_step or 1e-6 * fleet.targets[-1]) - fleet.targets[period - 1]
            self._sought, self._next = (
                margin,
                Tree(
                    nodes=[Node(most_line, -float(fleet.reach[period - 1]))],
                    primal=lambda: too_little,
                    offer=lambda roster: self.keep(roster.schedule()),
                ),
            )
        yield self._next
