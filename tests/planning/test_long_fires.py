"""Reliefs, the look beyond the forecast, and the search on large nodes."""

from dataclasses import replace
from datetime import UTC, datetime
from math import inf

import pytest

import wrm_cli
from tests.builders import SHARED, fire, letters, needs_shared, resource, tune
from tests.random_fires import operational_fire, random_fire
from wrm_cli.domain.plans.result import Stop
from wrm_cli.domain.problem import Rules
from wrm_cli.domain.problem.outlook import outlook
from wrm_cli.planning.bounds.ascent import Ascent
from wrm_cli.planning.cautions import cautions
from wrm_cli.planning.duties.fleet import Fleet
from wrm_cli.planning.duties.sorties.fleet import SortieFleet
from wrm_cli.planning.program.subproblem import Subproblem
from wrm_cli.planning.search.incumbent import rank
from wrm_cli.planning.search.local import LocalSearch
from wrm_cli.planning.search.node import Attempt, Node
from wrm_cli.planning.solvers.children import Halt
from wrm_cli.planning.tuning import SIZES
from wrm_cli.workflows.generate import generate_fire
from wrm_cli.workflows.generate.fire import operational


def two_crews(**changes):
    """Hourly periods. Each crew lasts 4 hours and then sleeps for 4, so they must take turns."""
    crews = (resource(name, max_daily_periods=4) for name in "ab")
    settings = {"rules": Rules.OPERATIONAL, "period_minutes": 60, "daily_rest_minutes": 240}
    defaults = {"perimeter": 1000, "periods": 3, "growth": 2, "limits": {"g": (1, None)}}
    return fire(*crews, **settings | defaults | changes)


def test_a_relief_is_held_back_for_after_the_forecast():
    result = wrm_cli.solve(two_crews())
    plan = result.plan
    assert plan.totals.status == "not_contained"
    assert [period.working["g"] for period in plan.totals.periods] == [1, 1, 1]
    assert (plan.projection.problem.horizon, plan.projection.totals.shortfall) == (24, 0)
    assert plan.schedule == plan.projection.schedule.until(3)
    assert (result.stop, result.optimal, result.containment_impossible) == (
        Stop.PROJECTED,
        False,
        True,
    )


def test_with_no_look_ahead_both_crews_go_at_once():
    result = wrm_cli.solve(two_crews(lookahead_hours=0))
    assert result.optimal and result.plan.projection is None
    assert result.plan.totals.line_built == 6


def test_containment_within_the_forecast_comes_before_holding_back():
    result = wrm_cli.solve(two_crews(perimeter=6, growth=0))
    assert result.optimal and result.plan.totals.containment_period == 3


def test_the_projection_contains_the_fire_when_that_leaves_no_gap():
    # 8 crew-hours build the 8 km, and overlapping them all saves the most loss.
    plan = wrm_cli.solve(two_crews(perimeter=8, growth=0)).plan
    assert not plan.totals.contained
    assert (plan.projection.totals.containment_period, plan.projection.totals.shortfall) == (4, 0)


def test_assumed_growth_is_not_that_of_a_lull():
    problem = replace(two_crews(), perimeter_growth=(100, 5, 1), loss=(900, 10, 30))
    longer = outlook(problem)
    assert (longer.perimeter_growth[3:], longer.loss[3:]) == ((3,) * 21, (30,) * 21)


def test_an_aircraft_over_its_limit_goes_home_rests_and_returns():
    tired = resource(
        on_this_fire=True,
        periods_since_rest=13,
        max_work_periods=12,
        rest_periods=4,
        travel_periods=1,
    )
    problem = fire(tired, perimeter=2, periods=9)
    under_paper = wrm_cli.solve(problem).plan
    assert not under_paper.totals.contained
    assert "only the paper's rules bar a " in next(cautions(under_paper)).message
    plan = wrm_cli.solve(problem, rules="operational").plan
    assert letters(plan.schedule.timeline("a")) == "t....tWWt"
    assert not list(cautions(plan))


@pytest.mark.parametrize(("day", "warned"), [(4, True), (48, False)])
def test_the_papers_plan_warns_when_it_spends_the_reliefs(day, warned):
    problem = two_crews(rules=Rules.PAPER)
    crews = tuple(replace(crew, max_daily_periods=day) for crew in problem.resources)
    found = cautions(wrm_cli.solve(replace(problem, resources=crews)).plan)
    assert ["too few reliefs" in finding.message for finding in found] == [True] * warned


@pytest.mark.parametrize("rules", Rules)
@pytest.mark.parametrize("formulation", ["duty", "paper"])
def test_nothing_is_contained_before_there_is_a_fire(rules, formulation):
    problem = replace(fire(resource(), periods=5), perimeter_growth=(0, 0, 1, 0, 0), rules=rules)
    if (rules, formulation) == (Rules.OPERATIONAL, "paper"):
        with pytest.raises(wrm_cli.InputError, match="only the paper's rules"):
            wrm_cli.solve(problem, formulation=formulation)
        return
    result = wrm_cli.solve(problem, formulation=formulation)
    totals = result.plan.totals
    assert (result.optimal, totals.containment_period, totals.total_cost) == (True, 3, 310)
    held = wrm_cli.solve(replace(problem, line_in_place=True), formulation=formulation)
    assert held.plan.totals.containment_period == 1


