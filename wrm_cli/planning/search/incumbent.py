"""The best checked plans so far."""

from collections.abc import Callable

from wrm_cli.domain.orders import count_changes
from wrm_cli.domain.plans.orders import changes_from
from wrm_cli.domain.plans.plan import BrokenPlanError, Plan
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.schedule import Schedule
from wrm_cli.planning.duties.rulebook import stop_work_after


def tolerance(value: float) -> float:
    """Values closer than this are the same."""
    return 1e-7 + min(1e-8 * abs(value), 1e-3) + 1e-14 * abs(value)


def rank(plan: Plan, shortfall_first: bool = False) -> tuple[float, ...]:
    """Lower is better. `shortfall_first` puts shortfall before containment too."""
    totals, penalty = plan.totals, plan.problem.penalty(plan.totals.contained)
    missing = totals.shortfall if penalty is None else 0
    priced = (penalty or 0) * totals.shortfall
    first = (missing,) * shortfall_first
    if totals.contained:
        return *first, 0, missing, totals.total_cost + priced, 0
    return *first, 1, missing, priced - totals.line_built, totals.total_cost


def compare(plan: Plan, other: Plan, shortfall_first: bool = False) -> int:
    """Negative if the first ranks better, and zero if only rounding tells them apart."""
    for mine, theirs in zip(*(rank(p, shortfall_first) for p in (plan, other)), strict=True):
        if abs(mine - theirs) > tolerance(theirs) / 5:
            return -1 if mine < theirs else 1
    return 0


class Incumbents:
    """The best plan so far, and the best for each containment period."""

    def __init__(
        self,
        problem: Problem,
        standing: Schedule | None = None,
        contain_by: int | None = None,
        shortfall_first: bool = False,
    ) -> None:
        self.problem, self.standing, self.contain_by = problem, standing, contain_by
        self.shortfall_first = shortfall_first and problem.shortfall_penalty is None
        self.best: Plan | None = None
        self.by_period: dict[int, Plan] = {}
        self.on_better: Callable[[], None] = lambda: None

    def begin(self) -> None:
        """Try the orders that stand, and sending nobody."""
        if self.standing is not None:
            self.suggest(self.standing)
        self.suggest(stop_work_after(self.problem, Schedule(), 0))

    @property
    def contained(self) -> Plan | None:
        return self.best if self.best and self.best.totals.contained else None

    def offer(self, schedule: Schedule) -> Plan | None:
        """Take a schedule from the planner. One that breaks a rule is a fault, and raises."""
        try:
            plan = Plan(self.problem, schedule)
        except BrokenPlanError as error:
            late = [v.period for v in error.violations if v.rule == "work_after_containment"]
            if len(late) < len(error.violations):
                raise
            return self.suggest(stop_work_after(self.problem, schedule, min(late) - 1))
        self._keep(plan)
        return plan

    def suggest(self, schedule: Schedule) -> Plan | None:
        """Take a schedule that need not be a plan, such as the one from before a change."""
        try:
            return self.offer(schedule)
        except BrokenPlanError:
            return None

    def changes(self, plan: Plan) -> int:
        if self.standing is None:
            return 0
        changes = changes_from(self.standing, plan)
        return count_changes(changes.cancelled, changes.added)

    def _keep(self, plan: Plan) -> None:
        period, closes = plan.totals.containment_period, plan.totals.line_closes
        if period is not None and self._beats(plan, self.by_period.get(period)):
            self.by_period[period] = plan
        in_time = self.contain_by is None or (period is not None and period <= self.contain_by)
        if in_time and self._beats(plan, self.best):
            self.best = plan
            self.on_better()
        if closes is not None and closes != period:
            self.suggest(stop_work_after(self.problem, plan.schedule, closes))

    def _beats(self, plan: Plan, other: Plan | None) -> bool:
        if other is None:
            return True
        order = compare(plan, other, self.shortfall_first)
        return (order or self.changes(plan) - self.changes(other)) < 0
