"""A problem over other periods than its forecast's: a later window, or a look beyond its end."""

from dataclasses import replace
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
    periods = min(_MAX_PERIODS, problem.periods_in(problem.lookahead_hours * 60))
    if not problem.rules.outlasts_forecast or periods <= problem.horizon:
        return None
    return assumed(problem, periods)


def assumed(problem: Problem, periods: int) -> Problem:
    """Carried on to that many periods, on the growth and loss that its forecast suggests."""
    hour = max(1, round(60 / problem.period_minutes))
    growth, loss = (_usual(values, hour) for values in (problem.perimeter_growth, problem.loss))
    growth = growth if problem.horizon > 1 else problem.opening_growth
    return continued(problem, periods, growth, loss)


def continued(problem: Problem, periods: int, growth: float, loss: float) -> Problem:
    """With this growth and loss in each period after the forecast, and its last limits."""
    extra = periods - problem.horizon
    return window(problem, 0, periods).with_fire(
        perimeter_growth=problem.perimeter_growth + (growth,) * extra,
        loss=problem.loss + (loss,) * extra,
    )


def _usual(values: tuple[float, ...], hour: int) -> float:
    """The forecast's mean, or its last hour's if that is more. A lull is not counted on to last."""
    later = values[1:] or (0,)  # Period 1 holds all that came before it.
    return max(fmean(later), fmean(later[-hour:]))


def scaled(problem: Problem, factor: float) -> Problem:
    """With its growth multiplied, but not the perimeter so far."""
    first, *later = problem.perimeter_growth
    opening = min(first, problem.opening_growth)
    return problem.with_fire(
        perimeter_growth=(first + opening * (factor - 1), *(step * factor for step in later)),
        opening_growth=opening * factor,
    )


def corrected(problem: Problem) -> Problem:
    """The fire as the reports so far suggest that it will grow."""
    fire = problem.fire
    if fire.corrected or fire.pace == 1 or not (problem.learning and problem.rules.has_days):
        return problem
    loss = tuple(value * fire.pace for value in fire.loss)
    return scaled(problem, fire.pace).with_fire(loss=loss, corrected=True)
