"""Plans that build no line: the minimums at a fire that is overdue, and the guard afterwards."""

from dataclasses import replace
from math import inf

from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.result import Result, Stop
from wrm_cli.domain.problem import Phase
from wrm_cli.domain.problem.hours import minimum_of
from wrm_cli.domain.problem.outlook import outlook
from wrm_cli.domain.rules.totals import ENDLESS
from wrm_cli.planning.duties.rulebook import stop_work_after
from wrm_cli.planning.goals.reliefs import StaffingSearch
from wrm_cli.planning.runs import Run, Task


def keep_watch(task: Task) -> Result:
    """Least shortfall, then least cost. Reliefs for an overdue fire are planned well ahead."""
    problem, overdue = task.problem, task.problem.fire.phase is Phase.OVERDUE
    whole = (outlook(problem) if overdue else None) or problem
    staffing = replace(
        whole,
        resources=tuple(replace(r, line_rate=0) for r in whole.resources),
        groups=tuple(replace(g, minimum=minimum_of(whole, g)) for g in whole.groups),
        shortfall_penalty=None,
        line_slows_fire=False,
    ).with_fire(perimeter_growth=(ENDLESS,) * whole.horizon, phase=Phase.BURNING)

    def real(plan: Plan) -> Plan:
        long = Plan(whole, stop_work_after(whole, plan.schedule, whole.horizon))
        return (
            long if whole is problem else Plan(problem, long.schedule.until(problem.horizon), long)
        )

    search = replace(task.on(staffing), settings=replace(task.settings, contain_by=None))
    result = Run(search.showing(real)).best_plan(StaffingSearch)
    result = replace(result, plan=real(result.plan), settings=task.settings, closest_call=None)
    if overdue:  # How long it must last is not known, so nothing is proved.
        return replace(result, stop=Stop.PROJECTED if result.optimal else result.stop, gap=inf)
    return result
