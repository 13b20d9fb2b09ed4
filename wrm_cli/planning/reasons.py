"""Why a group is short and why a resource is unused. Only what the rules show is said."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

import numpy as np

from wrm_cli.domain.briefing import ShortfallReason, UnusedReason
from wrm_cli.domain.hours import night_periods, open_periods
from wrm_cli.domain.problem import Group, Problem, Resource, Rules
from wrm_cli.domain.result import Result
from wrm_cli.domain.schedule import Activity
from wrm_cli.planning.duties.calendars.timing import opening_state, timing_of
from wrm_cli.planning.duties.interface import Bools
from wrm_cli.planning.duties.rulebook import fleet_class

_FAR, _RESTING, _BARRED = "cannot arrive yet", "away for a rest", "cannot be used"

Cause = tuple[int, bool, str]
"""How many are missing, whether that is unavoidable, and why."""


def why_unusable(problem: Problem, resource: Resource) -> str | None:
    """Why the rules bar a resource from any work in the horizon, if they do."""
    can, limits = _workable(problem, resource), problem.group_of(resource).maximum
    if any(limits[index] != 0 for index in np.flatnonzero(can)):
        return None
    if can.any():
        return "its group's maximum is 0 whenever it could work"
    if resource.state.withdrawn:
        return "it is withdrawn"
    return (_no_duty if problem.rules is Rules.PAPER else _no_sortie)(problem, resource)


def _no_sortie(problem: Problem, resource: Resource) -> str:
    state, group = resource.state, problem.group_of(resource)
    free_hours = replace(problem, groups=(replace(group, hours=None),))
    if group.hours is not None and _workable(free_hours, resource).any():
        return "its group's hours leave no time for a sortie before the forecast ends"
    if state.available_from > 1 or state.available_until is not None:
        always = replace(state, available_from=1, available_until=None)
        if _workable(problem, replace(resource, state=always)).any():
            return "it is not available for long enough to make a sortie"
    if resource.rest_periods and resource.max_work_periods <= 2 * resource.travel_periods:
        return "its rests and their trips leave it no period in which to work"
    trips = state.arrival_periods + resource.travel_periods
    if resource.max_daily_periods - state.used_today <= trips + state.on_other_fire:
        sleeps = night_periods(problem, group) is not None and state.used_today
        return "too little of its daily limit is left" + (
            ", and its daily rest outlasts the forecast" if sleeps else " for a sortie"
        )
    return "it cannot rest, arrive and work before the forecast ends"


def _no_duty(problem: Problem, resource: Resource) -> str:
    state, timing = resource.state, timing_of(problem, resource)
    flown, _ = opening_state(resource)
    if flown > resource.max_work_periods and resource.rest_periods - state.rest_taken > 1:
        limit = resource.max_work_periods
        return f"it has flown {flown} periods, over its limit of {limit}, and has not rested yet"
    if resource.max_daily_periods - state.used_today <= timing.arrival + timing.trip:
        return "too little of its daily limit is left to arrive, work and get home"
    if not timing.starts:
        return "it is not available, or not rested, in any period in which it could start"
    if timing.starts[0] + timing.arrival + timing.trip > timing.home_by:
        end = "the forecast ends" if timing.home_by == problem.horizon else "its availability ends"
        return f"it cannot arrive, work and get home before {end}"
    return "its rests and their trips leave it no period in which to work"


def unused_reasons(result: Result) -> Iterator[UnusedReason]:
    plan = result.plan
    problem, end = plan.problem, plan.totals.containment_period
    for resource in problem.resources:
        if Activity.WORK in plan.schedule.timeline(resource.name).values():
            continue
        later = plan.projection.schedule.timeline(resource.name) if plan.projection else {}
        if Activity.WORK in later.values():
            yield UnusedReason(resource.name, True, "it is held back as a relief for later")
        elif resource.name in result.settings.without:
            yield UnusedReason(resource.name, False, "it was left out with --without")
        elif reason := why_unusable(problem, resource):
            yield UnusedReason(resource.name, False, reason)
        elif end is not None and _workable(problem, resource).argmax() >= end:
            yield UnusedReason(resource.name, True, "it cannot start work before containment")
        elif result.optimal:
            yield UnusedReason(resource.name, True, "no plan that uses it is better")
        else:
            yield UnusedReason(resource.name, True, "the best plan found does not need it")


def shortfall_reasons(result: Result) -> Iterator[ShortfallReason]:
    problem, periods = result.plan.problem, result.plan.totals.periods
    for group in problem.groups:
        if not any(period.missing[group.name] for period in periods):
            continue
        members = _Members(problem, group)
        causes = [
            _causes(result, group, period.period, period.missing[group.name], members)
            for period in periods
        ]
        found = []
        for series in zip(*causes, strict=True):
            for cause, run in groupby(enumerate(series, 1), lambda item: item[1]):
                span = [period for period, _ in run]
                if cause[0]:
                    found.append(ShortfallReason(group.name, span[0], span[-1], *cause))
        yield from sorted(found, key=lambda reason: reason.first_period)


def _causes(
    result: Result, group: Group, period: int, missing: int, members: "_Members"
) -> tuple[Cause, Cause]:
    """The places that no plan could fill in this period, and the others that this plan leaves."""
    if not missing:
        return (0, True, ""), (0, False, "")
    problem, need, limit = result.plan.problem, group.minimum[period - 1], group.maximum[period - 1]
    able = members.able[period - 1]
    if able >= need and (limit is None or limit >= need):
        forced = 0, ""
    elif limit is not None and limit < min(need, able + 1):
        forced = need - limit, f"the group's maximum of {limit} is below its minimum"
    elif able == len(members.resources):
        forced = need - able, f"the group has only {able}"
    else:
        obstacles = members.obstacles(period)
        forced = need - able, _describe(able, obstacles)
    if problem.shortfall_penalty is not None:
        other = "filling it was possible in this period, and was weighed against the penalty"
    elif result.plan.projection is not None:
        other = "those who could fill it are held back for the periods after the forecast"
    elif result.shortfall_proved:
        other = "filling it would leave at least as many places empty in all"
        other += " or lose containment" if result.plan.totals.contained else ""
    else:
        other = "no plan with less shortfall was found in time"
    return (forced[0], True, forced[1]), (missing - forced[0], False, other)


def _describe(able: int, obstacles: Counter[str]) -> str:
    if not able and set(obstacles) - {_BARRED} == {_FAR}:
        return "nobody can arrive yet"
    counts = ", ".join(f"{count} {obstacle}" for obstacle, count in sorted(obstacles.items()))
    return f"only {able} can work: {counts}" if able else f"nobody can work: {counts}"


class _Members:
    def __init__(self, problem: Problem, group: Group) -> None:
        self._problem = problem
        self.resources = problem.members(group.name)
        rows = [_workable(problem, member) for member in self.resources]
        self._can = np.array(rows, dtype=bool).reshape(-1, problem.horizon)
        self._usable = [row.any() for row in rows]
        self.able: list[int] = self._can.sum(axis=0).tolist()

    def obstacles(self, period: int) -> Counter[str]:
        obstacle = _obstacle if self._problem.rules is Rules.PAPER else _sortie_obstacle
        return Counter(
            obstacle(self._problem, self.resources[row], period) if self._usable[row] else _BARRED
            for row in np.flatnonzero(~self._can[:, period - 1])
        )


def _sortie_obstacle(problem: Problem, resource: Resource, period: int) -> str:
    state, trip = resource.state, resource.travel_periods
    is_open = open_periods(problem, problem.group_of(resource), problem.horizon + trip)
    if state.available_until is not None and period + trip > state.available_until:
        return "no longer available"
    if not all(is_open[max(0, period - 1 - trip) : period + trip]):
        return "must travel within the group's hours"
    if period <= state.available_from - 1 + state.arrival_periods and not state.rest_taken:
        return _FAR
    spent = resource.max_daily_periods - state.used_today <= state.arrival_periods + 2 * trip
    return "out of duty time" if spent else _RESTING if period > state.arrival_periods else _FAR


def _obstacle(problem: Problem, resource: Resource, period: int) -> str:
    state = resource.state
    setting_out = max(state.available_from - 1, state.rest_due) + state.arrival_periods
    flown, _ = opening_state(resource)
    due = resource.rest_periods and flown + resource.travel_periods >= resource.max_work_periods
    if period <= setting_out and (state.rest_due or (due and state.on_this_fire)):
        return _RESTING
    if period <= setting_out:
        return _FAR
    if period > problem.horizon - resource.travel_periods:
        return "must head home because the forecast ends"
    timing = timing_of(problem, resource)
    day_ends = min(timing.home_by, timing.starts[-1] + timing.allowance - 1) - timing.trip
    return "out of duty time" if period > day_ends else _RESTING


def _workable(problem: Problem, resource: Resource) -> Bools:
    return fleet_class(problem).workable(problem, resource)
