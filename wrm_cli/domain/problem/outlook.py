"""A problem over other periods than its forecast's: a later window, or a look beyond its end."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from math import cos, fsum, tau
from statistics import fmean
from typing import TypeVar

from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.domain.problem.sites import each_fire, fires_of

T = TypeVar("T")

_MAX_PERIODS = 5000
_PEAK_HOUR, _DAILY_SWING = 17, 0.5
"""By the clock. A fire is taken to grow three times as fast then as it does twelve hours later."""


def window(problem: Problem, skip: int, length: int) -> Problem:
    """`length` periods after the first `skip`. Past the horizon, the last period repeats."""

    if problem.province:
        cuts = each_fire(problem, lambda one: window(one, skip, length))
        return _timed(cuts, problem.clock(skip + 1) if skip else problem.start, length)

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


def _timed(province: Problem, start: datetime | None, length: int) -> Problem:
    """With no fire at all, it has no length of its own."""
    later = replace(province, start=start)
    if later.horizon == length:
        return later
    return replace(window(replace(later, province=None), 0, length), province=later.province)


def partly_open(later: Problem, still_open: float, whole: float) -> Problem:
    """Where line slows the fire: a window, given how much of the `whole` is open as it begins.

    Its first period comes with the whole fire's growth and loss, and leaves with the open part's.
    """
    (growth, *grown), (loss, *lost) = later.perimeter_growth, later.loss
    share = min(1, still_open / whole) if whole else 1
    return later.with_fire(
        perimeter_growth=(still_open + share * growth, *grown),
        loss=(share * loss, *lost),
        opening_growth=share * growth,
        closed_perimeter=(1 - share) * (whole + growth),
    )


def unless_all_one(efficiency: tuple[float, ...]) -> tuple[float, ...]:
    return () if all(value == 1 for value in efficiency) else efficiency


def outlook(problem: Problem) -> Problem | None:
    """The forecast, carried on to `lookahead_hours`. None if there is nothing to assume."""
    periods = min(_MAX_PERIODS, problem.periods_in(problem.lookahead_hours * 60))
    if not problem.rules.outlasts_forecast or periods <= problem.horizon:
        return None
    return assumed(problem, periods, by_day=True)


def assumed(problem: Problem, periods: int, by_day: bool = False) -> Problem:
    """Carried on to that many periods, on the growth and loss that its forecast suggests.

    With `by_day` and a start, those rise in the afternoon and fall at night.
    """
    if problem.province:
        longer = each_fire(problem, lambda one: assumed(one, periods, by_day))
        return _timed(longer, problem.start, periods)
    cycle = [_burning(problem, period) if by_day else 1 for period in range(1, periods + 1)]
    hour = max(1, round(60 / problem.period_minutes))

    def later(values: tuple[float, ...], first: float) -> list[float]:
        """The forecast's mean, or its last hour's if that is more. A lull may not last."""
        # Period 1 holds all that came before it.
        levels = [value / share for value, share in zip(values, cycle, strict=False)][1:] or [first]
        usual = max(fmean(levels), fmean(levels[-hour:]))
        return [usual * share for share in cycle[problem.horizon :]]

    opening = problem.opening_growth / cycle[0]
    return continued(problem, later(problem.perimeter_growth, opening), later(problem.loss, 0))


def continued(problem: Problem, growth: Sequence[float], loss: Sequence[float]) -> Problem:
    """With this growth and loss in the periods after the forecast, and its last limits."""
    return window(problem, 0, problem.horizon + len(growth)).with_fire(
        perimeter_growth=(*problem.perimeter_growth, *growth), loss=(*problem.loss, *loss)
    )


def _burning(problem: Problem, period: int) -> float:
    """How fast a fire grows at that time of day, against its mean over the day."""
    if (moment := problem.clock(period)) is None:
        return 1
    hours = moment.hour + (moment.minute + problem.period_minutes / 2) / 60
    swing = _DAILY_SWING * max(0, 1 - problem.period_minutes / 1440)
    return 1 + swing * cos(tau * (hours - _PEAK_HOUR) / 24)


def scaled(problem: Problem, factor: float) -> Problem:
    """With its growth multiplied, but not the perimeter so far."""
    if problem.province:
        return each_fire(problem, lambda one: scaled(one, factor))
    first, *later = problem.perimeter_growth
    opening = min(first, problem.opening_growth)
    grown = first + opening * (factor - 1)
    return problem.with_fire(
        perimeter_growth=(grown, *(step * factor for step in later)),
        opening_growth=opening * factor,
        closed_perimeter=problem.fire.closed_perimeter * (grown / first if first else 1),
    )


def corrected(problem: Problem) -> Problem:
    """The fire as the reports so far suggest that it will grow."""
    if problem.province:
        return each_fire(problem, corrected)
    fire = problem.fire
    if fire.corrected or fire.pace == 1 or not (problem.learning and problem.rules.has_days):
        return problem
    loss = tuple(value * fire.pace for value in fire.loss)
    return scaled(problem, fire.pace).with_fire(loss=loss, corrected=True)


def as_one(province: Problem, names: Sequence[str]) -> Problem:
    """One fire of a province, or the sum of these sectors, for as long as the longest forecast."""
    parts = [fires_of(province)[name] for name in names]
    if len(parts) == 1:
        return parts[0]
    length = max(one.horizon for one in parts)
    first = min(parts, key=lambda one: list(Phase).index(one.fire.phase))
    fires = [assumed(one, length).fire for one in parts]
    grown = [fsum(fire.perimeter_growth[1:]) for fire in fires]
    return window(first, 0, length).with_fire(
        perimeter_growth=tuple(map(fsum, zip(*(f.perimeter_growth for f in fires), strict=True))),
        loss=tuple(map(fsum, zip(*(fire.loss for fire in fires), strict=True))),
        opening_growth=fsum(fire.opening_growth for fire in fires),
        closed_perimeter=fsum(fire.closed_perimeter for fire in fires),
        pace=fmean([fire.pace for fire in fires], grown) if any(grown) else 1,
    )
