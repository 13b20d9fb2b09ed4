"""A problem over other periods than its forecast's: a later window, or a look beyond its end."""

from dataclasses import replace
from math import ceil
from statistics import fmean
from typing import TypeVar

from wrm_cli.domain.problem import Problem

T = TypeVar("T")

_MAX_PERIODS = 5000


def window(problem: Problem, skip: int, length: int) -> Problem:
    """`length` periods after the first `skip`. Past the horizon, the last period repeats."""

    def cut(values: tuple[T, ...]) -> tuple[T, ...]:
        kept = values[skip : skip + length]
        return kept + values[-1:] * (length - len(kept))

    return replace(
        problem,
        resources=tuple(
            replace(resource, efficiency=unless_all_one(cut(resource.efficiency)))
            for resource in problem.resources
        ),
        groups=tuple(
            replace(group, minimum=cut(group.minimum), maximum=cut(group.maximum))
            for group in problem.groups
        ),
        start=problem.clock(skip + 1) if skip else problem.start,
    ).with_fire(perimeter_growth=cut(problem.perimeter_growth), loss=cut(problem.loss))


def unless_all_one(efficiency: tuple[float, ...]) -> tuple[float, ...]:
    return () if all(value == 1 for value in efficiency) else efficiency


def outlook(problem: Problem) -> Problem | None:
    """The forecast, carried on to `lookahead_hours`. None if there is nothing to assume."""
    periods = min(_MAX_PERIODS, ceil(problem.lookahead_hours * 60 / problem.period_minutes - 1e-9))
    if not problem.rules.outlasts_forecast or periods <= problem.horizon:
        return None
    hour = max(1, round(60 / problem.period_minutes))
    growth, loss = (_assumed(values, hour) for values in (problem.perimeter_growth, problem.loss))
    return continued(
        problem, periods, growth if problem.horizon > 1 else problem.opening_growth, loss
    )


def continued(problem: Problem, periods: int, growth: float, loss: float) -> Problem:
    """With this growth and loss in each period after the forecast, and its last limits."""
    extra = periods - problem.horizon
    return window(problem, 0, periods).with_fire(
        perimeter_growth=problem.perimeter_growth + (growth,) * extra,
        loss=problem.loss + (loss,) * extra,
    )


def _assumed(values: tuple[float, ...], hour: int) -> float:
    """The forecast's mean, or its last hour's if that is more. A lull is not counted on to last."""
    later = values[1:] or (0,)  # Period 1 holds all that came before it.
    return max(fmean(later), fmean(later[-hour:]))
