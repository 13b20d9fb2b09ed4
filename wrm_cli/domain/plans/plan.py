"""A schedule that has passed the rule check."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, wraps
from typing import TypeVar

from wrm_cli.domain.errors import Finding, WrmError
from wrm_cli.domain.orders import Order
from wrm_cli.domain.plans.hold import held, last_at_fire
from wrm_cli.domain.plans.margin import Ending, as_forecast, widest_margin
from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.domain.problem.outlook import window
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.domain.rules.check import Violation, broken_in_history, check
from wrm_cli.domain.rules.totals import Totals
from wrm_cli.domain.schedule import Schedule, Timeline, fire_in

_T = TypeVar("_T")


class BrokenPlanError(WrmError):
    """A schedule that was meant as a plan breaks the rules."""

    def __init__(self, violations: tuple[Violation, ...]) -> None:
        self.violations = violations
        super().__init__(violations)

    def __str__(self) -> str:
        return str(Finding("plan_breaks_rules", violations=self.violations[:5]))


@dataclass(frozen=True)
class Plan:
    """Making one runs the rule check, so every plan that exists has passed it."""

    problem: Problem = field(repr=False)
    schedule: Schedule = field(repr=False)
    projection: "Plan | None" = field(default=None, repr=False)
    """The same plan carried on past the forecast, on assumed growth. Its problem is longer."""
    stood: tuple[Order, ...] = field(default=(), repr=False, compare=False, kw_only=True)
    """Orders of the plan before, whose words are kept where this one means the same."""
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

    @classmethod
    def within(cls, forecast: Problem, whole: "Plan") -> "Plan | None":
        """A plan for a longer problem as one for its forecast, if that keeps the rules too."""
        if forecast.province:
            plain = cls.if_legal(forecast, whole.schedule)
            if plain and (plain.totals.contained or whole.problem == forecast):
                return plain
            return cls.if_legal(forecast, whole.schedule.until(forecast.horizon), whole)
        if whole.problem.horizon == forecast.horizon:
            return cls.if_legal(forecast, whole.schedule)
        if (whole.totals.containment_period or whole.problem.horizon) <= forecast.horizon:
            return cls.if_legal(forecast, whole.schedule)
        plan = cls.if_legal(forecast, whole.schedule.until(forecast.horizon), whole)
        return None if plan is None or plan.totals.contained else plan

    @property
    def holds_after(self) -> int | None:
        """The period in which the line is expected to close, if that then needs confirming."""
        return self.closings.get("")

    @cached_property
    def closings(self) -> dict[str, int]:
        """The same for each fire of a province, by name. A lone fire has no name."""
        totals = self.whole.totals
        each = totals.by_fire if self.problem.province else {"": totals}
        closes = {name: fire.line_closes for name, fire in each.items() if fire.line_closes}
        return closes if self.problem.confirms else {}

    def hold_from(self, timeline: Timeline) -> int | None:
        """The same for the fire where this timeline ends, if it is there then."""
        closes = self.closings.get(fire_in(timeline, last := last_at_fire(timeline)))
        return closes if closes and last >= closes else None

    @cached_property
    def ordered(self) -> Schedule:
        """What follows from its orders if nothing is reported: the whole plan, and every hold."""
        problem, schedule = self.whole.problem, self.whole.schedule
        if not self.closings:
            return schedule
        schedule = held(problem, schedule, self.closings)
        last = max((row.period for row in schedule), default=1)
        if violations := broken_in_history(
            window(problem, 0, max(last, problem.horizon)), schedule
        ):
            raise BrokenPlanError(violations)
        return schedule

    @property
    def whole(self) -> "Plan":
        """All that is planned: with the projection, if there is one."""
        return self.projection or self

    @property
    def orders_given(self) -> tuple[Order, ...] | None:
        """Only a history has them. A plan's orders follow from its schedule."""
        return None

    @property
    def margin(self) -> float | None:
        """How much faster the perimeter could grow after period 1 and still be enclosed.

        0.05 is 5% faster. Infinite when no growth is forecast before containment, and None
        when the fire is not contained. Under a safety margin, `opening_growth` counts too.
        """
        if (end := self.totals.containment_period) is None:
            return None
        if self.problem.province:
            return min((m for m in self.margins.values() if m is not None), default=None)
        found = widest_margin(self.problem, [p.line_built for p in self.totals.periods[:end]])
        return found[0] if found else None

    @cached_property
    def margins(self) -> dict[str, float | None]:
        """The same for each fire of a province that still burns."""
        margins: dict[str, float | None] = {}
        for name, one in fires_of(self.problem).items():
            totals = self.totals.by_fire[name]
            if one.fire.phase is Phase.BURNING:
                line = [p.line_built for p in totals.periods[: totals.containment_period or 0]]
                margins[name] = (widest_margin(one, line) or (None,))[0]
        return margins

    @cached_property
    def as_forecast(self) -> Ending | None:
        """How it ends if all go home once the line closes. `totals` are of the whole schedule."""
        return None if self.problem.province else as_forecast(self.problem, self.schedule)


def once_per_plan(read: Callable[[Plan], _T]) -> Callable[[Plan], _T]:
    """Keeps a reading with its plan, since many views ask for it. They must not change it."""

    @wraps(read)
    def remembered(plan: Plan) -> _T:
        kept: dict[str, _T] = vars(plan)
        if read.__name__ not in kept:
            kept[read.__name__] = read(plan)
        return kept[read.__name__]

    return remembered
