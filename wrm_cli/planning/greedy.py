"""A first plan without a solver: an all-out effort, with the fastest resources placed first."""

from collections.abc import Iterator

import numpy as np

from wrm_cli.planning.fleet import Fleet
from wrm_cli.planning.roster import Pick, Roster


def first_rosters(fleet: Fleet, periods: int) -> Iterator[Roster]:
    """The effort over all periods or, if one contains the fire, the shortest such effort found."""
    targets = [fleet.line_target(perimeter) for perimeter in fleet.problem.perimeter]
    candidates = [t for t in range(1, periods + 1) if fleet.reach[t - 1] >= targets[t - 1]]
    index = 0
    while index < len(candidates):
        roster = all_out(fleet, candidates[index])
        if roster.line >= targets[roster.periods - 1]:
            yield roster
            break
        index += 1 + index // 3
    yield all_out(fleet, periods)


def all_out(fleet: Fleet, periods: int) -> Roster:
    """Give each resource the calendar that fills most missing places, then builds most line."""
    rate = fleet.rate[:, :periods]
    working = np.zeros((len(fleet.groups), periods), dtype=np.int64)
    urgency = rate.sum(axis=1).max(initial=0) + 1
    speed = rate.max(axis=1, initial=0)
    edges = np.searchsorted(fleet.shift_kind, np.arange(len(fleet.kinds) + 1))
    picks = []
    for kind in np.lexsort((fleet.period_cost, -speed, ~fleet.required)):
        group, shifts = fleet.group[kind], slice(edges[kind], edges[kind + 1])
        need, most = fleet.need[group, :periods], fleet.most[group, :periods]
        opens = np.minimum(fleet.shift_first[shifts] - 1, periods)
        closes = np.minimum(fleet.shift_last[shifts], periods)
        calendars = fleet.shift_calendar[shifts]
        for _ in range(fleet.count[kind]):
            free = working[group] < most
            value = (rate[kind] + fleet.required[kind]) * free + urgency * (working[group] < need)
            so_far = np.append(0, value.cumsum())
            gain = np.bincount(calendars - calendars[0], so_far[closes] - so_far[opens])
            if gain.max() <= 0:
                break
            calendar = int(calendars[0] + gain.argmax())
            works = fleet.presence(calendar, periods, periods) & (value > 0)
            working[group] += works
            picks.append(Pick(calendar, int(np.flatnonzero(works)[-1]) + 1))
    return Roster(fleet, periods, tuple(picks))
