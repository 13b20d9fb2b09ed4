"""One subproblem, and how far the work on it has come."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf

import numpy as np

from wrm_cli.domain.errors import Finding
from wrm_cli.language import english
from wrm_cli.planning.bounds.ascent import Ascent
from wrm_cli.planning.bounds.lagrangian import Lagrangian, Prices
from wrm_cli.planning.duties.interface import Duties, Ints
from wrm_cli.planning.duties.roster import Roster
from wrm_cli.planning.program.branching import Branch, candidates, children
from wrm_cli.planning.program.duty_model import DutyModel
from wrm_cli.planning.program.subproblem import Subproblem
from wrm_cli.planning.search.incumbent import tolerance
from wrm_cli.planning.search.local import LocalSearch
from wrm_cli.planning.solvers.model import Limits, SolverError
from wrm_cli.planning.solvers.session import Session
from wrm_cli.planning.tuning import (
    LARGE_PRICING,
    LONG_PRICING,
    PRICING,
    SIZES,
    SORTIE_PRICING,
    TREE,
    PricingParams,
)


@dataclass(frozen=True)
class Budget:
    """Limits on one solver run. Unlike time limits, they give the same answer on every run."""

    variables: int
    nodes: int
    cuts: bool

    @classmethod
    def at(cls, level: int, kinds: int) -> "Budget":
        """A quick look at the best duties, then ever longer runs, each with a better cutoff.

        Cuts mostly cost more than they save here, but they are a second chance for a hard node.
        """
        few = max(200, 4 * kinds)
        if level == 0:
            return cls(few, 50, cuts=False)
        growth = min(level, 9) - 1
        return cls(20 * few * 3**growth, 300 * 5**growth, cuts=level % 3 == 0)


@dataclass(frozen=True)
class Attempt:
    roster: Roster | None = None
    bound: float = -inf
    final: bool = False
    """A larger budget would change nothing."""


class Node:
    """It is priced ever more finely, then solved with ever larger budgets, until its bound will do.

    The bound speaks only of plans no worse than the best one known: the duties that no such plan
    can use are dropped for good.
    """

    def __init__(self, subproblem: Subproblem, bound: float) -> None:
        self.subproblem = subproblem
        self.bound = subproblem.round_up(bound)
        self.prices: Prices | None = None
        self.level = 0
        self.abandoned = False
        self.children: list[Node] = []
        """If there are any, they take its place."""
        self.climbs = self._depth = 0
        self._best: tuple[float, Prices] | None = None
        self._duties: Duties | None = None

    @property
    def priced(self) -> bool:
        return self.climbs > 0 and self.climbs == len(self.tuning.temperatures)

    @cached_property
    def size(self) -> int:
        return self.subproblem.fleet.size(self.subproblem.periods)

    @cached_property
    def large(self) -> bool:
        return self.subproblem.fleet.is_large(self.subproblem.periods)

    @cached_property
    def tuning(self) -> PricingParams:
        fleet = self.subproblem.fleet
        if fleet.is_flexible and self.subproblem.cost_weight and not fleet.burns_on:
            return LONG_PRICING if self.large else SORTIE_PRICING
        return LARGE_PRICING if self.large else PRICING

    @property
    def spans_days(self) -> bool:
        return self.large and self.subproblem.fleet.needs_reliefs(self.subproblem.periods)

    @property
    def in_sight(self) -> bool:
        """Whether the solver may yet close it in a time that is worth waiting for."""
        if self.size > TREE.hopeless_size and self.spans_days:
            return False
        return self.level < TREE.hopeful_runs[self.large]

    def is_due(self, level: int) -> bool:
        return not self.level or self.level * self.tuning.solver_delay <= level

    def borrow(self, prices: Prices) -> None:
        """Raise the bound with another node's prices."""
        if self.size <= SIZES.max_node and (duties := self._candidates()).complete:
            fitted = Ascent(self.subproblem).fitted(prices)
            self.raise_bound(Lagrangian(self.subproblem, duties).bound(fitted).value)

    def price(self, session: Session, neighbour: "Node | None", primal: float) -> None:
        """Raise the bound with the next finer smoothing. `primal` is the best plan's value."""
        subproblem = self.subproblem
        if self.size > SIZES.max_node:
            session.note(Finding("periods_too_large"))
            self.abandoned = session.cut_short = True
            return
        subproblem.fleet.speed_up(subproblem.periods)
        duties, tuning = self._candidates(), self.tuning
        if not duties.complete:
            self.bound = inf  # A required resource cannot work this early.
            return
        lagrangian, ascent = Lagrangian(subproblem, duties), Ascent(subproblem, tuning)
        start = self.prices or self._start(ascent, neighbour)
        # Rough prices can come from a sample of a large node: the bound is still taken over all.
        sample = duties.sample() if self.climbs < duties.rough_climbs else duties
        rough = lagrangian if sample is duties else Lagrangian(subproblem, sample)
        temperature = tuning.temperatures[self.climbs]
        enough = primal + abs(primal) * (sample is not duties)
        self.prices = ascent.climb(rough, start, temperature, enough, session.check)
        self.climbs += 1
        bound = lagrangian.bound(self.prices)
        if self._best is None or bound.value > self._best[0]:
            self._best = bound.value, self.prices
        self.raise_bound(bound.value)
        room = max(0, primal + tolerance(primal) - bound.value)
        self._duties = duties.pruned(bound.rewards, room) or self._duties
        may_branch = subproblem.cost_weight and self._depth < tuning.max_depth
        if self.priced and may_branch and self.bound < primal:
            self._branch(lagrangian, self.prices, temperature * ascent.unit)

    def _start(self, ascent: Ascent, neighbour: "Node | None") -> Prices:
        """A neighbour's prices save the first climbs, though one less if it is far off."""
        if neighbour and neighbour.prices and ascent.suits(neighbour.prices):
            apart = abs(neighbour.subproblem.periods - self.subproblem.periods)
            saved = self.tuning.lent_climbs
            saved -= apart > TREE.nearby_periods and saved > 1
            self.climbs = min(neighbour.climbs, saved)
        return ascent.start(neighbour.prices if neighbour else None)

    def _branch(self, relaxation: Lagrangian, prices: Prices, temperature: float) -> None:
        fleet, branches = self.subproblem.fleet, self.subproblem.branches
        totals = candidates(fleet, by_wage=self.tuning is LONG_PRICING)
        amounts = relaxation.amounts(prices, temperature, totals)
        sides = children(fleet, branches, totals, amounts, self.tuning.most_branched)
        self.children = [*map(self._child, sides)]

    def _child(self, branches: tuple[Branch, ...]) -> "Node":
        assert self.prices is not None
        child = Node(replace(self.subproblem, branches=branches), self.bound)
        before = zip(self.subproblem.branches, self.prices.branches, strict=True)
        known = {branch.total: price for branch, price in before}
        start = np.array([known.get(branch.total, 0.0) for branch in branches])
        child.prices, child._duties = replace(self.prices, branches=start), self._duties
        child._depth, child.climbs = self._depth + 1, self.tuning.warm_climbs
        return child

    def raise_bound(self, bound: float) -> None:
        self.bound = max(self.bound, self.subproblem.round_up(bound))

    def shortlist(self, cutoff: float, size: int) -> tuple[Duties, Ints, float]:
        """The most promising duties, who must work or wait, and a bound on the plans left out."""
        assert self._best is not None
        duties = self._candidates()
        bound = Lagrangian(self.subproblem, duties).bound(self._best[1])
        room = max(0, cutoff - bound.value)
        fixing = np.sign(bound.worth).astype(np.int64) * (np.abs(bound.worth) > room)
        shortlist, least_left_out = duties.shortlist(bound.rewards, room, size)
        return shortlist, fixing, bound.value + least_left_out

    def rounded(self, session: Session, prices: Prices, rival: Roster | None) -> Iterator[Roster]:
        """Plans from any node's prices, with no solver. They may miss the subproblem's limits."""
        unit, fitted = Ascent(self.subproblem).unit, prices.resampled(self.subproblem.periods)
        return LocalSearch(self.subproblem, fitted, unit, session.check).run(self.bound, rival)

    def attempt(self, session: Session, budget: Budget, limit: float, gap: float) -> Attempt:
        """Look for a plan below the limit. Changes nothing, so several may run side by side."""
        if not self._candidates().can_model:
            session.cut_short = True
            return Attempt(final=True)
        subproblem, cutoff = self.subproblem, self.subproblem.cutoff(limit)
        duties, fixing, left_out = self.shortlist(cutoff, budget.variables)
        limits = Limits(cutoff=cutoff, nodes=budget.nodes, gap=gap, cuts=budget.cuts)
        for margin in (0, 1e-7, 1e-6):
            program = DutyModel(_with_margin(subproblem, margin), duties, fixing)
            program.model.minimise(*program.objective())
            answer = session.solve(program.model, limits)
            bound = min(left_out, limit, inf if answer.finished else answer.bound)
            final = answer.finished and left_out == inf
            if answer.values is None:
                return Attempt(None, bound, final)
            roster = program.roster(answer)
            if subproblem.allows(roster.shortfall, roster.line):
                return Attempt(roster, min(bound, subproblem.value_of(roster)), final)
        raise SolverError(english("its solution does not meet the model"))

    def _candidates(self) -> Duties:
        return self.subproblem.duties() if self._duties is None else self._duties


def _with_margin(subproblem: Subproblem, margin: float) -> Subproblem:
    """Ask for a little more line, for a solver whose tolerance let it build too little."""
    if subproblem.min_line is None or not margin:
        return subproblem
    return replace(
        subproblem, min_line=subproblem.min_line + margin * float(subproblem.fleet.reach[-1])
    )
