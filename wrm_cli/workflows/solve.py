"""From a bundle to a briefing, and from a briefing to the files of its results."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from threading import Event

from wrm_cli.bundle import Bundle
from wrm_cli.domain.briefing import Briefing, Past
from wrm_cli.domain.orders import changes_from
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.result import Progress, Result
from wrm_cli.domain.schedule import Schedule
from wrm_cli.domain.settings import Settings
from wrm_cli.planning.cautions import cautions
from wrm_cli.planning.planner import Controls, find_plan
from wrm_cli.planning.reasons import shortfall_reasons, unused_reasons
from wrm_cli.views.files.tables import csv_files
from wrm_cli.workflows.history import Step
from wrm_cli.workflows.results import (
    REPORT,
    RESULT,
    differences,
    outdated,
    read_stored,
    result_json,
)


def brief(
    bundle: Bundle,
    settings: Settings,
    *,
    past: Step | None = None,
    threads: int = 2,
    started: float | None = None,
    stop: Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Briefing:
    """Plan a bundle. `past` is its latest step; the other keywords are those of `Controls`."""
    controls = Controls(threads=threads, started=started, stop=stop, on_progress=on_progress)
    bundle.warnings_under(settings.rules)  # Refuses what those rules cannot plan.
    problem = problem_to_plan(bundle.problem, past)
    standing = standing_orders(problem, past) if past else None
    result = find_plan(problem, settings, controls, standing)
    return explain(bundle, result, past)


def stored_briefing(bundle: Bundle, folder: Path, past: Step | None) -> Briefing | None:
    """The briefing of the plan in a results folder, if there is one."""
    stored = read_stored(folder)
    if stored is None:
        return None
    if edited := differences(stored.problem, problem_to_plan(bundle.problem, past)):
        raise outdated(edited, folder)
    return explain(bundle, stored.result, past)


def explain(bundle: Bundle, result: Result, past: Step | None) -> Briefing:
    over, warnings = is_over(bundle.problem, past), bundle.warnings_under(result.settings.rules)
    return Briefing(
        name=bundle.name,
        problem=problem_to_plan(bundle.problem, past),
        result=result,
        units=bundle.units,
        warnings=() if over else (*warnings, *cautions(result.plan)),
        shortfalls=tuple(shortfall_reasons(result)),
        unused=() if over else tuple(unused_reasons(result)),
        past=_past(past, result, over) if past else None,
    )


def result_files(
    briefing: Briefing, html: bool = False, excel: bool = False
) -> dict[str, bytes | None]:
    """For `RESULTS.replace`, which removes those of an earlier plan that this one lacks."""
    report = None
    if html:
        from wrm_cli.views.html.report import report_html

        report = report_html(briefing).encode()
    stored = result_json(briefing.problem or briefing.result.plan.problem, briefing.result)
    return {**csv_files(briefing, excel), RESULT: stored, REPORT: report}


def is_over(problem: Problem, past: Step | None) -> bool:
    """The fire was contained, and nobody has given it a new perimeter since."""
    return past is not None and past.contained and not any(problem.perimeter_growth)


def problem_to_plan(problem: Problem, past: Step | None) -> Problem:
    """A fire that is over needs nobody."""
    if not is_over(problem, past):
        return problem
    groups = tuple(replace(group, minimum=(0,) * problem.horizon) for group in problem.groups)
    return replace(problem, groups=groups)


def standing_orders(problem: Problem, past: Step) -> Schedule:
    return Schedule(tuple(row for row in past.standing if row.resource in problem.by_name))


def _past(step: Step, result: Result, over: bool) -> Past:
    return Past(
        steps=step.number,
        minutes=step.so_far.minutes,
        resource_cost=step.so_far.resource_cost,
        fire_cost=step.so_far.fire_cost,
        line_built=step.so_far.line_built,
        shortfall=step.so_far.shortfall,
        contained=over,
        changes=changes_from(step.standing, result.plan),
        expected_cost=step.expected_cost,
    )
