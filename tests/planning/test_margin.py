from dataclasses import replace
from threading import Event

import pytest

from tests.builders import fire, letters, resource
from wrm_cli import check, options, solve
from wrm_cli.domain.plans.margin import Ending, faster
from wrm_cli.domain.plans.result import Stop
from wrm_cli.domain.settings import Settings
from wrm_cli.planning.export import model_file
from wrm_cli.planning.policy import margin
from wrm_cli.planning.policy.choice import find_plan
from wrm_cli.planning.runs import Controls
from wrm_cli.workflows.generate import generate_fire

both_rules = pytest.mark.parametrize("rules", ["paper", "operational"])


def steady(periods=12, **changes):
    """1 a period closes 3 + 0.5 (t - 1) in period 5, and 3 + 0.65 (t - 1) in period 7."""
    return fire(resource(), perimeter=3, growth=0.5, periods=periods, **changes)


@both_rules
def test_the_plan_contains_the_faster_fire_and_tells_both_endings(rules):
    result = solve(steady(safety_margin=0.3), rules=rules)
    plan, safety = result.plan, result.safety
    assert result.optimal and (safety.achieved, safety.widest) == (0.3, True)
    assert check(plan.problem, plan.schedule).totals == plan.totals
    assert plan.problem.perimeter_growth == steady().perimeter_growth
    assert Ending.of(plan.totals) == Ending(7, 770, 0)
    assert plan.as_forecast == safety.without == Ending(5, 550, 0)


def test_one_that_has_set_out_is_paid_for_even_if_the_line_closes_before_it_arrives():
    late = resource("late", line_rate=9, arrival_periods=6, travel_periods=1, period_cost=1)
    early = resource("early", max_daily_periods=5)
    result = solve(fire(early, late, growth=0.5, limits={"g": (1, 1)}), safety_margin=0.3)
    assert letters(result.plan.schedule.timeline("late")) == "ttttttWt"
    assert result.plan.as_forecast.cost == 550 + 5 + 1
    assert result.safety.without.cost == 550


def test_the_setting_overrides_the_problem_and_0_turns_it_off():
    result = solve(steady(safety_margin=0.3), safety_margin=0)
    assert (result.safety, result.plan.totals.containment_period) == (None, 5)


@both_rules
def test_a_margin_that_cannot_be_had_is_as_wide_as_possible(rules):
    # By period 6 there is 6 of line for 3 + 2.5 (1 + m).
    result = solve(steady(6), safety_margin=0.3, rules=rules)
    assert result.optimal and (result.safety.achieved, result.safety.widest) == (0.2, True)
    assert result.plan.totals.containment_period == 6


@both_rules
def test_a_fire_that_can_only_just_be_contained_is_contained(rules):
    result = solve(steady(5), safety_margin=0.3, rules=rules)
    assert result.optimal and result.plan.totals.contained and result.safety.achieved == 0


def test_a_deadline_narrows_the_margin():
    result = solve(steady(), safety_margin=0.3, contain_by=6)
    assert (result.safety.achieved, result.plan.totals.containment_period) == (0.2, 6)


def test_a_fire_that_cannot_be_contained_gets_the_same_maximum_effort():
    plain, result = solve(steady(4)), solve(steady(4), safety_margin=0.3)
    assert result.optimal and result.containment_impossible and result.safety is None
    assert (result.plan.totals, result.closest_call) == (plain.plan.totals, plain.closest_call)


def test_growth_within_period_1_is_covered_too():
    # 3.15 + 0.65 (t - 1) is still 7.05 in period 7.
    result = solve(steady(opening_growth=0.5), safety_margin=0.3)
    assert result.plan.totals.containment_period == 8
    assert result.plan.margin == pytest.approx(8 / 4 - 2.5 / 4 - 1)


@pytest.mark.parametrize(("hours", "period"), [(2, 7), (1, 6)])
def test_the_look_beyond_the_forecast_has_the_margin_or_a_part(hours, period):
    result = solve(steady(3, lookahead_hours=hours), safety_margin=0.3, rules="operational")
    assert result.stop is Stop.PROJECTED and result.containment_impossible
    ahead = result.plan.projection
    assert (ahead.totals.line_closes, ahead.totals.containment_period) == (5, period)
    assert ahead.problem.perimeter_growth[-1] == 0.5


@pytest.mark.parametrize("seed", range(8))
def test_the_margin_is_the_widest_and_the_plan_the_best_for_the_faster_fire(seed):
    problem = generate_fire(1, 2, 1, 16, seed)
    plain, result = solve(problem), solve(problem, safety_margin=0.5)
    assert result.optimal and result.plan.totals.contained == plain.plan.totals.contained
    if safety := result.safety:
        same = solve(problem, growth=1 + safety.achieved).plan.totals
        assert Ending.of(result.plan.totals).cost == pytest.approx(same.total_cost)
        assert check(faster(problem, safety.achieved), result.plan.schedule).totals.contained
        assert safety.without.cost == pytest.approx(plain.plan.totals.total_cost)
        wider = safety.achieved < 0.5 and solve(problem, growth=1.001 + safety.achieved)
        assert not wider or wider.containment_impossible


@both_rules
def test_an_interrupt_still_gives_a_plan_with_the_margin(rules):
    stop = Event()
    stop.set()
    problem = replace(generate_fire(4, 4, 5, 24, 7), safety_margin=0.05)
    result = find_plan(problem, Settings(rules=rules), Controls(stop=stop))
    assert result.stop is Stop.INTERRUPTED and result.safety.without is None
    assert result.plan.margin >= result.safety.achieved == 0.05


def test_options_and_the_written_model_are_for_the_margin_that_the_plan_has():
    found = options(steady(6), safety_margin=0.3)
    assert (found.safety_margin, found.best_proved) == (0.2, True)
    assert [option.period for option in found.options] == [6]
    model = model_file(solve(steady(6), safety_margin=0.3), ".lp")
    assert model == model_file(solve(steady(6), growth=1.2), ".lp")


def test_the_last_of_an_unproved_margin_is_not_bought_with_shortfall(monkeypatch):
    """In period 3 the line is 6 for 4 + 1.502, and in period 4 it is 7 for 4 + 2.25.

    The second has the wider margin: 33.3% against 33.1%. But then nobody of group "h" is left.
    """
    fleet = resource(), resource("b", group="h", max_daily_periods=3)
    problem = fire(*fleet, perimeter=4, periods=4, limits={"h": (1, 1)}, safety_margin=0.5)
    problem = replace(problem, perimeter_growth=(4, 0.751, 0.751, 0.748))
    assert solve(problem).plan.totals.shortfall == 1
    unproved = {"stop": Stop.TIME_LIMIT}
    most, search = margin.attainable, margin.at_margin
    monkeypatch.setattr(margin, "attainable", lambda *given: replace(most(*given), **unproved))
    monkeypatch.setattr(
        margin,
        "at_margin",
        lambda *given: replace(search(*given), shortfall_proved=False, **unproved),
    )
    result = solve(problem)
    assert (result.plan.totals.shortfall, result.safety.achieved) == (0, 0.331)
    assert result.notes == ("a plan with a margin of 33.3% has 1 more shortfall",)
