"""One advance, from the lock to the write."""

from contextlib import ExitStack
from dataclasses import dataclass, replace
from datetime import tzinfo
from pathlib import Path

from wrm_cli.bundle import Bundle, read_forecast
from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.domain.problem.clock import is_repeated, wall_clock
from wrm_cli.domain.problem.outlook import corrected
from wrm_cli.domain.schedule import Activity
from wrm_cli.domain.settings import Covers
from wrm_cli.views.wording.words import Later, when
from wrm_cli.workflows.advance.doubts import (
    doubts_about,
    refuse_contradictions,
    refuse_unless_rekindled,
)
from wrm_cli.workflows.advance.files import input_names, next_files
from wrm_cli.workflows.advance.fire import total_until
from wrm_cli.workflows.advance.outcome import Source
from wrm_cli.workflows.advance.reckoning import whole_perimeter
from wrm_cli.workflows.advance.report import NewForecast, Report
from wrm_cli.workflows.advance.request import Request
from wrm_cli.workflows.advance.service import with_reports
from wrm_cli.workflows.advance.shape import file_digest, with_shape
from wrm_cli.workflows.advance.sighting import forecast_from
from wrm_cli.workflows.advance.source import find_source
from wrm_cli.workflows.advance.step import take_step
from wrm_cli.workflows.advance.typed import periods_of, reports_of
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
    over: bool
    """It is contained, any guard has ended, and nobody is left to send home."""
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
        if gone := [name for name in input_names(bundle) if not (target / name).exists()]:
            warnings += (Finding("files_gave_way", target, names=list(gone)),)
        return replace(advanced, path=target, warnings=warnings)


def _next(bundle: Incident, request: Request) -> Advanced:
    (problem, logs), place = bundle.present, str(bundle.path)
    past = bundle.past and replace(bundle.past, logs=logs)
    periods, doubts = periods_of(request, problem, place)
    if periods > _MAX_PERIODS:
        raise refusal("too_many_periods_passed", bundle.path, periods=periods, limit=_MAX_PERIODS)
    request, queries = with_shape(request, problem.length_unit)
    doubts += queries
    if request.forecast and bundle.contained and (request.by_clock or periods):
        doubts.append(Finding("forecast_after_containment", request.forecast))
        request = replace(request, forecast=None)
    same = Advanced(
        path=bundle.path,
        problem=bundle.problem,
        step=None,
        contained=bundle.contained,
        over=bundle.over,
        so_far=past.so_far if past else Tally(),
        warnings=(*doubts, *_asks_for_report(bundle.problem, place)),
    )
    if bundle.contained and problem.fire.phase is not Phase.CONTAINED:
        # Everyone went home in the step that contained it, and the history ends there.
        if request.has_reports and (periods or request.area is None):
            raise refusal("report_after_assumed", place)
        if not (request.forecast or request.has_reports):
            return same
    passes = periods and not (bundle.over and request.by_clock)  # Or cron would add steps for ever.
    if not (passes or request.forecast or request.new_day or request.has_reports):
        return same
    source = find_source(bundle, request, periods)
    source, report, queries = _report(bundle, request, source, periods)
    stepped = take_step(problem, source, periods, past, report, place=place)
    later, step = stepped.problem, stepped.step
    if not any(p.safety_margin or p.rules.outlasts_forecast for p in (later, source.problem)):
        # Only a margin or a look ahead uses it, so other bundles are spared the column.
        later = later.with_fire(opening_growth=0)
    if later.start and (offset := _stated_offset(bundle)):
        later = replace(later, start=later.start.astimezone(offset))
    if not (periods or request.has_reports) and later == problem:
        return same
    warnings = [*(() if bundle.over else bundle.warnings), *doubts, *queries, *stepped.warnings]
    if periods and past and step.forecast_digest and step.forecast_digest == past.forecast_digest:
        warnings.append(Finding("same_forecast_again", request.forecast))
    if source.name == "standing" and problem.confirms and not bundle.contained:
        there = (
            row.period for row in step.carried_out if row.activity in (Activity.WORK, Activity.WAIT)
        )
        if (last := max(there, default=0)) < periods and not step.contained:
            warnings.append(Finding("nobody_there", place, time=Later.of(when, problem, last + 1)))
    return Advanced(
        path=bundle.path,
        problem=later,
        step=step,
        contained=step.contained,
        over=replace(bundle, problem=later, past=step).over,
        so_far=step.so_far,
        line_taken_off=stepped.line_taken_off,
        loss_taken_off=stepped.loss_taken_off,
        warnings=(*warnings, *_asks_for_report(later, place)),
    )


def _asks_for_report(problem: Problem, place: str) -> list[Finding]:
    return [Finding("report_overdue", place)] if problem.fire.phase is Phase.OVERDUE else []


def _report(
    bundle: Incident, request: Request, source: Source, periods: int
) -> tuple[Source, Report, list[Finding]]:
    """What the request tells, how that changes what was carried out, and any doubts about it."""
    problem, before = bundle.present[0], bundle.past.so_far if bundle.past else Tally()
    told, doubts = reports_of(request, problem, periods)
    figures = {each.kind: each.value for each in told if each.value is not None}
    refuse_contradictions(request, figures)
    source, amend = with_reports(problem, source, periods, told)
    sighted = figures.keys() & {"area", "spread", "wind"}
    report = Report(
        forecast=forecast_from(bundle, periods, figures, request.seen)
        if sighted
        else _forecast(bundle, request, periods, before),
        line=figures.get("line"),
        open=figures.get("open"),
        contained=request.contained,
        new_day=request.new_day,
        amend=amend,
        told=told,
    )
    # A first report of the area replaces a table that nothing has been planned or done by.
    is_first = "area" in figures and not (bundle.past or periods or source.orders.assignments)
    whole = 0 if is_first else whole_perimeter(problem, periods, before)
    doubts += doubts_about(request, figures, report, problem, whole)
    if sighted and bundle.contained and not request.contained:
        refuse_unless_rekindled(figures, report, problem, before.line_built)
    return source, report, doubts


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
    values = read_forecast(path, problem, start, bundle.loss_per_hectare, loss, request.hints)
    return NewForecast(values=values, covers=covers, name=str(path), digest=file_digest(path))
