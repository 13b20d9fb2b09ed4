"""The next bundle, and the orders, do not depend on how time is cut into steps."""

from dataclasses import replace
from datetime import datetime
from random import Random

import pytest

import wrm_cli
from tests.builders import fire, letters, resource, schedule
from tests.random_fires import random_fire
from tests.workflows.chains import report, write
from wrm_cli.domain.orders import Command
from wrm_cli.domain.plans.orders import orders_of
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.schedule import Schedule
from wrm_cli.workflows.advance import Source, take_step

HELI = {"max_work_periods": 12, "rest_periods": 4, "line_rate": 0.01}


def stepped(problem, carried_out, lengths, planned):
    """The problem and the latest step, after steps of these lengths."""
    past = None
    for periods in lengths:
        seen = carried_out if planned else carried_out.until(periods)
        recorded = frozenset(() if planned else problem.by_name)
        source = Source(problem=problem, schedule=seen, orders=seen, recorded=recorded)
        result = take_step(problem, source, periods, past)
        problem, past, carried_out = result.problem, result.step, carried_out.after(periods)
        if past.contained:
            break
    return problem, past


def split(rng, periods):
    ends = sorted(rng.sample(range(1, periods), rng.randint(1, periods - 1)))
    return [end - start for start, end in zip([0, *ends], [*ends, periods], strict=True)]


def anything(rng, problem):
    """Runs of any activity, whatever the rules say."""
    return schedule(
        **{
            name: "".join(rng.choice("WWtttrrw.") * rng.randint(1, 4) for _ in problem.periods)
            for name in problem.by_name
        }
    )


def assert_splits_agree(rng, problem, carried_out, periods, planned):
    whole, step = stepped(problem, carried_out, [periods], planned)
    for lengths in ([1] * periods, split(rng, periods)):
        pieces, last = stepped(problem, carried_out, lengths, planned)
        assert pieces.perimeter_growth == pytest.approx(whole.perimeter_growth)
        assert replace(pieces, perimeter_growth=whole.perimeter_growth) == whole
        assert vars(last.so_far) == pytest.approx(vars(step.so_far))


@pytest.mark.parametrize("seed", range(50))
def test_any_split_of_what_really_happened_gives_the_same_problem(seed):
    rng, problem = Random(seed), random_fire(seed, periods=(12, 20))
    growth = (500, *problem.perimeter_growth[1:])
    problem = replace(problem, perimeter_growth=growth, daily_rest_minutes=rng.choice((None, 30)))
    periods = rng.randint(2, problem.horizon - 1)
    assert_splits_agree(rng, problem, anything(rng, problem), periods, planned=False)


@pytest.mark.parametrize("seed", range(20))
def test_any_split_of_a_plan_gives_the_same_problem_even_past_containment(seed):
    rng = Random(seed)
    problem = replace(random_fire(seed, periods=(8, 14)), start=datetime(2026, 8, 14, 15))
    plan = wrm_cli.solve(problem).plan
    assert_splits_agree(rng, problem, plan.schedule, problem.horizon - 1, planned=True)


@pytest.mark.parametrize("seed", range(4))
def test_any_split_writes_the_same_files_though_new_plans_are_made_between(tmp_path, seed):
    rng, problem = Random(seed), random_fire(seed, periods=(10, 12))
    fleet = tuple(replace(r, line_rate=0.45) for r in problem.resources)
    growth = (500, *problem.perimeter_growth[1:])
    problem = replace(problem, resources=fleet, perimeter_growth=growth)
    happened = anything(rng, problem)

    def files(name, lengths):
        bundle, left = write(tmp_path / name, problem), happened
        for periods in lengths:
            wrm_cli.write_results(bundle, wrm_cli.solve(bundle))
            wrm_cli.advance(bundle, periods, actual=report(tmp_path, left.until(periods)))
            left = left.after(periods)
        return {path.name: path.read_text() for path in bundle.glob("*.*")}

    assert files("whole", [8]) == files("pieces", split(rng, 8))


