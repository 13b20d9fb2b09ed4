"""One optimisation problem over duties. Each node of a search tree holds one."""

from dataclasses import dataclass
from functools import cached_property
from math import isfinite

from wrm_cli.planning.duties.fleet import Fleet
from wrm_cli.planning.duties.interface import Duties, Ints
from wrm_cli.planning.duties.rounding import steps_to
from wrm_cli.planning.program.branching import Branch


@dataclass(frozen=True, kw_only=True)
class Subproblem:
    """Minimise a weighted sum of resource cost, shortfall and (negated) line, plus a constant."""

    fleet: Fleet
    periods: int
    """Nobody works, and nobody is missing, after this period."""
    cost_weight: float = 0
    shortfall_weight: float = 0
    line_weight: float = 0
    constant: float = 0
    max_shortfall: int | None = None
    min_line: float | None = None
    line_per_shortfall: float = 0
    """Each unit of shortfall raises `min_line` by this much."""
    works_last: bool = False
    """Somebody works in the last period, so that the fire is contained then and no sooner."""
    branches: tuple[Branch, ...] = ()

    def duties(self) -> Duties:
        return self.fleet.duties(self.periods, self.cost_weight)

    @cached_property
    def floor(self) -> int:
        """The shortfall that every plan has."""
        return self.fleet.unavoidable_shortfall(self.periods)

    @property
    def spare_shortfall(self) -> int | None:
        """The shortfall allowed beyond the floor."""
        return None if self.max_shortfall is None else self.max_shortfall - self.floor

    @property
    def need(self) -> Ints:
        return self.fleet.need[:, : self.periods]

    @property
    def most(self) -> Ints:
        return self.fleet.most[:, : self.periods]

    def value(self, cost: float, shortfall: int, line: float) -> float:
        weighted = self.cost_weight * cost + self.shortfall_weight * shortfall
        return self.constant + weighted - self.line_weight * line

    def allows(self, shortfall: int, line: float) -> bool:
        if self.max_shortfall is not None and shortfall > self.max_shortfall:
            return False
        return self.min_line is None or line - self.line_per_shortfall * shortfall >= self.min_line

    @cached_property
    def step(self) -> float:
        """Every value is the constant plus a multiple of this. Zero if no such step is known."""
        weights = self.cost_weight, self.shortfall_weight, self.line_weight
        if weights == (1, 0, 0):
            return self.fleet.cost_step
        if weights == (0, 0, 1):
            return self.fleet.line_step
        return 1 if weights == (0, 1, 0) else 0

    def round_up(self, bound: float) -> float:
        if not self.step or not isfinite(bound):
            return bound
        return max(bound, self.constant + steps_to(bound - self.constant, self.step) * self.step)

    def cutoff(self, limit: float) -> float:
        """A lower limit that still lets through every value below the given one."""
        return min(limit, self.round_up(limit) - 0.9 * self.step)
