"""What a schedule costs and achieves, computed from the schedule alone."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from math import fsum
from typing import NamedTuple

from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.domain.problem.hours import minimum_of
from wrm_cli.domain.problem.outlook import scaled
from wrm_cli.domain.rules import rules_of
from wrm_cli.domain.schedule import Activity, Schedule

LINE_TOLERANCE = 1e-9
"""The share of the perimeter that the line may lack through floating-point error."""
ENDLESS = 1e200
"""A length that no line encloses."""


@dataclass(frozen=True, kw_only=True)
class PeriodTotals:
    """One period. Once the fire is contained it neither grows nor lacks resources."""

    period: int
    perimeter: float
    """Where line slows the fire, the line built and the part that is open."""
    line_built: float
    """So far, like `resource_cost` and `fire_cost`."""
    resource_cost: float
    fire_cost: float
    working: Mapping[str, int]
    """By group, like `missing`."""
    missing: Mapping[str, int]

    @property
    def cost(self) -> float:
        return self.resource_cost + self.fire_cost


@dataclass(frozen=True, kw_only=True)
class Totals:
    containment_period: int | None
    line_closes: int | None
    """The first period whose line encloses the fire: before containment if work goes on."""
    usage_cost: float
    fixed_cost: float
    fire_cost: float
    shortfall: int
    line_built: float
    perimeter: float
    """At containment, or else at the horizon's end."""
    resources_used: int
    periods: tuple[PeriodTotals, ...]
    """Every period of the horizon."""
    cost_after: float = 0
    """Of trips home after the forecast when the fire burns on. It is in no other cost or rank."""
    by_fire: "Mapping[str, Totals]" = field(default_factory=dict, hash=False, repr=False)
    """In a province, those of each fire and sector."""

    @property
    def contained(self) -> bool:
        return self.containment_period is not None

    @property
    def status(self) -> str:
        return "contained" if self.contained else "not_contained"

    @property
    def resource_cost(self) -> float:
        return self.usage_cost + self.fixed_cost

    @property
    def total_cost(self) -> float:
        return self.resource_cost + self.fire_cost


def encloses(line: float, perimeter: float) -> bool:
    return line >= perimeter * (1 - LINE_TOLERANCE)


class Burn(NamedTuple):
    """What a fire does against some line, by period, if nobody ever calls it contained."""

    perimeter: Sequence[float]
    loss: Sequence[float]
    """In each period alone."""
    enclosed: list[int]
    """The periods by whose end the line encloses it."""


def burn(problem: Problem, built: Sequence[float]) -> Burn:
    """`built` is the line so far in each period, for as many periods as are wanted."""
    burning = range(problem.ignition, len(built) + 1)
    if not problem.slowed:
        enclosed = [t for t in burning if encloses(built[t - 1], problem.perimeter[t - 1])]
        return Burn(problem.perimeter, problem.loss, enclosed)
    perimeter, loss, enclosed = [], [], []
    whole, still_open, share, before = problem.fire.closed_perimeter, 0.0, 1.0, 0.0
    slack = LINE_TOLERANCE * problem.fire.open_share
    for t, line in enumerate(built, 1):
        growth = problem.perimeter_growth[t - 1]
        loss.append(problem.loss[t - 1] * max(0, share))
        whole, still_open = whole + growth, still_open + growth * share - (line - before)
        share, before = still_open / whole if whole else 1, line
        closed = still_open <= whole * slack
        perimeter.append(line if closed else line + still_open)
        enclosed += [t] * (closed and t in burning)
    return Burn(perimeter, loss, enclosed)


def add_up(problem: Problem, schedule: Schedule, burns_until: int | None = None) -> Totals:
    """Cost a schedule. Rows outside the fleet or the horizon are left to the rule check.

    With `burns_until`, loss and shortfall count up to that period, whatever the line.
    """
    if problem.province:
        from wrm_cli.domain.rules.by_fire import add_up_province

        return add_up_province(problem, schedule)
    line = [0.0] * problem.horizon
    usage = [0.0] * problem.horizon
    fixed = [0.0] * problem.horizon
    working: list[Counter[str]] = [Counter() for _ in problem.periods]
    used: set[str] = set()
    rules, builds = rules_of(problem), problem.fire.phase is not Phase.CONTAINED
    for name, period, activity in schedule:
        resource = problem.by_name.get(name)
        if resource is None or period not in problem.periods:
            continue
        if activity is Activity.REST and not rules.pays_for_rest:
            continue
        usage[period - 1] += resource.period_cost
        if name not in used and not resource.state.fixed_cost_paid:
            fixed[period - 1] += resource.fixed_cost
        used.add(name)
        if activity is Activity.WORK:
            line[period - 1] += resource.line_in(period) * builds
            working[period - 1][resource.group] += 1

    built = list(accumulate(line))
    phase = problem.fire.phase
    perimeter, loss, enclosed = burn(problem, built)
    enclosed = enclosed if phase is Phase.BURNING else []
    containment = 1 if phase is Phase.CONTAINED else _containment(problem, enclosed, working, built)
    end = containment if containment and phase is Phase.BURNING else problem.horizon
    end = end if burns_until is None else burns_until
    late = fsum(
        r.period_cost * rules.periods_after_forecast(problem, r, schedule.timeline(r.name))
        for r in problem.resources
    )
    usage[-1] += late if containment else 0
    minimum = {group.name: minimum_of(problem, group) for group in problem.groups}

    spent = list(accumulate(map(sum, zip(usage, fixed, strict=True))))
    lost = list(accumulate(loss))
    periods = tuple(
        PeriodTotals(
            period=t,
            perimeter=perimeter[min(t, end) - 1],
            line_built=built[t - 1],
            resource_cost=spent[t - 1],
            fire_cost=lost[min(t, end) - 1],
            working={group.name: working[t - 1][group.name] for group in problem.groups},
            missing={
                name: max(0, low[t - 1] - working[t - 1][name]) * (t <= end)
                for name, low in minimum.items()
            },
        )
        for t in problem.periods
    )
    return Totals(
        containment_period=containment,
        line_closes=enclosed[0] if enclosed else None,
        usage_cost=fsum(usage),
        fixed_cost=fsum(fixed),
        fire_cost=fsum(loss[:end]),
        shortfall=sum(sum(period.missing.values()) for period in periods),
        line_built=built[-1],
        perimeter=perimeter[end - 1],
        resources_used=len(used),
        periods=periods,
        cost_after=0 if containment else late,
    )


def is_guard(problem: Problem, working: Mapping[str, int], periods_after: int) -> bool:
    """Whether those who work so long after containment are no more than the groups' guards."""
    return all(
        not working[g.name]
        or (
            g.guard
            and working[g.name] <= g.guard.size
            and periods_after <= problem.guard_periods(g)
        )
        for g in problem.groups
    )


def _containment(
    problem: Problem, enclosed: list[int], working: Sequence[Mapping[str, int]], built: list[float]
) -> int | None:
    """As in the paper, the fire burns for as long as anyone works on it, other than as a guard."""
    busy = [t for t in problem.periods if working[t - 1]]
    if problem.confirms and any(group.guard for group in problem.groups):
        at_margin = set(burn(scaled(problem, 1 + problem.safety_margin), built).enclosed)
        for t in [t for t in enclosed if t in at_margin] or enclosed:
            if all(is_guard(problem, working[b - 1], b - t) for b in busy if b > t):
                return t
    return next((t for t in enclosed if t >= max(busy, default=0)), next(iter(enclosed), None))
