"""The three promises of the rolling horizon, over seeded chains."""

from dataclasses import replace
from random import Random

import pytest

import wrm_cli
from tests.random_fires import random_fire
from tests.workflows.chains import audit, joined, whole_cost, write
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.planning.search.incumbent import compare


def plain_fire(seed):
    """With initial states that the audit can replay."""
    problem = random_fire(seed, resources=(3, 6), periods=(12, 18), carried=False)

    def tamed(resource):
        state = resource.state
        flown = min(state.periods_since_rest - state.rest_taken, resource.max_work_periods)
        taken = min(state.rest_taken, max(0, resource.rest_periods - 1))
        here = {"periods_since_rest": (flown + taken) * state.on_this_fire}
        here["rest_taken"] = taken * state.on_this_fire
        return replace(resource, state=replace(state, on_other_fire=False, **here))

    return replace(problem, resources=tuple(map(tamed, problem.resources)))


@pytest.mark.parametrize("seed", range(10))
def test_the_rest_of_a_plan_stays_valid_and_costs_the_same(tmp_path, seed):
    rng = Random(seed)
    bundle = write(tmp_path / "fire", random_fire(seed, resources=(3, 6), periods=(8, 14)))
    plan = None
    while True:
        result = wrm_cli.solve(bundle)
        assert result.optimal
        if plan is not None:
            assert compare(result.plan, plan) <= 0
            assert compare(result.plan, plan) < 0 or result.plan.schedule == plan.schedule
        wrm_cli.write_results(bundle, result)
        before, periods = result.plan.totals, rng.randint(1, 3)
        if periods >= result.plan.problem.horizon and not before.contained:
            break
        advanced = wrm_cli.advance(bundle, periods)
        tally = advanced.step.tally
        assert advanced.step.violations == ()
        assert advanced.contained == (before.contained and before.containment_period <= periods)
        if advanced.contained:
            assert (tally.cost, tally.shortfall) == pytest.approx(
                (before.total_cost, before.shortfall)
            )
            break
        plan = Plan(wrm_cli.read_bundle(bundle).problem, result.plan.schedule.after(periods))
        assert plan.totals.contained == before.contained
        assert tally.cost + plan.totals.total_cost == pytest.approx(before.total_cost)
        assert tally.shortfall + plan.totals.shortfall == before.shortfall


@pytest.mark.parametrize("seed", range(10))
def test_the_joined_history_keeps_the_rules_and_counts_each_cost_once(tmp_path, seed):
    rng, problem = Random(seed), plain_fire(seed)
    bundle = write(tmp_path / "fire", problem)
    names, elapsed, contained = list(problem.by_name), 0, False
    while not contained and elapsed < problem.horizon - 3:
        # Changing one's mind at every step is what recalls the released and turns others back.
        result = wrm_cli.solve(bundle, without=rng.sample(names, rng.randint(0, 2)))
        wrm_cli.write_results(bundle, result)
        periods = rng.randint(1, 3)
        contained = wrm_cli.advance(bundle, periods).contained
        elapsed += result.plan.totals.containment_period if contained else periods
    steps = wrm_cli.read_history(bundle)
    timelines = joined(steps)
    assert steps[-1].so_far.cost == pytest.approx(whole_cost(problem, timelines, elapsed))
    if not contained:  # Those still out are sent home, so that the audit sees whole duties.
        for resource in wrm_cli.read_bundle(bundle).problem.resources:
            trip = range(elapsed + 1, elapsed + 1 + (resource.state.periods_to_base or 0))
            timelines[resource.name] |= dict.fromkeys(trip, "travel")
    for resource in problem.resources:
        audit(resource, timelines[resource.name])
