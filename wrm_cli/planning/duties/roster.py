"""Who is on which duty. Who then works follows: the fastest of those present."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wrm_cli.domain.problem import Resource
from wrm_cli.domain.schedule import Schedule, Timeline
from wrm_cli.planning.duties.fleet import Fleet, ints
from wrm_cli.planning.duties.interface import Bools, Duty, Floats, Ints


@dataclass(frozen=True)
class Roster:
    fleet: Fleet
    periods: int
    duties: tuple[Duty, ...]

    @cached_property
    def kinds(self) -> Ints:
        return ints(duty.kind for duty in self.duties)

    @cached_property
    def works(self) -> Bools:
        """By duty and period."""
        fleet = self.fleet
        works = np.zeros((len(self.duties), self.periods), dtype=bool)
        claim = fleet.rate[self.kinds, : self.periods].copy()
        for row, duty in enumerate(self.duties):
            works[row] = duty.presence(self.periods)
            if fleet.required[duty.kind]:
                claim[row, duty.last - 1] = np.inf
        claim[~works] = -1
        cheapest_first = np.argsort(fleet.period_cost[self.kinds], kind="stable")
        for group, most in enumerate(fleet.most[:, : self.periods]):
            rows = cheapest_first[fleet.group[self.kinds[cheapest_first]] == group]
            place = np.argsort(np.argsort(-claim[rows], axis=0, kind="stable"), axis=0)
            works[rows] &= place < most
        return works

    @property
    def cost(self) -> float:
        """At most this: the schedule leaves out any part of a duty that has no work in it."""
        fleet = self.fleet
        extra = np.array([*map(fleet.cost, self.duties)]) - fleet.idle_cost[self.kinds]
        return float(extra.sum() + fleet.idle_cost @ fleet.count)

    @property
    def shortfall(self) -> int:
        working = self.fleet.membership[:, self.kinds] @ self.works
        return int(np.maximum(self.fleet.minimum[:, : self.periods] - working, 0).sum())

    @property
    def line(self) -> float:
        return float(self.lines.sum())

    @cached_property
    def lines(self) -> Floats:
        """By period."""
        return np.array((self.fleet.rate[self.kinds, : self.periods] * self.works).sum(axis=0))

    def schedule(self) -> Schedule:
        """Of interchangeable resources, each takes the duty most like its standing one."""
        fleet, problem = self.fleet, self.fleet.problem
        timelines = {r.name: fleet.timeline(problem, r, 1, (), ()) for r in problem.resources}
        left = [list(kind.resources) for kind in fleet.kinds]
        for duty, works in zip(self.duties, self.works, strict=True):
            if works.any():
                timeline = timeline_of(fleet, left[duty.kind][0], duty, works)
                resource = _most_like(timeline, left[duty.kind], fleet)
                timelines[resource.name] = timeline
                left[duty.kind].remove(resource)
        return Schedule.of(timelines)


def _most_like(timeline: Timeline, resources: list[Resource], fleet: Fleet) -> Resource:
    if fleet.tells_orders_apart or not fleet.standing.assignments:
        return resources[0]
    return min(
        resources, key=lambda r: len(timeline.items() ^ fleet.standing.timeline(r.name).items())
    )


def timeline_of(fleet: Fleet, resource: Resource, duty: Duty, works: Bools) -> Timeline:
    rests = (period for first, last in duty.rests for period in range(first, last + 1))
    periods = (np.flatnonzero(works) + 1).tolist()
    return fleet.timeline(fleet.problem, resource, duty.start, periods, rests)
