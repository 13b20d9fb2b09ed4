"""The commands as a script sees them: files, output and exit codes."""

import csv
import json
import os
import subprocess
import sys

import pytest

from tests.builders import SAMPLES, WRM, wrm
from tests.cli.folders import windows_only
from tests.processes import OWN_CONSOLE
from wrm_cli.workflows.store import hold

SUMMARY = (
    "status,optimal,containment_period,total_cost,resource_cost,fire_cost,shortfall,line_built,"
    "perimeter,resources_used,gap,seconds"
)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_solve_writes_results_that_check_accepts(paper):
    run = wrm("solve", paper)
    assert run.returncode == 0
    allowed = "warning: only the paper's rules bar airplane2"
    assert all(line.startswith(allowed) for line in run.stderr.splitlines())
    assert "CONTAINED in period 11" in run.stdout and "airplane2" in run.stdout
    results = paper / "results"
    assert (results / "summary.csv").read_text().startswith(SUMMARY)
    with (results / "summary.csv").open() as file:
        (row,) = csv.DictReader(file)
    assert (row["status"], row["optimal"], float(row["total_cost"])) == ("contained", "true", 25440)
    checked = wrm("check", paper, results / "schedule.csv")
    assert checked.returncode == 0 and "25,440" in checked.stdout


def test_check_names_the_broken_rule_and_exits_1(paper):
    schedule = paper.parent / "mine.csv"
    schedule.write_text("resource,period,activity\nairplane1,1,work\nairplane1,2,travel\n")
    run = wrm("check", paper, schedule, "--json")
    (violation,) = json.loads(run.stdout)["violations"]
    assert run.returncode == 1
    assert (violation["rule"], violation["resource"], violation["period"]) == (
        "arrival",
        "airplane1",
        1,
    )


def test_json_quiet_and_out(paper, tmp_path):
    answer = json.loads(wrm("solve", paper, "--json", "--out", tmp_path / "a" / "b").stdout)
    assert set(SUMMARY.split(",")) | {"schedule"} <= answer.keys()
    assert (tmp_path / "a" / "b" / "periods.csv").exists() and not (paper / "results").exists()
    quiet = wrm("solve", paper, "--quiet")
    assert (quiet.returncode, quiet.stdout) == (0, "")
    assert all(line.startswith("warning: ") for line in quiet.stderr.splitlines())


def test_not_contained_exits_3_only_on_request_and_writes_the_plan(run, tmp_path):
    arguments = "solve", SAMPLES / "uncontainable", "--out", tmp_path
    assert run(*arguments, "--require-containment").code == 3
    assert "not_contained,true,," in (tmp_path / "summary.csv").read_text()
    assert run(*arguments).code == 0


def test_failures_leave_earlier_results_as_they_were(run, paper):
    run("solve", paper, "-q")
    before = contents(paper / "results")
    assert run("solve", paper, "--contain-by", 3).code == 1
    misspelt = run("solve", paper, "--without", "machin1")
    assert misspelt.code == 2 and "Did you mean machine1?" in misspelt.err
    assert run("solve", paper, "--require", "airplane2").code == 2
    (paper / "fire.csv").write_text("Period,PER,NVC\n1,lots,3\n")
    bad = run("solve", paper)
    assert bad.code == 2 and "fire.csv, row 2, column PER" in bad.err
    assert contents(paper / "results") == before


def test_a_missing_bundle_is_bad_input_and_makes_no_folder(run, tmp_path):
    assert run("solve", tmp_path / "nowhere").code == 2
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("command", [["solve"], ["advance", "--periods", "1"], ["report"]])
def test_a_second_run_exits_4(paper, command):
    with hold(paper):
        assert wrm(command[0], paper, *command[1:]).returncode == 4


def test_options_marks_the_optimum(run, paper):
    answer = json.loads(run("options", paper, "--json").out)
    listed = [(o["containment_period"], o["total_cost"], o["best"]) for o in answer["options"]]
    assert listed == [(11, 25440, True), (12, 26414, False), (13, 27866, False)]


def test_a_report_never_outlives_its_plan(run, paper):
    report = paper / "results" / "report.html"
    run("solve", paper, "-q", "--without", "7brigade1")
    assert run("report", paper).code == 0
    text = report.read_text(encoding="utf-8")
    assert "--without" in text or "without 7brigade1" in text
    run("solve", paper, "-q")
    assert not report.exists()
    (paper / "fire.csv").write_text("Period,PER,NVC\n1,1,3\n")
    stale = run("report", paper)
    assert stale.code == 2 and "no longer matches" in stale.err


def test_the_summary_after_an_advance_shows_the_whole_fire(run, paper):
    run("solve", paper, "-q")
    step = json.loads(run("advance", paper, "--periods", 3, "--json").out)
    assert (step["cost_so_far"], step["periods_left"]) == (7354, 11)
    assert not (paper / "results" / "schedule.csv").exists()
    shown = run("solve", paper, "--write-model", paper.parent / "model.lp").out
    assert "So far     7,354" in shown and "To come" in shown
    assert "Minimize" in (paper.parent / "model.lp").read_text()


@pytest.mark.parametrize("command", [["solve", "--growth", "0.9"], ["advance", "--periods", "1"]])
def test_a_reader_that_leaves_early_changes_no_exit_code(run, tiny, command):
    run("solve", tiny)
    reader, writer = os.pipe()
    os.close(reader)
    unbuffered = os.environ | {"PYTHONUNBUFFERED": "1" if command[0] == "solve" else ""}
    arguments = [*WRM, command[0], tiny, *command[1:]]
    done = subprocess.run(arguments, stdout=writer, stderr=writer, env=unbuffered)
    os.close(writer)
    assert done.returncode == 0


@pytest.mark.parametrize("command", [[], ["solve"], ["batch"]])
def test_help_shows_no_value_beside_a_flag(run, command):
    shown = run(*command, "--help").out
    assert "Show this message" in shown and "bool" not in shown.lower()


def test_a_command_without_its_argument_is_bad_usage(run):
    done = run("solve")
    assert done.code == 2 and "BUNDLE" in done.err


@pytest.mark.parametrize("form", ["csv", "yaml", "xlsx"])
def test_a_new_bundle_goes_through_every_command(run, tmp_path, form):
    new, later = tmp_path / "año 1", tmp_path / "año 2"
    for command in (
        ["init", new, "--format", form],
        ["validate", new],
        ["solve", new],
        ["check", new, new / "results" / "schedule.csv"],
        ["advance", new, "--periods", 1, "--to", later],
        ["validate", later],
    ):
        assert run(*command).code == 0, command


def test_generate_fills_an_empty_folder(run, tmp_path):
    (tmp_path / "fire01").mkdir()
    assert run("generate", tmp_path, "--periods", 3).code == 0
    assert (tmp_path / "fire01" / "fire.csv").exists()


@windows_only
def test_a_windows_terminal_gets_the_full_chart(monkeypatch):
    for name in ("LC_ALL", "LC_CTYPE", "LANG", "PYTHONUTF8", "PYTHONIOENCODING"):
        monkeypatch.delenv(name, raising=False)
    ask = (
        "import sys; from wrm_cli.views.terminal.console import make_console;"
        "sys.exit(7 + make_console().options.ascii_only)"
    )
    assert subprocess.run([sys.executable, "-c", ask], **OWN_CONSOLE).returncode == 7
