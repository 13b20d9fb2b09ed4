from dataclasses import replace
from threading import Event

import pytest

from tests.builders import fire, letters, resource, schedule
from wrm_cli import replay, solve
from wrm_cli.domain.plans.history import History
from wrm_cli.domain.plans.replay import Routine
from wrm_cli.domain.rules.check import broken_in_history
from wrm_cli.domain.settings import Settings
from wrm_cli.workflows.advance import Source, take_step
from wrm_cli.workflows.generate import generate_fire
from wrm_cli.workflows.replay.field import Field
from wrm_cli.workflows.replay.loop import Interrupted, replay_fire

both_rules = pytest.mark.parametrize("rules", ["paper", "operational"])
STEADY = fire(resource(travel_periods=1), perimeter=3, growth=0.5, periods=12)
"""Its line closes in period 5, or in period 7 if it grows 30% faster."""


@both_rules
def test_a_step_ends_a_plan_with_a_margin_as_soon_as_the_line_closes(rules):
    plan = solve(STEADY, safety_margin=0.3, rules=rules).plan
    source = Source(problem=plan.problem, schedule=plan.schedule, orders=plan.schedule)
    step = take_step(plan.problem, source, 6).step
    assert (step.contained, step.periods) == (True, 5)
    assert letters(step.carried_out.timeline("a")) == "WWWWWt"
    assert step.so_far.cost == plan.as_forecast.cost == 560
    later = take_step(plan.problem, source, 2).problem
    assert (later.safety_margin, later.opening_growth) == (0.3, 0.5)


def test_the_planner_sees_only_a_window_of_a_slower_fire():
    real = replace(STEADY, opening_growth=0.5, safety_margin=0.1)
    seen = Field(real, Routine(every=1, window=3, faster=2), None).first_forecast()
    assert (seen.perimeter_growth, seen.loss) == ((2.75, 0.25, 0.25), (100,) * 3)
    assert (seen.opening_growth, seen.safety_margin) == (0.25, 0.1)


@both_rules
@pytest.mark.parametrize("faster", [0.75, 1])
def test_work_stops_when_the_line_really_closes(rules, faster):
    found = replay(STEADY, 4, faster=faster, rules=rules)
    assert letters(found.history.schedule.timeline("a")) == "WWWWWt"
    assert (found.extra_cost, found.escaped, found.history.unattended) == (0, False, ())
    assert [(o.period, o.command) for o in found.history.orders] == [
        (1, "dispatch"),
        (6, "release"),
    ]


def test_a_fire_that_outruns_its_forecast_is_left_unattended_unless_there_is_a_margin():
    plain, safe = (replay(STEADY, 6, faster=2, safety_margin=margin) for margin in (0, 1))
    assert plain.history.unattended[:2] == (5, 6) and plain.escaped
    assert (safe.history.unattended, safe.extra_cost) == ((), 0)


@both_rules
def test_a_fire_that_is_never_contained_is_replayed_to_its_end(rules):
    found = replay(fire(resource(), perimeter=99, periods=7), 3, window=4, rules=rules)
    assert [(r.first_period, r.periods) for r in found.rounds] == [(1, 3), (4, 3), (7, 1)]
    assert (found.history.totals.total_cost, found.escaped, found.extra_cost) == (770, False, None)


@both_rules
@pytest.mark.parametrize("seed", range(4))
def test_the_history_costs_what_its_steps_cost(rules, seed):
    problem = replace(generate_fire(1, 1, 1, 20, seed), lookahead_hours=3)
    found = replay(problem, 4, window=10, faster=1.2, safety_margin=0.1, rules=rules, gap=0.05)
    assert found.history.totals.total_cost == pytest.approx(found.rounds[-1].cost_so_far)


@pytest.mark.parametrize(
    ("row", "rule"),
    [
        ("tWWt..tWt", None),
        ("tt", None),
        ("tWWt.tWt", "work_limit"),
        ("tWWWt", "work_limit"),
        ("tWt..Wt", "arrival"),
        ("tW...tWt", "trip_home"),
        ("tWWt..tWWt", "daily_limit"),
    ],
)
def test_a_history_under_the_papers_rules_may_recall_but_not_overwork(row, rule):
    limits = {"max_work_periods": 4, "rest_periods": 2, "max_daily_periods": 7}
    problem = fire(
        resource(arrival_periods=1, travel_periods=1, **limits), perimeter=99, periods=12
    )
    broken = [violation.rule for violation in broken_in_history(problem, schedule(a=row))]
    assert broken == ([rule] if rule else [])


def test_periods_before_the_first_arrival_or_after_containment_are_not_unattended():
    assert History(fire(resource(), perimeter=2), schedule(a=".W..W")).unattended == (3, 4)


def test_an_interrupted_replay_has_no_outcome():
    stop = Event()
    stop.set()
    with pytest.raises(Interrupted):
        replay_fire(STEADY, Routine(every=1), Settings(), stop=stop)


@pytest.mark.parametrize("keywords", [{"window": 1}, {"faster": 0}, {"growth": 2}])
def test_nonsense_is_refused(keywords):
    with pytest.raises(ValueError, match=r"must|replay"):
        replay(STEADY, 2, **keywords)
