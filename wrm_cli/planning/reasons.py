"""Why a group is short and why a resource is unused. Only what the calendars show is said."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from wrm_cli.domain.briefing import ShortfallReason, UnusedReason
from wrm_cli.domain.problem import Group, Problem, Resource
from wrm_cli.domain.result import Result
from wrm_cli.domain.schedule import Activity
from wrm_cli.planning.duties.calendars.timing import opening_state, timing_of, workable_spans
from wrm_cli.planning.duties.interface import Span

_FAR, _RESTING, _BARRED = "cannot arrive yet", "away for a rest", "cannot be used"

Cause = tuple[int, bool, str]
"""How many are missing, whether that is unavoidable, and why."""


def why_unusable(problem: Problem, resource: Resource) -> str | None:
    """Why the rules bar a resource from any work in the horizon, if they do."""
    state, timing = resource.state, timing_of(problem, resource)
    limits = next(group.maximum for group in problem.groups if group.name == resource.group)
    spans = workable_spans(timing)
    if any(limit != 0 for first, last in spans for limit in limits[first - 1 : last]):
        return None
    flown, _ = opening_state(resource)
    if spans:
        return "its group's maximum is 0 whenever it could work"
    if state.withdrawn:
        return "it is withdrawn"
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
        if resource.name in result.settings.without:
            yield UnusedReason(resource.name, False, "it was left out with --without")
        elif reason := why_unusable(problem, resource):
            yield UnusedReason(resource.name, False, reason)
        elif end is not None and min(_workable(problem, resource))[0] > end:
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
    elif able == len(members.spans):
        forced = need - able, f"the group has only {able}"
    else:
        obstacles = members.obstacles(period)
        forced = need - able, _describe(able, obstacles)
    if problem.shortfall_penalty is not None:
        other = "filling it was possible in this period, and was weighed against the penalty"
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
        self.spans = [
            (member, _workable(problem, member)) for member in problem.members(group.name)
        ]
        self._can = np.zeros((len(self.spans), problem.horizon), dtype=bool)
        for row, (_, spans) in zip(self._can, self.spans, strict=True):
            for first, last in spans:
                row[first - 1 : last] = True
        self.able: list[int] = self._can.sum(axis=0).tolist()

    def obstacles(self, period: int) -> Counter[str]:
        unable = (self.spans[row] for row in np.flatnonzero(~self._can[:, period - 1]))
        return Counter(
            _obstacle(self._problem, member, period) if spans else _BARRED
            for member, spans in unable
        )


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


def _workable(problem: Problem, resource: Resource) -> list[Span]:
    return workable_spans(timing_of(problem, resource))
