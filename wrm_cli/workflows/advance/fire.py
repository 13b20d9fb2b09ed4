"""The fire that is left after some periods, by the old forecast or a new one."""

from dataclasses import replace
from math import floor, fsum, log10

from wrm_cli.bundle import Forecast
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.problem.outlook import partly_open, unless_all_one, window
from wrm_cli.domain.rules.totals import Totals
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


def open_after(problem: Problem, totals: Totals, periods: int) -> float:
    """The perimeter that is open after the first periods of a schedule with these totals."""
    if not periods:
        return max(0, problem.perimeter[0] - problem.opening_growth)
    return max(0, totals.periods[periods - 1].perimeter - totals.periods[periods - 1].line_built)


def unfought(problem: Problem, periods: int) -> float:
    """Where line slows the fire: the whole perimeter after these periods, had nobody fought it."""
    whole = problem.fire.closed_perimeter + total_until(problem.perimeter_growth, max(1, periods))
    return whole if periods else max(0, whole - problem.fire.whole_opening_growth)


def remaining_slowed(problem: Problem, periods: int, open_now: float, whole: float) -> Problem:
    """By the old forecast, given how much of the `unfought` perimeter is open."""
    later = window(problem, periods, problem.horizon - periods)
    if periods:
        return opened(later, later.perimeter_growth[0], open_now, whole)
    return opened(later, problem.fire.whole_opening_growth, open_now, whole).with_fire(
        loss=later.loss
    )


def opened(later: Problem, growth: float, open_now: float, whole: float) -> Problem:
    """Given the whole fire's growth in its first period, and tidied for the user's files."""
    later = later.with_fire(perimeter_growth=(growth, *later.perimeter_growth[1:]))
    later = partly_open(later, max(0, open_now), whole)
    (first, *grown), (loss, *lost) = later.perimeter_growth, later.loss
    return later.with_fire(
        perimeter_growth=(tidied(first), *grown),
        loss=(tidied(loss), *lost),
        opening_growth=tidied(later.opening_growth),
    )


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
