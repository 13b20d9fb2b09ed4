"""Who is on which duty. Who then works follows: the fastest of those present."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wrm_cli.domain.problem import Resource
from wrm_cli.domain.schedule import Schedule, Timeline
from wrm_cli.planning.fleet import Bools, Fleet, Ints
from wrm_cli.planning.timelines import lay_out


class Pick(NamedTuple):
    """One resource's duty."""

    calendar: int
    last: int


@dataclass(frozen=True)
class Roster:
    fleet: Fleet
    periods: int
    picks: tuple[Pick, ...]

    @cached_property
    def kinds(self) -> Ints:
        return self.fleet.calendar_kind[[pick.calendar for pick in self.picks]]

    @cached_property
    def works(self) -> Bools:
        """By pick and period."""
        fleet = self.fleet
        works = np.zeros((len(self.picks), self.periods), dtype=bool)
        claim = fleet.rate[self.kinds, : self.periods].copy()
        for row, (calendar, last) in enumerate(self.picks):
            works[row] = fleet.presence(calendar, last, self.periods)
            if fleet.required[self.kinds[row]]:
                claim[row, last - 1] = np.inf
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
        fleet, calendars = self.fleet, [pick.calendar for pick in self.picks]
        lasts = np.array([pick.last for pick in self.picks])
        costs = fleet.calendar_cost[calendars] + fleet.period_cost[self.kinds] * lasts
        return float((costs - fleet.idle_cost[self.kinds]).sum() + fleet.idle_cost @ fleet.count)

    @property
    def shortfall(self) -> int:
        working = self.fleet.membership[:, self.kinds] @ self.works
        return int(np.maximum(self.fleet.minimum[:, : self.periods] - working, 0).sum())

    @property
    def line(self) -> float:
        return float((self.fleet.rate[self.kinds, : self.periods] * self.works).sum())

    def schedule(self) -> Schedule:
        fleet, taken = self.fleet, Counter[int]()
        horizon = fleet.problem.horizon
        timelines = {r.name: lay_out(r, horizon, 1, (), ()) for r in fleet.problem.resources}
        for pick, kind, works in zip(self.picks, self.kinds.tolist(), self.works, strict=True):
            if works.any():
                resource = fleet.kinds[kind].resources[taken[kind]]
                timelines[resource.name] = timeline_of(fleet, resource, pick.calendar, works)
                taken[kind] += 1
        return Schedule.of(timelines)


def timeline_of(fleet: Fleet, resource: Resource, calendar: int, works: Bools) -> Timeline:
    chosen = fleet.calendars[calendar]
    rests = (period for first, last in chosen.rests for period in range(first, last + 1))
    periods = (np.flatnonzero(works) + 1).tolist()
    return lay_out(resource, fleet.problem.horizon, chosen.start, periods, rests)
