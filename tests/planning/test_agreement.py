"""The duty formulation against the paper's equations and against brute force, on seeded fires."""

from collections import Counter
from dataclasses import replace
from itertools import product
from random import Random

import pytest

import wrm_cli
from tests.builders import LETTERS, fire
from tests.planning.written_model import optimum_of_written_model, value_of
from tests.random_fires import random_fire, random_resource
from wrm_cli.domain.rules.paper.check import RULES
from wrm_cli.domain.schedule import Activity
from wrm_cli.planning.duties.calendars.timing import calendars_of, timing_of, workable_spans
from wrm_cli.planning.policy.choice import find_plan
from wrm_cli.planning.runs import Controls
from wrm_cli.planning.search.incumbent import compare, rank

SEEDS = range(40, 120)


def outcome(problem, **settings):
    try:
        result = wrm_cli.solve(problem, **settings)
    except wrm_cli.WrmError as error:
        return str(error)
    assert result.optimal, result.notes
    return pytest.approx(rank(result.plan), abs=1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_both_formulations_agree(seed):
    problem, rng = random_fire(seed), Random(seed)
    settings = {}
    if seed % 5 == 0:
        settings["require"] = rng.choice(problem.resources).name
    if seed % 7 == 0:
        settings["contain_by"] = rng.randint(2, 6)
    paper = outcome(problem, formulation="paper", **settings)
    assert outcome(problem, **settings) == getattr(paper, "expected", paper)


def test_the_papers_fire_is_not_lit_again_where_that_is_free():
    problem = random_fire(79, resources=(2, 5))
    assert outcome(problem, formulation="paper") == outcome(problem).expected


def test_the_random_fires_cover_the_awkward_cases():
    seen = Counter()
    for problem in map(random_fire, SEEDS):
        plan = wrm_cli.solve(problem).plan
        seen[plan.totals.status] += 1
        seen["varying limits"] += any(len(set(g.maximum)) > 1 for g in problem.groups)
        for name, timeline in plan.schedule.timelines.items():
            used = problem.by_name[name]
            state, rests = used.state, Activity.REST in timeline.values()
            flown = state.periods_since_rest - state.rest_taken
            seen["mid-rest"] += rests and 0 < state.rest_taken < used.rest_periods
            seen["over the limit"] += rests and flown > used.max_work_periods
            seen["other fire"] += state.on_other_fire
            seen["TRP 0"] += rests and used.travel_periods == 0
            seen["RP 0"] += used.rest_periods == 0
            seen["daily limit"] += state.used_today + len(timeline) == used.max_daily_periods
            seen["varying efficiency"] += bool(used.efficiency)
    assert len(seen) == 10
    assert min(seen.values()) >= 2, seen


@pytest.mark.parametrize("seed", range(8))
def test_options_agree(seed):
    problem = random_fire(1000 + seed, periods=(4, 6))
    duty, paper = (wrm_cli.options(problem, formulation=name) for name in ("duty", "paper"))
    assert [option.period for option in duty.options] == [option.period for option in paper.options]
    for ours, theirs in zip(duty.options, paper.options, strict=True):
        assert ours.optimal and theirs.optimal
        assert ours.plan.totals.containment_period == ours.period
        assert compare(ours.plan, theirs.plan) == 0
    assert duty.undecided == paper.undecided == ()


@pytest.mark.parametrize("seed", range(40))
def test_calendars_allow_exactly_the_work_that_the_rules_do(seed):
    horizon = 5
    member = random_resource(Random(seed), "a", horizon)
    legal = set()
    for start in range(1, horizon + 1):
        for length in range(1, horizon - start + 2):
            for row in product("Wtr", repeat=length):
                timeline = {start + index: LETTERS[letter] for index, letter in enumerate(row)}
                if not any(next(rule(member, timeline, horizon), None) for rule in RULES):
                    legal |= {(start, t) for t in timeline if timeline[t] is Activity.WORK}
    calendars = calendars_of(timing_of(fire(member, periods=horizon), member))
    assert legal == {(c.start, t) for c in calendars for a, b in c.shifts for t in range(a, b + 1)}
    spans = workable_spans(timing_of(fire(member, periods=horizon), member))
    assert {t for _, t in legal} == {t for a, b in spans for t in range(a, b + 1)}


@pytest.mark.parametrize("seed", range(6))
def test_the_plan_depends_on_neither_threads_nor_the_order_of_rows(seed):
    problem = random_fire(seed, resources=(10, 14), periods=(12, 16))
    shuffled = replace(problem, resources=problem.resources[::-1], groups=problem.groups[::-1])
    first = wrm_cli.solve(problem)
    second = find_plan(shuffled, first.settings, Controls(threads=1))
    assert first.optimal and second.optimal
    assert first.plan.schedule == second.plan.schedule


@pytest.mark.parametrize("seed", range(12))
def test_a_gap_is_a_true_bound(seed):
    problem = random_fire(seed, resources=(10, 14), periods=(12, 16))
    best, rough = wrm_cli.solve(problem).plan.totals, wrm_cli.solve(problem, gap=0.3)
    totals = rough.plan.totals
    assert rough.gap <= 0.3 + 1e-9
    assert totals.contained == best.contained
    priced = (problem.penalty(best.contained) or 0) * (totals.shortfall - best.shortfall)
    if best.contained:
        assert totals.total_cost - best.total_cost + priced <= rough.gap * totals.total_cost + 1e-6
    else:
        assert best.line_built - totals.line_built + priced <= rough.gap * totals.line_built + 1e-6


def test_a_fire_with_no_resources():
    result = wrm_cli.solve(fire())
    assert result.optimal and result.containment_impossible
    assert result.plan.totals.total_cost == 800


# 294: a plan's line changes in its last bit after the proof. 938: CBC crashes at the first try.
@pytest.mark.parametrize("seed", [*range(12), 294, 938])
def test_the_search_agrees_with_one_model_of_the_whole_fire(tmp_path, seed):
    """Too large for the paper's equations, but large enough for bounds and splits to matter."""
    problem = random_fire(seed, resources=(6, 14), periods=(8, 18))
    result = wrm_cli.solve(problem)
    assert result.optimal
    assert optimum_of_written_model(result, tmp_path / "model.mps") == value_of(result)
