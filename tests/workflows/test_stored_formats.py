"""Files as each released format wrote them. They are never regenerated: add a folder instead."""

import shutil

import pytest

import wrm_cli
from tests.builders import ROOT
from wrm_cli.workflows.results import read_stored


def test_format_1_opens_whole(tmp_path):
    bundle = shutil.copytree(ROOT / "tests" / "stored" / "format1", tmp_path / "fire")
    (step,) = wrm_cli.read_history(bundle)
    assert (step.periods, step.so_far.cost, step.expected_cost) == (2, 4388, 10208)
    assert wrm_cli.check(bundle, step.standing).passed
    assert wrm_cli.check(bundle, bundle / "results" / "schedule.csv").totals.total_cost == 5820
    last = wrm_cli.advance(bundle, 4)
    assert last.contained and last.so_far.cost == 10208


def test_format_2_opens_whole(tmp_path):
    bundle = shutil.copytree(ROOT / "tests" / "stored" / "format2", tmp_path / "fire")
    (step,) = wrm_cli.read_history(bundle)
    assert (step.periods, step.so_far.cost, step.expected_cost) == (2, 4388, 11112)
    with_margin = read_stored(bundle / "results").result
    assert with_margin.plan.problem.groups[0].hours == (450, 1290)
    assert (with_margin.safety.achieved, with_margin.plan.totals.total_cost) == (0.3, 6694)
    projection = read_stored(bundle / "projected").result.plan.projection
    assert (projection.problem.horizon, projection.totals.shortfall) == (24, 11)
    last = wrm_cli.advance(bundle, 5)
    assert last.contained and last.so_far.cost == 10208


def test_format_3_opens_whole(tmp_path):
    bundle = shutil.copytree(ROOT / "tests" / "stored" / "format3", tmp_path / "fire")
    first, second, third = wrm_cli.read_history(bundle)
    assert [len(step.reports) for step in (first, second, third)] == [2, 2, 1]
    assert (second.course.pace, third.contained, len(third.logs)) == (1.29, True, 6)
    burning = read_stored(bundle / "burning").result
    assert (burning.safety.achieved, burning.plan.problem.fire.pace) == (0.2, 1.29)
    assert burning.plan.ordered != burning.plan.schedule
    guard = read_stored(bundle / "results").result.plan
    assert (guard.problem.groups[2].guard, guard.totals.total_cost) == ((1, 60), 264)
    last = wrm_cli.advance(bundle, at="18:40")
    assert last.over and last.so_far.cost == pytest.approx(11252.8)
    assert [wrm_cli.undo(bundle).step.number for _ in range(4)] == [4, 3, 2, 1]
    assert read_stored(bundle / "results").result.plan.totals.total_cost == 7948
