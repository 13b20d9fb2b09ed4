"""Relates a new forecast to the line built and the loss counted, so that neither counts twice."""

from dataclasses import dataclass, replace
from hashlib import sha256
from pathlib import Path

from wrm_cli.bundle import Bundle, read_forecast
from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.settings import Covers
from wrm_cli.domain.totals import encloses
from wrm_cli.workflows.advance.fire import clock_after, difference, forecast_anew, less_line, window
from wrm_cli.workflows.advance.outcome import Outcome
from wrm_cli.workflows.history import Tally


@dataclass(frozen=True, kw_only=True)
class NewFire:
    problem: Problem
    digest: str | None = None
    line_taken_off: float = 0
    loss_taken_off: float = 0
    warnings: tuple[Finding, ...] = ()


def belies_containment(
    bundle: Bundle, path: Path, covers: Covers, periods: int, outcome: Outcome, so_far: Tally
) -> bool:
    """Whether a new forecast shows a larger fire than the line that was to contain it can hold.

    A simulator goes on growing a fire that is contained, so the old forecast's growth since
    containment is allowed for.
    """
    problem = bundle.problem
    forecast = read_forecast(path, problem, clock_after(problem, periods), bundle.loss_per_hectare)
    growth = window(problem, 0, periods + 1).perimeter_growth[outcome.containment_period :]
    held = so_far.line_built if covers is Covers.WHOLE else 0
    return not encloses(held + sum(growth), forecast.perimeter_growth[0])


def new_fire(bundle: Bundle, path: Path, covers: Covers, periods: int, so_far: Tally) -> NewFire:
    start = clock_after(bundle.problem, periods)
    line, loss = (so_far.line_built, so_far.fire_cost) if covers is Covers.WHOLE else (0, 0)
    forecast = read_forecast(path, bundle.problem, start, bundle.loss_per_hectare, loss)
    warnings, loss = forecast.warnings, loss * forecast.loss_includes_past
    if not encloses(forecast.perimeter_growth[0], line):
        message = (
            f"its first perimeter, {forecast.perimeter_growth[0]:g}, is less than the {line:g} of "
            "line already built"
        )
        remedy = "Give the whole perimeter or, if this is the open part, --forecast-covers open."
        raise refusal(message, remedy, path)
    if not encloses(forecast.loss[0], loss):
        message = (
            f"its first total loss is less than the {loss:g} counted so far, so the next period "
            "is taken to add none"
        )
        warnings, loss = (*warnings, Finding(message, str(path))), forecast.loss[0]
    first, *later = forecast.loss
    stands_out = bool(later) and first > 3 * later[0]
    if stands_out and not forecast.loss_includes_past and 0 < so_far.fire_cost <= first:
        message = f"its first loss, {first:g}, looks like a total, which would be counted twice"
        remedy = "Give the next period's loss alone, or give running totals."
        warnings = (*warnings, Finding(message, str(path), remedy=remedy))
    left = replace(
        forecast,
        perimeter_growth=less_line(forecast.perimeter_growth, line),
        loss=(max(0.0, difference(first, loss)), *later),
    )
    return NewFire(
        problem=forecast_anew(bundle.problem, periods, left),
        digest=sha256(path.read_bytes()).hexdigest(),
        line_taken_off=line,
        loss_taken_off=loss,
        warnings=warnings,
    )
