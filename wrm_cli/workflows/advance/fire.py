"""The fire that is left after some periods, by the old forecast or a new one."""

from dataclasses import replace
from math import floor, fsum, log10

from wrm_cli.bundle import Forecast
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.problem.outlook import unless_all_one, window
from wrm_cli.workflows.course import Course


def total_until(values: tuple[float, ...], periods: int) -> float:
    """Past the horizon, the last period repeats."""
    return fsum(values[:periods]) + values[-1] * max(0, periods - len(values))


def remaining(problem: Problem, periods: int, line: float) -> Problem:
    """By the old forecast, given the line built in those periods."""
    later = window(problem, periods, problem.horizon - periods)
    today = tidied(problem.perimeter[periods]) if periods else problem.perimeter[0]
    whole = (today, *later.perimeter_growth[1:])
    left = less_line(whole, line)
    opening = later.perimeter_growth[0] if periods else problem.opening_growth
    return later.with_fire(perimeter_growth=left, opening_growth=min(opening, left[0]))


def remaining_open(problem: Problem, periods: int, open_now: float) -> Problem:
    """By the old forecast, given the perimeter that is open after those periods."""
    later = window(problem, periods, problem.horizon - periods)
    opening = later.perimeter_growth[0] if periods else problem.opening_growth
    growth = tidied(open_now + opening), *later.perimeter_growth[1:]
    return later.with_fire(perimeter_growth=growth, opening_growth=opening)


def forecast_anew(problem: Problem, periods: int, forecast: Forecast) -> Problem:
    """Efficiencies and limits that the forecast does not give go on as they were."""
    later = window(problem, periods, len(forecast.perimeter_growth))
    resources = (
        replace(r, efficiency=unless_all_one(forecast.efficiency.get(r.name, r.efficiency)))
        for r in later.resources
    )
    groups = (
        replace(
            group,
            minimum=forecast.minimum.get(group.name, group.minimum),
            maximum=forecast.maximum.get(group.name, group.maximum),
        )
        for group in later.groups
    )
    return replace(later, resources=tuple(resources), groups=tuple(groups)).with_fire(
        perimeter_growth=forecast.perimeter_growth,
        loss=forecast.loss,
        opening_growth=min(forecast.opening_growth, forecast.perimeter_growth[0]),
    )


def opening_growth(problem: Problem, periods: int, forecast: Forecast) -> float:
    """Where a forecast does not tell its first period's growth, its second period's stands in."""
    if forecast.opening_growth:
        return forecast.opening_growth
    later = forecast.perimeter_growth[1:] or problem.perimeter_growth[1 : periods + 1][-1:]
    return min(later[0] if later else problem.opening_growth, forecast.perimeter_growth[0])


def put_out(problem: Problem, periods: int, length: int = 1) -> Problem:
    nothing = (0.0,) * length
    later = window(problem, periods, length)
    return later.with_fire(perimeter_growth=nothing, loss=nothing, opening_growth=0)


def burning_again(problem: Problem, course: Course, length: int) -> Problem:
    """A contained fire, with the growth and loss that were last forecast for it."""
    growth, loss = (course.growth,) * length, (course.loss,) * length
    later = window(problem, 0, length)
    return later.with_fire(perimeter_growth=growth, loss=loss, opening_growth=course.growth)


def less_line(growth: tuple[float, ...], line: float) -> tuple[float, ...]:
    """The perimeter still open. Line beyond today's perimeter counts against tomorrow's growth."""
    left = []
    for length in growth:
        left.append(difference(length, min(line, length)))
        line = difference(line, min(line, length))
    return tuple(left)


def difference(total: float, part: float) -> float:
    """Without the noise of binary fractions, which would otherwise reach the user's files."""
    return round(total - part, 12 - floor(log10(total))) if total and part else total


def tidied(length: float) -> float:
    return float(f"{round(length, 12):.13g}")
