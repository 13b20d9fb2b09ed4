"""One optimisation problem over duties. Each node of a search tree holds one."""

from dataclasses import dataclass
from functools import cached_property
from math import isfinite
from typing import NamedTuple

import numpy as np

from wrm_cli.planning.duties.fleet import Fleet
from wrm_cli.planning.duties.interface import Duties, Floats, Ints
from wrm_cli.planning.duties.roster import Roster
from wrm_cli.planning.duties.rounding import steps_to
from wrm_cli.planning.program.branching import Branch


class Savings(NamedTuple):
    """The loss that line saves by slowing the fire. Earlier line saves more."""

    each: Floats
    """By period, for a unit of line."""
    up_to: float
    """Line beyond this much saves nothing, since nothing is left open."""

    def of(self, lines: Floats) -> float:
        return float(np.diff(np.minimum(lines.cumsum(), self.up_to), prepend=0) @ self.each)


@dataclass(frozen=True, kw_only=True)
class Subproblem:
    """Minimise a weighted sum of resource cost, shortfall and (negated) line, plus a constant.

    Where cost counts, so do any `savings` on the loss, which is then in the constant.
    """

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

    @cached_property
    def savings(self) -> Savings | None:
        fleet, last = self.fleet, self.periods - 1
        if not self.cost_weight or self.min_line is None or not fleet.shares.toll[last]:
            return None
        each = self.cost_weight * fleet.shares.savings(self.periods)
        if fleet.burns_on:
            return Savings(each * fleet.shares.weight[: self.periods], float(fleet.reach[last]))
        return Savings(each, fleet.shares.perimeter[last])

    @property
    def first_saving(self) -> float:
        """The price of line is that of the first period's, so it includes this much."""
        return float(self.savings.each[0]) if self.savings else 0

    def line_worth(self, price: float) -> Floats:
        """By period, at that price of line. Below 0 it is worth nothing."""
        later = self.savings.each - self.first_saving if self.savings else np.zeros(self.periods)
        return np.array(price + later)

    def value_of(self, roster: Roster) -> float:
        saved = self.savings.of(roster.lines) if self.savings else 0
        return float(self.value(roster.cost, roster.shortfall, roster.line) - saved)

    def value(self, cost: float, shortfall: int, line: float) -> float:
        """Before any savings."""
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
            return 0 if self.savings else self.fleet.cost_step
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
