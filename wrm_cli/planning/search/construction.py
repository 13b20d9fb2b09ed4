"""Plans without a solver: each resource in turn takes the duty that adds the most."""

from collections.abc import Iterator

import numpy as np

from wrm_cli.planning.duties.fleet import Fleet
from wrm_cli.planning.duties.roster import Roster
from wrm_cli.planning.search.incumbent import Incumbents


def first_plans(fleet: Fleet, incumbents: Incumbents, periods: int) -> None:
    for roster in _first_rosters(fleet, periods):
        incumbents.suggest(roster.schedule())
        if incumbents.contained:
            break


def _first_rosters(fleet: Fleet, periods: int) -> Iterator[Roster]:
    """The shortest all-out effort found that contains the fire, then one over all periods."""
    targets = [fleet.line_target(perimeter) for perimeter in fleet.problem.perimeter]
    candidates = [
        t
        for t in range(fleet.problem.ignition, periods + 1)
        if fleet.reach[t - 1] >= targets[t - 1]
    ]
    index = 0
    while index < len(candidates) and fleet.size(candidates[index]) <= fleet.large:
        roster = all_out(fleet, candidates[index])
        if roster.line >= targets[roster.periods - 1]:
            yield roster
            break
        index += 1 + index // 3
    yield all_out(fleet, periods)


def all_out(fleet: Fleet, periods: int) -> Roster:
    """Fill the missing places, then build the most line, whatever it costs."""
    worth = fleet.rate[:, :periods]
    urgency = worth.sum(axis=1).max(initial=0) + 1
    working = np.zeros((len(fleet.groups), periods), dtype=np.int64)
    order = np.lexsort((fleet.period_cost, -worth.max(axis=1, initial=0), ~fleet.required))
    duties = []
    for kind in order.tolist():
        group, choose = fleet.group[kind], fleet.chooser(kind, periods, 0)
        need, most = fleet.need[group, :periods], fleet.most[group, :periods]
        for _ in range(fleet.count[kind]):
            free = working[group] < most
            value = (worth[kind] + fleet.required[kind]) * free + urgency * (working[group] < need)
            duty = choose(value)
            if duty is None or not (works := duty.presence(periods) & (value > 0)).any():
                break
            working[group] += works
            duties.append(duty.until(int(np.flatnonzero(works)[-1]) + 1))
    return Roster(fleet, periods, tuple(duties))
