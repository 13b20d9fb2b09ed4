"""Quick limits on when, and how much, one resource can work. None rules out a real duty."""

from math import inf

import numpy as np

from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.problem.hours import open_periods
from wrm_cli.planning.duties.interface import Bools, Floats, Ints
from wrm_cli.planning.duties.sorties.moves import Stage
from wrm_cli.planning.duties.sorties.openings import timing_of


def workable(problem: Problem, resource: Resource) -> Bools:
    """The periods in which it could work. A long first trip may bar a few more."""
    limits, openings, until = timing_of(problem, resource, problem.horizon)
    trip, periods = limits.trip, np.arange(1, problem.horizon + 1)
    is_open = open_periods(problem, problem.group_of(resource), problem.horizon + trip)
    closed = np.append(0, np.logical_not(is_open).cumsum())
    can = np.zeros(problem.horizon, dtype=bool)

    def allow(first: int, last: float, departure: Ints | int) -> None:
        clear = closed[periods + trip] == closed[np.maximum(0, departure - 1).astype(int)]
        can[(periods >= first) & (periods <= last) & clear] = True

    for time, duty_state, _ in openings:
        goes_on = duty_state.stage is Stage.OUTBOUND
        sortie, first = (
            duty_state.sortie if goes_on else limits.sortie,
            time + duty_state.distance + 1,
        )
        fits = duty_state.distance + 1 + trip <= min(sortie, duty_state.day)
        if fits and goes_on:
            allow(first, min(sortie, duty_state.day) - trip, 1)
        elif fits:
            last = time + duty_state.span - trip if duty_state.day_begun else inf
            allow(first, last, periods - duty_state.distance)
        splits = duty_state.distance > trip and duty_state.distance + 1 + trip > sortie
        has_time = duty_state.day >= duty_state.distance + 1 + trip or limits.night is not None
        if (
            (fits or (splits and has_time))
            and 2 * trip < limits.sortie
            and duty_state.distance > trip
        ):
            allow(first + max(1, limits.rest), inf, periods - trip)
    return can if until is None else can & (periods + trip <= until)


def stamina(problem: Problem, resource: Resource, can_work: Bools) -> Floats:
    """By period, the most periods that it can have worked."""
    limits, openings, _ = timing_of(problem, resource, problem.horizon)
    whole_day = min(limits.day, limits.sorties * limits.sortie)
    trip, count = limits.trip, can_work.cumsum().astype(float)
    since = np.maximum(0, np.arange(len(count)) - can_work.argmax() + 1)
    first_day = max((min(o.duty_state.day, whole_day) for o in openings), default=0) - trip
    most = np.minimum(since, max(0, first_day))
    if limits.night is not None:
        gap, day = limits.night + 2 * trip, max(0, whole_day - 2 * trip)
        for nights in range(1, len(count) // (gap + 1) + 1):
            most = np.maximum(most, np.minimum(since - nights * gap, first_day + nights * day))
    if limits.rest:
        # As if its first sortie had a trip out, which it may not need.
        cycles, part = np.divmod(since, limits.sortie + limits.rest)
        shift = max(0, limits.sortie - 2 * trip)
        most = np.minimum(most, cycles * shift + np.minimum(part, shift) + trip)
    return np.array(np.minimum(count, most))
