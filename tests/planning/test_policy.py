"""The margin as a guarantee, steady orders, and the look ahead to containment."""

from dataclasses import replace
from itertools import product

import pytest

from tests.builders import fire, letters, resource, schedule, tune
from tests.random_fires import operational_fire
from wrm_cli import check, replay, solve
from wrm_cli.domain.plans.margin import faster
from wrm_cli.domain.plans.orders import changes_from, orders_of
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.result import Stop
from wrm_cli.domain.problem import Containment, Phase, Rules
from wrm_cli.domain.problem.outlook import window
from wrm_cli.domain.settings import Settings
from wrm_cli.planning.policy.choice import find_plan
from wrm_cli.planning.policy.coarse import coarsened, refined
from wrm_cli.planning.policy.guarantee import mean_cost
from wrm_cli.planning.tuning import POLICY, SIZES
from wrm_cli.workflows.advance import Source, take_step
from wrm_cli.workflows.generate.fire import generate_fire, operational


def days(*fleet, **changes):
    return fire(*fleet, **{"rules": Rules.OPERATIONAL, "lookahead_hours": 0} | changes)


def test_a_dear_helper_is_held_ready_for_the_margin_and_not_sent_for_it(monkeypatch):
    """Alone, "a" closes 3 + 0.5 (t - 1) in period 5, and then its day ends. The faster fire needs
    more, which "b" can give from period 6 on. The best plan for that fire sends "b" before that."""
    fleet = resource(max_daily_periods=5), resource("b", period_cost=1000)
    tune(monkeypatch, POLICY, margin_weight=0.3)
    problem = days(*fleet, growth=0.5, periods=12, loss=40, safety_margin=0.3)
    result, old = solve(problem), solve(faster(problem, 0.3)).plan
    assert old.schedule.until(5).timeline("b")
    assert letters(result.plan.schedule.timeline("b")) == ".....WW"
    assert result.plan.as_forecast == result.safety.without
    assert result.safety.achieved == 0.3
    assert check(faster(problem, 0.3), result.plan.schedule).totals.contained
    assert result.stop is Stop.BALANCED and 0 < result.gap < 1 and not result.optimal


def test_a_margin_is_not_bought_with_shortfall():
    """Only "h" can keep its group's minimum, for 5 periods. The whole margin would take 7."""
    fleet = resource(), resource("h", group="h", line_rate=0, max_daily_periods=5)
    problem = days(*fleet, growth=0.5, periods=12, limits={"h": (1, 1)}, safety_margin=0.3)
    result = solve(problem)
    assert (result.plan.totals.shortfall, result.plan.totals.containment_period) == (0, 5)
    assert not result.optimal and "leave more shortfall" in result.notes[0]


@pytest.mark.parametrize("seed", range(8))
def test_no_pair_of_duties_beats_the_bound_on_the_mean(seed):
    pair = [resource(n, line_rate=1 + i, period_cost=10 + 9 * seed * i) for i, n in enumerate("ab")]
    problem = days(*pair, perimeter=3 + seed % 3, growth=0.8, periods=5, loss=8, safety_margin=0.4)
    result = solve(problem)
    rows = ["." * start + "W" * length for start in range(5) for length in range(6 - start)]
    plans = (Plan.if_legal(problem, schedule(a=a, b=b)) for a, b in product(set(rows), repeat=2))
    best = min(mean_cost(p) for p in plans if p and p.totals.contained and p.margin >= 0.4 - 1e-9)
    assert mean_cost(result.plan) * (1 - result.gap) <= best + 1e-6
    assert mean_cost(result.plan) <= (1 if result.optimal else 1.1) * best + 1e-6


def two_ways(saving):
    """The orders that stand use "a". Giving the work to "b" changes four orders."""
    fleet = resource(period_cost=100), resource("b", period_cost=100 - saving)
    problem = days(*fleet, perimeter=8, periods=12, loss=0, limits={"g": (0, 1)})
    return problem, schedule(a="WWWWWWWW")


@pytest.mark.parametrize(("saving", "worker"), [(0.01, "a"), (50, "b")])
def test_a_change_must_earn_its_price(saving, worker):
    problem, standing = two_ways(saving)
    result = find_plan(problem, Settings(), standing=standing)
    assert list(result.plan.schedule.timelines) == [worker]
    assert result.stop is (Stop.PROVED if worker == "b" else Stop.STEADY)
    assert result.plan.totals.total_cost * (1 - result.gap) == pytest.approx(8 * (100 - saving))


def test_with_no_news_only_orders_after_the_next_hour_change():
    problem, standing = two_ways(50)
    result = find_plan(problem, Settings(), standing=standing, news=False)
    assert result.plan.schedule == schedule(a="WWWWWW", b="......WW")
    assert not result.optimal


@pytest.mark.parametrize("containment", Containment)
@pytest.mark.parametrize("seed", range(4))
def test_with_no_news_the_next_hours_orders_stand_however_poor_they_were(seed, containment):
    problem = operational_fire(seed, resources=(3, 5), periods=(12, 14))
    growth = (problem.perimeter[0] + 6 + 6 * (seed % 3), *problem.perimeter_growth[1:])
    problem = replace(problem, perimeter_growth=growth, containment=containment)
    problem = replace(problem, lookahead_hours=3 * (seed % 2), safety_margin=0.1 * (seed % 4))
    costly = tuple(replace(r, period_cost=40 - r.period_cost) for r in problem.resources)
    poor = solve(replace(problem, resources=costly)).plan
    orders = poor.ordered
    stepped = take_step(problem, Source(problem=problem, schedule=orders, orders=orders), 1)
    assert stepped.step.expected
    plan = find_plan(stepped.problem, Settings(), standing=stepped.step.standing, news=False).plan
    changes = changes_from(stepped.step.standing, plan)
    assert [order for order in changes.added + changes.cancelled if order.period <= 6] == []