@pytest.mark.parametrize("make", [random_fire, operational_fire])
@pytest.mark.parametrize("seed", range(6))
def test_treating_every_node_as_large_reaches_the_same_optimum(monkeypatch, make, seed):
    problem = make(seed, resources=(5, 8), periods=(8, 12))
    expected = rank(wrm_cli.solve(problem).plan)
    for fleet in (Fleet, SortieFleet):
        monkeypatch.setattr(fleet, "is_large", lambda self, periods: True)
    tune(monkeypatch, SIZES, large_network_of_days=0)
    result = wrm_cli.solve(problem)
    assert result.optimal, result.notes
    assert rank(result.plan) == pytest.approx(expected, abs=1e-6)


@needs_shared
@pytest.mark.parametrize(("name", "periods", "wait"), [("r53_s5", 150, 17), ("r140_s9", 154, 44)])
def test_rounding_fills_a_place_that_takes_a_chain_of_moves(name, periods, wait):
    """The only shortfall left is the wait for the first arrivals."""
    fleet = SortieFleet(wrm_cli.read_bundle(SHARED / "benchmarks" / "long" / name).problem)
    line = fleet.line_target(fleet.problem.perimeter[periods - 1])
    node = Subproblem(
        fleet=fleet, periods=periods, cost_weight=1, min_line=line, max_shortfall=wait
    )
    ascent = Ascent(node)
    search = LocalSearch(node, ascent.start(None), ascent.unit, lambda: None)
    assert next(search.run(inf)).shortfall == wait


def test_a_fire_too_large_to_search_says_so(monkeypatch):
    tune(monkeypatch, SIZES, max_cells=10, quick_cells=10)
    result = wrm_cli.solve(fire(resource("a"), resource("b")))
    assert result.stop is Stop.TOO_LARGE and result.plan.totals.contained


def test_sending_nobody_is_no_plan_when_nothing_else_was_tried(monkeypatch):
    monkeypatch.setattr("wrm_cli.planning.search.base.Search.begin", out_of_time)
    tune(monkeypatch, SIZES, quick_cells=0)
    with pytest.raises(wrm_cli.NoPlanError, match="in time"):
        wrm_cli.solve(fire(resource()))


def out_of_time(search):
    raise Halt


@pytest.mark.parametrize("rules", list(Rules))
def test_a_very_large_fire_gets_a_short_first_plan_that_keeps_the_limits(monkeypatch, rules):
    tune(monkeypatch, SIZES, max_cells=1000, quick_cells=1000, many_kinds=0)
    fleet = (resource(f"r{rate}", line_rate=rate) for rate in (1, 2, 3, 4))
    problem = fire(*fleet, perimeter=20, periods=400, limits={"g": (0, 3)}, rules=rules)
    # The best three build 9 km a period.
    assert wrm_cli.solve(problem).plan.totals.containment_period == 3


def test_a_large_fire_gets_a_better_plan_from_local_search_alone(monkeypatch):
    """With no solver, any gain over the first plan is the work of `LocalSearch.run`."""
    problem = operational(generate_fire(2, 3, 4, 30, 1))
    tune(monkeypatch, SIZES, large_network=0, large_network_of_days=0)
    monkeypatch.setattr(Node, "attempt", lambda *_: Attempt(final=True))
    rounded = wrm_cli.solve(problem, gap=0.02).plan.totals
    monkeypatch.setattr(LocalSearch, "run", lambda *_: iter(()))
    first = wrm_cli.solve(problem, gap=0.02).plan.totals
    assert rounded.contained and rounded.shortfall <= first.shortfall
    assert rounded.total_cost < 0.99 * first.total_cost


def test_when_the_fire_burns_on_the_planner_and_the_check_both_stop_at_the_forecast():
    """Two periods of work cost 40 with both trips, or 30 if the trip home falls after period 5."""
    pilot = resource(travel_periods=1, arrival_periods=1, max_daily_periods=4)
    problem = fire(
        pilot, perimeter=9, periods=5, loss=0, rules=Rules.OPERATIONAL, lookahead_hours=0
    )
    result = wrm_cli.solve(problem)
    assert result.optimal and result.plan.totals.total_cost == 30
    assert wrm_cli.check(problem, result.plan.schedule).totals == result.plan.totals


@pytest.mark.parametrize(("hour", "least", "most"), [(15, 1 / 3, 1), (3, 1, 3)])
def test_with_a_start_assumed_growth_follows_the_day(hour, least, most):
    problem = two_crews(growth=1, start=datetime(2026, 8, 14, hour, tzinfo=UTC))
    later = outlook(problem).perimeter_growth[3:]
    assert (min(later), max(later)) == pytest.approx((least, most), rel=0.1)
