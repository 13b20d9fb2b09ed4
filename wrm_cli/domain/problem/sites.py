"""A province taken apart into problems of one fire, and put together again."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import zip_longest
from math import fsum
from typing import TypeVar

from wrm_cli.domain.problem.fire import Phase
from wrm_cli.domain.problem.fleet import Group, Resource
from wrm_cli.domain.problem.problem import Problem
from wrm_cli.domain.problem.province import HOME, Limits, Province, Site
from wrm_cli.domain.problem.trips import heading_of, travel, way

T = TypeVar("T")


def fitted(values: tuple[T, ...], length: int) -> tuple[T, ...]:
    """Cut short, or with the last repeated."""
    return values[:length] + values[-1:] * (length - len(values))


def with_province(problem: Problem, province: Province) -> Problem:
    """Every province is made or changed this way, since the rest of the problem follows from it.

    Its `fire` becomes the sum of the fires, as long as the longest forecast, and each resource on
    a sortie is given its way home.
    """
    fires = [site.fire for site in province.sites]
    growth = tuple(map(fsum, zip_longest(*(f.perimeter_growth for f in fires), fillvalue=0)))
    loss = tuple(map(fsum, zip_longest(*(f.loss for f in fires), fillvalue=0)))
    phases, length = {fire.phase for fire in fires}, max(1, len(growth))
    groups = tuple(
        replace(g, minimum=fitted(g.minimum, length), maximum=fitted(g.maximum, length))
        for g in problem.groups
    )
    province = replace(province, sites=tuple(_own_limits(s, groups) for s in province.sites))
    whole = replace(problem, province=province, groups=groups).with_fire(
        perimeter_growth=growth or (0,),
        loss=loss or (0,),
        phase=next((phase for phase in Phase if phase in phases), Phase.CONTAINED),
    )
    return replace(whole, resources=tuple(located(whole, r) for r in whole.resources))


def _own_limits(site: Site, groups: tuple[Group, ...]) -> Site:
    """Without those that it would have anyway, so that provinces that mean the same are equal."""
    length = len(site.fire.perimeter_growth)
    usual = {g.name: (fitted(g.minimum, length), fitted(g.maximum, length)) for g in groups}
    own = {group: limits for group, limits in site.limits.items() if limits != usual.get(group)}
    return site if len(own) == len(site.limits) else replace(site, limits=own)


def located(problem: Problem, resource: Resource) -> Resource:
    """With the way home from the fire where it is, or is bound."""
    if not resource.state.fire:
        return resource
    home = way(problem, resource, heading_of(resource), HOME)
    return replace(resource, state=replace(resource.state, periods_to_base=home))


def fires_of(problem: Problem) -> Mapping[str, Problem]:
    """Each fire of a province as if it had the fleet to itself, by name. Kept with the problem."""
    kept = vars(problem)
    if "_fires" not in kept:
        sites = problem.province.sites if problem.province else ()
        kept["_fires"] = {site.name: _alone(problem, site) for site in sites}
    fires: Mapping[str, Problem] = kept["_fires"]
    return fires


def with_fires(problem: Problem, fires: Mapping[str, Problem]) -> Problem:
    """With the forecasts, limits and efficiencies of these problems of one fire."""
    assert problem.province is not None

    def taken(site: Site) -> Site:
        if (one := fires.get(site.name)) is None:
            return site
        limits = {group.name: Limits(group.minimum, group.maximum) for group in one.groups}
        efficiency = {r.name: r.efficiency for r in one.resources if r.efficiency}
        return replace(site, fire=one.fire, limits=limits, efficiency=efficiency)

    sites = tuple(map(taken, problem.province.sites))
    return with_province(problem, replace(problem.province, sites=sites))


def each_fire(problem: Problem, change: Callable[[Problem], Problem]) -> Problem:
    """Change every fire of a province, or the one fire of any other problem."""
    if problem.province is None:
        return change(problem)
    changed = {name: change(one) for name, one in fires_of(problem).items()}
    if all(changed[name] is one for name, one in fires_of(problem).items()):
        return problem
    return with_fires(problem, changed)


def _alone(problem: Problem, site: Site) -> Problem:
    length, unlit, groups = len(site.fire.perimeter_growth), site.fire.ignition - 1, []
    for group in problem.groups:
        low, high = site.limits.get(group.name, (group.minimum, group.maximum))
        low = (0,) * unlit + fitted(low, length)[unlit:]  # Nobody is missing before it begins.
        groups.append(replace(group, minimum=low, maximum=fitted(high, length)))
    # The whole fleet keeps the hours of one place, so that they hold across fires.
    alone = replace(problem, province=None, fire=site.fire, groups=tuple(groups), resources=())
    fleet = tuple(_seen_from(problem, site, resource) for resource in problem.resources)
    return replace(alone, resources=fleet, sun=problem.sun or _place(problem))


def _place(problem: Problem) -> tuple[float, float] | None:
    latitude, longitude = problem.latitude, problem.longitude
    return None if latitude is None or longitude is None else (latitude, longitude)


def _seen_from(problem: Problem, site: Site, resource: Resource) -> Resource:
    state, trip = resource.state, travel(problem, resource, site.name, HOME)
    here, owed = state.fire == site.name, 0 if state.fire else state.periods_to_base or 0
    if state.fire:
        arrival = way(problem, resource, heading_of(resource), site.name)
    else:
        arrival = travel(problem, resource, HOME, site.name)
    state = replace(
        state,
        fire="",
        on_this_fire=here,
        on_other_fire=bool(state.fire) and not here,
        arrival_periods=arrival,
        periods_to_base=trip if here else None,
        home_in=state.home_in or owed,
    )
    efficiency = site.efficiency.get(resource.name, ())
    return replace(resource, base="", travel_periods=trip, state=state, efficiency=efficiency)
