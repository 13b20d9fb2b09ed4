"""One step in time: from a problem and what was carried out to the next problem.

Nothing here touches a file, so a caller can chain steps in memory.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from wrm_cli.domain.errors import Finding
from wrm_cli.domain.orders import still_to_do
from wrm_cli.domain.plans.logbook import Logbook, extended, is_unedited, restarted
from wrm_cli.domain.problem import Problem, Resource, State
from wrm_cli.domain.problem.outlook import corrected
from wrm_cli.domain.problem.sites import with_province
from wrm_cli.domain.schedule import Schedule
from wrm_cli.workflows.advance.one_fire import closure_of, follow_fire
from wrm_cli.workflows.advance.outcome import (
    Closure,
    Outcome,
    Source,
    play,
)
from wrm_cli.workflows.advance.report import Report
from wrm_cli.workflows.history import FireStep, Step, problem_digest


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
    """Move on by `periods`, or only as far as a lone fire's containment that is not confirmed.

    `past` is the step before, which holds the tally so far. `place` names the bundle in messages.
    A `closure` decides whether the step contains a lone fire, in place of the plan and the report.
    """
    report, logs = report or Report(), (past and past.logs) or {}
    source = replace(source, problem=corrected(source.problem))
    fires: Mapping[str, FireStep] = {}
    if problem.province:
        from wrm_cli.workflows.advance.province import follow_fires

        source, outcome, ahead, fires = follow_fires(problem, source, periods, past, report)
    else:
        if closure:
            ends, doubts = closure(source, periods), tuple[Finding, ...]()
        else:
            line = past.so_far.line_built if past else 0
            ends, doubts = closure_of(source, periods, report, line, place)
        outcome = play(source, periods, ends)
        ahead = follow_fire(problem, source, outcome, past, report, place, outcome.contained)
        ahead = replace(ahead, warnings=doubts + ahead.warnings)
    carried = _located(_with_states(ahead.problem, outcome))
    amended = _located(report.amend(carried))
    later = _new_day(amended) if report.new_day else amended
    as_expected = ahead.as_planned and not source.recorded and later == carried
    as_expected &= all(told.period is None for told in report.told)
    step = Step(
        **vars(ahead.record),
        number=past.number + 1 if past else 1,
        start=problem.start,
        periods=outcome.periods,
        source=source.name,
        expected_cost=source.expected_cost,
        violations=outcome.violations,
        carried_out=outcome.done,
        standing=Schedule() if outcome.contained else source.orders.after(periods),
        new_day=report.new_day,
        # The rows of a move do not show how late it is, so its log then begins anew.
        logs=_logs(logs, source.problem, outcome, carried if fires else amended, later),
        orders=still_to_do(source.given, periods),
        expected=problem_digest(later) if as_expected and _is_current(source, past) else None,
        reports=report.told,
        fires=fires,
    )
    return Stepped(
        problem=later,
        step=step,
        line_taken_off=ahead.line_taken_off,
        loss_taken_off=ahead.loss_taken_off,
        warnings=source.warnings + ahead.warnings,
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


def _with_states(problem: Problem, outcome: Outcome) -> Problem:
    """Availability is the bundle's, as is the whole state of a resource added since the solve."""

    def carried(resource: Resource) -> Resource:
        state = outcome.states.get(resource.name, resource.state)
        return with_availability(replace(resource, state=state), resource.state, outcome.periods)

    return replace(problem, resources=tuple(map(carried, problem.resources)))


def _located(problem: Problem) -> Problem:
    return with_province(problem, problem.province) if problem.province else problem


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
