"""Advances, reports and replays where line slows the fire."""

from dataclasses import replace

import pytest

import wrm_cli
from tests.builders import fire, resource, wrm
from tests.workflows.chains import write
from tests.workflows.test_reports import plan
from wrm_cli.domain.problem import Containment, Rules
from wrm_cli.workflows.incident import open_fire


def slowed(**changes):
    """One crew closes shares of 1/4, 1/4.5, 1/5 and so on: all of it in period 5."""
    crew = resource(on_this_fire=True)
    rules = {"rules": Rules.OPERATIONAL, "line_slows_fire": True, "daily_rest_minutes": 600}
    return fire(crew, **{"perimeter": 4, "growth": 0.5, "periods": 14} | rules | changes)


def open_after(periods):
    return (3.5 + 0.5 * periods) * (1 - sum(1 / (4 + 0.5 * t) for t in range(periods)))


@pytest.fixture
def planned(tmp_path):
    plan(folder := write(tmp_path / "fire", slowed(containment=Containment.CONFIRMED)))
    return folder


@pytest.mark.parametrize("containment", Containment)
def test_steps_as_forecast_come_to_the_first_plan(tmp_path, containment):
    first = plan(folder := write(tmp_path / "fire", slowed(containment=containment))).totals
    for done in (2, 4):
        so_far = wrm_cli.advance(folder, 2).so_far
        rest = plan(folder).totals
        assert done + rest.containment_period == first.containment_period == 5
        assert so_far.cost + rest.total_cost == pytest.approx(first.total_cost)
        assert so_far.line_built + rest.perimeter == pytest.approx(first.perimeter)


def test_a_report_that_agrees_is_no_news(planned):
    wrm_cli.advance(planned, 2, open=f"{open_after(2):.9f}")
    assert not open_fire(planned).has_news
    assert open_fire(planned).problem.fire.pace == 1


@pytest.mark.parametrize(("told", "share"), [({"open": 3}, 3 / 4.5), ({"line": "0"}, 1)])
def test_the_reported_open_part_grows_as_its_share(planned, told, share):
    later = wrm_cli.advance(planned, 2, **told).problem
    assert later.perimeter[0] == pytest.approx(5 * share)
    assert later.loss[:2] == pytest.approx((100 * share, 100))
    assert open_fire(planned).problem.fire.open_share == pytest.approx(share)


def test_a_new_forecast_is_open_but_for_the_line_built(planned, tmp_path):
    (path := tmp_path / "new.csv").write_text("Period,PER,NVC\n1,6,100\n2,1,100\n3,1,100\n")
    wrm_cli.advance(planned, 2, forecast=path)
    problem = open_fire(planned).problem
    assert (problem.perimeter_growth, problem.fire.closed_perimeter) == ((4, 1, 1), 2)


def test_a_fire_that_should_have_closed_can_be_reported_open(planned):
    assert wrm_cli.advance(planned, 7).problem.perimeter[0] == 0
    plan(planned)
    wrm_cli.advance(planned, 1, open=1.5)
    assert plan(planned).totals.line_closes == 2


@pytest.mark.parametrize("margin", [0, 0.2])
def test_a_replay_of_a_right_forecast_costs_no_more_than_foresight(margin):
    replay = wrm_cli.replay(slowed(containment=Containment.CONFIRMED, safety_margin=margin), 2)
    assert replay.extra_cost == pytest.approx(0)
    assert [each.expected_period for each in replay.rounds] == [5, 5, 5]
    assert replay.rounds[-1].cost_so_far == pytest.approx(replay.history.totals.total_cost)


def test_the_flag_tries_the_other_rule_and_slow_line_is_a_danger(tmp_path):
    problem = replace(slowed(growth=1.2), line_slows_fire=False)
    done = wrm("solve", write(tmp_path / "fire", problem), "--line-slows-fire")
    assert "CONTAINED in period 7" in done.stdout
    assert "may never catch the head" in done.stderr
    assert "plan_had_line_slowing" in [
        w.code for w in wrm_cli.advance(tmp_path / "fire", 1).warnings
    ]


def test_the_key_needs_the_operational_rules(tmp_path):
    with pytest.raises(wrm_cli.InputError, match="only under the operational rules"):
        wrm_cli.solve(write(tmp_path / "fire", slowed(rules=Rules.PAPER)))
