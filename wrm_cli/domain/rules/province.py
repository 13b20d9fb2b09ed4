"""The operational rules in a province, where a sortie may go from fire to fire.

The limits on one resource are checked as for one fire. Its rows name their fires, so its next
state and its orders can be read straight from them.
"""

from collections.abc import Iterator
from dataclasses import replace

from wrm_cli.domain.orders import Command, Order
from wrm_cli.domain.problem import Problem, Resource, State
from wrm_cli.domain.problem.position import AtFire, Homebound, Outbound, placed, start_of
from wrm_cli.domain.problem.province import HOME
from wrm_cli.domain.problem.sites import located
from wrm_cli.domain.rules.operational import OperationalRules
from wrm_cli.domain.rules.operational.carry import at_base, in_day
from wrm_cli.domain.rules.operational.sorties import read_sorties
from wrm_cli.domain.schedule import Activity, Timeline, part, routed, with_places


def carry(
    problem: Problem, resource: Resource, timeline: Timeline, periods: int, planned: bool
) -> State:
    if not periods:
        return resource.state
    sorties, base = read_sorties(problem, resource, part(timeline, last=periods))
    if not sorties:
        return at_base(problem, resource, base, periods, not start_of(resource).trip_owed)
    if not planned and (ends := sorties[0].last) < periods:
        # A record may lack a trip home, which is then counted before any rest.
        later = replace(resource, state=carry(problem, resource, timeline, ends, True))
        rows = {t: row for t, row in with_places(timeline, -ends).items() if t > 0}
        return carry(problem, later, routed(rows), periods - ends, False)
    paid = replace(resource, state=replace(resource.state, fixed_cost_paid=True))
    sortie = sorties[-1]
    fire, left, flown = sortie.legs[-1].then
    if sortie.last < periods or (fire == HOME and not left):
        # The next sortie must not be read as part of this one.
        base = replace(base, rested=max(base.rested, sortie.last + 1))
        return at_base(problem, paid, base, periods, False)
    if sortie.first <= sortie.rested:  # Back before its rest was over, it may be tired.
        flown += resource.max_work_periods
    if fire == HOME:
        state = placed(paid, Homebound(to_base=left, to_fire=0, flown=flown))
    elif sortie.activities[-1] is Activity.TRAVEL:
        state = placed(paid, Outbound(to_fire=left, flown=flown, fire=fire))
    else:
        state = placed(paid, AtFire(flown=flown, fire=fire))
    state = located(problem, replace(paid, state=state)).state
    used, span = sortie.used + len(sortie.activities), periods + 1 - sortie.day_began
    return in_day(problem, paid, state, used, span, sortie.number)


def orders(
    problem: Problem, resource: Resource, timeline: Timeline, contained: bool
) -> Iterator[Order]:
    name, state = resource.name, resource.state
    sorties, _ = read_sorties(problem, resource, timeline)
    wanted = Activity.WORK in timeline.values()
    if state.fire and not (sorties and sorties[0].carries_on):
        yield Order(1, name, Command.LEAVE_FOR_REST if wanted else Command.RELEASE, fire=state.fire)
    for number, sortie in enumerate(sorties):
        done = sortie is sorties[-1] and (contained or not wanted)
        leaves = Command.RELEASE if done else Command.LEAVE_FOR_REST
        for leg in sortie.legs:
            origin, place = leg.origin.place, leg.then.place
            if origin == HOME != place:
                again = number or state.fixed_cost_paid or sortie.carries_on
                command = Command.RESUME if again else Command.DISPATCH
                yield Order(leg.first, name, command, fire=place)
            elif place == HOME != origin:
                yield Order(leg.first, name, leaves, fire=origin)
            elif place != origin:
                yield Order(leg.first, name, Command.DIVERT, fire=place, origin=origin)
        if (fire := sortie.legs[-1].then.place) != HOME:  # The trip home has no rows.
            yield Order(sortie.last + 1, name, leaves, fire=fire)


class ProvinceRules(OperationalRules):
    carry = staticmethod(carry)
    orders = staticmethod(orders)
