"""Plans without a solver: each resource in turn takes the duty that adds the most."""

from collections.abc import Iterator

import numpy as np

from wrm_cli.planning.duties.fleet import Fleet
from wrm_cli.planning.duties.roster import Roster
from wrm_cli.planning.program.subproblem import Subproblem
from wrm_cli.planning.search.incumbent import Incumbents

_PRICE_TRIES = 7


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
    while index < len(candidates):
        roster = all_out(fleet, candidates[index])
        if roster.line >= targets[roster.periods - 1]:
            yield roster
            break
        index += 1 + index // 3
    yield all_out(fleet, periods)


def all_out(fleet: Fleet, periods: int) -> Roster:
    """Fill the missing places, then build the most line, whatever it costs."""
    return _fill(fleet, periods, None)


def thrifty(subproblem: Subproblem, price: float) -> Roster | None:
    """Buy only line that costs less than a price, sought near the given one, that buys enough."""
    low, high, best = 0.0, np.inf, None
    price = price or 1e-9
    for _ in range(_PRICE_TRIES):
        roster = _fill(subproblem.fleet, subproblem.periods, price)
        if roster.line < (subproblem.min_line or 0):
            low = price
        else:
            high, best = price, roster
        price = min(1.5 * low, (low + high) / 2) if low else high / 1.5
    return best


def _fill(fleet: Fleet, periods: int, price: float | None) -> Roster:
    cost_weight = price is not None
    worth = fleet.rate[:, :periods] * (1 if price is None else price)
    wage = fleet.period_cost * cost_weight
    fee = max((kind.fixed_cost for kind in fleet.kinds), default=0) * cost_weight
    urgency = (worth.sum(axis=1) + wage * periods).max(initial=0) + fee + 1
    working = np.zeros((len(fleet.groups), periods), dtype=np.int64)
    gain = worth.max(axis=1, initial=0) - wage
    duties = []
    for kind in np.lexsort((fleet.period_cost, -gain, ~fleet.required)).tolist():
        group, choose = fleet.group[kind], fleet.chooser(kind, periods, cost_weight)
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
