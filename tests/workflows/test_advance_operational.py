"""The promises of the rolling horizon under the operational rules, over seeded fires."""

from dataclasses import replace
from functools import cache
from random import Random

import pytest

import wrm_cli
from tests.random_fires import operational_fire
from tests.workflows.chains import joined, write
from tests.workflows.test_advance_splits import anything, assert_splits_agree, stepped
from wrm_cli.domain.orders import Command
from wrm_cli.domain.plans.orders import orders_of
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.problem.outlook import window
from wrm_cli.domain.rules.check import broken_in_history
from wrm_cli.domain.schedule import Activity, Schedule
from wrm_cli.workflows.advance import Source, take_step

PLANS = range(24)


def long_fire(seed):
    return operational_fire(seed, periods=(10, 14))


def endless(problem):
    return replace(problem, perimeter_growth=(500, *problem.perimeter_growth[1:]))


@cache
def plan_of(seed):
    return wrm_cli.solve(long_fire(seed)).plan


def rests_of(plan):
    """After each period before the end: how many have passed, the step, and the plan's rest."""
    for periods in range(1, plan.totals.containment_period or plan.problem.horizon):
        later, step = stepped(plan.problem, plan.schedule, [periods], planned=True)
        yield periods, step, Plan(later, plan.schedule.after(periods))


def moves(plan, periods=0):
    """The orders still due after some periods, each as a call to the fire or away from it."""
    calls = Command.DISPATCH, Command.RESUME
    due = (order for order in orders_of(plan) if order.period > periods)
    return sorted((o.period - periods, o.resource, o.command in calls) for o in due)


@pytest.mark.parametrize("seed", range(40))
def test_any_split_of_what_really_happened_gives_the_same_problem(seed):
    rng, problem = Random(seed), endless(long_fire(seed))
    periods = rng.randint(2, problem.horizon - 1)
    assert_splits_agree(rng, problem, anything(rng, problem), periods, planned=False)


@pytest.mark.parametrize("seed", range(12))
def test_whatever_happened_the_next_bundle_can_be_written_and_read(tmp_path, seed):
    rng, problem = Random(seed), endless(long_fire(seed))
    lengths = [rng.randint(1, problem.horizon - 1)]
    later, _ = stepped(problem, anything(rng, problem), lengths, planned=seed % 2)
    assert wrm_cli.read_bundle(write(tmp_path / "fire", later)).problem == later


@pytest.mark.parametrize("seed", PLANS)
@pytest.mark.parametrize("planned", [True, False])
def test_any_split_of_a_plan_gives_the_same_problem(seed, planned):
    plan = plan_of(seed)
    problem = plan.problem if planned else endless(plan.problem)
    periods = Random(seed).randint(2, problem.horizon - 1)
    assert_splits_agree(Random(seed), problem, plan.schedule, periods, planned)


@pytest.mark.parametrize("seed", PLANS)
def test_the_rest_of_a_plan_stays_valid_and_costs_the_same(seed):
    plan = plan_of(seed)
    for _, step, rest in rests_of(plan):  # A Plan refuses a schedule that breaks a rule.
        assert step.violations == ()
        assert rest.totals.contained == plan.totals.contained
        assert step.tally.cost + rest.totals.total_cost == pytest.approx(plan.totals.total_cost)
        assert step.tally.shortfall + rest.totals.shortfall == plan.totals.shortfall
    if end := plan.totals.containment_period:
        _, step = stepped(plan.problem, plan.schedule, [end], planned=True)
        assert step.contained
        assert step.tally.cost == pytest.approx(plan.totals.total_cost)


@pytest.mark.parametrize("seed", PLANS)
def test_no_order_is_repeated_or_lost(seed):
    plan = plan_of(seed)
    for periods, _, rest in rests_of(plan):
        assert moves(rest) == moves(plan, periods), periods


@pytest.mark.parametrize("seed", range(8))
def test_the_joined_history_keeps_the_rules_and_counts_each_cost_once(seed):
    rng, first = Random(seed), endless(long_fire(seed))
    problem, steps = first, []
    while problem.horizon > 3:
        # Changing one's mind at every step is what recalls the released and turns others back.
        without = rng.sample(list(problem.by_name), rng.randint(0, 2))
        orders = wrm_cli.solve(problem, without=without).plan.schedule
        source = Source(problem=problem, schedule=orders, orders=orders)
        moved = take_step(problem, source, rng.randint(1, 3), steps[-1] if steps else None)
        problem = moved.problem
        steps.append(moved.step)
    elapsed, rows = first.horizon - problem.horizon, joined(steps)
    done = Schedule.of({n: {t: Activity(a) for t, a in row.items()} for n, row in rows.items()})
    assert [*broken_in_history(window(first, 0, elapsed), done)] == []
    assert [violation for step in steps for violation in step.violations] == []
    away = {n: sum(does != "rest" for does in row.values()) for n, row in rows.items()}
    paid = sum(
        r.fixed_cost * (not r.state.fixed_cost_paid) + r.period_cost * away[r.name]
        for r in first.resources
        if away.get(r.name)
    )
    assert steps[-1].so_far.cost == pytest.approx(paid + sum(first.loss[:elapsed]))


@pytest.mark.parametrize("seed", range(8))
def test_the_rest_of_a_projection_stays_valid_and_gives_the_same_orders(seed):
    problem = replace(endless(operational_fire(seed)), lookahead_hours=2.5)
    whole = wrm_cli.solve(problem).plan.projection
    for periods in range(1, problem.horizon):
        later, step = stepped(problem, whole.schedule, [periods], planned=True)
        longer = endless(window(later, 0, whole.problem.horizon - periods))
        assert step.violations == ()
        assert moves(Plan(longer, whole.schedule.after(periods))) == moves(whole, periods)
