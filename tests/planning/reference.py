"""A plain reference for the operational rules, which shares nothing with the planner.

Each resource's timelines are grown period by period for as long as the rule check allows them.
One integer program then picks a timeline for each resource, and a containment period.
"""

from dataclasses import replace
from itertools import product

import pulp

from tests.builders import LETTERS
from wrm_cli.domain.problem import Rules
from wrm_cli.domain.problem.hours import minimum_of
from wrm_cli.domain.rules.operational.check import breaches
from wrm_cli.domain.rules.paper.check import RULES
from wrm_cli.domain.schedule import Activity


def paper_timelines(problem, resource):
    yield dict.fromkeys(problem.periods[: resource.state.periods_to_base or 0], Activity.TRAVEL)
    for start, length in product(problem.periods, repeat=2):
        for row in product("Wtr", repeat=length) if start + length <= problem.horizon + 1 else ():
            timeline = {start + index: LETTERS[letter] for index, letter in enumerate(row)}
            if not any(next(rule(resource, timeline, problem.horizon), None) for rule in RULES):
                yield timeline


def timelines(problem, resource):
    """Every legal one, with `work` for each period at the fire."""
    if problem.rules is Rules.PAPER:
        yield from paper_timelines(problem, resource)
        return
    grown = [{}]
    for period in problem.periods:
        so_far = replace(problem, perimeter_growth=problem.perimeter_growth[:period])
        steps = ({}, {period: Activity.TRAVEL}, {period: Activity.WORK})
        longer = (timeline | step for timeline in grown for step in steps)
        grown = [timeline for timeline in longer if not any(breaches(so_far, resource, timeline))]
    for timeline in grown:
        for trip in range(resource.travel_periods + 1 if problem.horizon in timeline else 1):
            home = dict.fromkeys(range(problem.horizon + 1, problem.horizon + 1 + trip), "travel")
            whole = timeline | {period: Activity(does) for period, does in home.items()}
            later = replace(problem, perimeter_growth=problem.perimeter_growth + (0,) * 4)
            if not any(breaches(later, resource, whole)):
                yield whole
                break


def cheapest_by_presence(problem, resource):
    fixed, cheapest = resource.fixed_cost * (not resource.state.fixed_cost_paid), {}
    for timeline in timelines(problem, resource):
        present = tuple(t for t, does in timeline.items() if does is Activity.WORK)
        cost = fixed * bool(timeline) + resource.period_cost * len(timeline)
        cheapest[present] = min(cost, cheapest.get(present, cost))
    return cheapest


def best_rank(problem):
    """(contained, shortfall, cost) or (not contained, shortfall, line), or None for no plan."""
    menus = {r.name: cheapest_by_presence(problem, r) for r in problem.resources}
    for contain in (True, False):
        model, cost, shortfall, line = _model(problem, menus, contain)
        goal, penalty = cost if contain else -line, problem.penalty(contain)
        if penalty is None:
            if (fewest := minimise(model, shortfall)) is None:
                continue
            model += shortfall <= round(fewest)
            return int(not contain), round(fewest), minimise(model, goal)
        if (value := minimise(model, goal + penalty * shortfall)) is not None:
            return int(not contain), 0, value
    return None


def best_rank_if_slowed(problem):
    """(shortfall, cost) of the best plan that contains the fire, with one model for each period."""
    menus, ranks = {r.name: cheapest_by_presence(problem, r) for r in problem.resources}, []
    penalty = problem.penalty(True)
    for end in problem.periods:
        model, cost, shortfall, _ = _model(problem, menus, True, end)
        if penalty is not None:
            ranks.append((0, minimise(model, cost + penalty * shortfall)))
        elif (fewest := minimise(model, shortfall)) is not None:
            model += shortfall <= round(fewest)
            ranks.append((round(fewest), minimise(model, cost)))
    return min((rank for rank in ranks if rank[1] is not None), default=None)


def _loss_if_slowed(problem, model, variable, work, end):
    """The open perimeter period by period, which must be gone by the end."""
    whole = [problem.fire.closed_perimeter + length for length in problem.perimeter]
    loss, still_open = problem.loss[0], problem.perimeter[0]
    for t in problem.periods[:end]:
        if t > 1:
            model += (share := variable(1, "Continuous")) >= still_open * (1 / whole[t - 2])
            loss += problem.loss[t - 1] * share
            still_open = still_open * (whole[t - 1] / whole[t - 2])
        still_open -= pulp.lpSum(r.line_in(t) * work[r.name, t] for r in problem.resources)
    model += still_open <= 1e-9
    return loss


def _model(problem, menus, contain, end=None):
    model, names = pulp.LpProblem("reference"), iter(range(10**6))

    def variable(upper=1, kind="Integer"):
        return model.add_variable(f"x{next(names)}", 0, upper, kind)

    burning = {t: variable() for t in problem.periods}
    for t in problem.periods:
        model += burning[t] == 1 if t == 1 or not contain else burning[t] <= burning[t - 1]
        if end:
            model += burning[t] == int(t <= end)
    cost, line, work = pulp.lpSum([]), pulp.lpSum([]), {}
    for r in problem.resources:
        chosen = {present: variable() for present in menus[r.name]}
        model += pulp.lpSum(chosen.values()) == 1
        cost += pulp.lpSum(menus[r.name][present] * x for present, x in chosen.items())
        for t in problem.periods:
            work[r.name, t] = works = variable()
            model += works <= pulp.lpSum(x for present, x in chosen.items() if t in present)
            model += works <= burning[t]
            line += r.line_in(t) * works
        model += pulp.lpSum(work[r.name, t] for t in problem.periods) >= int(r.required)
    shortfall = pulp.lpSum([])
    for group in problem.groups:
        limits = zip(problem.periods, minimum_of(problem, group), group.maximum, strict=True)
        for t, low, high in limits:
            working = pulp.lpSum(work[r.name, t] for r in problem.members(group.name))
            shortfall += (missing := variable(low, "Continuous"))
            model += working + missing >= low * burning[t]
            model += working <= (len(problem.resources) if high is None else high)
    if end:
        return model, cost + _loss_if_slowed(problem, model, variable, work, end), shortfall, line
    cost += pulp.lpDot(problem.loss, [*burning.values()])
    if contain:
        model += line >= pulp.lpDot(problem.perimeter_growth, [*burning.values()]) - 1e-9
    return model, cost, shortfall, line


def minimise(model, objective):
    model.setObjective(objective + 0 * model.variables()[0])
    model.solve(pulp.HiGHS(msg=False, gapRel=0, mip_feasibility_tolerance=1e-9))
    return objective.value() or 0 if model.status == pulp.LpStatusOptimal else None
