"""The search under the operational rules, against a plain reference, on seeded fires."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest

import wrm_cli
from tests.planning.reference import best_rank
from tests.planning.written_model import optimum_of_written_model, value_of
from tests.random_fires import operational_fire
from wrm_cli.domain.rules.operational.sorties import read_sorties
from wrm_cli.planning.search.incumbent import rank

SEEDS = range(45)


def with_requirement(seed):
    problem = operational_fire(seed)
    if seed % 5:
        return problem
    name = Random(seed).choice(problem.resources).name
    fleet = (replace(r, required=r.name == name) for r in problem.resources)
    return replace(problem, resources=tuple(fleet))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_search_equals_the_reference(seed):
    problem = with_requirement(seed)
    if (expected := best_rank(problem)) is None:
        with pytest.raises(wrm_cli.WrmError):
            wrm_cli.solve(problem)
        return
    result = wrm_cli.solve(problem)
    assert result.optimal, result.notes
    assert rank(result.plan)[:3] == pytest.approx(expected, abs=1e-6)


def test_the_random_fires_cover_every_starting_state_and_rule():
    seen = Counter()
    for problem in map(operational_fire, SEEDS):
        plan = wrm_cli.solve(problem).plan
        seen[plan.totals.status] += 1
        for name, timeline in plan.schedule.timelines.items():
            member = problem.by_name[name]
            state, group = member.state, problem.group_of(member)
            sorties = read_sorties(problem, member, timeline)[0]
            if not any(sortie.reaches_fire for sortie in sorties):
                continue
            seen["several sorties"] += len(sorties) > 1
            seen["carries on"] += state.on_this_fire and sorties[0].reaches_fire
            seen["home first"] += state.on_this_fire and not sorties[0].reaches_fire
            seen["resting"] += member.rest_periods > state.rest_taken > 0
            seen["other fire, now"] += state.on_other_fire and 1 in timeline
            seen["other fire, later"] += state.on_other_fire and 1 not in timeline
            seen["daily rest"] += state.used_today > sorties[-1].used
            seen["hours"] += group.hours is not None
            seen["span"] += group.max_span_minutes is not None
            seen["home after the end"] += max(timeline) > problem.horizon
    assert len(seen) == 12
    assert min(seen.values()) >= 1, seen


@pytest.mark.parametrize("seed", range(1, 12))
def test_the_search_agrees_with_one_model_of_the_whole_fire(tmp_path, seed):
    """Too large for the reference, but large enough for bounds and branches to matter."""
    result = wrm_cli.solve(operational_fire(seed, resources=(6, 12), periods=(10, 16)))
    assert result.optimal
    assert optimum_of_written_model(result, tmp_path / "model.mps") == value_of(result)
