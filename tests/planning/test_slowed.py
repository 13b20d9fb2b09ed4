"""Line that slows the fire: the search against a plain reference, and an outside value."""

import pytest

import wrm_cli
from tests.builders import fire, resource, schedule
from tests.planning.reference import best_rank_if_slowed
from tests.planning.test_operational import with_requirement
from tests.planning.written_model import optimum_of_written_model, value_of
from tests.random_fires import slowed, slowed_fire
from wrm_cli.domain.plans.margin import faster
from wrm_cli.domain.problem import Rules
from wrm_cli.domain.rules.totals import add_up
from wrm_cli.planning.search.incumbent import rank
from wrm_cli.workflows.forecast import FirstReport

SLOWED = {"rules": Rules.OPERATIONAL, "line_slows_fire": True, "lookahead_hours": 0}


def test_only_the_open_share_grows_and_does_damage():
    problem = fire(resource(), perimeter=4, growth=4, periods=4, **SLOWED)
    # Open: 4 - 1 = 3, then 3 * 8 / 4 - 1 = 5, then 5 * 12 / 8 - 1 = 6.5, then 6.5 * 16 / 12.
    totals = add_up(problem, schedule(a="WWW"))
    assert [p.perimeter for p in totals.periods] == pytest.approx([4, 7, 9.5, 3 + 26 / 3])
    assert totals.fire_cost == pytest.approx(100 * (1 + 3 / 4 + 5 / 8 + 6.5 / 12))


def test_line_beyond_closure_saves_nothing():
    problem = fire(resource(line_rate=2), perimeter=3, periods=6, **SLOWED)
    totals = add_up(problem, schedule(a="WWWWW"))
    assert (totals.line_closes, totals.fire_cost) == (2, pytest.approx(100 + 100 / 3))


@pytest.mark.parametrize(("slows", "minutes"), [(True, 272), (False, 384)])
def test_when_behaves_fire_closes(slows, minutes):
    """A head at 5 chains an hour, and one crew of 20 from 120 minutes after the report."""
    step, ellipse = 4, FirstReport(area=1, spread=5 / 60, length_ratio=3, hours=1)
    growth = 1000 * (ellipse.perimeter_at(step) - ellipse.perimeter_at(0))
    crew = resource(line_rate=20 / 60 * step, max_daily_periods=500)
    shape = {"perimeter": 37.52 + growth, "growth": growth, "periods": 75}
    result = wrm_cli.solve(fire(crew, **shape, **SLOWED), line_slows_fire=slows)
    assert 120 + step * result.plan.totals.containment_period == pytest.approx(minutes, abs=step)


@pytest.mark.parametrize("seed", range(25))
def test_the_search_equals_the_reference(seed):
    problem = slowed(with_requirement(seed), seed)
    expected = best_rank_if_slowed(problem)
    try:
        result = wrm_cli.solve(problem)
    except wrm_cli.WrmError:
        assert expected is None and any(r.required for r in problem.resources)
        return
    assert result.optimal, result.notes
    found = rank(result.plan)[1:3] if result.plan.totals.contained else None
    assert found == (expected and pytest.approx(expected, abs=1e-5))


@pytest.mark.parametrize("seed", range(6))
def test_the_search_agrees_with_one_model_of_the_whole_fire(tmp_path, seed):
    result = wrm_cli.solve(slowed_fire(seed, (6, 12), (10, 16)))
    assert result.optimal
    assert optimum_of_written_model(result, tmp_path / "model.mps") == value_of(result)


def test_a_fire_that_burns_on_gets_its_line_where_that_saves_most():
    crew = resource(max_daily_periods=2)
    result = wrm_cli.solve(fire(crew, perimeter=10, growth=1, periods=6, **SLOWED))
    assert result.optimal
    assert list(result.plan.schedule.timeline("a")) == [1, 2]
    closest = result.closest_call
    assert (closest.period, closest.missing_line) == (2, pytest.approx(9 * 1.1 - 1))


@pytest.mark.parametrize("margin", [0.2, 5])
def test_the_margin_is_what_the_faster_fire_allows(margin):
    problem = fire(resource(), perimeter=3, growth=1, periods=7, safety_margin=margin, **SLOWED)
    result = wrm_cli.solve(problem)
    achieved, plan = result.safety.achieved, result.plan.schedule
    assert result.safety.widest
    assert add_up(faster(problem, achieved), plan).contained
    all_out = add_up(faster(problem, achieved + 0.001), schedule(a="W" * 7))
    assert all_out.contained == (achieved == margin) == (margin < 1)
