"""Contains the fire within its forecast, or else plans beyond that on assumed growth."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import inf

import numpy as np

from wrm_cli.domain.errors import NoPlanError
from wrm_cli.domain.plans.result import Result, Stop
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.problem.outlook import assumed, outlook
from wrm_cli.planning.duties.rulebook import fleet_class
from wrm_cli.planning.goals.closest import ClosestSearch
from wrm_cli.planning.goals.lexicographic import ContainmentSearch
from wrm_cli.planning.goals.reliefs import ReliefSearch
from wrm_cli.planning.runs import Run, Task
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
        ahead = Run(task.on(_far_enough(task.problem, longer)), ahead_share).best_plan(
            partial(ReliefSearch, forecast=task.problem)
        )
    except NoPlanError:
        if within is None:
            raise
        return replace(within, stop=Stop.TIME_LIMIT, seconds=task.controls.seconds)
    impossible = within is not None and within.containment_impossible
    stop = within.stop if within and not impossible and ahead.stop is Stop.PROJECTED else ahead.stop
    notes = tuple(dict.fromkeys([*(within.notes if within else ()), *ahead.notes]))
    result = replace(ahead, stop=stop, gap=inf, containment_impossible=impossible, notes=notes)
    return replace(
        _with_closest_call(task.within(ahead_share / 2), result), seconds=task.controls.seconds
    )


def _far_enough(problem: Problem, longer: Problem) -> Problem:
    """A look ahead that stops short of containment pays for line at any price, so it goes on."""
    if problem.lookahead_hours < Problem.lookahead_hours:
        return longer
    most = problem.periods_in(POLICY.lookahead_days * 1440)
    most = min(most, SIZES.quick_cells // max(1, len(problem.resources)))
    for periods in (longer.horizon, most) if most > longer.horizon else ():
        far = assumed(problem, periods)
        if (enclosed := np.flatnonzero(fleet_class(far)(far).reach >= far.perimeter)).size:
            room = int(POLICY.lookahead_room * (enclosed[0] + 1))
            return assumed(problem, min(most, max(longer.horizon, room)))
    return longer


def _with_closest_call(task: Task, result: Result) -> Result:
    if result.plan.totals.contained or task.out_of_time:
        return result
    run = Run(task.showing(lambda _: result.plan))
    found = run.watch(ClosestSearch(Incumbents(task.problem), run.session, 0))
    return replace(result, closest_call=found.closest_call or result.closest_call)
