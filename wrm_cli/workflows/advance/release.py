"""Orders that are cut short: one resource's, or everyone's at one fire of a province."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.problem.position import start_of
from wrm_cli.domain.problem.province import HOME
from wrm_cli.domain.rules import rules_of
from wrm_cli.domain.schedule import Activity, Schedule, Timeline, fire_in, part, routed, with_places
from wrm_cli.workflows.advance.outcome import Source


def called_off(problem: Problem, resource: Resource, orders: Timeline, period: int) -> Timeline:
    """Its orders up to that period, and then its trip home."""
    state = rules_of(problem).carry(problem, resource, orders, period, True)
    home = range(period + 1, period + 1 + start_of(replace(resource, state=state)).trip_owed)
    return routed(with_places(part(orders, period)) | dict.fromkeys(home, (Activity.TRAVEL, HOME)))


def released(source: Source, fire: str, period: int) -> Source:
    """Nobody works at this fire after that period. Work at the others keeps its times."""
    problem, changed = source.problem, {}
    wanted = {at.resource for at in source.orders.places if at.fire == fire and at.period > period}
    for name in (wanted & problem.by_name.keys()) - source.recorded:
        orders = source.orders.timeline(name)
        for sortie in list(sorties_in(orders)):
            orders = _without(problem, problem.by_name[name], orders, sortie, fire, period)
        changed[name] = orders
    if not changed:
        return source
    happened = changed if source.schedule.assignments else {}
    return replace(
        source,
        orders=Schedule.of({**source.orders.timelines, **changed}),
        schedule=Schedule.of({**source.schedule.timelines, **happened}),
        given=tuple(order for order in source.given if order.resource not in changed),
    )


def sorties_in(orders: Timeline) -> Iterator[list[int]]:
    """The periods of each."""
    away = [period for period, does in orders.items() if does is not Activity.REST]
    for _, run in groupby(enumerate(away), lambda pair: pair[1] - pair[0]):
        yield [period for _, period in run]


def _without(
    problem: Problem, resource: Resource, orders: Timeline, sortie: list[int], fire: str, after: int
) -> Timeline:
    """One that is due at another fire later in this sortie waits until it is time to go."""
    rows, spare = (
        with_places(orders),
        [t for t in sortie if t > after and fire_in(orders, t) == fire],
    )
    rows |= {t: (Activity.WAIT, fire) for t in spare if orders[t] is Activity.WORK}
    needed = max([after, *(t for t in sortie if fire_in(orders, t) not in (fire, HOME))])
    if spare and spare[-1] > needed:
        cut = with_places(called_off(problem, resource, routed(rows), max(needed, sortie[0] - 1)))
        following = {t: row for t, row in rows.items() if t > sortie[-1]}
        if not following or max(cut, default=0) <= sortie[-1]:
            rows = cut | following
    return routed(rows)
