"""The search for several fires, held to a plain reference on tiny days."""

from functools import cache
from math import inf

import numpy as np
import pytest

import wrm_cli
from tests.builders import tune
from tests.planning.province_reference import best_rank, rank_of
from tests.random_provinces import random_province
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.domain.schedule import Activity
from wrm_cli.domain.settings import Solver
from wrm_cli.planning.province.crews import crews_of
from wrm_cli.planning.province.fires import Fires
from wrm_cli.planning.province.network import kinds_of, network_of
from wrm_cli.planning.province.outcome import Ranking
from wrm_cli.planning.province.relaxation import Goal
from wrm_cli.planning.province.search import ProvinceSearch
from wrm_cli.planning.province.sweeps import Sweeps
from wrm_cli.planning.province.tree import Tree
from wrm_cli.planning.solvers.session import Session
from wrm_cli.planning.tuning import PROVINCE

SEEDS = range(16)


@cache
def reference(seed):
    return best_rank(random_province(seed))


def solved(seed):
    """The rank of a plan that is proved optimal, and the plan."""
    result = wrm_cli.solve(random_province(seed), time_limit=100)
    assert result.optimal
    return rank_of(result.plan), result.plan


solved_once = cache(solved)


def bounds(seed, exact):
    """For each rank, its optimum and the bound after each step, given a worse incumbent."""
    problem, plan = random_province(seed), solved_once(seed)[1]
    fires = Fires(problem, dict.fromkeys(fires_of(problem), problem.horizon))
    ranking, crews = Ranking(fires, np.full(len(fires), fires.periods + 1)), crews_of(fires)
    network = network_of(kinds_of(crews), exact, 10**6, lambda: None)
    measures = ranking.measures(Sweeps(ranking, crews).following(plan.schedule))
    ranks = list(zip(measures, [0, *reference(seed)], strict=True))
    for number, (measure, optimum) in enumerate(ranks[1:], 1):
        held = [(earlier, value + 1e-5 * (not earlier.is_count)) for earlier, value in ranks]
        session = Session(Solver.CBC, inf, 1)
        tree = Tree(fires, network, Goal(measure, held[:number]), session, lambda *_: None)
        tree.value = optimum + 1 + abs(optimum) // 10
        yield optimum, stepped(tree, session)


def stepped(tree, session):
    seen = []

    def steps():
        while tree.can_go_on and len(seen) < 6:
            tree.step()
            seen.append(tree.bound)

    session.supervise(steps, lambda: None)
    assert not session.failed
    return seen


@pytest.mark.parametrize("seed", SEEDS)
def test_a_tiny_day_is_proved_at_the_optimum_of_the_reference(seed):
    assert solved_once(seed)[0] == pytest.approx(reference(seed), abs=1e-4)


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_the_trees_alone_find_the_optimum_from_a_plan_with_nobody_out(seed, monkeypatch):
    monkeypatch.setattr(Sweeps, "built", Sweeps.nobody)
    monkeypatch.setattr(Sweeps, "polished", lambda _, outcome: outcome)
    monkeypatch.setattr(ProvinceSearch, "_shake", lambda *_: None)
    assert solved(seed)[0] == pytest.approx(reference(seed), abs=1e-4)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_bound_is_ever_above_the_optimum(seed, monkeypatch):
    """Odd days get the network and the prices that a large province gets."""
    assert solved_once(seed)[1]
    if seed % 2:
        tune(monkeypatch, PROVINCE, sellers=0, program_arcs=20)
    for optimum, seen in bounds(seed, exact=not seed % 2):
        assert max(seen) <= optimum + 1e-3


def test_the_tiny_days_hold_moves_lost_fires_shortfall_and_slowed_line():
    plans = [plan for seed in SEEDS if (plan := solved_once(seed)[1])]
    places = [
        {fire for name, t, fire in plan.schedule.places if name == r.name and works(plan, r, t)}
        for plan in plans
        for r in plan.problem.resources
    ]
    assert sum(len(fires) > 1 for fires in places) >= 3
    assert 3 <= sum(plan.totals.contained for plan in plans) <= len(plans) - 3
    assert sum(plan.totals.shortfall > 0 for plan in plans) >= 3
    assert sum(plan.problem.slowed for plan in plans) >= 2


def works(plan, resource, period):
    return plan.schedule.timeline(resource.name)[period] is Activity.WORK
