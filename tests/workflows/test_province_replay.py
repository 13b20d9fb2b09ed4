"""Replays of a province, whose fires are reported one by one."""

from dataclasses import replace

import pytest

import wrm_cli
from benchmarks.replay import replay_day
from tests.provinces import province, site, unit


def beginning_in(period, name, *figures):
    made = site(name, *figures, periods=15 - period)
    wait = (0,) * (period - 1)
    tables = {key: wait + getattr(made.fire, key) for key in ("perimeter_growth", "loss")}
    return replace(made, fire=replace(made.fire, **tables))


def test_nobody_sets_off_for_a_fire_before_it_is_reported():
    day = province([unit()], [beginning_in(1, "A", 1), beginning_in(6, "B", 2)])
    replay = wrm_cli.replay(day, every=10, time_limit=60)
    # A plan follows each report: A is contained after 2, and B begins in 6.
    assert [each.first_period for each in replay.rounds] == [1, 3, 6]
    assert min(at.period for at in replay.history.schedule.places if at.fire == "B") == 6
    ends = [plan.totals.by_fire["B"] for plan in (replay.history, replay.foresight.plan)]
    assert [totals.containment_period for totals in ends] == [8, 7]
    assert replay.rounds[-1].cost_so_far + 10 == replay.history.totals.total_cost
    assert replay.history.orders[-1].command == "release"


@pytest.mark.parametrize("containment", ["assumed", "confirmed"])
def test_a_fire_that_outruns_its_forecast_burns_until_its_line_really_closes(containment):
    day = province([unit()], [beginning_in(2, "A", 1.5, 0.5)])
    replay = wrm_cli.replay(day, 2, window=6, faster=3, containment=containment, time_limit=60)
    totals = replay.history.totals
    assert replay.rounds[1].expected_period < totals.containment_period
    assert totals.line_built >= totals.perimeter


@pytest.mark.usefixtures("brief_search")
def test_a_generated_day_keeps_every_rule():
    assert "| 4 fires, 10 resources | " in replay_day(4, seed=0, time_limit=60)
