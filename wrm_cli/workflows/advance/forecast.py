"""Relates a new forecast to the line built and the loss counted, so that neither counts twice."""

from dataclasses import dataclass, replace

from wrm_cli.bundle import Forecast
from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.problem.outlook import window
from wrm_cli.domain.rules.totals import encloses
from wrm_cli.domain.settings import Covers
from wrm_cli.workflows.advance.fire import difference, forecast_anew, less_line
from wrm_cli.workflows.advance.outcome import Outcome
from wrm_cli.workflows.history import Tally


@dataclass(frozen=True, kw_only=True)
class NewForecast:
    """Its period 1 is the first after the step."""

    values: Forecast
    covers: Covers = Covers.WHOLE
    name: str | None = None
    """Of its file, like `digest`."""
    digest: str | None = None


@dataclass(frozen=True, kw_only=True)
class NewFire:
    problem: Problem
    line_taken_off: float = 0
    loss_taken_off: float = 0
    warnings: tuple[Finding, ...] = ()


def belies_containment(
    problem: Problem, new: NewForecast, periods: int, outcome: Outcome, before: Tally
) -> bool:
    """Whether a new forecast shows a larger fire than the line that was to contain it can hold.

    A simulator goes on growing a fire that is contained, so the old forecast's growth since
    containment is allowed for.
    """
    if not outcome.contained:
        return False
    growth = window(problem, 0, periods + 1).perimeter_growth[outcome.periods :]
    held = before.line_built + outcome.tally.line_built if new.covers is Covers.WHOLE else 0
    return not encloses(held + sum(growth), new.values.perimeter_growth[0])


def new_fire(problem: Problem, new: NewForecast, periods: int, so_far: Tally) -> NewFire:
    forecast = new.values
    line, loss = (so_far.line_built, so_far.fire_cost) if new.covers is Covers.WHOLE else (0, 0)
    warnings, loss = forecast.warnings, loss * forecast.loss_includes_past
    if not encloses(forecast.perimeter_growth[0], line):
        message = (
            f"its first perimeter, {forecast.perimeter_growth[0]:g}, is less than the {line:g} of "
            "line already built"
        )
        remedy = "Give the whole perimeter or, if this is the open part, --forecast-covers open."
        raise refusal(message, remedy, new.name)
    if not encloses(forecast.loss[0], loss):
        message = (
            f"its first total loss is less than the {loss:g} counted so far, so the next period "
            "is taken to add none"
        )
        warnings, loss = (*warnings, Finding(message, new.name)), forecast.loss[0]
    first, *later = forecast.loss
    stands_out = bool(later) and first > 3 * later[0]
    if stands_out and not forecast.loss_includes_past and 0 < so_far.fire_cost <= first:
        message = f"its first loss, {first:g}, looks like a total, which would be counted twice"
        remedy = "Give the next period's loss alone, or give running totals."
        warnings = (*warnings, Finding(message, new.name, remedy=remedy))
    left = replace(
        forecast,
        perimeter_growth=less_line(forecast.perimeter_growth, line),
        loss=(max(0.0, difference(first, loss)), *later),
    )
    return NewFire(
        problem=forecast_anew(problem, periods, left),
        line_taken_off=line,
        loss_taken_off=loss,
        warnings=warnings,
    )
