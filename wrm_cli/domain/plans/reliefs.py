"""Who relieves whom. A plan only counts a group's workers, so the pairs are read from it."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from wrm_cli.domain.plans.attendance import watched_periods
from wrm_cli.domain.plans.plan import Plan, once_per_plan
from wrm_cli.domain.plans.shifts import Shifts, Stay, shifts_of
from wrm_cli.domain.problem import Resource
from wrm_cli.domain.problem.position import AtFire, Outbound, position_of
from wrm_cli.domain.rules.operational.sorties import Sortie
from wrm_cli.domain.schedule import Activity

_NEAR_MINUTES = 30
"""One that starts work this near to when another stops can be its relief."""


class Arrival(NamedTuple):
    resource: str
    sets_off: int
    period: int
    """Its first period of work."""


class Handover(NamedTuple):
    """A resource stops work while the fire burns, or is guarded."""

    period: int
    """The first period in which it does not work."""
    resource: Resource
    then: Stay
    relief: Arrival | None


class _Stop(NamedTuple):
    period: int
    resource: Resource
    then: Stay
    began: int
    """Its first period of work, or 0 if it was at the fire already. A relief starts later."""


@once_per_plan
def handovers_of(plan: Plan) -> list[Handover]:
    """In time order, through any projection. The nearest in time of a group are paired first."""
    whole, fleet = plan.whole, shifts_of(plan)
    end = watched_periods(whole)[-1]
    stops = (stop for shifts in fleet for stop in _stops(shifts) if stop.period <= end)
    leaving = sorted(stops, key=lambda stop: stop.period)
    coming: dict[tuple[str, int], list[Arrival]] = defaultdict(list)
    for shifts in fleet:
        for arrival in _arrivals(shifts):
            coming[shifts.resource.group, arrival.period].append(arrival)
    near = int(_NEAR_MINUTES // whole.problem.period_minutes)
    reliefs: dict[int, Arrival] = {}
    for delay in sorted(range(-near, near + 1), key=abs):
        for index, (period, resource, _, began) in enumerate(leaving):
            free = coming.get((resource.group, period + delay), [])
            able = (a for a in free if a.resource != resource.name and a.period > began)
            if index not in reliefs and (relief := next(able, None)):
                reliefs[index] = relief
                free.remove(relief)
    return [Handover(s.period, s.resource, s.then, reliefs.get(i)) for i, s in enumerate(leaving)]


def _stops(shifts: Shifts) -> Iterator[_Stop]:
    resource = shifts.resource
    for sortie, stay in zip(shifts.sorties, shifts.stays[1:], strict=True):
        work = [0] * (sortie.carries_on and _at_the_fire(resource)) + _work(sortie)
        if work:
            yield _Stop(work[-1] + 1, resource, stay, work[0])


def _arrivals(shifts: Shifts) -> Iterator[Arrival]:
    for sortie in shifts.sorties:
        if (work := _work(sortie)) and not (sortie.carries_on and _at_the_fire(shifts.resource)):
            yield Arrival(shifts.resource.name, sortie.first, work[0])


def _work(sortie: Sortie) -> list[int]:
    return [t for t, does in enumerate(sortie.activities, sortie.first) if does is Activity.WORK]


def _at_the_fire(resource: Resource) -> bool:
    position = position_of(resource)
    return isinstance(position, AtFire) or (isinstance(position, Outbound) and not position.to_fire)
