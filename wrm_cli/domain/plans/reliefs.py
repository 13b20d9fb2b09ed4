"""Who relieves whom. A plan only counts a group's workers, so the pairs are read from it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from wrm_cli.domain.plans.attendance import watched_periods
from wrm_cli.domain.plans.plan import Plan, once_per_plan
from wrm_cli.domain.plans.shifts import Purpose, Shifts, Stay, intended_shifts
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
    fire: str = ""
    """In a province, where it stops."""
    onward: str = ""
    """And where it is diverted to, if it is."""


class _Spell(NamedTuple):
    """A resource's time at one fire, within one sortie."""

    resource: Resource
    fire: str
    sets_off: int
    work: list[int]
    """Its periods of work, after a 0 if it was at the fire already."""
    then: Stay
    onward: str = ""


@once_per_plan
def handovers_of(plan: Plan) -> list[Handover]:
    """In time order, through any projection. The nearest in time of a group are paired first."""
    spells = [spell for shifts in intended_shifts(plan) for spell in _spells(shifts) if spell.work]
    ends = {fire: watched_periods(own.whole)[-1] for fire, own in _fires(plan).items()}
    stops = (spell for spell in spells if spell.work[-1] < ends[spell.fire])
    leaving = sorted(stops, key=lambda spell: spell.work[-1])
    coming: dict[tuple[str, str, int], list[Arrival]] = defaultdict(list)
    for resource, fire, sets_off, work, *_ in spells:
        if work[0]:
            coming[resource.group, fire, work[0]].append(Arrival(resource.name, sets_off, work[0]))
    near = int(_NEAR_MINUTES // plan.problem.period_minutes)
    reliefs: dict[int, Arrival] = {}
    for delay in sorted(range(-near, near + 1), key=abs):
        for index, (resource, fire, _, work, *_) in enumerate(leaving):
            free = coming.get((resource.group, fire, work[-1] + 1 + delay), [])
            able = (a for a in free if a.resource != resource.name and a.period > work[0])
            if index not in reliefs and (relief := next(able, None)):
                reliefs[index] = relief
                free.remove(relief)
    return [
        Handover(s.work[-1] + 1, s.resource, s.then, reliefs.get(i), s.fire, s.onward)
        for i, s in enumerate(leaving)
    ]


def _fires(plan: Plan) -> Mapping[str, Plan]:
    if not plan.problem.province:
        return {"": plan}
    from wrm_cli.domain.plans.shares import shares_of

    return shares_of(plan)


def _spells(shifts: Shifts) -> Iterator[_Spell]:
    resource = shifts.resource
    for sortie, stay in zip(shifts.sorties, shifts.stays[1:], strict=True):
        there, work = [0] * (sortie.carries_on and _at_the_fire(resource)), _work(sortie)
        if not sortie.legs:
            yield _Spell(resource, "", sortie.first, there + work, stay)
            continue
        visits = [(leg.then.place, leg.first) for leg in sortie.legs] + [("", sortie.last + 1)]
        if there and visits[0][0] != resource.state.fire:  # It leaves as period 1 begins.
            visits.insert(0, (resource.state.fire, 1))
        for (fire, first), (onward, leaves) in pairwise(visits):
            own, there = there + [t for t in work if first <= t < leaves], []
            if fire:
                then = Stay(Purpose.DIVERT, range(0), None) if onward else stay
                yield _Spell(resource, fire, first, own, then, onward)


def _work(sortie: Sortie) -> list[int]:
    return [t for t, does in enumerate(sortie.activities, sortie.first) if does is Activity.WORK]


def _at_the_fire(resource: Resource) -> bool:
    position = position_of(resource)
    return isinstance(position, AtFire) or (isinstance(position, Outbound) and not position.to_fire)
