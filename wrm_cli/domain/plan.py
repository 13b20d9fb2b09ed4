"""A schedule that has passed the rule check."""

from dataclasses import dataclass, field

from wrm_cli.domain.check import Violation, check
from wrm_cli.domain.errors import WrmError
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.schedule import Schedule
from wrm_cli.domain.totals import Totals


class BrokenPlanError(WrmError):
    """A schedule that was meant as a plan breaks the rules."""

    def __init__(self, violations: tuple[Violation, ...]) -> None:
        self.violations = violations
        super().__init__(violations)

    def __str__(self) -> str:
        return "the schedule breaks the rules: " + "; ".join(map(str, self.violations[:5]))


@dataclass(frozen=True)
class Plan:
    """Making one runs the rule check, so every plan that exists has passed it."""

    problem: Problem = field(repr=False)
    schedule: Schedule = field(repr=False)
    projection: "Plan | None" = field(default=None, repr=False)
    """The same plan carried on past the forecast, on assumed growth. Its problem is longer."""
    totals: Totals = field(init=False, repr=False)

    def __post_init__(self) -> None:
        outcome = check(self.problem, self.schedule)
        if not outcome.passed:
            raise BrokenPlanError(outcome.violations)
        object.__setattr__(self, "totals", outcome.totals)

    @classmethod
    def if_legal(
        cls, problem: Problem, schedule: Schedule, projection: "Plan | None" = None
    ) -> "Plan | None":
        try:
            return cls(problem, schedule, projection)
        except BrokenPlanError:
            return None

    @property
    def margin(self) -> float | None:
        """How much faster the perimeter could grow after period 1 and still be enclosed.

        0.05 is 5% faster. Infinite when no growth is forecast before containment, and None
        when the fire is not contained.
        """
        if self.totals.containment_period is None:
            return None
        initial = self.problem.perimeter[0]
        factors = [1.0]
        for period in self.totals.periods[: self.totals.containment_period]:
            if period.perimeter > initial:
                factors.append((period.line_built - initial) / (period.perimeter - initial))
            elif period.period == self.totals.line_closes:
                return float("inf")
        return max(factors) - 1
