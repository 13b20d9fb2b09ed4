"""One advance, from the lock to the write."""

import time
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path

from wrm_cli.bundle import Bundle
from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.schedule import Schedule
from wrm_cli.workflows.advance import fire
from wrm_cli.workflows.advance.carry import shift_availability
from wrm_cli.workflows.advance.files import next_files
from wrm_cli.workflows.advance.forecast import NewFire, belies_containment, new_fire
from wrm_cli.workflows.advance.outcome import Outcome, play
from wrm_cli.workflows.advance.request import Request
from wrm_cli.workflows.advance.source import find_source, with_availability, with_planned_sequel
from wrm_cli.workflows.history import Step, Tally, fire_digest, read_past
from wrm_cli.workflows.solve import is_over
from wrm_cli.workflows.store import commit, hold, hold_destination, is_empty, open_bundle

_MAX_PERIODS = 10_000


@dataclass(frozen=True, kw_only=True)
class Advanced:
    path: Path
    problem: Problem
    """The next one."""
    step: Step | None
    """None if there was nothing to do."""
    contained: bool
    so_far: Tally
    line_taken_off: float = 0
    """From the first period of a new forecast, like `loss_taken_off`."""
    loss_taken_off: float = 0
    warnings: tuple[Finding, ...] = ()


def advance(path: Path, request: Request) -> Advanced:
    with ExitStack() as locks:
        locks.enter_context(hold(path))
        bundle, past = open_bundle(path, request.period_minutes), read_past(path)
        target = request.to or path
        moves = target.resolve() != path.resolve()
        if moves:
            locks.enter_context(hold_destination(target))
            if not is_empty(target):
                raise refusal("already holds files", "Give --to a new or empty folder.", target)
        elif path.is_file():
            raise refusal("is one file, which cannot hold a history", "Add --to DIR.", path)
        advanced = _next(bundle, request, past)
        if advanced.step is not None or moves:
            commit(target, next_files(bundle, advanced.problem, advanced.step, moves))
        warnings = advanced.warnings
        if gone := [file.name for file in bundle.files if not (target / file.name).exists()]:
            message = f"{', '.join(gone)} became CSV tables and regulations.yaml"
            remedy = "Edit those from now on; the history keeps the original."
            warnings += (Finding(message, str(target), remedy=remedy),)
        return replace(advanced, path=target, warnings=warnings)


def _next(bundle: Bundle, request: Request, past: Step | None) -> Advanced:
    problem, before = bundle.problem, past.so_far if past else Tally()
    same = Advanced(
        path=bundle.path,
        problem=problem,
        step=None,
        contained=is_over(problem, past),
        so_far=before,
    )
    periods = _periods(bundle, request)
    if same.contained and not (request.forecast and request.periods == 0):
        message = "is not used, because the fire is contained"
        remedy = "If it burns again, give the forecast with --periods 0."
        unused = Finding(message, str(request.forecast), remedy=remedy)
        return replace(same, warnings=(unused,) if request.forecast else ())
    if not (periods or request.forecast or request.new_day):
        return replace(same, warnings=tuple(_clock_doubts(bundle, request)))
    if periods > _MAX_PERIODS:
        message = f"{periods:,} periods have passed, and one step takes at most {_MAX_PERIODS:,}"
        raise refusal(message, "Check the bundle's start, or start a new bundle.", bundle.path)
    source = find_source(bundle, request, past, periods)
    schedule = with_planned_sequel(source, periods)
    outcome = play(source.problem, schedule, periods, planned=request.actual is None)
    warnings = [*(() if same.contained else bundle.warnings), *source.warnings]
    forecast, covers = request.forecast, request.forecast_covers
    if (
        outcome.contained
        and forecast is not None
        and belies_containment(bundle, forecast, covers, periods, outcome, before + outcome.tally)
    ):
        outcome = play(source.problem, schedule, periods, planned=False, may_contain=False)
        message = "shows more perimeter than the line can hold, so the fire is not contained"
        warnings.append(Finding(message, str(forecast)))
    if periods > problem.horizon and not outcome.contained:
        message = "the old forecast ran out; each period past it is costed as its last"
        warnings.append(Finding(message, str(bundle.path)))
    so_far = before + outcome.tally
    ahead = _fire_ahead(bundle, request, periods, outcome, so_far)
    later = _with_states(ahead.problem, outcome, periods, request.new_day)
    if not periods and later == problem:
        return same
    warnings += ahead.warnings
    if periods and past and ahead.digest and ahead.digest == past.forecast_digest:
        message = "is the same as at the last step; unless it has clock times, it starts now"
        warnings.append(Finding(message, str(request.forecast)))
    step = Step(
        number=past.number + 1 if past else 1,
        start=problem.start,
        periods=periods,
        source=source.name,
        contained=outcome.contained,
        tally=outcome.tally,
        so_far=so_far,
        expected_cost=source.expected_cost,
        forecast_digest=ahead.digest,
        fire_digest=fire_digest(later),
        violations=outcome.violations,
        carried_out=outcome.done,
        standing=Schedule() if outcome.contained else source.orders.after(periods),
    )
    return Advanced(
        path=bundle.path,
        problem=later,
        step=step,
        contained=outcome.contained,
        so_far=so_far,
        line_taken_off=ahead.line_taken_off,
        loss_taken_off=ahead.loss_taken_off,
        warnings=tuple(warnings),
    )


def _periods(bundle: Bundle, request: Request) -> int:
    problem, periods = bundle.problem, request.periods
    if periods is None:
        if problem.start is None:
            remedy = (
                "Add a line such as start: 2026-08-14 15:20 to regulations.yaml, or use --periods."
            )
            raise refusal("has no start, which --to-now needs", remedy, bundle.path)
        periods = fire.periods_until(problem, problem.start, time.time())
    return periods


def _clock_doubts(bundle: Bundle, request: Request) -> Iterator[Finding]:
    start = bundle.problem.start
    if request.periods is None and start and start.timestamp() > time.time() + 60:
        yield Finding("starts in the future", str(bundle.path), remedy="Check the time zone.")


def _fire_ahead(
    bundle: Bundle, request: Request, periods: int, outcome: Outcome, so_far: Tally
) -> NewFire:
    problem = bundle.problem
    if outcome.contained:
        return NewFire(problem=fire.put_out(problem, periods))
    if request.forecast is not None:
        return new_fire(bundle, request.forecast, request.forecast_covers, periods, so_far)
    if periods >= problem.horizon:
        message = (
            f"the forecast has run out: it covers {problem.horizon} period(s), {periods} have "
            "passed, and the fire is not contained"
        )
        raise refusal(message, "Give a new one with --forecast FILE.", bundle.path)
    return NewFire(problem=fire.remaining(problem, periods, outcome.tally.line_built))


def _with_states(problem: Problem, outcome: Outcome, periods: int, new_day: bool) -> Problem:
    """Availability is the bundle's, as is the whole state of a resource added since the solve."""
    resources = []
    for resource in problem.resources:
        state = outcome.states.get(resource.name, resource.state)
        state = replace(state, used_today=0, off_duty_periods=0) if new_day else state
        available = shift_availability(resource.state, periods)
        resources.append(with_availability(replace(resource, state=state), available))
    return replace(problem, resources=tuple(resources))
