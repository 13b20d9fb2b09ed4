"""Values on the command line and in Python, and what the help and a batch say."""

import csv
import json
import platform
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

import wrm_cli
from wrm_cli.cli.app import _COMMANDS
from wrm_cli.domain.settings import LargeMarginWarning, Settings
from wrm_cli.planning.solvers.installed import machine_without_cbc


@pytest.fixture
def dated(paper):
    with (paper / "regulations.yaml").open("a") as file:
        file.write("\nstart: 2026-08-14 15:00\n")
    return paper


def rows(folder):
    return list(csv.DictReader((folder / "summary.csv").read_text("utf-8").splitlines()))


@pytest.mark.parametrize("command", ["solve", "options", "batch"])
def test_a_deadline_by_the_clock_is_its_period(run, dated, tmp_path, command):
    out = ["--out", tmp_path / "out"] * (command == "batch")
    typed, counted = (run(command, dated, "--contain-by", t, *out) for t in ("15:25", "2"))
    assert "taken as the end of period 2 (15:20)" in typed.err or command == "batch"
    assert typed.code == counted.code
    assert "by period 2" in typed.out + typed.err


def test_an_advance_by_a_length_and_to_a_clock_time(run, dated):
    run("solve", dated)
    assert json.loads(run("advance", dated, "--periods", "30min", "--json").out)["periods"] == 3
    run("solve", dated)
    assert "period 2 (15:50)" in run("advance", dated, "--periods", "15:55").err
    assert f"{wrm_cli.read_bundle(dated).problem.start:%H:%M}" == "15:50"
    assert run("advance", dated, "--periods", "15:30").code == 2


def test_generated_fires_take_a_length(run, tmp_path):
    run("generate", tmp_path / "set", "--periods", "2h", "--count", 1)
    assert wrm_cli.read_bundle(next((tmp_path / "set").glob("fire*"))).problem.horizon == 12
    assert run("generate", tmp_path / "other", "--periods", "25min").code == 2


def test_a_finished_fire_keeps_its_cost_in_a_batch(run, paper, tmp_path):
    cost = json.loads(run("solve", paper, "--json").out)["total_cost"]
    run("advance", paper, "--periods", 14)
    shown = run("batch", paper, "--out", tmp_path / "out").out
    (row,) = rows(tmp_path / "out")
    assert (float(row["total_cost"]), float(row["whole_cost"])) == (0, cost)
    assert f"{cost:,.0f}" in shown


@pytest.mark.parametrize(("spread", "wind"), [("0.3 km", "10"), ("5", "10 m")])
def test_a_length_is_no_speed(run, tmp_path, spread, wind):
    options = "--area", 1, "--hours", 1, "--spread", spread, "--wind", wind
    done = run("forecast", *options, "--out", tmp_path / "f.csv")
    assert done.code == 2 and "is a length, not a speed" in done.err


@pytest.mark.parametrize("area", [0, 12])
def test_a_forecast_from_a_point_says_that_it_has_no_acceleration(run, tmp_path, area):
    options = "--area", area, "--hours", 1, "--spread", 5, "--wind", 10
    assert ("overstated" in run("forecast", *options, "--out", tmp_path / "f.csv").out) == (
        not area
    )


def test_a_margin_of_30_gets_a_warning(recwarn):
    Settings(safety_margin=0.3)
    assert not recwarn
    with pytest.warns(LargeMarginWarning, match="30 is 3000%"):
        Settings(safety_margin=30)


@pytest.mark.parametrize("command", _COMMANDS)
def test_help_has_no_stray_brackets(run, command):
    shown = run(command, "--help").out
    assert "Usage" in shown and "{" not in shown and "default: (" not in shown


@pytest.mark.parametrize(
    ("system", "name", "machine", "lacks"),
    [
        ("Windows", "win32", "ARM64", True),
        ("Darwin", "darwin", "arm64", True),
        ("Windows", "win32", "AMD64", False),
    ],
)
def test_highs_is_installed_where_cbc_is_lacking(monkeypatch, system, name, machine, lacks):
    monkeypatch.setattr(platform, "system", lambda: system)
    monkeypatch.setattr(platform, "machine", lambda: machine)
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text("utf-8"))
    markers = [
        r.marker
        for r in map(Requirement, project["project"]["dependencies"])
        if r.name == "highspy"
    ]
    needed = any(m.evaluate({"sys_platform": name, "platform_machine": machine}) for m in markers)
    assert needed == bool(machine_without_cbc()) == lacks
