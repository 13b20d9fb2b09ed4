"""Why a group is short and why a resource is unused. Only what the rules show is said."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from wrm_cli.domain.errors import Finding
from wrm_cli.domain.plans.briefing import ShortfallReason, UnusedReason
from wrm_cli.domain.plans.result import Result
from wrm_cli.domain.problem import Group, Phase, Problem, Resource
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.domain.rules.totals import PeriodTotals
from wrm_cli.domain.schedule import Activity
from wrm_cli.language import english
from wrm_cli.planning.duties.interface import FAR, Bools
from wrm_cli.planning.duties.rulebook import fleet_class

_BARRED = english("{count} cannot be used")

Cause = tuple[int, bool, str]
"""How many are missing, whether that is unavoidable, and why."""


def why_unusable(problem: Problem, resource: Resource) -> str | None:
    """Why the rules bar a resource from any work in the horizon, if they do."""
    if problem.province:
        views = [(one, one.by_name[resource.name]) for one in _wanting(problem).values()]
        views.sort(key=lambda view: view[1].travel_periods)
        reasons = (why_unusable(*view) for view in views)
        nearest = next(reasons, None)
        return nearest if nearest and all(reasons) else None
    can, limits = _workable(problem, resource), problem.group_of(resource).maximum
    if any(limits[index] != 0 for index in np.flatnonzero(can)):
        return None
    if can.any():
        return english("its group's maximum is 0 whenever it could work")
    if resource.state.withdrawn:
        return english("it is withdrawn")
    return fleet_class(problem).why_no_duty(problem, resource)


def _wanting(province: Problem) -> dict[str, Problem]:
    fires = fires_of(province).items()
    return {
        n: one for n, one in fires if one.fire.phase is not Phase.CONTAINED or one.longest_guard
    }


def unused_reasons(result: Result) -> Iterator[UnusedReason]:
    plan = result.plan
    problem, end = plan.problem, plan.totals.containment_period
    for resource in problem.resources:
        if Activity.WORK in plan.schedule.timeline(resource.name).values():
            continue
        later = plan.projection.schedule.timeline(resource.name) if plan.projection else {}
        if Activity.WORK in later.values():
            yield UnusedReason(
                resource.name, True, english("it is held back as a relief for later")
            )
        elif resource.name in result.settings.without:
            yield UnusedReason(resource.name, False, Finding("left_out").message)
        elif reason := why_unusable(problem, resource):
            yield UnusedReason(resource.name, False, reason)
        elif (
            end is not None
            and not problem.province
            and _workable(problem, resource).argmax() >= end
        ):
            yield UnusedReason(
                resource.name, True, english("it cannot start work before containment")
            )
        elif result.optimal:
            yield UnusedReason(resource.name, True, english("no plan that uses it is better"))
        else:
            yield UnusedReason(resource.name, True, english("the best plan found does not need it"))


def shortfall_reasons(result: Result) -> Iterator[ShortfallReason]:
    problem, totals = result.plan.problem, result.plan.totals
    if not problem.province:
        yield from _shortfalls(result, problem, totals.periods)
    for name, one in _wanting(problem).items():
        reasons = _shortfalls(result, one, totals.by_fire[name].periods)
        yield from (replace(reason, fire=name) for reason in reasons)


def _shortfalls(
    result: Result, problem: Problem, periods: Sequence[PeriodTotals]
) -> Iterator[ShortfallReason]:
    for group in problem.groups:
        if not any(period.missing[group.name] for period in periods):
            continue
        members = _Members(problem, group)
        causes = [_causes(result, group, period, members) for period in periods]
        found = []
        for series in zip(*causes, strict=True):
            for cause, run in groupby(enumerate(series, 1), lambda item: item[1]):
                span = [period for period, _ in run]
                if cause[0]:
                    found.append(ShortfallReason(group.name, span[0], span[-1], *cause))
        yield from sorted(found, key=lambda reason: reason.first_period)


def _causes(
    result: Result, group: Group, totals: PeriodTotals, members: "_Members"
) -> tuple[Cause, Cause]:
    """The places that no plan could fill in this period, and the others that this plan leaves."""
    period, missing = totals.period, totals.missing[group.name]
    if not missing:
        return (0, True, ""), (0, False, "")
    problem, limit = result.plan.problem, group.maximum[period - 1]
    need = missing + totals.working[group.name]
    able = members.able[period - 1]
    if able >= need and (limit is None or limit >= need):
        forced = 0, ""
    elif limit is not None and limit < min(need, able + 1):
        forced = (
            need - limit,
            english("the group's maximum of {limit} is below its minimum", limit=limit),
        )
    elif able == len(members.resources):
        forced = need - able, english("the group has only {able}", able=able)
    else:
        obstacles = members.obstacles(period)
        forced = need - able, _describe(able, obstacles)
    if problem.shortfall_penalty is not None:
        other = english(
            "filling it was possible in this period, and was weighed against the penalty"
        )
    elif problem.province and not result.shortfall_proved:
        other = english("those who could fill it are needed at other fires or at other times")
    elif result.plan.projection is not None:
        other = english("those who could fill it are held back for the periods after the forecast")
    elif result.shortfall_proved:
        other = english("filling it would leave at least as many places empty in all")
        if result.plan.totals.contained:
            other = english(
                "filling it would leave at least as many places empty in all or lose containment"
            )
    else:
        other = english("no plan with less shortfall was found in time")
    return (forced[0], True, forced[1]), (missing - forced[0], False, other)


def _describe(able: int, obstacles: Counter[str]) -> str:
    if not able and set(obstacles) - {_BARRED} == {FAR}:
        return english("nobody can arrive yet")
    reasons = ", ".join(obstacle.format(count=n) for obstacle, n in sorted(obstacles.items()))
    return (
        english("only {able} can work: {reasons}", able=able, reasons=reasons)
        if able
        else english("nobody can work: {reasons}", reasons=reasons)
    )


class _Members:
    def __init__(self, problem: Problem, group: Group) -> None:
        self._problem = problem
        self.resources = problem.members(group.name)
        rows = [_workable(problem, member) for member in self.resources]
        self._can = np.array(rows, dtype=bool).reshape(-1, problem.horizon)
        self._usable = [row.any() for row in rows]
        self.able: list[int] = self._can.sum(axis=0).tolist()

    def obstacles(self, period: int) -> Counter[str]:
        obstacle = fleet_class(self._problem).obstacle
        return Counter(
            obstacle(self._problem, self.resources[row], period) if self._usable[row] else _BARRED
            for row in np.flatnonzero(~self._can[:, period - 1])
        )


def _workable(problem: Problem, resource: Resource) -> Bools:
    return fleet_class(problem).workable(problem, resource)
