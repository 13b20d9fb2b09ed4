"""No bound exceeds an optimum found by brute force, under either set of rules."""

from dataclasses import replace
from functools import cache
from itertools import combinations, product
from math import fsum, inf

import numpy as np
import pytest

from tests.planning.reference import cheapest_by_presence
from tests.random_fires import operational_fire, random_fire, slowed_fire
from wrm_cli.domain.problem import Rules
from wrm_cli.domain.problem.hours import minimum_of
from wrm_cli.planning.bounds.ascent import Ascent
from wrm_cli.planning.bounds.lagrangian import Lagrangian, Prices
from wrm_cli.planning.bounds.screening import least_costs
from wrm_cli.planning.duties.interface import Rewards, Total
from wrm_cli.planning.duties.rulebook import fleet_class
from wrm_cli.planning.duties.sorties.graph import Graph
from wrm_cli.planning.duties.sorties.network import Network
from wrm_cli.planning.program.branching import Branch
from wrm_cli.planning.program.subproblem import Subproblem
from wrm_cli.planning.tuning import PRICING

FIRES = [(make, seed) for make in (random_fire, operational_fire) for seed in range(16)]
FIRES += [(slowed_fire, seed) for seed in range(12)]
every_fire = pytest.mark.parametrize(("make", "seed"), FIRES)


def cheapest_by_work(problem, resource):
    """The least cost of each set of working periods that the rule check allows."""
    cheapest = {}
    for present, cost in cheapest_by_presence(problem, resource).items():
        for size in range(len(present) + 1):
            for work in combinations(present, size):
                cheapest[work] = min(cost, cheapest.get(work, inf))
    return cheapest


@cache
def every_plan(make, seed):
    """A fire, its fleet, and each plan's cost, last work, and line and shortfall so far."""
    problem = make(seed, resources=(2, 3), periods=(4, 5))
    menus = [cheapest_by_work(problem, resource).items() for resource in problem.resources]
    plans, fleet = [], fleet_class(problem)(problem)
    for choice in product(*menus):
        working = {group.name: np.zeros(problem.horizon) for group in problem.groups}
        line = np.zeros(problem.horizon)
        for resource, (work, _) in zip(problem.resources, choice, strict=True):
            for t in work:
                working[resource.group][t - 1] += 1
                line[t - 1] += resource.line_in(t) * fleet.shares.weight[t - 1]
        limits = ((working[g.name], g.maximum) for g in problem.groups)
        if all(top is None or n <= top for row in limits for n, top in zip(*row, strict=True)):
            short = sum(
                np.maximum(0, minimum_of(problem, g) - working[g.name]) for g in problem.groups
            )
            last = max((t for work, _ in choice for t in work), default=0)
            plans.append((fsum(cost for _, cost in choice), last, line.cumsum(), short.cumsum()))
    return problem, fleet, plans


def optimum(subproblem, plans):
    end, savings = subproblem.periods, subproblem.savings

    def saved(line):
        return savings.of(np.diff(line[:end], prepend=0)) if savings else 0

    totals = (
        (cost - saved(line), short[end - 1], line[end - 1])
        for cost, last, line, short in plans
        if last <= end
    )
    return min((subproblem.value(*t) for t in totals if subproblem.allows(*t[1:])), default=inf)


def subproblems(problem, fleet):
    """One of each kind that the goals ask, for each period."""
    for periods in problem.periods:
        base = Subproblem(fleet=fleet, periods=periods)
        contain = replace(base, min_line=fleet.targets[periods - 1])
        yield replace(contain, shortfall_weight=1)
        yield replace(contain, cost_weight=1, max_shortfall=base.floor + periods % 2)
        yield replace(contain, cost_weight=1, shortfall_weight=7)
        yield replace(base, line_weight=1, max_shortfall=base.floor + 1)


@every_fire
def test_no_plan_builds_beyond_reach_or_lacks_less_than_the_floor(make, seed):
    problem, fleet, plans = every_plan(make, seed)
    floor = [fleet.unavoidable_shortfall(t) for t in problem.periods]
    assert (np.max([line for _, _, line, _ in plans], axis=0) <= fleet.reach + 1e-9).all()
    assert (np.min([short for *_, short in plans], axis=0) >= floor).all()


