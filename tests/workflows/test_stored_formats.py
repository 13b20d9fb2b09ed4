"""Files as each released format wrote them. They are never regenerated: add a folder instead."""

import shutil

import pytest

import wrm_cli
from tests.builders import ROOT
from wrm_cli.domain.problem.sites import fires_of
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


@pytest.fixture
def province(tmp_path):
    """Maceda, in two sectors, was planned for; Laza was added at 15:40; 16:00 brought reports."""
    return shutil.copytree(ROOT / "tests" / "stored" / "format3_province", tmp_path / "province")


def test_a_province_of_format_3_opens_whole(province):
    first, second = wrm_cli.read_history(province)
    assert [(told.kind, told.fire, told.name) for told in (*first.reports, *second.reports)] == [
        ("added", "Laza", None),
        ("forecast", "Laza", "laza.csv"),
        ("area", "Laza", None),
        ("down", None, "brigade"),
    ]
    costs = {name: round(own.so_far.cost) for name, own in second.fires.items()}
    assert costs == {"Maceda head": 9252, "Maceda flank": 4809, "Laza": 1500}
    assert second.logs["heli"].fires == ((1, "Maceda head"),)
    [move] = (order for order in second.orders if order.command == "divert")
    assert (move.resource, move.origin, move.fire) == ("engine", "Maceda flank", "Laza")

    plan = read_stored(province / "results").result.plan
    for problem in (plan.problem, wrm_cli.read_bundle(province).problem):
        assert [site.part_of for site in problem.province.sites] == ["Maceda", "Maceda", ""]
        assert problem.province.trips == {("South", "Maceda", "engine"): 2}
        assert problem.slowed and fires_of(problem)["Laza"].fire.pace == 1.78
        heli = problem.by_name["heli"].state
        assert (heli.fire, heli.sorties_today, problem.groups[0].max_sorties) == (
            "Maceda head",
            1,
            3,
        )
    checked = wrm_cli.check(province, province / "results" / "schedule.csv")
    assert checked.passed
    assert round(checked.totals.total_cost) == round(plan.totals.total_cost) == 3673


@pytest.mark.usefixtures("brief_search")
def test_a_province_of_format_3_goes_on_and_is_undone(province):
    last = wrm_cli.advance(province, at="16:40", fire="Maceda", contained=True)
    assert [own.contained for own in last.fires.values()] == [True, True, False]
    assert (round(last.so_far.cost), last.step.violations) == (18805, ())
    assert wrm_cli.solve(province).plan.totals.by_fire["Laza"].contained

    assert [wrm_cli.undo(province).step.number for _ in range(3)] == [3, 2, 1]
    assert [path.name for path in (province / "fires").iterdir()] == ["Maceda.csv"]
    assert round(read_stored(province / "results").result.plan.totals.total_cost) == 14838
    assert wrm_cli.check(province, province / "results" / "schedule.csv").passed
