"""Holds, the minimums at a fire that is overdue, and the guard."""

from dataclasses import replace

import pytest

from tests.builders import fire, letters, resource, schedule
from wrm_cli import check, solve
from wrm_cli.domain.orders import Command, Order
from wrm_cli.domain.plans.orders import orders_of
from wrm_cli.domain.problem import Containment, Guard, Phase, Rules

CREW = {"travel_periods": 1, "arrival_periods": 1, "max_daily_periods": 8}
HERE = {"on_this_fire": True, "arrival_periods": 0, "used_today": 3}


def confirmed(*fleet, guard=None, **changes):
    usual = {"rules": Rules.OPERATIONAL, "containment": Containment.CONFIRMED, "lookahead_hours": 0}
    problem = fire(*fleet, **usual | changes)
    return replace(problem, groups=tuple(replace(g, guard=guard) for g in problem.groups))


def test_the_order_is_to_hold_until_the_day_ends():
    plan = solve(confirmed(resource(**CREW), periods=5)).plan
    assert letters(plan.schedule.timeline("a")) == "tWWWt"
    assert letters(plan.ordered.timeline("a")) == "tWWWWWWt"
    assert orders_of(plan) == (Order(1, "a", Command.DISPATCH), Order(5, "a", Command.HOLD, 7))


@pytest.mark.parametrize(
    ("limit", "row"),
    [
        ({"max_work_periods": 6, "rest_periods": 2}, "tWWWWt"),
        ({"available_until": 7}, "tWWWWWt"),
        ({"max_daily_periods": 5}, "tWWWt"),
    ],
)
def test_a_hold_ends_at_the_first_limit(limit, row):
    plan = solve(confirmed(resource(**CREW | limit))).plan
    assert letters(plan.ordered.timeline("a")) == row
    assert Command.RELEASE not in {order.command for order in orders_of(plan)}


def test_a_hold_gives_way_to_the_groups_maximum():
    problem = confirmed(resource(**CREW))
    group = replace(problem.groups[0], maximum=(1, 1, 1, 1, 1, 0, 0, 0))
    assert letters(solve(replace(problem, groups=(group,))).plan.ordered.timeline("a")) == "tWWWWt"


@pytest.mark.parametrize("minimum", [0, 1])
def test_an_overdue_fire_is_kept_attended_with_reliefs_and_is_not_contained(minimum):
    fleet = resource(**CREW | HERE), resource("b", **CREW)
    limits = {"g": (minimum, None)}
    problem = confirmed(*fleet, perimeter=0, periods=10, limits=limits, phase=Phase.OVERDUE)
    result = solve(problem)
    assert not (result.plan.totals.contained or result.optimal)
    assert [period.working["g"] for period in result.plan.totals.periods] == [1] * 10


def test_the_guard_stays_within_its_day_and_the_rest_go_home():
    fleet = (
        resource(**CREW | HERE),
        resource("b", **CREW),
        resource("c", period_cost=99, **CREW | HERE),
    )
    problem = confirmed(*fleet, perimeter=0, loss=0, guard=Guard(1, 80), phase=Phase.CONTAINED)
    plan = solve(replace(problem, phase_minutes=20)).plan
    assert [period.working["g"] for period in plan.totals.periods] == [1] * 6 + [0] * 2
    assert (plan.totals.contained, plan.totals.shortfall, plan.totals.line_built) == (True, 0, 0)
    assert plan.totals.total_cost == 99 + 10 * (6 + 3)


def test_the_check_allows_a_guard_and_costs_it_but_not_the_fire_meanwhile():
    problem = confirmed(resource(), resource("b"), perimeter=4, growth=0, guard=Guard(1, 30))
    kept = check(problem, schedule(a="WWWWW", b="WW"))
    assert kept.passed and (kept.totals.containment_period, kept.totals.total_cost) == (2, 270)
    growing = replace(problem, perimeter_growth=(4, 0, 9, 9, 9, 9, 9, 9))
    for rows in ({"a": "WWWWWW", "b": "WW"}, {"a": "WWW", "b": "WWW"}):
        assert "work_after_containment" in {
            v.rule for v in check(growing, schedule(**rows)).violations
        }
