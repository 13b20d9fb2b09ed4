"""One resource's orders under the operational rules."""

from collections.abc import Iterator

from wrm_cli.domain.orders import Command, Order
from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.problem.position import AtOtherFire, position_of, start_of
from wrm_cli.domain.rules.operational.sorties import read_sorties
from wrm_cli.domain.schedule import Activity, Timeline


def orders(
    problem: Problem, resource: Resource, timeline: Timeline, contained: bool
) -> Iterator[Order]:
    name, state, may_go_on = resource.name, resource.state, start_of(resource).may_go_on
    sorties, _ = read_sorties(problem, resource, timeline)
    wanted = Activity.WORK in timeline.values()
    elsewhere = isinstance(position_of(resource), AtOtherFire)
    leaves_now = wanted if elsewhere else may_go_on
    if leaves_now and not (sorties and sorties[0].carries_on):
        yield Order(1, name, Command.LEAVE_FOR_REST if wanted else Command.RELEASE)
    for number, sortie in enumerate(sorties):
        if elsewhere or not sortie.carries_on:
            again = number or state.on_this_fire or state.fixed_cost_paid
            yield Order(sortie.first, name, Command.RESUME if again else Command.DISPATCH)
        if may_go_on or not sortie.carries_on:
            done = sortie is sorties[-1] and (contained or not wanted)
            leaves = sortie.last + 1 - min(problem.trip(resource), sortie.trip_home)
            yield Order(leaves, name, Command.RELEASE if done else Command.LEAVE_FOR_REST)
