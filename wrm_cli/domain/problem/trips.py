"""How long a resource takes from one place in a province to another."""

from math import ceil
from typing import NamedTuple

from wrm_cli.domain.errors import refusal
from wrm_cli.domain.problem.fleet import Resource
from wrm_cli.domain.problem.problem import Problem
from wrm_cli.domain.problem.province import HOME


class Heading(NamedTuple):
    """Where a resource is, or is bound."""

    place: str = HOME
    left: int = 0
    """The periods until it is there."""
    flown: int = 0
    """The periods since it left its base."""


def heading_of(resource: Resource) -> Heading:
    """As period 1 begins, if it is on a sortie."""
    state = resource.state
    left = state.arrival_periods if state.fire else state.periods_to_base or 0
    return Heading(state.fire, left, state.periods_since_rest)


def travel(problem: Problem, resource: Resource, origin: str, destination: str) -> int:
    """A trip from its base includes its turnout. Raises InputError if it cannot be worked out."""
    if origin == destination:
        return 0
    province = problem.province
    assert province is not None
    one, other = origin or resource.base, destination or resource.base
    turnout = resource.turnout_minutes if origin == HOME else 0
    if (listed := province.listed_trip(resource.group, one, other)) is not None:
        return listed + problem.periods_in(turnout)
    if not resource.speed or (distance := province.kilometres(one, other)) is None:
        raise refusal("trip_unknown", name=resource.name, origin=one, destination=other)
    minutes = 60 * distance * problem.group_of(resource).detour / resource.speed
    return max(1, ceil((turnout + minutes) / problem.period_minutes - 1e-9))


def way(problem: Problem, resource: Resource, heading: Heading, destination: str) -> int:
    """Where it is in mid-trip is not known, so it goes on, or back the way that it came."""
    place, left, flown = heading
    onward = left + travel(problem, resource, place, destination)
    if not left or place in (HOME, destination):
        return onward
    back = max(flown, travel(problem, resource, HOME, place) - left)
    return min(onward, back + travel(problem, resource, HOME, destination))
