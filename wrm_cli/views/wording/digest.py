"""Small readings of a plan that several views share."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeVar

from wrm_cli.domain.plans.attendance import watched_periods
from wrm_cli.domain.plans.briefing import Briefing
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.result import Option, Options, Result
from wrm_cli.domain.problem import Phase, Resource
from wrm_cli.domain.problem.hours import minimum_of
from wrm_cli.domain.rules.totals import Totals
from wrm_cli.domain.schedule import Activity
from wrm_cli.language import retell
from wrm_cli.views.wording.catalogue import COMMAND, Wording
from wrm_cli.views.wording.dangers import dangers
from wrm_cli.views.wording.words import tidy

T = TypeVar("T")


def already_contained(briefing: Briefing) -> bool:
    return briefing.past is not None and briefing.past.contained


def is_quiet(plan: Plan) -> bool:
    """Whether this is a province where no fire burns or is guarded, and all are home."""
    problem = plan.problem
    if not problem.province or problem.fire.phase is not Phase.CONTAINED:
        return False
    away = any(resource.state.fire for resource in problem.resources)
    return not (away or plan.schedule.assignments or plan.totals.shortfall)


def warnings_of(briefing: Briefing, wording: Wording = COMMAND) -> list[str]:
    """From reading the bundle, then from the search, and last the dangers, each once."""
    read, dangerous = (map(wording.whole, some) for some in (briefing.warnings, dangers(briefing)))
    return list(dict.fromkeys([*read, *map(retell, briefing.result.notes), *dangerous]))


def best_option(options: Options) -> Option | None:
    return next((o for o in options.options if o.period == options.best_period), None)


def gap_of(result: Result) -> float:
    """Nothing bounds a plan that is made for assumed growth."""
    return math.inf if result.plan.projection else result.gap


def missing_line(totals: Totals) -> float:
    """The perimeter still open when the horizon ends. A fire's spare line helps no other."""
    if totals.by_fire:
        return tidy(sum(map(missing_line, totals.by_fire.values())))
    return 0.0 if totals.contained else tidy(max(0, totals.perimeter - totals.line_built))


def fleet_of(plan: Plan) -> dict[str, int]:
    """How many resources of each group are on duty at some point."""
    used = Counter(plan.problem.by_name[name].group for name in plan.schedule.timelines)
    return {group.name: used[group.name] for group in plan.problem.groups}


def on_duty(plan: Plan, group: str) -> list[Resource]:
    return [r for r in plan.problem.members(group) if r.name in plan.schedule.timelines]


def line_by_group(plan: Plan) -> dict[str, list[float]]:
    """The line that each group builds in each period."""
    problem = plan.problem
    built = {group.name: [0.0] * problem.horizon for group in problem.groups}
    work = Activity.WORK
    for name, timeline in plan.schedule.timelines.items():
        resource = problem.by_name[name]
        line = built[resource.group]
        for period, activity in timeline.items():
            if activity is work:
                line[period - 1] += resource.line_in(period)
    return built


def stretches(timeline: Mapping[int, T]) -> dict[T, list[list[int]]]:
    """The first and last period of each unbroken stretch of each activity."""
    found: dict[T, list[list[int]]] = defaultdict(list)
    current, stretch = None, [0, 0]
    for period, activity in timeline.items():
        if activity != current or period > stretch[1] + 1:
            current, stretch = activity, [period, period]
            found[activity].append(stretch)
        stretch[1] = period
    return found


def limits_of(plan: Plan, name: str) -> tuple[Sequence[int | None], Sequence[int | None]]:
    """A group's minimum and maximum while the fire burns. Outside its hours it has no minimum."""
    group = next(group for group in plan.problem.groups if group.name == name)
    burning = len(watched_periods(plan))
    return minimum_of(plan.problem, group)[:burning], group.maximum[:burning]


def last_period(plan: Plan) -> int:
    """The last period worth drawing. After containment, a trip home may outlast the horizon."""
    if not plan.totals.contained:
        return plan.problem.horizon
    last = max([watched_periods(plan)[-1], *map(max, plan.schedule.timelines.values())])
    if not plan.closings:
        return last
    # A hold may last all day, and would leave the planned work no room. Its first hour is drawn.
    held = max([last, *map(max, plan.ordered.timelines.values())])
    return max(last, min(held, watched_periods(plan)[-1] + plan.problem.hour))