def state_after(row, lengths, **changes):
    problem = fire(resource(**HELI | changes), periods=40)
    return stepped(problem, schedule(a=row), lengths, planned=False)[0].resources[0].state


@pytest.mark.parametrize("lengths", [[13], [11, 2], [10, 1, 2]])
@pytest.mark.parametrize("row", ["tWWWWWWWtrrrr", "tWWWWWWttrrrr"])
def test_an_early_rest_counts_in_full_even_after_a_slow_trip(row, lengths):
    state = state_after(row, lengths, travel_periods=1, arrival_periods=1)
    assert (state.periods_since_rest, state.rest_taken, state.arrival_periods) == (0, 0, 1)


@pytest.mark.parametrize("row", ["ttWWWWWWWWWWrrrr", "ttWWWWWWWWWtrrrr"])
def test_a_rest_short_of_the_base_is_not_credited(row):
    state = state_after(row, [16], travel_periods=2, arrival_periods=2)
    assert (state.periods_since_rest, state.rest_taken) == (16, 0)
    assert state.periods_to_base == 2 - row[2:].count("t")


def test_a_rest_on_a_long_way_to_the_fire_is_credited():
    state = state_after("tttrrrrt", [8], travel_periods=1, arrival_periods=9)
    assert (state.periods_since_rest, state.arrival_periods) == (1, 5)


def test_one_left_on_another_fire_travels_to_its_rest_before_it_joins():
    elsewhere = resource(**HELI, travel_periods=2, on_other_fire=True, periods_since_rest=3)
    problem, _ = stepped(fire(elsewhere, perimeter=0.01, periods=14), Schedule(), [1], True)
    assert letters(wrm_cli.solve(problem).plan.schedule.timeline("a")) == "ttrrrrttWtt"


@pytest.mark.parametrize("trip", [0, 1, 2, 3])
@pytest.mark.parametrize("arrival", [0, 3, 20])
@pytest.mark.parametrize("last_shift", ["short", "whole"])
def test_each_order_is_given_once_however_often_the_plan_is_advanced(trip, arrival, last_shift):
    pilot = resource(
        max_work_periods=9,
        rest_periods=2,
        travel_periods=trip,
        arrival_periods=arrival,
        max_daily_periods=99,
    )
    endless = wrm_cli.solve(fire(pilot, perimeter=99, periods=60)).plan.schedule
    shifts = [run.count("W") for run in letters(endless.timeline("a")).split("r") if "W" in run]
    line = shifts[0] + (1 if last_shift == "short" else shifts[1])
    plan = wrm_cli.solve(fire(pilot, perimeter=line, periods=60)).plan
    # A second resource works on until the pilot is home.
    end = max(plan.schedule.timeline("a")) + 2
    problem = fire(pilot, resource("b", max_daily_periods=99), perimeter=line + end, periods=60)
    whole = Schedule.from_rows([*plan.schedule, *schedule(b="W" * end)])
    orders = [order for order in orders_of(Plan(problem, whole)) if order.resource == "a"]
    # Only a province has another fire to divert to.
    assert {order.command for order in orders} == set(Command) - {Command.HOLD, Command.DIVERT}
    for periods in range(1, end):
        later, _ = stepped(problem, whole, [periods], planned=True)
        due = [o for o in orders_of(Plan(later, whole.after(periods))) if o.resource == "a"]
        assert due == [replace(o, period=o.period - periods) for o in orders if o.period > periods]


def test_one_on_its_way_to_rest_is_told_if_it_is_not_wanted_again():
    problem = fire(resource(**HELI, travel_periods=2), periods=30)
    later, _ = stepped(problem, schedule(a="W" * 10 + "ttrrrrttWtt"), [11], planned=True)
    assert [order.command for order in orders_of(Plan(later, schedule(a="t")))] == ["release"]