@every_fire
def test_screening_never_exceeds_the_optimum(make, seed):
    problem, fleet, plans = every_plan(make, seed)
    for subproblem in subproblems(problem, fleet):
        if subproblem.cost_weight:
            least = least_costs(fleet, subproblem.max_shortfall, subproblem.shortfall_weight)
            loss = fsum(fleet.shares.loss[: subproblem.periods])
            assert least[subproblem.periods - 1] <= loss + optimum(subproblem, plans) + 1e-7


@every_fire
def test_no_prices_give_a_bound_above_the_optimum(make, seed):
    problem, fleet, plans = every_plan(make, seed)
    rng = np.random.default_rng(seed)
    for subproblem in subproblems(problem, fleet):
        best, lagrangian = optimum(subproblem, plans), Lagrangian(subproblem, subproblem.duties())
        ascent = Ascent(subproblem)
        climbed = ascent.climb(
            lagrangian, ascent.start(None), PRICING.temperatures[2], 1e4, lambda: None
        )
        wild = Prices(rng.uniform(0, 50), rng.normal(0, 20, subproblem.need.shape))
        for prices in (climbed, wild):
            assert subproblem.round_up(lagrangian.bound(prices).value) <= best + 1e-7


def test_the_climbed_bound_is_mostly_the_optimum_itself():
    """A bound of minus infinity would pass the tests above."""
    met = []
    for problem, fleet, plans in (every_plan(*fire) for fire in FIRES[::3]):
        for subproblem in list(subproblems(problem, fleet))[-4:]:
            lagrangian, ascent = Lagrangian(subproblem, subproblem.duties()), Ascent(subproblem)
            prices, best = ascent.start(None), optimum(subproblem, plans)
            if best < inf:
                for temperature in PRICING.temperatures:
                    prices = ascent.climb(lagrangian, prices, temperature, inf, lambda: None)
                met.append(lagrangian.bound(prices).value >= best - 0.05 * abs(best) - 0.05)
    assert np.mean(met) > 0.5


@every_fire
def test_the_lower_of_two_branches_never_exceeds_the_optimum(make, seed):
    problem, fleet, plans = every_plan(make, seed)
    whole, total = list(subproblems(problem, fleet))[-2], Total(0, per_shift=bool(seed % 2))
    bounds = []
    for branch in (Branch(total, 0, 1), Branch(total, 2, 99)):
        child = replace(whole, branches=(branch,))
        lagrangian, ascent = Lagrangian(child, child.duties()), Ascent(child)
        start = replace(ascent.start(None), branches=np.zeros(1))
        bounds.append(
            lagrangian.bound(ascent.climb(lagrangian, start, 0.03, 1e4, lambda: None)).value
        )
    assert min(bounds) <= optimum(whole, plans) + 1e-7


@pytest.mark.parametrize("seed", range(30))
def test_a_shortest_path_is_the_best_timeline_that_the_rules_allow(seed):
    problem, rng = operational_fire(seed), np.random.default_rng(seed)
    assert problem.rules is Rules.OPERATIONAL
    fleet, periods = fleet_class(problem)(problem), problem.horizon
    reward = rng.choice([0.0, 0, 30, 200], size=fleet.rate.shape)
    priced = fleet.duties(periods, 1).cheapest(Rewards(reward, {}))
    spanless = Network(Graph(fleet, range(len(fleet.kinds)), periods, 1, spans=False))
    assert (spanless.cheapest(Rewards(reward, {})) <= priced + 1e-9).all()
    for index, kind in enumerate(fleet.kinds):
        menu = cheapest_by_presence(problem, kind.sample).items()
        best = min(cost - sum(reward[index, t - 1] for t in present) for present, cost in menu)
        duty = fleet.chooser(index, periods, 1)(reward[index])
        chosen = (
            fleet.cost(duty) - reward[index] @ duty.presence(periods) if duty else kind.idle_cost
        )
        assert [priced[index], chosen] == pytest.approx([best, best], abs=1e-4)
