"""One tiny fire per rule, with an optimum that can be argued, on every formulation and solver.

Unless a test says otherwise, 3 of line is needed, a resource builds 1 and costs 10 a period, and
the fire costs 100 a period.
"""

from dataclasses import replace

import pytest

import wrm_cli
from tests.builders import fire, letters, resource
from wrm_cli.domain.problem import Group

PILOT = {"max_work_periods": 2, "rest_periods": 2}


@pytest.fixture(params=["duty-cbc", "duty-highs", "paper-cbc"])
def best(request):
    formulation, solver = request.param.split("-")

    def solve(problem, **settings):
        result = wrm_cli.solve(problem, formulation=formulation, solver=solver, **settings)
        assert result.optimal
        timelines = result.plan.schedule.timelines
        return {name: letters(timeline) for name, timeline in timelines.items()}

    return solve


def test_arrival_and_the_trip_home(best):
    assert best(fire(resource(arrival_periods=2, travel_periods=1))) == {"a": "ttWWWt"}


def test_rest_with_its_trips(best):
    pilot = resource(max_work_periods=3, rest_periods=1, travel_periods=1)
    assert best(fire(pilot)) == {"a": "WWtrtWt"}


def test_a_rest_under_way_only_has_to_be_finished(best):
    resting = resource(**PILOT, on_this_fire=True, periods_since_rest=3, rest_taken=1)
    assert best(fire(resting, perimeter=2)) == {"a": "rWW"}


def test_an_early_break_earns_no_credit(best):
    paused = resource(**PILOT, on_this_fire=True, periods_since_rest=2, rest_taken=1)
    assert best(fire(paused, perimeter=2)) == {"a": "WrrW"}


def test_over_the_limit_is_unusable_unless_the_rest_ends_at_once(best):
    over = {**PILOT, "on_this_fire": True}
    assert best(fire(resource(**over, periods_since_rest=3), perimeter=1)) == {}
    resting = resource(**over, periods_since_rest=4, rest_taken=1)
    assert best(fire(resting, perimeter=1)) == {"a": "rW"}


def test_the_daily_limit_calls_in_a_dearer_resource(best):
    tired, dear = resource(max_daily_periods=3, used_today=1), resource("b", period_cost=500)
    problem = fire(tired, dear, limits={"g": (1, 1)})
    assert {name: row.count("W") for name, row in best(problem).items()} == {"a": 2, "b": 1}


def test_one_on_the_fire_waits_while_the_maximum_is_zero(best):
    night = Group(name="g", minimum=(0,) * 8, maximum=(1, 0, 1, 1, 1, 1, 1, 1))
    assert best(replace(fire(resource(on_this_fire=True)), groups=(night,))) == {"a": "WwWW"}


def test_efficiency_decides_when_to_start(best):
    gusty = resource(efficiency=(0, 0, 3, 1, 1, 1, 1, 1))
    assert best(fire(gusty)) == {"a": "..W"}


def test_shortfall_ranks_before_cost_unless_it_has_a_price(best):
    # b adds no line, and fills the second place for 50 a period.
    pair = resource(), resource("b", line_rate=0, period_cost=50)
    problem = fire(*pair, limits={"g": (2, None)})
    assert best(problem) == {"a": "WWW", "b": "WWW"}
    assert best(replace(problem, shortfall_penalty=49)) == {"a": "WWW"}
    assert best(replace(problem, shortfall_penalty=51)) == {"a": "WWW", "b": "WWW"}


def test_maximum_effort_pays_for_nothing_that_adds_no_line(best):
    problem = fire(resource(), resource("b", line_rate=0), perimeter=99, periods=3)
    assert best(problem) == {"a": "WWW"}


def test_what_ifs(best):
    # b would save 100 of loss and 10 of a's pay, for 200.
    problem = fire(resource(), resource("b", period_cost=200), perimeter=2)
    assert best(problem) == {"a": "WW"}
    assert best(problem, require="b") == best(problem, contain_by=1) == {"a": "W", "b": "W"}
    assert best(problem, without=["a"]) == {"b": "WW"}
    assert best(fire(resource(), perimeter=1.5, growth=0.25), growth=3) == {"a": "WWW"}


def test_a_deadline_that_cannot_be_met_is_no_plan(best):
    with pytest.raises(wrm_cli.NoPlanError, match="no plan contains the fire by period 2"):
        best(fire(resource()), contain_by=2)


def test_a_trip_home_that_is_owed_is_paid_for_with_the_fixed_cost(best):
    # Leaving costs b 15 + 10, and working once first only 10 more, which saves a period's loss.
    leaving = resource("b", fixed_cost=15, travel_periods=1, on_this_fire=True, periods_to_base=1)
    assert best(fire(resource(), leaving, perimeter=2, loss=5)) == {"a": "W", "b": "Wt"}
