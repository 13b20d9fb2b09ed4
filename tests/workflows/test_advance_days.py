"""Advancing a bundle's files under the operational rules."""

import time
from dataclasses import replace
from datetime import UTC, datetime

import pytest

import wrm_cli
from tests.builders import fire, letters, resource, schedule
from tests.workflows.chains import report, write
from tests.workflows.test_advance_splits import stepped
from wrm_cli.domain.plans.orders import orders_of
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.problem import Rules
from wrm_cli.domain.rules.check import check

START = datetime(2026, 8, 14, 15, tzinfo=UTC)
HELI = {"travel_periods": 1, "arrival_periods": 1, "max_work_periods": 6, "rest_periods": 2}


def days(*fleet, **changes):
    usual = {"rules": Rules.OPERATIONAL, "lookahead_hours": 0, "perimeter": 99, "start": START}
    return fire(*fleet, **usual | changes)


def solved(tmp_path, problem, **settings):
    bundle = write(tmp_path / "fire", problem)
    result = wrm_cli.solve(bundle, **settings)
    wrm_cli.write_results(bundle, result)
    return bundle, result.plan


def state_in(bundle):
    return wrm_cli.read_bundle(bundle).problem.resources[0].state


def test_to_now_follows_the_standing_orders_when_no_new_plan_was_made(tmp_path, monkeypatch):
    bundle, plan = solved(tmp_path, days(resource(**HELI), periods=14))
    for minutes in (35, 95):
        monkeypatch.setattr(time, "time", lambda minutes=minutes: START.timestamp() + minutes * 60)
        advanced = wrm_cli.advance(bundle, None)
    assert (advanced.step.source, advanced.step.periods) == ("standing", 6)
    assert advanced.problem == stepped(plan.problem, plan.schedule, [9], planned=True)[0]


def test_a_new_day_restarts_the_daily_limit_and_the_span_but_not_the_rest(tmp_path):
    problem = days(resource(**HELI, max_daily_periods=6), periods=14)
    problem = replace(problem, groups=(replace(problem.groups[0], max_span_minutes=60),))
    bundle, actual = write(tmp_path / "fire", problem), report(tmp_path, schedule(a="tWWWWt"))
    wrm_cli.advance(bundle, 7, actual=actual)
    assert (state_in(bundle).used_today, state_in(bundle).day_span) == (6, 7)
    assert not wrm_cli.solve(bundle).plan.schedule.timelines
    wrm_cli.advance(bundle, 0, new_day=True)
    assert "tWWWW" in letters(wrm_cli.solve(bundle).plan.schedule.timeline("a"))
    assert [v.rule for v in wrm_cli.check(bundle, schedule(a="tWt")).violations] == [
        "rest_too_short"
    ]


def test_a_step_past_the_forecast_follows_the_projection(tmp_path):
    problem = days(resource(**HELI), periods=4, lookahead_hours=3, limits={"g": (1, 1)})
    bundle, plan = solved(tmp_path, problem)
    with pytest.raises(wrm_cli.InputError, match="has run out"):
        wrm_cli.advance(bundle, 9)
    (tmp_path / "next.csv").write_text("Period,PER,NVC\n1,99,100\n2,0,100\n3,0,100\n")
    step = wrm_cli.advance(bundle, 9, forecast=tmp_path / "next.csv").step
    assert (step.carried_out, step.violations) == (plan.projection.schedule.until(9), ())
    away = sum(row.activity != "rest" for row in step.carried_out)
    assert away > 4
    assert step.tally.cost == 10 * away + 100 * 9


def test_a_paper_bundle_is_advanced_by_the_rules_of_its_plan(tmp_path):
    problem = days(resource(**HELI), periods=14, rules=Rules.PAPER)
    bundle, plan = solved(tmp_path, problem, rules="operational")
    advanced = wrm_cli.advance(bundle, 7)
    assert advanced.step.violations == ()
    assert any("--rules operational" in warning.message for warning in advanced.warnings)
    assert wrm_cli.read_bundle(bundle).problem.rules is Rules.PAPER
    assert wrm_cli.check(bundle, plan.schedule.after(7), rules="operational").passed


def test_trips_home_after_the_forecast_may_have_rows(tmp_path):
    bundle = write(tmp_path / "fire", days(resource(**HELI), periods=4, perimeter=3))
    actual = report(tmp_path, schedule(a="tWWWt"))
    assert wrm_cli.check(bundle, actual).passed
    assert not wrm_cli.check(bundle, actual, rules="paper").passed
    advanced = wrm_cli.advance(bundle, 5, actual=actual)
    assert (advanced.contained, advanced.step.violations, advanced.so_far.cost) == (True, (), 450)


def test_one_called_from_another_fire_is_not_called_again_on_its_way_home():
    # Its flight is spent: three periods home, two of rest, three out.
    far = {"travel_periods": 3, "max_work_periods": 9, "rest_periods": 2}
    problem = days(resource(**far, on_other_fire=True, periods_since_rest=9), periods=12)
    orders = schedule(a=".....tttWWWttt")
    later, _ = stepped(problem, orders, [1, 1], planned=True)
    due = orders_of(Plan(later, orders.after(2)))
    assert [(order.period, order.command) for order in due][:1] == [(4, "dispatch")]
    assert wrm_cli.solve(later).plan.totals.line_built == 3
    assert not check(later, orders.after(3)).passed


@pytest.mark.parametrize(("row", "due"), [("tWWtrr", 0), ("tWWrrr", 0), ("tWWWrr", 1)])
def test_a_rest_begins_only_after_the_trip_home_whether_or_not_a_row_shows_it(row, due):
    later, _ = stepped(days(resource(**HELI)), schedule(a=row), [6], planned=False)
    assert later.resources[0].state.rest_due == due
