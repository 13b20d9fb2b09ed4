"""The safety margin: the faster fire that it stands for, and how a plan ends on either fire."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import fsum, inf
from typing import Self

from wrm_cli.domain.problem import Problem
from wrm_cli.domain.problem.outlook import scaled
from wrm_cli.domain.rules.call_off import call_off
from wrm_cli.domain.rules.totals import Totals, add_up, burn, encloses
from wrm_cli.domain.schedule import Schedule


@dataclass(frozen=True)
class Ending:
    """What a plan comes to when it contains the fire."""

    period: int
    cost: float
    shortfall: int

    @classmethod
    def of(cls, totals: Totals) -> Self | None:
        period = totals.containment_period
        return None if period is None else cls(period, totals.total_cost, totals.shortfall)


@dataclass(frozen=True, kw_only=True)
class Safety:
    """How a plan that contains the fire stands to its problem's `safety_margin`."""

    achieved: float
    """The margin that it was planned for: the whole, or as much as was found."""
    widest: bool
    """It has the whole margin, or it is proved that no plan has 0.1 percentage points more."""
    without: Ending | None = None
    """That of the best plan found with no margin, if that was looked for."""
    without_proved: bool = False


def faster(problem: Problem, margin: float) -> Problem:
    """The fire that grows this much faster, and needs no further margin. Losses stay as given."""
    return scaled(replace(problem, safety_margin=0), 1 + margin)


def certain_perimeter(problem: Problem) -> float:
    """The part that faster growth would not change."""
    opening = problem.opening_growth if problem.safety_margin else 0
    return max(0, problem.perimeter[0] - opening)


def widest_margin(problem: Problem, line: Sequence[float]) -> tuple[float, int] | None:
    """The most margin that the line so far in each period gives, and the first period with it.

    None if it never encloses the fire.
    """
    if problem.slowed:
        return _widest_if_slowed(problem, line)
    certain, found = certain_perimeter(problem), []
    for period, (built, length) in enumerate(zip(line, problem.perimeter, strict=False), 1):
        if period >= problem.ignition and encloses(built, length):
            spare = max(0, built - length) / (length - certain) if length > certain else inf
            found.append((spare, period))
    return max(found, key=lambda pair: pair[0], default=None)


def _widest_if_slowed(problem: Problem, line: Sequence[float]) -> tuple[float, int] | None:
    """A faster fire changes every period's share, so the margin is found by halving."""
    problem = problem if problem.safety_margin else problem.with_fire(opening_growth=0)
    problem = replace(problem, resources=(), groups=())

    def enclosed(nearness: float) -> list[int]:
        """As that goes from 0 to 1, the margin goes from 0 to infinity."""
        return burn(scaled(problem, 1 / (1 - nearness)), line).enclosed

    low, high = 0.0, 1 - 1e-12
    if not enclosed(low):
        return None
    if always := enclosed(high):
        return inf, always[0]
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if enclosed(middle) else (low, middle)
    return low / (1 - low), enclosed(low)[0]


def cost_at(problem: Problem, totals: Totals, margin: float) -> float:
    """Of the whole schedule on the faster fire. Where line slows it, more of that burns."""
    if not (problem.slowed and margin):
        return totals.total_cost
    line = [period.line_built for period in totals.periods[: totals.containment_period]]
    return totals.resource_cost + fsum(burn(faster(problem, margin), line).loss)


def as_forecast(problem: Problem, schedule: Schedule) -> Ending | None:
    """If the forecast holds, and all are sent home as soon as the line closes."""
    closes = add_up(problem, schedule).line_closes
    if closes is None:
        return None
    return Ending.of(add_up(problem, call_off(problem, schedule, closes)))
