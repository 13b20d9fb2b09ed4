"""A province's totals: each fire's own, and their sum."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from itertools import accumulate
from math import fsum

from wrm_cli.domain.problem import Problem
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.domain.rules import rules_of
from wrm_cli.domain.rules.totals import PeriodTotals, Totals, add_up
from wrm_cli.domain.schedule import Activity, Assignment, Schedule, fire_in


def work_by_fire(schedule: Schedule) -> dict[str, Schedule]:
    rows = defaultdict(list)
    for name, period, fire in schedule.places:
        if schedule.timeline(name).get(period) is Activity.WORK:
            rows[fire].append(Assignment(name, period, Activity.WORK))
    return defaultdict(Schedule, {fire: Schedule(tuple(own)) for fire, own in rows.items()})


def add_up_province(problem: Problem, schedule: Schedule) -> Totals:
    work = work_by_fire(schedule)
    own = {name: add_up(one, work[name]) for name, one in fires_of(problem).items()}
    contained = all(totals.contained for totals in own.values())
    bills = bills_of(problem, schedule)
    for bill in bills.values() if contained else ():
        bill.usage[-1] += bill.late
        bill.late = 0
    by_fire = {name: bills[name].onto(totals) for name, totals in own.items()}
    each = list(by_fire.values())
    spent = [fsum(cost) for cost in zip(*(bill.so_far for bill in bills.values()), strict=True)]
    closings = [totals.line_closes or totals.containment_period or 0 for totals in each]
    ends = (totals.containment_period or 0 for totals in each)
    return Totals(
        containment_period=max(ends, default=1) if contained else None,
        line_closes=max(closings) if closings and all(closings) else None,
        usage_cost=fsum(fsum(bill.usage) for bill in bills.values()),
        fixed_cost=fsum(fsum(bill.fixed) for bill in bills.values()),
        fire_cost=fsum(totals.fire_cost for totals in each),
        shortfall=sum(totals.shortfall for totals in each),
        line_built=fsum(totals.line_built for totals in each),
        perimeter=fsum(totals.perimeter for totals in each),
        resources_used=len(set().union(*(bill.used for bill in bills.values()))),
        periods=tuple(
            _sum(problem, each, t, spent[t - 1] if spent else 0) for t in problem.periods
        ),
        cost_after=fsum(bill.late for bill in bills.values()),
        by_fire=by_fire,
    )


class Bill:
    """What resources cost one fire, by period."""

    def __init__(self, horizon: int) -> None:
        self.usage, self.fixed = [0.0] * horizon, [0.0] * horizon
        self.late = 0.0
        self.used: set[str] = set()

    @property
    def so_far(self) -> list[float]:
        return list(accumulate(map(sum, zip(self.usage, self.fixed, strict=True))))

    def onto(self, totals: Totals) -> Totals:
        spent = zip(totals.periods, self.so_far, strict=False)
        return replace(
            totals,
            usage_cost=fsum(self.usage),
            fixed_cost=fsum(self.fixed),
            resources_used=len(self.used),
            cost_after=self.late,
            periods=tuple(replace(period, resource_cost=cost) for period, cost in spent),
        )


def bills_of(
    problem: Problem, schedule: Schedule, left: Mapping[str, str] | None = None
) -> dict[str, Bill]:
    """A trip goes to the fire that it is for, a trip home to the one left, and P to the first.

    A trip home that began before period 1 belongs to no fire, unless `left` says which.
    """
    bills: dict[str, Bill] = defaultdict(lambda: Bill(problem.horizon))
    for name, timeline in schedule.timelines.items():
        if (resource := problem.by_name.get(name)) is None:
            continue
        fire, fixed = (
            resource.state.fire or (left or {}).get(name, ""),
            resource.fixed_cost * (not resource.state.fixed_cost_paid),
        )
        for period, does in timeline.items():
            if does is not Activity.REST and period in problem.periods:
                bill = bills[fire := fire_in(timeline, period) or fire]
                bill.usage[period - 1] += resource.period_cost
                bill.fixed[period - 1] += fixed
                bill.used.add(name)
                fixed = 0
        late = rules_of(problem).periods_after_forecast(problem, resource, timeline)
        bills[fire].late += resource.period_cost * late
    return bills


def _sum(problem: Problem, fires: list[Totals], period: int, spent: float) -> PeriodTotals:
    """A fire whose forecast has ended stays as it was then."""
    rows = [fire.periods[min(period, len(fire.periods)) - 1] for fire in fires]
    now = [row for row in rows if row.period == period]
    return PeriodTotals(
        period=period,
        perimeter=fsum(row.perimeter for row in rows),
        line_built=fsum(row.line_built for row in rows),
        resource_cost=spent,
        fire_cost=fsum(row.fire_cost for row in rows),
        working={g.name: sum(row.working[g.name] for row in now) for g in problem.groups},
        missing={g.name: sum(row.missing[g.name] for row in now) for g in problem.groups},
    )
