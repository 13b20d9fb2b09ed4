"""One step in time: from a problem and what was carried out to the next problem.

Nothing here touches a file, so a caller can chain steps in memory.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import isclose

from wrm_cli.domain.errors import Finding
from wrm_cli.domain.orders import still_to_do
from wrm_cli.domain.plans.logbook import Logbook, extended, is_unedited, restarted
from wrm_cli.domain.problem import Phase, Problem, Resource, State
from wrm_cli.domain.problem.outlook import corrected
from wrm_cli.domain.rules.totals import burn
from wrm_cli.domain.schedule import Schedule
from wrm_cli.workflows.advance import fire
from wrm_cli.workflows.advance.outcome import (
    Closure,
    Outcome,
    Source,
    as_line_closes,
    assumed_closure,
    play,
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
from wrm_cli.workflows.history import Step, Tally, fire_digest, problem_digest


@dataclass(frozen=True, kw_only=True)
class Stepped:
    problem: Problem
    """The next one."""
    step: Step
    line_taken_off: float
    """From the first period of a new forecast, like `loss_taken_off`."""
    loss_taken_off: float
    warnings: tuple[Finding, ...]


def take_step(
    problem: Problem,
    source: Source,
    periods: int,
    past: Step | None = None,
    report: Report | None = None,
    *,
    place: str | None = None,
    closure: Callable[[Source, int], Closure | None] | None = None,
) -> Stepped:
    """Move on by `periods`, or only as far as a containment that is not confirmed.

    `past` is the step before, which holds the tally so far. `place` names the bundle in messages.
    A `closure` decides whether the step contains the fire, in place of the plan and the report.
    """
    report, before = report or Report(), past.so_far if past else Tally()
    source = replace(source, problem=corrected(source.problem))
    if closure:
        outcome, warnings = play(source, periods, closure(source, periods)), source.warnings
    else:
        outcome, warnings = _carry_out(source, periods, report, before, place)
    course, so_far = past.course if past else Course(), before + outcome.tally
    course = course.in_phase(problem.fire.phase)
    stays_out = course.phase is Phase.CONTAINED and not (report.forecast or report.open)
    closes = as_line_closes(source, periods) if problem.confirms else None
    passed = Passed(
        problem=problem,
        periods=outcome.periods,
        course=course,
        whole=whole_perimeter(replace(problem, line_slows_fire=False), outcome.periods, before),
        so_far=so_far,
        built=outcome.tally.line_built,
        closed=closes.period if closes else None,
    )
    if outcome.still_open is not None:
        began = max(0, source.problem.perimeter[0] - source.problem.opening_growth)
        grown = max(0, passed.built + outcome.still_open - began)
        passed = replace(passed, whole=so_far.line_built + outcome.still_open, grown=grown)
    if contained := outcome.contained or report.contained or stays_out:
        ahead = reckon_contained(passed, report, outcome.contained)
    else:
        ahead = reckon(passed, report, place)
    if periods > problem.horizon and not contained and course.phase is Phase.BURNING:
        warnings += (Finding("old_forecast_ran_out", place),)
    carried = _with_states(ahead.course.onto(ahead.problem, ahead.line), outcome)
    if report.forecast:
        carried = replace(carried, fire=carried.fire.mapped(report.forecast.values.outline))
    amended = report.amend(carried)
    later = _new_day(amended) if report.new_day else amended
    tally = replace(
        outcome.tally,
        line_built=outcome.tally.line_built + (ahead.line - so_far.line_built),
        fire_cost=outcome.tally.fire_cost + (ahead.loss - so_far.fire_cost),
    )
    as_expected = not (source.recorded or report.contained) and later == carried
    as_expected &= all(told.period is None for told in report.told)
    as_expected &= bool(source.orders.assignments) and _is_as_forecast(
        problem, source, outcome, report, later
    )
    step = Step(
        number=past.number + 1 if past else 1,
        start=problem.start,
        periods=outcome.periods,
        source=source.name,
        contained=contained,
        tally=tally,
        so_far=before + tally,
        expected_cost=source.expected_cost,
        forecast_digest=report.forecast.digest if report.forecast and not contained else None,
        fire_digest=fire_digest(later),
        violations=outcome.violations,
        carried_out=outcome.done,
        standing=Schedule() if outcome.contained else source.orders.after(periods),
        new_day=report.new_day,
        logs=_logs((past and past.logs) or {}, source.problem, outcome, amended, later),
        course=ahead.course,
        orders=still_to_do(source.given, periods),
        expected=problem_digest(later) if as_expected and _is_current(source, past) else None,
        reports=report.told,
    )
    return Stepped(
        problem=later,
        step=step,
        line_taken_off=ahead.line_taken_off,
        loss_taken_off=ahead.loss_taken_off,
        warnings=warnings + ahead.warnings,
    )


def with_availability(resource: Resource, source: State, periods_later: int = 0) -> Resource:
    until = source.available_until
    state = replace(
        resource.state,
        available_from=max(1, source.available_from - periods_later),
        available_until=None if until is None else max(0, until - periods_later),
        withdrawn=source.withdrawn,
    )
    return replace(resource, state=state)


def _carry_out(
    source: Source, periods: int, report: Report, before: Tally, place: str | None
) -> tuple[Outcome, tuple[Finding, ...]]:
    """Unless containment is confirmed, it sends everyone home within the step."""
    problem, warnings = source.problem, source.warnings
    if problem.confirms or problem.fire.phase is Phase.CONTAINED:
        return play(source, periods, None), warnings
    if report.contained:
        return play(source, periods, Closure(periods, periods)), warnings
    measured = report.line is not None or report.open is not None
    outcome = play(source, periods, None if measured else assumed_closure(source, periods))
    if not outcome.contained:
        return outcome, warnings
    new, line = report.forecast, before.line_built + outcome.tally.line_built
    if new and belies_containment(problem, new, periods, outcome.periods, line):
        return play(source, periods, None), (*warnings, Finding("belies_containment", new.name))
    return outcome, (*warnings, Finding("containment_assumed", place))


def _with_states(problem: Problem, outcome: Outcome) -> Problem:
    """Availability is the bundle's, as is the whole state of a resource added since the solve."""

    def carried(resource: Resource) -> Resource:
        state = outcome.states.get(resource.name, resource.state)
        return with_availability(replace(resource, state=state), resource.state, outcome.periods)

    return replace(problem, resources=tuple(map(carried, problem.resources)))


def _new_day(problem: Problem) -> Problem:
    states = (
        replace(r.state, used_today=0, off_duty_periods=0, day_span=None, sorties_today=0)
        for r in problem.resources
    )
    fleet = (replace(r, state=state) for r, state in zip(problem.resources, states, strict=True))
    return replace(problem, resources=tuple(fleet))


def _logs(
    logs: Logbook, then: Problem, outcome: Outcome, carried: Problem, later: Problem
) -> Logbook:
    """A log begins anew after a new day, or a rule that its resource really broke."""
    logs = extended(logs, then, outcome.done, outcome.periods, carried)
    broke = {violation.resource for violation in outcome.violations}
    return {
        r.name: logs[r.name]
        if is_unedited(later, r, logs) and r.name not in broke
        else restarted(later, r)
        for r in later.resources
    }


def _is_current(source: Source, past: Step | None) -> bool:
    """Orders that merely went on standing may predate some news."""
    return source.name != "standing" or bool(past and past.expected)


def _is_as_forecast(
    problem: Problem, source: Source, outcome: Outcome, report: Report, later: Problem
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
