"""A problem in longer periods, rounded so that its plans keep the rules in the real ones too."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from math import fsum
from statistics import fmean
from typing import TypeVar

from wrm_cli.domain.problem import Group, Problem, Resource
from wrm_cli.domain.problem.hours import minimum_of
from wrm_cli.domain.problem.position import AtBase, placed, start_of
from wrm_cli.domain.rules import rules_of
from wrm_cli.domain.schedule import Activity, Schedule, Timeline
from wrm_cli.planning.duties.rulebook import cut_short

_T = TypeVar("_T")


def coarsened(problem: Problem, size: int) -> Problem:
    """With `size` periods in each. Trips and rests are rounded up, and limits down."""

    def merged(values: Sequence[_T], one: Callable[[Sequence[_T]], _T]) -> tuple[_T, ...]:
        return tuple(one(values[at : at + size]) for at in range(0, len(values) - size + 1, size))

    def group(old: Group) -> Group:
        most = merged(old.maximum, lambda ns: min((n for n in ns if n is not None), default=None))
        return replace(old, minimum=merged(old.minimum, max), maximum=most)

    def resource(old: Resource) -> Resource:
        return replace(_rounded(old, size), efficiency=merged(old.efficiency, fmean))

    return replace(
        problem,
        resources=tuple(map(resource, problem.resources)),
        groups=tuple(map(group, problem.groups)),
        period_minutes=problem.period_minutes * size,
    ).with_fire(
        perimeter_growth=merged(problem.perimeter_growth, fsum), loss=merged(problem.loss, fsum)
    )


def refined(problem: Problem, coarse: Schedule, size: int) -> Schedule:
    """In the real periods. One that arrives sooner in them starts sooner, if its group is short."""
    timelines = {
        name: {(t - 1) * size + n: does for t, does in rows.items() for n in range(1, size + 1)}
        for name, rows in coarse.timelines.items()
    }
    working = Counter(
        (problem.by_name[name].group, period)
        for name, rows in timelines.items()
        for period, does in rows.items()
        if does is Activity.WORK
    )
    minimum = {group.name: minimum_of(problem, group) for group in problem.groups}
    for name, rows in timelines.items():
        resource, start, leaves = problem.by_name[name], start_of(problem.by_name[name]), min(rows)
        arrives = leaves + (start.to_fire if start.may_go_on and leaves == 1 else start.from_base)
        first = next((t for t, does in rows.items() if does is Activity.WORK), 0)
        for period in range(first - 1, arrives - 1, -1):
            if (
                period not in rows
                or working[resource.group, period] >= minimum[resource.group][period - 1]
            ):
                break
            rows[period] = Activity.WORK
            working[resource.group, period] += 1
    return Schedule.of(
        {r.name: _if_legal(problem, r, timelines.get(r.name, {})) for r in problem.resources}
    )


def _if_legal(problem: Problem, resource: Resource, timeline: Timeline) -> Timeline:
    """Rounding can spoil a long first trip. Such a resource is left out."""
    timeline = cut_short(problem, resource, timeline, problem.horizon)
    broken = any(rules_of(problem).breaches(problem, resource, timeline))
    return cut_short(problem, resource, {}, 0) if broken else timeline


def _rounded(resource: Resource, size: int) -> Resource:
    def up(periods: int) -> int:
        return -(-periods // size)

    state, start = resource.state, start_of(resource)
    if not start.may_go_on:  # It is as good as at its base, once it has had time to get there.
        waited = max(0, -start.home)
        due = max(start.rested, start.home + start.away)
        state = placed(
            resource, AtBase(to_fire=start.from_base, rest_left=max(0, due), waited=waited)
        )
        state = replace(state, used_today=state.used_today + max(0, start.home))
    until = state.available_until
    return replace(
        resource,
        line_rate=resource.line_rate * size,
        period_cost=resource.period_cost * size,
        travel_periods=up(resource.travel_periods),
        max_work_periods=resource.max_work_periods // size,
        rest_periods=up(resource.rest_periods),
        max_daily_periods=resource.max_daily_periods // size,
        state=replace(
            state,
            arrival_periods=up(state.arrival_periods),
            periods_since_rest=up(state.periods_since_rest),
            used_today=up(state.used_today),
            periods_to_base=None,
            rest_due=up(state.rest_due),
            off_duty_periods=state.off_duty_periods // size,
            day_span=state.day_span and up(state.day_span),
            available_from=up(state.available_from - 1) + 1,
            available_until=None if until is None else until // size,
        ),
    )
