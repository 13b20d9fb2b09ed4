"""One advance, from the lock to the write."""

import time
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass, replace
from datetime import tzinfo
from hashlib import sha256
from pathlib import Path

from wrm_cli.bundle import Bundle, read_forecast
from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.problem.clock import is_repeated, wall_clock
from wrm_cli.domain.problem.outlook import corrected
from wrm_cli.domain.settings import Covers
from wrm_cli.workflows.advance.files import next_files
from wrm_cli.workflows.advance.fire import total_until
from wrm_cli.workflows.advance.report import NewForecast, Report
from wrm_cli.workflows.advance.request import Request
from wrm_cli.workflows.advance.source import find_source
from wrm_cli.workflows.advance.step import take_step
from wrm_cli.workflows.history import Step, Tally, read_history
from wrm_cli.workflows.incident import Incident, open_fire
from wrm_cli.workflows.store import commit, hold, hold_destination, is_empty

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
        bundle = open_fire(path, request.period_minutes)
        target = request.to or path
        moves = target.resolve() != path.resolve()
        if moves:
            locks.enter_context(hold_destination(target))
            if not is_empty(target):
                raise refusal("to_not_empty", target)
        elif path.is_file():
            raise refusal("one_file_no_history", path)
        advanced = _next(bundle, request)
        if advanced.step is not None or moves:
            commit(target, next_files(bundle, advanced.problem, advanced.step, moves))
        warnings = advanced.warnings
        if gone := [file.name for file in bundle.files if not (target / file.name).exists()]:
            warnings += (Finding("files_gave_way", target, names=list(gone)),)
        return replace(advanced, path=target, warnings=warnings)


def _next(bundle: Incident, request: Request) -> Advanced:
    problem, logs = bundle.present
    past = bundle.past and replace(bundle.past, logs=logs)
    before = past.so_far if past else Tally()
    same = Advanced(
        path=bundle.path,
        problem=bundle.problem,
        step=None,
        contained=bundle.over,
        so_far=before,
    )
    periods = _periods(bundle, request)
    if same.contained and not (request.forecast and request.periods == 0):
        unused = Finding("forecast_unused", request.forecast)
        return replace(same, warnings=(unused,) if request.forecast else ())
    if not (periods or request.forecast or request.new_day):
        return replace(same, warnings=tuple(_clock_doubts(bundle, request)))
    if periods > _MAX_PERIODS:
        raise refusal("too_many_periods_passed", bundle.path, periods=periods, limit=_MAX_PERIODS)
    source = find_source(bundle, request, periods)
    stepped = take_step(
        problem,
        source,
        periods,
        past,
        Report(forecast=_forecast(bundle, request, periods, before), new_day=request.new_day),
        place=str(bundle.path),
    )
    later = stepped.problem
    if not any(p.safety_margin or p.rules.outlasts_forecast for p in (later, source.problem)):
        # Only a margin or a look ahead uses it, so other bundles are spared the column.
        later = later.with_fire(opening_growth=0)
    if later.start and (offset := _stated_offset(bundle)):
        later = replace(later, start=later.start.astimezone(offset))
    if not periods and later == problem:
        return same
    step, warnings = stepped.step, (() if same.contained else bundle.warnings) + stepped.warnings
    if periods and past and step.forecast_digest and step.forecast_digest == past.forecast_digest:
        warnings += (Finding("same_forecast_again", request.forecast),)
    return Advanced(
        path=bundle.path,
        problem=later,
        step=step,
        contained=step.contained,
        so_far=step.so_far,
        line_taken_off=stepped.line_taken_off,
        loss_taken_off=stepped.loss_taken_off,
        warnings=warnings,
    )


def _periods(bundle: Bundle, request: Request) -> int:
    if request.periods is not None:
        return request.periods
    start = bundle.problem.start
    if start is None:
        raise refusal("now_needs_start", bundle.path)
    return max(0, int((time.time() - start.timestamp()) / (bundle.problem.period_minutes * 60)))


def _clock_doubts(bundle: Bundle, request: Request) -> Iterator[Finding]:
    start = bundle.problem.start
    if request.periods is None and start and start.timestamp() > time.time() + 60:
        yield Finding("starts_in_future", bundle.path)


def _stated_offset(bundle: Bundle) -> tzinfo | None:
    """That of the start, unless it is there only to tell the two passes of an hour apart."""
    start = bundle.problem.start
    if start and start.tzinfo and is_repeated(start):
        earlier = (step.start for step in reversed(read_history(bundle.path)))
        start = next((moment for moment in earlier if moment and not is_repeated(moment)), None)
    return start.tzinfo if start else None


def _forecast(bundle: Bundle, request: Request, periods: int, before: Tally) -> NewForecast | None:
    path, covers, problem = request.forecast, request.forecast_covers, bundle.problem
    if path is None:
        return None
    start, offset = problem.clock(periods + 1), _stated_offset(bundle)
    start = start and (start.astimezone(offset) if offset else wall_clock(start))
    loss = (
        before.fire_cost + total_until(corrected(problem).loss, periods)
        if covers is Covers.WHOLE
        else 0
    )
    problem = replace(problem, currency=bundle.money or problem.currency)
    values = read_forecast(path, problem, start, bundle.loss_per_hectare, loss)
    digest = sha256(path.read_bytes()).hexdigest()
    return NewForecast(values=values, covers=covers, name=str(path), digest=digest)
