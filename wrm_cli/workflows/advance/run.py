"""One advance, from the lock to the write."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.domain.plans.result import Result
from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.domain.schedule import Activity, fire_in
from wrm_cli.system import quoted
from wrm_cli.views.wording.words import Later, when
from wrm_cli.workflows.advance.files import input_names, next_files
from wrm_cli.workflows.advance.request import Request
from wrm_cli.workflows.advance.sectors import fire_meant
from wrm_cli.workflows.advance.shape import with_shape
from wrm_cli.workflows.advance.source import find_source
from wrm_cli.workflows.advance.step import take_step
from wrm_cli.workflows.advance.telling import report_of, stated_offset
from wrm_cli.workflows.advance.typed import periods_of
from wrm_cli.workflows.history import FireStep, Step, Tally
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
    fires: Mapping[str, FireStep] = field(default_factory=dict, repr=False)
    """In a province, how each stands by the latest step."""
    result: Result | None = field(default=None, repr=False)
    """The new plan, if the Python API was asked for one."""


def advance(path: Path, request: Request) -> Advanced:
    with hold(path):
        bundle = open_fire(path, request.period_minutes)
        with destination(path, request.to) as target:
            return written(bundle, next_step(bundle, request), target)


@contextmanager
def destination(path: Path, to: Path | None) -> Iterator[Path]:
    """Where the next bundle goes. A new folder is locked too."""
    if to and to.resolve() != path.resolve():
        with hold_destination(to):
            if not is_empty(to):
                raise refusal("to_not_empty", to)
            yield to
    elif path.is_file():
        raise refusal("one_file_no_history", path)
    else:
        yield to or path


def written(
    bundle: Incident, advanced: Advanced, target: Path, more: Mapping[str, bytes] | None = None
) -> Advanced:
    moves, warnings = target.resolve() != bundle.path.resolve(), advanced.warnings
    if advanced.step is not None or moves:
        commit(
            target, {**next_files(bundle, advanced.problem, advanced.step, moves), **(more or {})}
        )
    if gone := [name for name in input_names(bundle) if not (target / name).exists()]:
        warnings += (Finding("files_gave_way", target, names=gone),)
    return replace(advanced, path=target, warnings=warnings)


def next_step(bundle: Incident, request: Request, adding: bool = False) -> Advanced:
    """Nothing is written. For `adding` a fire, there is a step even if no time has passed."""
    (problem, logs), place = bundle.present, str(bundle.path)
    past = bundle.past and replace(bundle.past, logs=logs)
    periods, doubts = periods_of(request, problem, place)
    if periods > _MAX_PERIODS and not (problem.province and bundle.over):
        raise refusal("too_many_periods_passed", bundle.path, periods=periods, limit=_MAX_PERIODS)
    request, queries = with_shape(request, problem.length_unit)
    doubts += queries
    fire = fire_meant(bundle, request)
    if request.forecast and fire.contained and (request.by_clock or periods):
        doubts.append(Finding("forecast_after_containment", request.forecast))
        request = replace(request, forecast=None)
    same = Advanced(
        path=bundle.path,
        problem=bundle.problem,
        step=None,
        contained=bundle.contained,
        over=bundle.over,
        so_far=past.so_far if past else Tally(),
        fires=past.fires if past else {},
        warnings=(*doubts, *_asks_for_report(bundle.problem, place)),
    )
    if bundle.contained and problem.fire.phase is not Phase.CONTAINED:
        # Everyone went home in the step that contained it, and the history ends there.
        if request.has_reports and (periods or request.area is None):
            raise refusal("report_after_assumed", place)
        if not (request.forecast or request.has_reports):
            return same
    passes = periods and not (bundle.over and request.by_clock)  # Or cron would add steps for ever.
    reports = request.has_reports or adding
    if not (passes or request.forecast or request.new_day or reports):
        return same
    source = find_source(bundle, request, periods, adding)
    source, report, queries = report_of(bundle, fire, request, source, periods)
    stepped = take_step(problem, source, periods, past, report, place=place)
    later, step = stepped.problem, stepped.step
    if not any(p.safety_margin or p.rules.outlasts_forecast for p in (later, source.problem)):
        # Only a margin or a look ahead uses it, so other bundles are spared the column.
        later = later.with_fire(opening_growth=0)
    if later.start and (offset := stated_offset(bundle)):
        later = replace(later, start=later.start.astimezone(offset))
    if not (periods or reports) and later == problem:
        return same
    warnings = [*(() if bundle.over else bundle.warnings), *doubts, *queries, *stepped.warnings]
    own = step.at(fire.fire, fire.sectors) if fire.fire else step
    if periods and own and fire.past and (own.forecast_digest or "") == fire.past.forecast_digest:
        warnings.append(Finding("same_forecast_again", request.forecast))
    if source.name == "standing" and problem.confirms:
        warnings += _left_alone(problem, step, place)
    return Advanced(
        path=bundle.path,
        problem=later,
        step=step,
        contained=step.contained,
        over=replace(bundle, problem=later, past=step).over,
        so_far=step.so_far,
        fires=step.fires,
        line_taken_off=stepped.line_taken_off,
        loss_taken_off=stepped.loss_taken_off,
        warnings=(*warnings, *_asks_for_report(later, place)),
    )


def _asks_for_report(problem: Problem, place: str) -> list[Finding]:
    if problem.province is None:
        return [Finding("report_overdue", place)] * (problem.fire.phase is Phase.OVERDUE)
    late = (site.name for site in problem.province.sites if site.fire.phase is Phase.OVERDUE)
    return [Finding("fire_overdue", name, option=quoted(name)) for name in late]


def _left_alone(problem: Problem, step: Step, place: str) -> Iterator[Finding]:
    """The fires at which the orders that stood had nobody by the step's end."""
    done, last = step.carried_out, {}
    for name, period, does in sorted(done, key=lambda row: row.period):
        if does in (Activity.WORK, Activity.WAIT):
            last[fire_in(done.timeline(name), period)] = period
    coming = {at.fire for at in done.places if at.period == step.periods}
    for name, one in (fires_of(problem) if problem.province else {"": problem}).items():
        burns = one.fire.phase is not Phase.CONTAINED and not step.fires.get(name, step).contained
        if burns and name not in coming and (since := last.get(name, 0)) < step.periods:
            yield Finding("nobody_there", name or place, time=Later.of(when, problem, since + 1))
