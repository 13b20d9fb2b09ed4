"""One fire through a step, whether it is alone or one of a province's."""

from dataclasses import dataclass, replace
from math import isclose

from wrm_cli.domain.errors import Finding
from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.domain.problem.outlook import corrected
from wrm_cli.domain.rules.totals import burn
from wrm_cli.workflows.advance import fire
from wrm_cli.workflows.advance.outcome import (
    Closure,
    Fought,
    Source,
    as_line_closes,
    assumed_closure,
    fought,
)
from wrm_cli.workflows.advance.reckoning import (
    Passed,
    belies_containment,
    reckon,
    reckon_contained,
    whole_perimeter,
)
from wrm_cli.workflows.advance.report import Report
from wrm_cli.workflows.course import Course
from wrm_cli.workflows.history import FireStep, Tally, fire_digest


@dataclass(frozen=True, kw_only=True)
class Followed:
    problem: Problem
    """The next one, but for the resources' states."""
    record: FireStep
    as_planned: bool
    """Nothing was learnt of it that bears on the plan."""
    line_taken_off: float = 0
    """From the first period of a new forecast, like `loss_taken_off`."""
    loss_taken_off: float = 0
    warnings: tuple[Finding, ...] = ()


def closure_of(
    source: Source, periods: int, report: Report, line: float, place: str | None
) -> tuple[Closure | None, tuple[Finding, ...]]:
    """None if containment is confirmed, since that sends nobody home. `line` is all so far."""
    problem = source.problem
    if problem.confirms or problem.fire.phase is Phase.CONTAINED:
        return None, ()
    if report.contained:
        return Closure(periods, periods), ()
    measured = report.line is not None or report.open is not None
    if measured or not (closure := assumed_closure(source, periods)):
        return None, ()
    if new := report.forecast:
        done = source.schedule.until(closure.called_off)
        line += fought(problem, done, closure.period, True).tally.line_built
        if belies_containment(problem, new, periods, closure.period, line):
            return None, (Finding("belies_containment", new.name),)
    return closure, (Finding("containment_assumed", place),)


def follow_fire(
    problem: Problem,
    source: Source,
    outcome: Fought,
    past: FireStep | None,
    report: Report,
    place: str | None,
    ends_history: bool,
) -> Followed:
    """It `ends_history` if a lone fire is taken as contained, and everyone is sent home."""
    before, periods = past.so_far if past else Tally(), outcome.periods
    course, so_far = past.course if past else Course(), before + outcome.tally
    course = course.in_phase(problem.fire.phase)
    stays_out = course.phase is Phase.CONTAINED and not (report.forecast or report.open)
    watched = problem.confirms and course.phase is Phase.BURNING
    closes = as_line_closes(source, periods) if watched else None
    passed = Passed(
        problem=problem,
        periods=periods,
        course=course,
        whole=whole_perimeter(replace(problem, line_slows_fire=False), periods, before),
        so_far=so_far,
        built=outcome.tally.line_built,
        closed=closes.period if closes else None,
    )
    if outcome.still_open is not None:
        began = max(0, source.problem.perimeter[0] - source.problem.opening_growth)
        grown = max(0, passed.built + outcome.still_open - began)
        passed = replace(passed, whole=so_far.line_built + outcome.still_open, grown=grown)
    if contained := outcome.contained or report.contained or stays_out:
        ahead = reckon_contained(passed, report, ends_history, place)
    else:
        ahead = reckon(passed, report, place)
    ran_out = periods > problem.horizon and not contained and course.phase is Phase.BURNING
    later = ahead.course.onto(ahead.problem, ahead.line)
    if report.forecast:
        later = replace(later, fire=later.fire.mapped(report.forecast.values.outline))
    tally = replace(
        outcome.tally,
        line_built=outcome.tally.line_built + (ahead.line - so_far.line_built),
        fire_cost=outcome.tally.fire_cost + (ahead.loss - so_far.fire_cost),
    )
    record = FireStep(
        contained=contained,
        tally=tally,
        so_far=before + tally,
        forecast_digest=report.forecast.digest if report.forecast and not contained else None,
        fire_digest=fire_digest(later),
        course=ahead.course,
    )
    known = bool(source.orders.assignments) and not report.contained
    return Followed(
        problem=later,
        record=record,
        as_planned=known and _is_as_forecast(problem, source, outcome, report, later),
        line_taken_off=ahead.line_taken_off,
        loss_taken_off=ahead.loss_taken_off,
        warnings=(Finding("old_forecast_ran_out", place),) * ran_out + ahead.warnings,
    )


def _is_as_forecast(
    problem: Problem, source: Source, outcome: Fought, report: Report, later: Problem
) -> bool:
    """Whether the reports, if any, leave the fire as the plan expected it, for as far as it saw."""
    if not report.forecast and report.line is None and report.open is None:
        return True
    if outcome.periods >= problem.horizon:
        return False
    unfinished = as_line_closes(source, problem.horizon) is None
    if unfinished and later.horizon > problem.horizon - outcome.periods:
        return False  # It rested on assumed growth, of which some is now forecast.
    problem, periods = corrected(problem), outcome.periods
    if outcome.still_open is None:
        expected = fire.remaining(problem, periods, outcome.tally.line_built)
    else:
        whole = fire.unfought(problem, periods)
        expected = fire.remaining_slowed(problem, periods, outcome.still_open, whole)
    unfought = (burn(p, [0] * p.horizon).perimeter for p in (expected, corrected(later)))
    pairs = zip(*unfought, strict=False)
    same_limits = all(
        (new.minimum[: expected.horizon], new.maximum[: expected.horizon])
        == (old.minimum, old.maximum)
        for old, new in zip(expected.groups, later.groups, strict=True)
    )
    same_rates = all(
        old.line_in(t) == new.line_in(t)
        for old, new in zip(expected.resources, later.resources, strict=True)
        if old.efficiency or new.efficiency
        for t in range(1, min(expected.horizon, later.horizon) + 1)
    )
    return same_limits and same_rates and all(isclose(a, b, rel_tol=1e-3) for a, b in pairs)
