"""Relates a new forecast to the line built and the loss counted, so that neither counts twice."""

from dataclasses import dataclass, replace
from hashlib import sha256
from pathlib import Path

from wrm_cli.bundle import Bundle, read_forecast
from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.settings import Covers
from wrm_cli.domain.totals import encloses
from wrm_cli.workflows.advance.fire import clock_after, difference, forecast_anew, less_line
from wrm_cli.workflows.history import Tally


@dataclass(frozen=True, kw_only=True)
class NewFire:
    problem: Problem
    digest: str | None = None
    line_taken_off: float = 0
    loss_taken_off: float = 0
    warnings: tuple[Finding, ...] = ()


def new_fire(bundle: Bundle, path: Path, covers: Covers, periods: int, so_far: Tally) -> NewFire:
    start = clock_after(bundle.problem, periods)
    forecast = read_forecast(path, bundle.problem, start, bundle.loss_per_hectare)
    whole, warnings = covers is Covers.WHOLE, forecast.warnings
    line = so_far.line_built if whole else 0
    loss = so_far.fire_cost if whole and forecast.loss_includes_past else 0
    if not encloses(forecast.perimeter_growth[0], line):
        message = (
            f"its first perimeter, {forecast.perimeter_growth[0]:g}, is less than the {line:g} of "
            "line already built"
        )
        remedy = "Give the whole perimeter or, if this is the open part, --forecast-covers open."
        raise refusal(message, remedy, path)
    if not encloses(forecast.loss[0], loss):
        message = (
            f"its first loss, {forecast.loss[0]:g}, is less than the {loss:g} counted so far, so "
            "it is taken as that period's alone"
        )
        warnings, loss = (*warnings, Finding(message, str(path))), 0
    first, *later = forecast.loss
    if not forecast.loss_includes_past and 0 < so_far.fire_cost <= first > 3 * max(
        later[:1] or [first]
    ):
        message = f"its first loss, {first:g}, looks like a total, which would be counted twice"
        remedy = "Give the next period's loss alone, or give running totals."
        warnings = (*warnings, Finding(message, str(path), remedy=remedy))
    left = replace(
        forecast,
        perimeter_growth=less_line(forecast.perimeter_growth, line),
        loss=(max(0.0, difference(forecast.loss[0], loss)), *forecast.loss[1:]),
    )
    return NewFire(
        problem=forecast_anew(bundle.problem, periods, left),
        digest=sha256(path.read_bytes()).hexdigest(),
        line_taken_off=line,
        loss_taken_off=loss,
        warnings=warnings,
    )
