"""The goal when the fire cannot be contained (equation 20). Each group is planned alone."""

from collections.abc import Iterator
from dataclasses import replace
from math import fsum

from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.problem import Fire, Group, Problem, Resource
from wrm_cli.domain.rules.totals import ENDLESS, Totals
from wrm_cli.domain.schedule import Schedule
from wrm_cli.planning.duties.rulebook import fleet_class
from wrm_cli.planning.duties.shares import shares_of
from wrm_cli.planning.program.subproblem import Subproblem
from wrm_cli.planning.search.construction import all_out
from wrm_cli.planning.search.incumbent import Incumbents, compare
from wrm_cli.planning.search.node import Node
from wrm_cli.planning.search.tree import Tree


def _out_of_reach(problem: Problem) -> Fire:
    """A fire that no line encloses, on which line saves as much loss as on the real one."""
    fire, shares = problem.fire, shares_of(problem)
    if not shares.toll[-1]:
        growth, loss = (ENDLESS,) * problem.horizon, (0.0,) * problem.horizon
    else:
        larger = 1 + 2 * problem.longest_line / shares.perimeter[-1]
        first, *later = (larger * length for length in fire.perimeter_growth)
        growth = first, *(length * fire.open_share for length in later)
        loss = tuple(larger * value for value in shares.loss)
    return Fire(
        perimeter_growth=growth, loss=loss, latitude=fire.latitude, longitude=fire.longitude
    )


class GroupLine:
    """Least shortfall, then most line, then least cost."""

    def __init__(self, whole: Incumbents, group: Group, gap: float) -> None:
        problem, fire = whole.problem, _out_of_reach(whole.problem)
        alone = replace(problem, resources=problem.members(group.name), groups=(group,), fire=fire)
        self.incumbents = Incumbents(alone, self._own_part(whole.standing, alone.by_name))
        self._fleet = fleet_class(alone)(alone, self.incumbents.standing, burns_on=True)
        self._gap = gap
        self._penalty = alone.penalty(contained=False)
        self._subproblem = Subproblem(fleet=self._fleet, periods=problem.horizon)
        self._trees: dict[Subproblem, Tree] = {}
        self.incumbents.suggest(all_out(self._fleet, problem.horizon).schedule())
        for schedule in (whole.standing, whole.best.schedule if whole.best else None):
            if (part := self._own_part(schedule, alone.by_name)) is not None:
                self.incumbents.suggest(part)

    def trees(self) -> Iterator[Tree]:
        if self._penalty is None or self.incumbents.best is None:
            yield self.shortfall_tree()
        if self.incumbents.best is not None:
            yield (line := self.line_tree())
            # Each longer line starts the search for cost again, which a large group cannot afford.
            if line.settled or not line.nodes[0].large:
                yield self.cost_tree()

    def shortfall_tree(self) -> Tree:
        return self._tree(replace(self._subproblem, shortfall_weight=1), self._subproblem.floor)

    def line_tree(self) -> Tree:
        penalty = self._penalty or 0
        subproblem = replace(self._fewest_missing(), line_weight=1, shortfall_weight=penalty)
        return self._tree(subproblem, subproblem.value(0, subproblem.floor, self._fleet.reach[-1]))

    def cost_tree(self) -> Tree:
        totals, penalty = self._totals(), self._penalty or 0
        if penalty:
            line = totals.line_built * (1 - 1e-9) - penalty * totals.shortfall * (1 + 1e-12)
        else:
            line = self._fleet.line_target(totals.line_built)
        subproblem = replace(
            self._fewest_missing(),
            cost_weight=1,
            constant=fsum(self._fleet.shares.loss),
            min_line=line if line or penalty else None,
            line_per_shortfall=penalty,
        )
        return self._tree(subproblem, 0)

    def _fewest_missing(self) -> Subproblem:
        allowed = self._totals().shortfall if self._penalty is None else None
        return replace(self._subproblem, max_shortfall=allowed)

    def _tree(self, subproblem: Subproblem, bound: float) -> Tree:
        def primal() -> float:
            if self.incumbents.best is None:
                return int(self._fleet.minimum.sum()) + 1
            totals = self._totals()
            cost = totals.total_cost - subproblem.constant
            return subproblem.value(cost, totals.shortfall, totals.line_built)

        def slack() -> float:
            if subproblem.cost_weight:
                return self._gap * self._totals().resource_cost
            return self._gap * self._totals().line_built if subproblem.line_weight else 0

        if subproblem not in self._trees:
            self._trees[subproblem] = Tree(
                nodes=[Node(subproblem, float(bound))],
                primal=primal,
                offer=lambda roster: self.incumbents.offer(roster.schedule()),
                slack=slack,
            )
        return self._trees[subproblem]

    def _totals(self) -> Totals:
        assert self.incumbents.best is not None
        return self.incumbents.best.totals

    @staticmethod
    def _own_part(schedule: Schedule | None, names: dict[str, Resource]) -> Schedule | None:
        if schedule is None:
            return None
        return Schedule(tuple(row for row in schedule if row.resource in names))


class MostLine:
    """Joins the groups' plans into one for the whole fire whenever one of them improves."""

    def __init__(self, incumbents: Incumbents, gap: float) -> None:
        self._incumbents = incumbents
        self._joined: Plan | None = None
        groups = sorted(incumbents.problem.groups, key=lambda group: group.name)
        self.groups = [GroupLine(incumbents, group, gap) for group in groups]
        for group in self.groups:
            group.incumbents.on_better = self._join
        self._join()

    def made(self, plan: Plan) -> bool:
        """Whether the groups' proofs speak of this plan."""
        return self._joined is not None and compare(plan, self._joined) == 0

    @property
    def shortfall_proved(self) -> bool:
        ranked = self._incumbents.problem.penalty(contained=False) is None
        return ranked and all(group.shortfall_tree().proved for group in self.groups)

    @property
    def line_to_gain(self) -> float:
        """At most."""
        trees = [group.line_tree() for group in self.groups]
        return sum(tree.primal() - tree.bound for tree in trees if not tree.proved)

    def _join(self) -> None:
        plans = [group.incumbents.best for group in self.groups if group.incumbents.best]
        if len(plans) == len(self.groups):
            rows = (row for plan in plans for row in plan.schedule)
            self._joined = self._incumbents.offer(Schedule.from_rows(rows))
