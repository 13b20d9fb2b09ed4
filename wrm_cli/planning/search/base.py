"""What every search has: incumbents, a first plan, and a statement of what is proved so far."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf
from typing import Protocol

from wrm_cli.domain.errors import Finding
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.result import ClosestCall
from wrm_cli.domain.problem import Problem
from wrm_cli.planning.duties.fleet import Fleet
from wrm_cli.planning.duties.roster import Roster
from wrm_cli.planning.duties.rulebook import fleet_class
from wrm_cli.planning.search.construction import first_plans, rough_plan
from wrm_cli.planning.search.incumbent import Incumbents
from wrm_cli.planning.solvers.children import Halt
from wrm_cli.planning.solvers.session import Session
from wrm_cli.planning.tuning import SIZES


@dataclass(frozen=True, kw_only=True)
class Status:
    """Replaced whole, so that the watchdog's thread never reads half of an update."""

    plan: Plan | None = None
    gap: float = inf
    proved: bool = False
    settled: bool = False
    """Proved to be within the gap that was asked for."""
    good_enough: bool = False
    """The search stopped early, since waiting no longer paid."""
    stalled: bool = False
    """The same, though the gap is wide."""
    shortfall_proved: bool = False
    containment_impossible: bool = False
    closest_call: ClosestCall | None = None
    projected: bool = False
    """The search has done its part in a plan that looks beyond the forecast."""


class Watched(Protocol):
    """What a run needs of a search."""

    status: Status

    def begin(self) -> None: ...

    def run(self) -> None: ...


class Search(ABC):
    stops_early = False

    def __init__(self, incumbents: Incumbents, session: Session, gap: float) -> None:
        self.incumbents, self.session, self.gap = incumbents, session, gap
        self.status = Status()
        self._begun = False
        self._first: Roster | None = None
        incumbents.on_better = self.report_plan
        incumbents.begin()

    @cached_property
    def fleet(self) -> Fleet:
        problem = self.incumbents.problem
        return fleet_class(problem)(problem, self.incumbents.standing)

    def begin(self) -> None:
        """Make a first plan, without a solver."""
        if self._begun:
            return
        self._begun, problem = True, self.incumbents.problem
        last = min(problem.horizon, self.incumbents.contain_by or problem.horizon)
        size = cells(problem)
        if size <= SIZES.max_cells and self._keeps_standing():
            self._first = Roster(self.fleet, last, ())
        elif size > SIZES.quick_cells:
            rough = fleet_class(problem)(problem, stride=size // SIZES.quick_cells + 1)
            self._first = rough_plan(rough, self.incumbents, last)
        else:
            self._first = first_plans(self.fleet, self.incumbents, last)
        self.report_plan()
        if size > SIZES.max_cells:
            self.session.note(Finding("fire_too_large"))
            raise Halt

    def _keeps_standing(self) -> bool:
        """Whether the orders that stand leave a slow all-out effort nothing to add."""
        plan, problem = self.incumbents.contained, self.incumbents.problem
        if not (plan and self.incumbents.standing and problem.rules.has_days):
            return False
        end = plan.totals.containment_period or problem.horizon
        least = self.fleet.unavoidable_shortfall(end)
        return plan.totals.shortfall == least and self.fleet.is_large(end)

    @abstractmethod
    def run(self) -> None:
        """Improve the plan and the status until nothing is left to do."""

    def report_plan(self) -> None:
        """State the best plan, with the gap that holds before anything is solved."""
        plan = self.incumbents.best
        # Sending nobody is no plan until something better has been tried.
        if plan is None or not (self._first or plan.totals.line_built):
            return
        totals = plan.totals
        if totals.contained:
            # Every plan bears the first period's loss.
            gap = share(totals.total_cost - plan.problem.loss[0], totals.total_cost)
        else:
            gap = share(plan.problem.longest_line - totals.line_built, totals.line_built)
        self.status = replace(self.status, plan=plan, gap=gap)


def cells(problem: Problem) -> int:
    return len(problem.resources) * problem.horizon


def share(part: float, whole: float) -> float:
    if part <= 0:
        return 0
    return part / whole if whole else inf
