import csv
import json

import pytest

from tests.builders import fire, resource, wrm
from wrm_cli.bundle import bundle_files, find_bundles
from wrm_cli.workflows.store import commit

STEADY = fire(resource(travel_periods=1), perimeter=3, growth=0.5, periods=12)
"""Its line closes in period 5: five periods of loss at 100, and six of duty at 10."""


@pytest.fixture
def steady(tmp_path):
    commit(tmp_path / "fires/steady", bundle_files(STEADY))
    return tmp_path / "fires/steady"


@pytest.mark.parametrize("rules", ["paper", "operational"])
def test_a_replay_writes_beside_the_bundle_and_is_no_plan(run, steady, rules):
    before = sorted(steady.rglob("*"))
    answer = json.loads(run("replay", steady, "--every", 2, "--rules", rules, "--json").out)
    assert (answer["status"], answer["containment_period"]) == ("contained", 5)
    assert (answer["total_cost"], answer["shortfall"], answer["plans"]) == (560, 0, 3)
    assert [row["activity"] for row in answer["schedule"]] == ["work"] * 5 + ["travel"]
    out = steady.with_name("steady.replay")
    assert {"report.html", "rounds.csv", "schedule.csv"} <= {path.name for path in out.iterdir()}
    assert sorted(steady.rglob("*")) == before
    assert "holds a replay" in run("advance", steady, "--periods", 1, "--results", out).err
    assert find_bundles(steady.parent) == [steady]
    again = run("replay", steady, "--every", 2)
    assert (again.code, again.err) == (0, "") and "the same cost" in again.out


def test_many_fires_are_replayed_as_a_batch(steady, tmp_path):
    commit(steady.with_name("wild"), bundle_files(fire(resource(), growth=2)))
    given = "replay", steady.parent, "--every", 3, "--faster", "30%", "--out", tmp_path / "out"
    assert "with foresight, 1" in wrm(*given, "--html").stdout
    rows = list(csv.DictReader((tmp_path / "out/summary.csv").read_text().splitlines()))
    assert [(row["fire"], row["status"], row["faster"], row["escaped"]) for row in rows] == [
        ("steady", "contained", "1.3", "false"),
        ("wild", "not_contained", "1.3", "false"),
    ]
    assert (tmp_path / "out/wild/report.html").exists()
    assert json.loads(wrm(*given, "--html", "--json").stdout)["skipped"] == 2
    assert find_bundles(tmp_path / "out") == []


def test_what_cannot_be_replayed_is_refused(run, steady):
    short = run("replay", steady, "--every", 3, "--window", 2)
    assert short.code == 2 and "at least 3" in short.err
    assert run("replay", steady, "--every", 3, "--out", steady / "results").code == 2
    assert "Add --out" in run("replay", steady.parent, "--every", 3).err
    assert "does not exist" in run("replay", steady / "none", "--every", 3).err


def test_a_contained_fire_is_replayed_from_its_history(run, steady, tmp_path):
    run("solve", steady)
    run("advance", steady, "--periods", 5)
    over = run("replay", steady, "--every", 5)
    assert over.code == 2 and "history/0001/inputs" in over.err
    began = steady / "history/0001/inputs"
    answer = run("replay", began, "--every", 5, "--out", tmp_path / "again", "--json")
    assert json.loads(answer.out)["total_cost"] == 560
