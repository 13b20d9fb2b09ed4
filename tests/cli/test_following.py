import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import wrm_cli
from tests.builders import ROOT
from tests.workflows.test_following_chains import inputs

START = "--start", "2026-08-14 15:20"


def test_the_starter_is_followed_from_first_report_to_guard_with_no_edit(run, tmp_path):
    fire = tmp_path / "f"
    run("init", fire, *START, "--loss-per-hectare", 1000)
    first = run("advance", fire, "--area", 60, "--spread", 8, "--wind", 20, "--solve", "--json")
    assert (first.err, json.loads(first.out)["advance"]["cost_so_far"]) == ("", 60_000)
    said = run("advance", fire, "--at", "15:50", "--down", "heli1=15:30").out
    assert "Taken in: heli1 down from 15:30." in said
    assert "Taken back: heli1 down from 15:30." in run("undo", fire).out
    assert "--contained" in run("advance", fire, "--at", "17:00", "-q").err
    assert "The guard stays until 19:00" in run("advance", fire, "--contained", "--solve").out
    last = run("advance", fire, "--at", "19:10", "--json")
    assert (last.err, json.loads(last.out)["over"]) == ("", True)


@pytest.mark.skipif(os.name != "posix", reason="needs sh")
def test_the_loop_asks_for_containment_and_goes_on_through_the_guard(run, tmp_path):
    run("init", tmp_path)
    environment = os.environ | {"WRM": str(Path(sys.executable).with_name("wrm"))}
    command = ["sh", ROOT / "docs/replan.sh", tmp_path, "13"]
    loop = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)
    assert "--contained" in loop.stderr and json.loads(loop.stdout.splitlines()[-1])["over"]
    steps = wrm_cli.read_history(tmp_path)
    assert [step.contained for step in steps] == [False, True, True]
    assert max(row.period for row in steps[-1].carried_out) == 13  # The guard's trip home.


def test_a_first_report_replaces_the_starters_fire_and_gives_the_next_its_shape(run, tmp_path):
    run("init", tmp_path)
    report = "--area", 60, "--spread", 8, "--wind", 20, "--hours", 6, "--loss-per-hectare", 10
    assert run("forecast", *report, "--out", tmp_path / "fire.csv").code == 0
    before = wrm_cli.read_bundle(tmp_path).problem
    again = wrm_cli.advance(tmp_path, area=60)
    assert (again.warnings, again.so_far.fire_cost) == ((), pytest.approx(600))
    assert again.problem.perimeter[0] == pytest.approx(before.perimeter[0], rel=0.01)


@pytest.mark.parametrize("form", ["csv", "yaml", "xlsx"])
def test_undo_puts_every_file_back_and_keeps_the_edits(run, tmp_path, form):
    run("init", tmp_path, "--format", form, *START)
    shown = run("validate", tmp_path).out
    assert "guard of 1 for 2 h" in shown and "containment is confirmed" in shown
    earlier = []
    for report in (("--down", "heli1"), ("--back", "heli1")):
        earlier.append(inputs(tmp_path))
        assert run("advance", tmp_path, *report).code == 0
    (tmp_path / "regulations.yaml").write_text("an edit that: [breaks it")
    for before in reversed(earlier):
        assert run("undo", tmp_path).code == 0
        assert inputs(tmp_path) == before
    assert "an edit" in (tmp_path / "history/undone-1/inputs/regulations.yaml").read_text()
    assert run("undo", tmp_path).code == 2


@pytest.mark.parametrize("stored", ["format1", "format2"])
def test_a_step_of_an_older_format_is_undone(tmp_path, stored):
    fire = shutil.copytree(ROOT / "tests/stored" / stored, tmp_path / "f")
    before = wrm_cli.read_bundle(fire / "history/0001/inputs").problem
    undone = wrm_cli.undo(fire)
    assert (wrm_cli.read_bundle(fire).problem, wrm_cli.read_history(fire)) == (before, [])
    assert (undone.kept / "results/result.json").exists() and not undone.has_plan


@pytest.mark.parametrize(
    ("old", "new", "code", "said"),
    [
        ("containment: confirmed\n", "contención: confirmada\naprendizaje: no\n", 0, "is off"),
        ("guard: {count: 1, for: 2 h}", "retén: {cantidad: 2, durante: 9}", 0, "2 for 1 h 30"),
        ("containment: confirmed\n", "", 0, "a guard has no effect"),
        ("count: 1", "count: 3", 0, "only 2 of brigade"),
        ("count: 1, ", "", 2, "needs both"),
        ("containment: confirmed\n", "containment: maybe\n", 2, "confirmed or assumed"),
        ("rules: operational\n", "", 2, "column containment: confirmed containment needs"),
    ],
)
def test_the_keys_are_read_or_refused(run, tmp_path, old, new, code, said):
    run("init", tmp_path)
    file = tmp_path / "regulations.yaml"
    file.write_text(file.read_text("utf-8").replace(old, new), "utf-8")
    result = run("validate", tmp_path)
    assert result.code == code and said in result.out + result.err


def test_the_papers_rules_for_one_run_only_warn(run, tmp_path):
    run("init", tmp_path)
    result = run("validate", tmp_path, "--rules", "paper")
    assert result.code == 0 and "containment is assumed in this run" in result.err
