"""Contains the fire within its forecast, or else plans beyond that on assumed growth."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import inf

import numpy as np

from wrm_cli.domain.errors import NoPlanError
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.result import Result, Stop
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.problem.outlook import assumed, outlook, window
from wrm_cli.planning.duties.rulebook import fleet_class
from wrm_cli.planning.goals.closest import ClosestSearch, closest_in
from wrm_cli.planning.goals.lexicographic import ContainmentSearch
from wrm_cli.planning.goals.reliefs import ReliefSearch
from wrm_cli.planning.policy.coarse import coarsened, refined
from wrm_cli.planning.runs import Run, Task
from wrm_cli.planning.search.base import cells
from wrm_cli.planning.search.incumbent import Incumbents
from wrm_cli.planning.tuning import POLICY, SIZES


def contain_or_look_ahead(task: Task, share: float = 1, ahead_share: float = 1) -> Result:
    """The shares are of the time that is left, for each of the two."""
    longer = None if task.settings.contain_by else outlook(task.problem)
    if longer is None:
        return Run(task, share).best_plan()
    within = None
    with suppress(NoPlanError):
        within = Run(task, share, POLICY.patience).best_plan(ContainmentSearch)
        if within.plan.totals.contained:
            return within
    try:
        ahead = _look_ahead(task.within(ahead_share), longer)
    except NoPlanError:
        if within is None:
            raise
        return replace(within, stop=Stop.TIME_LIMIT, seconds=task.controls.seconds)
    impossible = within is not None and within.containment_impossible
    stop = within.stop if within and not impossible and ahead.stop is Stop.PROJECTED else ahead.stop
    notes = tuple(dict.fromkeys([*(within.notes if within else ()), *ahead.notes]))
    result = replace(
        ahead,
        settings=task.settings,
        stop=stop,
        gap=inf,
        containment_impossible=impossible,
        notes=notes,
    )
    return replace(
        _with_closest_call(task.within(ahead_share / 2), result), seconds=task.controls.seconds
    )


def _look_ahead(task: Task, longer: Problem) -> Result:
    """One that stops short of containment pays for line at any price, so it goes on if it can."""
    problem, fleet = task.problem, max(1, len(task.problem.resources))
    periods = max(longer.horizon, _periods_to_contain(problem, longer))
    size = -(-periods * fleet // SIZES.lookahead_cells)
    if periods > longer.horizon and size > 1:
        if result := _in_longer_periods(task.within(POLICY.for_faster), periods, size):
            return result
    elif periods > longer.horizon:
        longer = assumed(problem, periods, by_day=True)
    return Run(task.on(longer)).best_plan(partial(ReliefSearch, forecast=problem))


def _periods_to_contain(problem: Problem, longer: Problem) -> int:
    """With room to do it cheaply. 0 if it is out of reach, or the look is to be short."""
    most = problem.periods_in(POLICY.lookahead_days * 1440)
    if problem.lookahead_hours < Problem.lookahead_hours or cells(longer) > SIZES.max_cells:
        return 0
    for periods in (longer.horizon, most):
        size = -(-periods * len(problem.resources) // SIZES.lookahead_cells) or 1
        far = assumed(problem, max(periods, problem.horizon), by_day=True)
        far = coarsened(far, size) if size > 1 else far
        fleet = fleet_class(far)(far)
        if (enclosed := np.flatnonzero(fleet.reach >= fleet.shares.perimeter)).size:
            return min(most, int(POLICY.lookahead_room * (enclosed[0] + 1) * size))
    return 0


def _in_longer_periods(task: Task, periods: int, size: int) -> Result | None:
    """None unless it contains the fire."""
    far = assumed(task.problem, periods + -periods % size, by_day=True)
    rough = coarsened(far, size)
    search = replace(task.showing(lambda _: None), problem=rough, standing=None, known=())
    with suppress(NoPlanError):
        result = Run(search).best_plan(partial(ReliefSearch, forecast=window(rough, 0, 1)))
        incumbents = Incumbents(far, shortfall_first=True)
        for schedule in (refined(far, result.plan.whole.schedule, size), *task.known):
            incumbents.suggest(schedule)
        if (whole := incumbents.contained) and (plan := Plan.within(task.problem, whole)):
            closest = None if plan.totals.contained else closest_in(plan)
            return replace(result, plan=plan, closest_call=closest, shortfall_proved=False)
    return None


def _with_closest_call(task: Task, result: Result) -> Result:
    if result.plan.totals.contained or task.out_of_time:
        return result
    run = Run(task.showing(lambda _: result.plan))
    found = run.watch(ClosestSearch(Incumbents(task.problem), run.session, 0))
    return replace(result, closest_call=found.closest_call or result.closest_call)