def test_holds_stand_as_a_fire_turns_overdue_and_it_is_so_from_when_its_line_was_to_close():
    fleet = (resource(name, period_cost=cost) for name, cost in zip("ab", (10, 30), strict=True))
    usual = {"containment": Containment.CONFIRMED, "limits": {"g": (1, None)}, "lookahead_hours": 4}
    problem = days(*fleet, perimeter=4, growth=0, loss=100, periods=12, **usual)
    plan = solve(problem).plan
    assert plan.totals.containment_period == 2
    source = Source(problem=problem, schedule=plan.ordered, orders=plan.ordered)
    stepped = take_step(problem, source, 5)
    assert (stepped.problem.fire.phase, stepped.problem.fire.phase_minutes) == (Phase.OVERDUE, 30)
    plan = find_plan(stepped.problem, Settings(), standing=stepped.step.standing, news=False).plan
    assert [each.working["g"] for each in plan.totals.periods[:6]] == [2] * 6


def slow_fire(**changes):
    """Two cheap crews in turn build 1 an hour, and need 40 hours. Flying as well costs far more."""
    crews = (resource(name, max_daily_periods=8) for name in "abc")
    pilot = resource("pilot", group="air", line_rate=0.1, period_cost=500, max_daily_periods=8)
    usual = {"period_minutes": 60, "daily_rest_minutes": 600, "lookahead_hours": 24, "loss": 1}
    return days(*crews, pilot, perimeter=45, periods=4, limits={"g": (1, 1)}, **usual | changes)


def test_the_look_ahead_goes_on_to_containment_and_so_does_not_buy_line_at_any_price():
    whole = solve(slow_fire()).plan.projection
    assert (whole.totals.containment_period, whole.totals.shortfall) == (45, 0)
    assert "pilot" not in whole.schedule.timelines
    assert "pilot" in solve(slow_fire(lookahead_hours=23)).plan.projection.schedule.timelines


def test_it_does_so_in_longer_periods_when_those_of_the_forecast_are_too_many(monkeypatch):
    tune(monkeypatch, SIZES, lookahead_cells=160)
    result = solve(slow_fire())
    whole = result.plan.projection
    assert (whole.totals.containment_period, whole.totals.shortfall) == (45, 0)
    assert result.stop is Stop.PROJECTED and orders_of(result.plan)


def coarse_and_refined(seed):
    size, problem = 2 + seed % 2, window(operational_fire(seed), 0, 24)
    fleet = (
        replace(
            r, max_work_periods=3 * r.max_work_periods, max_daily_periods=3 * r.max_daily_periods
        )
        for r in problem.resources
    )
    problem = replace(problem, resources=tuple(fleet), perimeter_growth=(999,) * 24)
    rough = solve(coarsened(problem, size), gap=0.2).plan
    return rough.totals, check(problem, refined(problem, rough.schedule, size))


def test_plans_in_longer_periods_keep_the_rules_and_their_line_in_the_real_ones():
    pairs = [coarse_and_refined(seed) for seed in range(16)]
    assert [violation for _, fine in pairs for violation in fine.violations] == []
    rough, kept = (
        sum(t.line_built for t in each)
        for each in zip(*((r, f.totals) for r, f in pairs), strict=True)
    )
    assert kept > 0.9 * rough > 0


def test_learning_finds_that_a_slower_fire_can_be_contained():
    """As forecast it outgrows the crews, so one is held back. Really both together close it."""
    crews = (resource(name, max_daily_periods=8) for name in "ab")
    usual = {"period_minutes": 60, "daily_rest_minutes": 480, "lookahead_hours": 23}
    real = days(*crews, perimeter=5, growth=1.2, periods=16, limits={"g": (1, None)}, **usual)
    learnt, stubborn = (replay(real, 1, faster=0.6, learning=on) for on in (True, False))
    assert learnt.rounds[2].pace == pytest.approx(0.6, abs=0.05)
    assert not learnt.escaped and stubborn.escaped


def test_a_faster_fire_is_held_and_never_left_in_a_replay(tmp_path):
    real = operational(generate_fire(1, 2, 2, 40, 3))
    real = replace(real, lookahead_hours=0, containment=Containment.CONFIRMED, learning=False)
    rows = (
        f"{t},{g * 0.7},{loss}"
        for t, (g, loss) in enumerate(zip(real.perimeter_growth, real.loss, strict=True), 1)
    )
    (tmp_path / "forecast.csv").write_text("\n".join(["Period,PER,NVC", *rows]))
    held, left = (
        replay(real, 6, forecast=tmp_path / "forecast.csv", containment=each, gap=0.01)
        for each in (Containment.CONFIRMED, Containment.ASSUMED)
    )
    assert held.history.totals.contained and not held.history.unattended
    assert held.rounds[0].expected_period < held.history.totals.containment_period
    assert left.history.unattended
