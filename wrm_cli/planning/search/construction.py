"""Plans without a solver: each resource in turn takes the duty that adds the most."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np

from wrm_cli.planning.bounds.ascent import Ascent
from wrm_cli.planning.duties.fleet import Fleet
from wrm_cli.planning.duties.interface import Duty
from wrm_cli.planning.duties.roster import Roster
from wrm_cli.planning.program.subproblem import Subproblem
from wrm_cli.planning.search.incumbent import Incumbents
from wrm_cli.planning.search.local import LocalSearch
from wrm_cli.planning.tuning import SIZES


def first_plans(fleet: Fleet, incumbents: Incumbents, periods: int) -> Roster:
    """Offer the shortest all-out effort found that contains the fire, or else one over all periods.

    Where each takes long, the latter comes first. Returns the roster to go on from.
    """
    targets, burning = fleet.targets, range(fleet.problem.ignition, periods + 1)
    candidates = [t for t in burning if fleet.reach[t - 1] >= targets[t - 1]]
    index, whole = 0, None
    while index < len(candidates):
        if whole is None and fleet.is_large(candidates[index]):
            incumbents.suggest((whole := all_out(fleet, periods)).schedule())
            if incumbents.contained:
                return whole
        roster = all_out(fleet, candidates[index])
        if roster.line >= targets[roster.periods - 1]:
            incumbents.suggest(roster.schedule())
            if incumbents.contained:
                return roster
            break
        index += 1 + index // (1 if whole else 3)
    if whole is None:
        incumbents.suggest((whole := all_out(fleet, periods)).schedule())
    return whole


def rough_plan(fleet: Fleet, incumbents: Incumbents, periods: int) -> Roster:
    """For a very large fire: one all-out effort, and a short one first if that could be enough."""
    within_reach = np.flatnonzero(fleet.reach >= np.maximum(fleet.shares.perimeter, 1e-9))
    for end in (*(2 * within_reach[:1] + 12).tolist(), periods):
        if end == periods or 4 * end < periods:
            incumbents.suggest((roster := all_out(fleet, end)).schedule())
            if incumbents.contained:
                break
    return roster


def repair(roster: Roster, incumbents: Incumbents, check: Callable[[], None]) -> None:
    """Close the gaps that a first roster leaves, where it would take long to do that by bounds."""
    fleet, best = roster.fleet, incumbents.best
    end = (best.totals.containment_period if best else None) or roster.periods
    short = best is None or best.totals.shortfall > fleet.unavoidable_shortfall(end)
    if short and fleet.problem.shortfall_penalty is None and fleet.is_large(end):
        periods = min(roster.periods, end + end // 8)
        floor = fleet.unavoidable_shortfall(periods)
        most_line = Subproblem(fleet=fleet, periods=periods, line_weight=1, max_shortfall=floor)
        ascent = Ascent(most_line)
        search = LocalSearch(most_line, ascent.start(None), ascent.unit, check)
        start = roster if periods == roster.periods else all_out(fleet, periods)
        incumbents.suggest(search.repair(start).schedule())


def all_out(fleet: Fleet, periods: int) -> Roster:
    """Fill the missing places, then build the most line, whatever it costs."""
    worth = fleet.rate[:, :periods]
    urgency = worth.sum(axis=1).max(initial=0) + 1
    working = np.zeros((len(fleet.groups), periods), dtype=np.int64)
    order = np.lexsort((fleet.period_cost, -worth.max(axis=1, initial=0), ~fleet.required))
    duties = []
    chosen: dict[object, Duty | None] = {}
    for kind in order.tolist():
        group, choose = fleet.group[kind], cache(partial(fleet.chooser, kind, periods, 0))
        need, most = fleet.need[group, :periods], fleet.most[group, :periods]
        likeness = _likeness(fleet, kind)
        for _ in range(fleet.count[kind]):
            free, wanted = working[group] < most, working[group] < need
            value = (worth[kind] + fleet.required[kind]) * free + urgency * wanted
            if (key := (likeness, free.tobytes(), wanted.tobytes())) not in chosen:
                chosen[key] = choose()(value)
            duty = chosen[key]
            if duty is None or not (works := duty.presence(periods) & (value > 0)).any():
                break
            working[group] += works
            duties.append(duty._replace(kind=kind).until(int(np.flatnonzero(works)[-1]) + 1))
    return Roster(fleet, periods, tuple(duties))


def _likeness(fleet: Fleet, kind: int) -> object:
    """In a very large fleet, kinds that differ only in their rates take the same duty."""
    sample = fleet.kinds[kind].sample
    if len(fleet.kinds) <= SIZES.many_kinds or sample.required or not sample.line_rate:
        return kind
    return fleet.timing(fleet.problem, sample), sample.group, sample.efficiency
