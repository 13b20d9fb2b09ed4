"""The compiled loops, held to their twins in NumPy."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from tests.builders import SAMPLES
from tests.random_fires import operational_fire
from tests.random_provinces import random_province
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.planning.duties.interface import Rewards, Total
from wrm_cli.planning.duties.sorties.fleet import SortieFleet
from wrm_cli.planning.duties.sorties.graph import Graph
from wrm_cli.planning.duties.sorties.network import Network
from wrm_cli.planning.kernels.loading import Kernels
from wrm_cli.planning.province import best_tour, passes
from wrm_cli.planning.province.crews import crews_of
from wrm_cli.planning.province.fires import Fires
from wrm_cli.planning.province.network import kinds_of, network_of
from wrm_cli.planning.province.outcome import Measure
from wrm_cli.planning.province.relaxation import Goal, Relaxation

pytest.importorskip("numba")

from wrm_cli.planning.duties.sorties.compiled import CompiledNetwork


def priced_fleet(seed):
    """A fleet, its graph, and rewards on presence and on two totals."""
    fleet, rng = SortieFleet(operational_fire(seed)), np.random.default_rng(seed)
    graph = Graph(fleet, range(len(fleet.kinds)), fleet.problem.horizon, 1)
    group, wage = int(fleet.group[0]), float(fleet.period_cost[0])
    totals = {Total(group, True, wage): rng.normal(0, 30), Total(group, False): rng.normal(0, 30)}
    return fleet, graph, Rewards(rng.uniform(0, 100, fleet.rate.shape), totals)


def fires_in(seed):
    problem = random_province(seed)
    return Fires(problem, dict.fromkeys(fires_of(problem), problem.horizon))


@pytest.mark.parametrize("seed", range(40))
def test_compiled_paths_are_exactly_the_same(seed):
    fleet, graph, rewards = priced_fleet(seed)
    assert (CompiledNetwork(graph).cheapest(rewards) == Network(graph).cheapest(rewards)).all()
    for kind, reward in enumerate(rewards.presence.round(-2)):
        one = Graph(fleet, [kind], graph.periods, 1)
        assert CompiledNetwork(one).best(reward) == Network(one).best(reward)


@pytest.mark.parametrize("kind", [Network, CompiledNetwork])
@pytest.mark.parametrize("seed", range(20))
def test_a_softened_minimum_lies_just_below_and_has_the_slopes_that_it_states(kind, seed):
    fleet, graph, rewards = priced_fleet(seed)
    network, rng = kind(graph), np.random.default_rng(seed)
    least = network.cheapest(rewards) @ fleet.count
    if least > 1e20:  # A required resource has no duty.
        assert network.softened(rewards, 1).net_cost > 1e20
        return
    assert least - 1 <= network.softened(rewards, 1e-3).net_cost <= least + 1e-9
    mix, more, bonus = network.softened(rewards, 10), rng.normal(size=fleet.rate.shape), 1e-5
    totals = {total: price + bonus for total, price in rewards.totals.items()}
    moved = network.softened(Rewards(rewards.presence + bonus * more, totals), 10)
    slope = (mix.presence * more).sum() + mix.totals.sum()
    assert (mix.net_cost - moved.net_cost) / bonus == pytest.approx(slope, abs=1e-3)


@pytest.mark.parametrize("seed", range(30))
def test_compiled_tours_are_exactly_the_same(seed, monkeypatch):
    assert Kernels.TOURS.load()
    crews, rng = crews_of(fires_in(seed)), np.random.default_rng(seed)
    rewards = [rng.choice([-50.0, 0, 30, 700], size=crew.rate.shape) for crew in crews]

    def tours():
        found = map(best_tour.best_tour, crews, rewards)
        return [(tour.sorties, tour.goes_on) for tour in found]

    compiled = tours()
    monkeypatch.setattr(best_tour, "_passes", lambda: passes)
    assert compiled == tours()


@pytest.mark.parametrize("softness", [0.08, 1e-7])
@pytest.mark.parametrize("seed", range(16))
def test_a_compiled_relaxation_gives_the_same_bound(seed, softness):
    assert Kernels.PRICES.load()
    fires = fires_in(seed)
    network = network_of(kinds_of(crews_of(fires)), bool(seed % 2), 10**6, lambda: None)
    goal = Goal(Measure(loss=1, wages=1, late_wages=1), [(Measure(shortfall=1), 3)])
    allowed = np.ones((len(fires), fires.periods + 1), dtype=bool)
    plain, compiled = (
        Relaxation(fires, replace(network, compiled=on), goal, allowed) for on in (False, True)
    )
    prices = np.random.default_rng(seed).normal(0.5, 1, plain.size)
    mine, twin = compiled.read(prices, softness), plain.read(prices, softness)
    assert mine.bound == pytest.approx(twin.bound, abs=1e-5)
    assert mine.slope == pytest.approx(twin.slope, abs=1e-2)


def python(code):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    return done.stdout.strip()


def test_a_small_solve_does_not_load_numba():
    solve = f"wrm_cli.solve({str(SAMPLES / 'paper_case')!r}, rules='operational').optimal"
    assert python(f"import sys, wrm_cli; print({solve}, 'numba' in sys.modules)") == "True False"


def test_a_large_search_goes_on_without_numba():
    solve = f"wrm_cli.solve({str(SAMPLES / 'two_days')!r}, gap=0.3, time_limit=600)"
    code = f"import sys, wrm_cli; sys.modules['numba'] = None; print({solve}.gap <= 0.3)"
    assert python(code) == "True"
