import csv
from dataclasses import replace

import pytest

import wrm_cli
from tests.builders import SAMPLES, SHARED, needs_shared, tune
from wrm_cli.planning.tuning import SIZES

PAPER = SAMPLES / "paper_case"


@pytest.mark.parametrize("solver", ["cbc", "highs"])
def test_the_papers_case(solver):
    result = wrm_cli.solve(PAPER, solver=solver)
    totals = result.plan.totals
    assert result.optimal and result.gap == 0
    assert (totals.containment_period, totals.total_cost) == (11, 25440)
    assert (totals.resources_used, totals.shortfall) == (10, 18)


def test_the_papers_case_with_table_1_as_printed():
    problem = wrm_cli.read_bundle(PAPER).problem
    fleet = (
        r if r.group == "aircraft" else replace(r, travel_periods=2) for r in problem.resources
    )
    result = wrm_cli.solve(replace(problem, resources=tuple(fleet)))
    assert result.optimal
    assert (result.plan.totals.containment_period, result.plan.totals.total_cost) == (11, 25578)


@needs_shared
@pytest.mark.parametrize("folder", ["published", "large"])
def test_benchmark_fires_reach_their_best_known_result(folder):
    root = SHARED / "benchmarks" / folder
    with (root / "expected.csv").open() as file:
        known = [row for row in csv.DictReader(file) if row["fire"] != "perimeter500"]
    for row in known:
        result = wrm_cli.solve(root / row["fire"])
        totals = result.plan.totals
        assert result.optimal, row["fire"]
        assert (totals.status, totals.shortfall) == (row["status"], int(row["shortfall"]))
        key = "total_cost" if totals.contained else "line_built"
        assert getattr(totals, key) == pytest.approx(float(row[key]), abs=0.01), row["fire"]


@needs_shared
@pytest.mark.parametrize(
    ("name", "period", "shortfall", "key", "value"),
    [
        ("feasible", 11, 18, "total_cost", 25449.83),
        ("Oia", 8, 35, "total_cost", 15042.83),
        ("infeasible", None, 3, "line_built", 21.7307),
    ],
)
def test_the_r_applications_examples(name, period, shortfall, key, value):
    result = wrm_cli.solve(SHARED / "r_app_examples" / name)
    totals = result.plan.totals
    assert result.optimal
    assert (totals.containment_period, totals.shortfall) == (period, shortfall)
    assert getattr(totals, key) == pytest.approx(value, abs=0.005)


def test_a_fire_too_large_to_search_still_gets_a_plan_and_says_so(monkeypatch):
    tune(monkeypatch, SIZES, quick_cells=100, max_cells=150)
    result = wrm_cli.solve(PAPER)
    assert result.plan.totals.contained and not result.optimal
    assert "too large" in result.notes[0]


@pytest.mark.parametrize("penalty", [1e4, 1e6, 1e9, 1e12])
def test_a_large_penalty_does_not_drown_the_cost(penalty):
    for name, key, best in (
        ("paper_case", "total_cost", 25440),
        ("uncontainable", "line_built", 24.22),
    ):
        problem = replace(wrm_cli.read_bundle(SAMPLES / name).problem, shortfall_penalty=penalty)
        result = wrm_cli.solve(problem)
        assert result.optimal
        assert getattr(result.plan.totals, key) == pytest.approx(best)
