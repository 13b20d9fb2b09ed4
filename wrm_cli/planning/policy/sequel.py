"""Plans that begin as a given schedule does, and are free only after that."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from wrm_cli.domain.errors import NoPlanError
from wrm_cli.domain.plans.result import Result
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.problem.outlook import partly_open, window
from wrm_cli.domain.rules.call_off import states_after
from wrm_cli.domain.rules.totals import add_up
from wrm_cli.domain.schedule import Schedule
from wrm_cli.planning.runs import Task


def with_sequel(
    task: Task, schedule: Schedule, periods: int, plan: Callable[[Task], Result]
) -> Schedule | None:
    """Its first periods, and then what `plan` makes of the rest. The whole is not checked."""
    problem, by = task.problem, task.settings.contain_by
    if periods >= min(problem.horizon, by or problem.horizon):
        return None
    rest = schedule.after(periods)
    later = replace(
        task.showing(lambda _: None),
        problem=_after(problem, schedule, periods),
        settings=replace(task.settings, contain_by=by and by - periods),
        standing=rest,
        known=(),
    )
    with suppress(NoPlanError):
        rows = (row._replace(period=row.period + periods) for row in plan(later).plan.ordered)
        return Schedule.from_rows([*schedule.until(periods), *rows])
    return None


def _after(problem: Problem, schedule: Schedule, periods: int) -> Problem:
    later, states = (
        window(problem, periods, problem.horizon - periods),
        states_after(problem, schedule, periods),
    )
    fleet = (
        replace(r, state=states[r.name].later(periods), required=False) for r in later.resources
    )
    now = add_up(problem, schedule.until(periods), burns_until=periods).periods[periods - 1]
    line, (first, *growth) = now.line_built, later.perimeter_growth
    if problem.slowed:
        whole = problem.fire.closed_perimeter + problem.perimeter[periods - 1]
        later = partly_open(later, now.perimeter - line, whole)
    else:
        left = max(0, problem.perimeter[periods] - line)
        later = later.with_fire(perimeter_growth=(left, *growth), opening_growth=first)
    return replace(later, resources=tuple(fleet)).with_fire(
        line_in_place=line > 0 or problem.line_in_place,
        phase_minutes=problem.fire.phase_minutes + periods * problem.period_minutes,
    )
