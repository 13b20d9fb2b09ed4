"""The real command on a small season, and on the same season again."""

import json
import shutil

import pandas as pd
import pytest

from tests.builders import SAMPLES, SHARED, fire, needs_shared, resource, wrm
from wrm_cli.bundle import bundle_files
from wrm_cli.workflows.store import commit, hold

# Three periods of work at 10, and of loss at 100.
TINY, TINY_COST = fire(resource()), 330


def table(out):
    return pd.read_csv(out / "summary.csv", index_col="fire")


def paths_under(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*")}


def batch(*arguments, **options):
    return json.loads(wrm("batch", *arguments, "--json", **options).stdout)


@pytest.fixture(scope="module")
def season(tmp_path_factory):
    fires, out = tmp_path_factory.mktemp("the fires"), tmp_path_factory.mktemp("the results")
    shutil.copytree(SAMPLES / "paper_case", fires / "2018/paper")
    commit(fires / "2018/hopeless", bundle_files(fire(resource(), perimeter=99)))
    commit(fires / "2019/bad", bundle_files(TINY) | {"fire.csv": b"Period,PER,NVC\n1,much,1\n"})
    commit(fires / "2019/yaml", bundle_files(TINY, "yaml"))
    commit(fires, {"book.xlsx": bundle_files(TINY, "xlsx")["bundle.xlsx"]})
    before = paths_under(fires)
    done = wrm("batch", fires, "--out", out, "--html")
    return {"fires": fires, "out": out, "done": done, "before": before}


def test_one_table_holds_every_fire_in_order(season):
    assert list(table(season["out"])["status"].items()) == [
        ("2018/hopeless", "not_contained"),
        ("2018/paper", "contained"),
        ("2019/bad", "error"),
        ("2019/yaml", "contained"),
        ("book.xlsx", "contained"),
    ]


def test_a_row_holds_the_result_and_the_size_of_its_fire(season):
    rows = table(season["out"])
    columns = ["total_cost", "shortfall", "optimal", "resources", "periods", "case"]
    assert list(rows.loc["2018/paper", columns]) == [25440, 18, True, 13, 14, 2018]
    assert list(rows.loc[["2019/yaml", "book.xlsx"], "total_cost"]) == [TINY_COST] * 2
    assert rows.loc["2018/hopeless", "containment"] == "impossible"


def test_a_bad_bundle_fails_the_batch_with_a_reason_in_the_users_own_file(season):
    errors = table(season["out"])["error"].dropna()
    assert season["done"].returncode == 1
    assert list(errors.index) == ["2019/bad"]
    assert "fire.csv, row 2, column PER" in errors["2019/bad"]
    assert "wrm-batch-" not in errors["2019/bad"]
    assert "error: 2019/bad: " in season["done"].stderr


def test_results_go_under_out_and_pass_the_check(season):
    assert paths_under(season["fires"]) == season["before"]
    schedule = season["out"] / "2018/paper/schedule.csv"
    assert wrm("check", season["fires"] / "2018/paper", schedule).returncode == 0


def test_it_ends_with_a_table_and_a_report(season):
    shown = season["done"].stdout.replace("|", " ")  # An ASCII table has rules.
    lines = [" ".join(line.split()) for line in shown.splitlines()]
    assert {"Contained 3 3 0 0", "Not containable 1 1 0 0", "Failed 1 0 0 0"} <= set(lines)
    assert "2019/bad" in (season["out"] / "report.html").read_text(encoding="utf-8")


def test_a_second_run_solves_only_what_changed(tmp_path):
    fires, out = tmp_path / "fires", tmp_path / "fires/results"
    for name in ("edited", "same", "spoilt"):
        commit(fires / name, bundle_files(TINY))
    first = batch(fires, "--out", out)
    commit(fires / "edited", bundle_files(fire(resource(), perimeter=4)))
    (fires / "spoilt/fire.csv").write_text("Period,PER,NVC\n1,-1,1\n")
    second = batch(fires, "--out", out)
    assert (first["skipped"], second["skipped"]) == (0, 1)
    assert [row["total_cost"] for row in second["fires"]] == [440, TINY_COST, None]
    assert second["fires"][1] == first["fires"][1]
    assert not (out / "spoilt").exists()


def test_solves_options_reach_the_fires_and_are_part_of_what_changed(tmp_path):
    fleet = resource(), resource("slow", line_rate=0.1)
    commit(tmp_path / "fire", bundle_files(fire(*fleet)))
    given = ["batch", tmp_path / "fire", "--out", tmp_path / "out", "--require-containment"]
    assert wrm(*given).returncode == 0
    assert wrm(*given, "--without", "a").returncode == 3


def test_a_bundle_whose_write_was_cut_short_is_not_solved_or_repaired(tmp_path):
    commit(tmp_path / "fire", bundle_files(TINY))
    commit(tmp_path / "fire/.wrm-commit/files", {"fire.csv": b"Period,PER,NVC\n1,1,1\n"})
    before = paths_under(tmp_path / "fire")
    [row] = batch(tmp_path / "fire", "--out", tmp_path / "out")["fires"]
    assert "a write was cut short" in row["error"]
    assert paths_under(tmp_path / "fire") == before


def test_a_second_batch_into_one_folder_is_turned_away(tmp_path):
    with hold(tmp_path):
        assert wrm("batch", SAMPLES, "--out", tmp_path).returncode == 4


@needs_shared
def test_the_r_applications_layout_is_found(tmp_path):
    [row] = batch(SHARED / "r_app_examples/feasible", "--out", tmp_path)["fires"]
    assert row["total_cost"] == pytest.approx(25449.83, abs=0.01)


def test_a_warning_that_many_fires_share_takes_two_lines(tmp_path):
    crew = resource(max_daily_periods=4)
    spent = fire(crew, perimeter=99, limits={crew.group: (1, None)})
    for number in range(1, 9):
        commit(tmp_path / f"fires/f{number}", bundle_files(spent))
    for _solved_then_skipped in range(2):
        done = wrm("batch", tmp_path / "fires", "--out", tmp_path / "out", "--jobs", 1)
        said = [line for line in done.stderr.splitlines() if "too few reliefs" in line]
        assert [line.split(": ")[1] for line in said] == [
            "f1",
            "also f2, f3, f4, f5, f6 and 2 more",
        ]
