"""Contains the fire within its forecast, or else plans beyond that on assumed growth."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import inf

from wrm_cli.domain.errors import NoPlanError
from wrm_cli.domain.plans.result import Result, Stop
from wrm_cli.domain.problem.outlook import outlook
from wrm_cli.planning.goals.closest import ClosestSearch
from wrm_cli.planning.goals.lexicographic import ContainmentSearch
from wrm_cli.planning.goals.reliefs import ReliefSearch
from wrm_cli.planning.runs import Run, Task
from wrm_cli.planning.search.incumbent import Incumbents
from wrm_cli.planning.tuning import POLICY


def contain_or_look_ahead(task: Task, share: float = 1) -> Result:
    """`share` is of the time that is left, for a fire that is contained."""
    longer = None if task.settings.contain_by else outlook(task.problem)
    if longer is None:
        return Run(task, share).best_plan()
    within = None
    with suppress(NoPlanError):
        within = Run(task, share, POLICY.patience).best_plan(ContainmentSearch)
        if within.plan.totals.contained:
            return within
    try:
        ahead = Run(task.on(longer)).best_plan(partial(ReliefSearch, forecast=task.problem))
    except NoPlanError:
        if within is None:
            raise
        return replace(within, stop=Stop.TIME_LIMIT, seconds=task.controls.seconds)
    impossible = within is not None and within.containment_impossible
    stop = within.stop if within and not impossible and ahead.stop is Stop.PROJECTED else ahead.stop
    notes = tuple(dict.fromkeys([*(within.notes if within else ()), *ahead.notes]))
    result = replace(ahead, stop=stop, gap=inf, containment_impossible=impossible, notes=notes)
    return replace(_with_closest_call(task, result), seconds=task.controls.seconds)


def _with_closest_call(task: Task, result: Result) -> Result:
    if result.plan.totals.contained or task.out_of_time:
        return result
    run = Run(task.showing(lambda _: result.plan))
    found = run.watch(ClosestSearch(Incumbents(task.problem), run.session, 0))
    return replace(result, closest_call=found.closest_call or result.closest_call)
