"""A plain reference for a province, which shares nothing with the planner.

Every route that the rule check allows is listed. One integer program picks one for each resource,
and is solved for one rank after another.
"""

from itertools import count

import pulp

from tests.planning.reference import minimise
from wrm_cli.domain.problem.hours import minimum_of
from wrm_cli.domain.problem.province import HOME
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.domain.problem.trips import Heading, heading_of, way
from wrm_cli.domain.rules.operational.check import breaches
from wrm_cli.domain.schedule import Activity, routed


def routes(problem, resource, rows, heading):
    """Lists of (activity, fire), with None for a period at base."""
    trip = [(Activity.TRAVEL, HOME)] * way(problem, resource, heading, HOME)
    yield rows + trip
    if len(rows + trip) + 1 < problem.horizon:
        later = routes(problem, resource, [*rows, *trip, None], Heading())
        yield from (route for route in later if route[-1])
    for fire in fires_of(problem) if heading.place or not heading.left else ():
        there = [(Activity.TRAVEL, fire)] * way(problem, resource, heading, fire)
        if len(there := [*rows, *there, (Activity.WORK, fire)]) <= problem.horizon:
            yield from routes(problem, resource, there, Heading(fire))


def menu(problem, resource):
    """For each set of fires and periods, the least cost in all, and within the horizon."""
    fixed, least = resource.fixed_cost * (not resource.state.fixed_cost_paid), {}
    for route in routes(problem, resource, [], heading_of(resource)):
        rows = {t: row for t, row in enumerate(route, 1) if row}
        if not any(breaches(problem, resource, routed(rows))):
            present = frozenset((f, t) for t, (does, f) in rows.items() if does is Activity.WORK)
            paid = len(rows), sum(t <= problem.horizon for t in rows)
            costs = [fixed * bool(rows) + resource.period_cost * periods for periods in paid]
            least[present] = min(costs, least.get(present, costs))
    return least


def in_order(problem, lost, shortfall, loss, line, wages, late_wages, gives_up):
    """The ranks, from numbers or from a program's expressions. `lost` is by whole fire."""
    wholes, penalty = problem.province.wholes, problem.shortfall_penalty
    for level in sorted({sites[0].priority for sites in wholes.values()}):
        yield sum(lost[name] for name, sites in wholes.items() if sites[0].priority == level)
    if penalty is None:
        yield shortfall
    fine = (penalty or 0) * shortfall
    yield from (loss, fine - line, wages) if gives_up() else [loss + wages + late_wages + fine]


def rank_of(plan):
    totals, wholes = plan.totals, plan.problem.province.wholes
    burning = {name for name, own in totals.by_fire.items() if not own.contained}
    lost = {name: any(s.name in burning for s in sites) for name, sites in wholes.items()}
    line = sum(totals.by_fire[name].line_built for name in burning)
    parts = totals.shortfall, totals.fire_cost, line, totals.resource_cost, 0
    return [*in_order(plan.problem, lost, *parts, lambda: burning)]


def best_rank(problem):
    """None if there is no plan."""
    day, ranks = _Day(problem), []
    parts = day.shortfall, day.loss, day.line, *day.wages
    for goal in in_order(problem, day.lost, *parts, lambda: any(ranks[: day.levels])):
        if (value := minimise(day.model, goal)) is None:
            return None
        day.model += goal + 0 * day.model.variables()[0] <= value + 1e-7
        ranks.append(round(value, 5))
    return ranks


class _Day:
    def __init__(self, problem):
        self.model, self._names = pulp.LpProblem("reference"), count()
        self.shortfall, self.loss, self.line, *self.wages = (pulp.lpSum([]) for _ in range(5))
        self.lost = {name: self._variable() for name in problem.province.wholes}
        self.levels = len({site.priority for site in problem.province.sites})
        self._work = {}
        for resource in problem.resources:
            self._add_resource(problem, resource)
        for site in problem.province.sites:
            self._add_fire(fires_of(problem)[site.name], site)

    def _variable(self, upper=1, kind="Integer"):
        return self.model.add_variable(f"x{next(self._names)}", 0, upper, kind)

    def _add_resource(self, problem, resource):
        costs = menu(problem, resource)
        chosen = {present: self._variable() for present in costs}
        self.model += pulp.lpSum(chosen.values()) == 1
        whole, within = (pulp.lpSum(costs[p][n] * x for p, x in chosen.items()) for n in (0, 1))
        self.wages = self.wages[0] + within, self.wages[1] + whole - within
        work = {(fire, t): self._variable() for fire in fires_of(problem) for t in problem.periods}
        for cell, works in work.items():
            self.model += works <= pulp.lpSum(x for p, x in chosen.items() if cell in p)
        self.model += pulp.lpSum(work.values()) >= int(resource.required)
        self._work[resource.name] = work

    def _add_fire(self, one, site):
        ends, never = {t: self._variable() for t in one.periods}, self._variable()
        self.model += pulp.lpSum(ends.values()) + never == 1
        self.model += self.lost[site.whole] >= never
        whole = [one.fire.closed_perimeter + length for length in one.perimeter]
        built, still_open = pulp.lpSum([]), one.perimeter[0]
        for t in one.periods:
            burns = never + pulp.lpSum(end for later, end in ends.items() if later >= t)
            work = {r.name: self._work[r.name][site.name, t] for r in one.resources}
            for group in one.groups:
                working = pulp.lpSum(work[r.name] for r in one.members(group.name))
                low, high = minimum_of(one, group)[t - 1], group.maximum[t - 1]
                self.shortfall += (missing := self._variable(low, "Continuous"))
                self.model += working + missing >= low * burns
                self.model += working <= (len(work) if high is None else high) * burns
            line = pulp.lpSum(r.line_in(t) * work[r.name] for r in one.resources)
            built += line
            if one.slowed and t > 1:
                share = self._variable(1, "Continuous")
                self.model += share * whole[t - 2] >= still_open
                self.loss += one.loss[t - 1] * share
                still_open = share * whole[t - 1] - line
            else:
                self.loss += one.loss[t - 1] * burns
                still_open = one.perimeter[t - 1] - built
            self.model += still_open <= whole[t - 1] * (1 - ends[t]) + 1e-9
        self.line += (wasted := self._variable(None, "Continuous"))
        self.model += wasted <= built
        self.model += wasted <= 100 * never
